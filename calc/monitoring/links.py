"""How marks, cracks and buildings see each other."""

from calc.kinds.buildings import Building, Construction, Crack, Level, Mark
from calc.links import Link, code_keys, of_kind

OWN_BUILDING: Link[Mark, Building, None] = Link(
    reader=Mark,
    seen=Building,
    keys_of_seen=lambda mark, _: code_keys(mark.building) or [Building.type],
    keys_of_readers=lambda *_: [Mark.type],
    joins=lambda mark, _: mark.is_on,
    view=lambda _: None,
)
MARKS: Link[Building, Mark, tuple[Level, ...]] = Link(
    reader=Building,
    seen=Mark,
    keys_of_seen=lambda *_: [Mark.type],
    keys_of_readers=lambda *_: [Building.type],
    joins=lambda building, _: lambda mark: mark.building == building.code or mark.code in building.listed_marks,
    kinds=[Level],
    view=lambda entries: of_kind(Level, entries),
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

LINKS = (OWN_BUILDING, MARKS, STAGES)
