"""What a pile's own material carries."""

from decimal import Decimal

from calc.base.units import PI
from calc.kinds.cement import Pile

RESISTANCE_KPA = {35: 1600, 50: 2300, 75: 3500, 100: 4500}  # table 7
WORKING_FACTOR = Decimal("0.85")


def shaft_capacity_kn(pile: Pile) -> Decimal:
    """Formula 2, clause 3.9."""
    return WORKING_FACTOR * PI * pile.diameter_m**2 / 4 * RESISTANCE_KPA[pile.grade]
