"""Shallow foundations on frost-heaving soil."""

from calc.calculators.calculator import calculators_in
from calc.calculators.shallow import capacity, heave, uplift

CALCULATORS = calculators_in(uplift, heave, capacity)
