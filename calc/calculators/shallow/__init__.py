"""Shallow foundations on frost-heaving soil."""

from calc.calculators.calculator import calculators_in

CALCULATORS = calculators_in()
