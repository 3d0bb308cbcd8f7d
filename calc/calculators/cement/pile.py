"""A pile's section, as every calculator here takes it."""

from calc.calculators.inputs import Given
from calc.calculators.terms import PI, Term
from calc.calculators.working import Working

DIAMETER = Given("Диаметр сваи", "Diameter of the pile", (0.1, 5), (0.3, 0.8), symbol="d")
LENGTH = Given("Длина сваи", "Length of the pile", (0.3, 60), (1.5, 20), symbol="L")

WIDEST_M = 0.8
LONGEST_M = 10
"""The scope of the recommendations, 1.1. A pile that only reinforces the ground may be longer."""


def section(diameter: Term, work: Working, clause: str, symbol: str = "A") -> Term:
    return work.step(symbol, "Площадь сечения сваи", "Section of the pile", PI * diameter**2 / 4, "m2", clause)
