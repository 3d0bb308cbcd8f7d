"""Soil-cement piles, by the 1986 recommendations."""

from calc.calculators.calculator import calculators_in
from calc.calculators.cement import capacity, material, mix

CALCULATORS = calculators_in(mix, capacity, material)
