"""How marks, cracks and buildings see each other."""

from collections.abc import Sequence

from calc.engine.links import Link, code_keys, of_kind
from calc.kinds.base import Entry
from calc.kinds.buildings import Building, Construction, Crack, Level, LevelMissed, Mark
from calc.rules.monitoring.survey import Visits


def last_measured(entries: Sequence[Entry]) -> Level | None:
    """The last level that shows a cycle: a mark may be set, or set again, between cycles."""
    levels = (entry for entry in reversed(entries) if isinstance(entry, Level))
    last = next((level for level in levels if not level.reset), None)
    return last if next(levels, None) else None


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
# It tells whom a new level concerns. The marks read that level from the views that their building has of them.
FELLOW_MARKS: Link[Mark, Mark, Level | None] = Link(
    reader=Mark,
    seen=Mark,
    keys_of_seen=lambda *_: [Mark.type],
    keys_of_readers=lambda *_: [Mark.type],
    # One that names no building may be in the list of any.
    joins=lambda mark, _: lambda other: other.building == mark.building or not (other.building and mark.building),
    kinds=[Level],
    view=last_measured,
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
