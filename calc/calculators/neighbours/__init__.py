"""Building beside existing buildings."""

from calc.calculators.calculator import calculators_in

CALCULATORS = calculators_in()
