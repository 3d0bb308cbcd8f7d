"""Building beside existing buildings."""

from calc.calculators.calculator import calculators_in
from calc.calculators.neighbours import added, counted, sheet_piles

CALCULATORS = calculators_in(added, counted, sheet_piles)
