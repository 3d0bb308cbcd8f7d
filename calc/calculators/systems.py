"""The two systems of units that a calculation is shown in.

Formulas are worked in metres, kilonewtons and kilopascals. The sources' tf and tf/m² differ from these by one factor
throughout, so the numbers put into a formula give its result in either system.
"""

from decimal import Decimal
from typing import Literal

from calc.base.text import Text
from calc.base.units import KN_PER_TF, UNITS

System = Literal["si", "tf"]
SYSTEMS: tuple[System, ...] = ("si", "tf")

_TF = float(KN_PER_TF)

_WORKED_IN = {
    "cm": ("m", 1e-2),
    "mm": ("m", 1e-3),
    "cm2": ("m2", 1e-4),
    "mpa": ("kpa", 1e3),
    "l": ("m3", 1e-3),
    "l_m": ("m3_m", 1e-3),
    "l_min": ("m3_min", 1e-3),
    "kg": ("t", 1e-3),
    "kg_m": ("t_m", 1e-3),
}
_IN_TF = {"kn": "tf", "kpa": "tf_m2", "kn_m": "tf_m", "kn_m3": "tf_m3", "knm": "tfm", "knm2": "tfm2", "kn_t": "tf_t"}
_IN_KGF_CM2 = {"kpa": 10 * _TF, "mpa": _TF / 100}

TECHNICAL: dict[str, tuple[str, float]] = {unit: (other, _TF) for unit, other in _IN_TF.items()} | {
    unit: ("kgf_cm2", size) for unit, size in _IN_KGF_CM2.items()
}
"""The unit that the sources state such a quantity in, and its size."""


def size_of(unit: str) -> float:
    """In the unit that formulas are worked in."""
    return _WORKED_IN.get(unit, (unit, 1))[1]


def as_worked(value: float, unit: str, system: System) -> tuple[float, str]:
    """A formula's value, in the unit that its numbers are shown in."""
    worked = _WORKED_IN.get(unit, (unit, 1))[0]
    return (value / _TF, _IN_TF[worked]) if system == "tf" and worked in _IN_TF else (value, worked)


def as_stated(amount: float, unit: str, system: System) -> tuple[float, str]:
    """An amount of `unit`, as a reader of that system would say it."""
    other, size = TECHNICAL.get(unit, (unit, 1)) if system == "tf" else (unit, 1)
    return amount / size, other


def shortened(number: float, digits: int = 4) -> Decimal:
    """To that many significant digits, but with every whole one."""
    return Decimal(round(number)) if abs(number) >= 10**digits else Decimal(f"{round(number, 12):.{digits}g}")


def spelled(number: float, unit: str = "", digits: int = 4) -> Text:
    figure = Text("{n}", "{n}").format(n=shortened(number, digits))
    gap = "" if unit in ("", "deg") else "\xa0"
    return Text(*(f"{figure[tongue].replace('-', '−')}{gap}{UNITS[unit][tongue]}" for tongue in ("ru", "en")))
