"""Shallow foundations on frost-heaving soil."""

from calc.calculators.calculator import calculators_in
from calc.calculators.shallow import bending, capacity, choice, compacted_heave, heave, heave_class, moisture, uplift

CALCULATORS = calculators_in(moisture, heave_class, choice, uplift, heave, bending, capacity, compacted_heave)
