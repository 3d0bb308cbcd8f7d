"""The kinds of work that a site can choose."""

from dataclasses import dataclass

from calc.text import Text


@dataclass(frozen=True)
class Work:
    title: Text
    types: tuple[str, ...]
    """Its types of element, the main one first."""
    rules: tuple[str, ...]
    """What its rules' ids begin with."""


WORKS = {
    "pits": Work(
        Text("Вытрамбованные котлованы", "Tamped pits"),
        ("pit", "section", "sounding"),
        ("pit", "stone", "section", "concrete"),
    ),
    "load_tests": Work(Text("Статические испытания", "Load tests"), ("load_test",), ("test",)),
    "soil_cement": Work(
        Text("Цементогрунт", "Soil-cement"),
        ("pile", "strip", "slab_batch", "cement_section"),
        ("pile", "strip", "slab", "cement", "core"),
    ),
    "monitoring": Work(Text("Осадки и трещины", "Marks and cracks"), ("mark", "crack"), ("mark", "crack")),
    "excavation": Work(Text("Отрывка у зданий", "Digging beside buildings"), ("excavation",), ("dig",)),
    "shallow": Work(
        Text("Мелкозаглублённые фундаменты", "Shallow foundations"),
        ("footing", "block"),
        ("footing", "shallow", "block"),
    ),
}


def work_of(rule_id: str) -> str | None:
    """Nothing, for a rule about the entries of any work."""
    return next((name for name, work in WORKS.items() if rule_id.partition(".")[0] in work.rules), None)
