"""Tamped pits: the 1981 guide, and the paper on soundings."""

from calc.calculators.calculator import calculators_in
from calc.calculators.pits import enlarged, water

CALCULATORS = calculators_in(water, enlarged)
