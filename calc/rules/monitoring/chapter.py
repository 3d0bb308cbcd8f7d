"""What marks, buildings and cracks are held to."""

from calc.base.text import Text
from calc.engine.chapter import Chapter, Subject, Work
from calc.engine.rule import rules_in
from calc.kinds.buildings import Building, Crack, Mark
from calc.rules.monitoring import cracks, doubts, links, marks, walls
from calc.rules.monitoring.case import BuildingCase, CrackCase, MarkCase
from calc.rules.monitoring.sheet import illustrate_building, illustrate_crack, illustrate_mark

MONITORING = Subject(
    {
        Mark: Chapter(rules_in(marks, doubts), MarkCase, illustrate=illustrate_mark),
        Building: Chapter(rules_in(walls), BuildingCase, illustrate=illustrate_building),
        Crack: Chapter(rules_in(cracks), CrackCase, illustrate=illustrate_crack),
    },
    links.LINKS,
    {"monitoring": Work(Text("Осадки и трещины", "Marks and cracks"), ("mark", "crack"), ("mark", "crack"))},
)
