"""Tamped pits: the 1981 guide, and the paper on soundings."""

from calc.calculators.calculator import calculators_in
from calc.calculators.pits import bearing, blows, criterion, depth, enlarged, horizontal, settlement, sounding, water

CALCULATORS = calculators_in(blows, water, depth, bearing, enlarged, settlement, horizontal, criterion, sounding)
