"""Soil-cement piles, by the 1986 recommendations."""

from calc.calculators.calculator import calculators_in
from calc.calculators.cement import blend, block, capacity, material, mix, reinforced, strip

CALCULATORS = calculators_in(mix, strip, capacity, material, reinforced, block, blend)
