"""How far a mark, a tamper or a pit is from its place."""

from decimal import Decimal

from calc.base.units import ZERO
from calc.engine.rule import need
from calc.kinds.cement import PileSetup
from calc.kinds.pits import SettingOut, Setup, Shape

AXES = ("offset_x_cm", "offset_y_cm")


def radial_offset(entry: SettingOut | Setup | Shape | PileSetup) -> Decimal:
    """With one axis blank, the least that it can be."""
    return ((entry.offset_x_cm or ZERO) ** 2 + (entry.offset_y_cm or ZERO) ** 2).sqrt()


def offset_past(entry: SettingOut | Setup | Shape | PileSetup, limit_cm: Decimal) -> Decimal | None:
    """The radial offset, if it is over the limit. One axis alone can fail, but cannot pass."""
    if (radial := radial_offset(entry)) > limit_cm:
        return radial
    for axis in AXES:
        need(entry, axis)
    return None
