"""Soil-cement piles, by the 1986 recommendations."""

from calc.calculators.calculator import calculators_in

CALCULATORS = calculators_in()
