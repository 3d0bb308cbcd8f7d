"""How marks, cracks and buildings see each other."""

from collections.abc import Iterator, Mapping

from calc.engine.links import Link, Surroundings, code_keys, of_kind
from calc.kinds.buildings import Building, Construction, Crack, Level, LevelMissed, Mark
from calc.rules.monitoring.fellows import Fellows
from calc.rules.monitoring.survey import Visits

OWN_BUILDING: Link[Mark, Building, None] = Link(
    reader=Mark,
    seen=Building,
    keys_of_seen=lambda mark, _: code_keys(mark.building) or [Building.type],
    keys_of_readers=lambda *_: [Mark.type],
    joins=lambda mark, _: mark.is_on,
    view=lambda _: None,
)
MARKS: Link[Building, Mark, Visits] = Link(
    reader=Building,
    seen=Mark,
    keys_of_seen=lambda *_: [Mark.type],
    keys_of_readers=lambda *_: [Building.type],
    joins=lambda building, _: lambda mark: mark.building == building.code or mark.code in building.listed_marks,
    kinds=[Level, LevelMissed],
    view=Visits,
)


def _concerned(around: Surroundings, former: Mapping[str, Visits]) -> Iterator[Mark]:
    changed = [mark for mark in around.elements(former).values() if isinstance(mark, Mark)]
    buildings = {building.code: building for mark in changed for building in around.readers_of(mark, MARKS)}
    for code, seen in around.seen_by(buildings.values(), MARKS).items():
        own = [(mark, visits) for mark, visits in seen if mark.is_on(buildings[code])]
        if not (others := [mark for mark, _ in own if mark.code not in former]):
            continue
        now = Fellows({mark.code: visits for mark, visits in own}, around.site_time, around.limits)
        was = Fellows(
            {mark.code: former.get(mark.code, visits) for mark, visits in own}, around.site_time, around.limits
        )
        yield from (mark for mark in others if was.seen_from(mark.code) != now.seen_from(mark.code))


# It tells whom a new level concerns. The marks read that level from the views that their building has of them.
FELLOW_MARKS: Link[Mark, Mark, Visits] = Link(
    reader=Mark,
    seen=Mark,
    keys_of_seen=lambda *_: [Mark.type],
    keys_of_readers=lambda *_: [Mark.type],
    # One that names no building may be in the list of any.
    joins=lambda mark, _: lambda other: other.building == mark.building or not (other.building and mark.building),
    kinds=[Level],
    view=Visits,
    concerned=_concerned,
)
STAGES: Link[Crack, Building, tuple[Construction, ...]] = Link(
    reader=Crack,
    seen=Building,
    keys_of_seen=lambda *_: [Building.type],
    keys_of_readers=lambda *_: [Crack.type],
    joins=lambda *_: lambda _: True,
    kinds=[Construction],
    view=lambda entries: of_kind(Construction, entries),
)

LINKS = (OWN_BUILDING, MARKS, FELLOW_MARKS, STAGES)
