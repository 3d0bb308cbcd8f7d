"""What digging beside a building is held to."""

from calc.base.text import Text
from calc.engine.chapter import Chapter, Subject, Work
from calc.engine.rule import rules_in
from calc.kinds.excavations import Excavation
from calc.rules.excavation import digging, driving, wellpoints
from calc.rules.excavation.sheet import illustrate_excavation
from calc.rules.excavation.situation import ExcavationCase

EXCAVATION = Subject(
    {Excavation: Chapter(rules_in(digging, driving, wellpoints), ExcavationCase, illustrate=illustrate_excavation)},
    works={"excavation": Work(Text("Отрывка у зданий", "Digging beside buildings"), ("excavation",), ("dig",))},
)
