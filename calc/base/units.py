"""Units, and exact numbers to measure in them."""

from datetime import timedelta
from decimal import Decimal

from calc.base.text import Text

UNITS = {
    "": Text("", ""),
    "m": Text("м", "m"),
    "cm": Text("см", "cm"),
    "mm": Text("мм", "mm"),
    "m2": Text("м²", "m²"),
    "m3": Text("м³", "m³"),
    "t": Text("т", "t"),
    "t_m3": Text("т/м³", "t/m³"),
    "kgf_cm2": Text("кгс/см²", "kgf/cm²"),
    "deg": Text("°", "°"),
    "c": Text("°C", "°C"),
    "h": Text("ч", "h"),
    "min": Text("мин", "min"),
    "days": Text("сут", "days"),
    "percent": Text("%", "%"),
    "cm2": Text("см²", "cm²"),
    "l": Text("л", "L"),
    "l_m": Text("л/м", "L/m"),
    "kn": Text("кН", "kN"),
    "tf": Text("тс", "tf"),
    "kpa": Text("кПа", "kPa"),
    "mpa": Text("МПа", "MPa"),
    "rpm": Text("об/мин", "rpm"),
    "m_min": Text("м/мин", "m/min"),
    "mm_turn": Text("мм/об", "mm/turn"),
    "mm_month": Text("мм/мес", "mm/month"),
    "months": Text("мес", "months"),
    "m4": Text("м⁴", "m⁴"),
    "m_day": Text("м/сут", "m/day"),
    "kg": Text("кг", "kg"),
    "kg_m": Text("кг/м", "kg/m"),
    "t_m": Text("т/м", "t/m"),
    "l_min": Text("л/мин", "L/min"),
    "m3_m": Text("м³/м", "m³/m"),
    "m3_min": Text("м³/мин", "m³/min"),
    "kn_m": Text("кН/м", "kN/m"),
    "kn_m3": Text("кН/м³", "kN/m³"),
    "kn_t": Text("кН/т", "kN/t"),
    "knm": Text("кН·м", "kN·m"),
    "knm2": Text("кН·м²", "kN·m²"),
    "tf_m": Text("тс/м", "tf/m"),
    "tf_m2": Text("тс/м²", "tf/m²"),
    "tf_m3": Text("тс/м³", "tf/m³"),
    "tf_t": Text("тс/т", "tf/t"),
    "tfm": Text("тс·м", "tf·m"),
    "tfm2": Text("тс·м²", "tf·m²"),
}

ZERO = Decimal(0)
PI = Decimal("3.141592653589793238462643383")
KN_PER_TF = Decimal("9.80665")
MPA_PER_KGF_CM2 = Decimal("0.0980665")
_MICROSECOND = timedelta(microseconds=1)


def unit_of(field_name: str) -> str:
    """A field's name ends in its unit; a ratio or a count has none."""
    return max((unit for unit in UNITS if field_name.endswith(f"_{unit}")), key=len, default="")


def with_unit(label: Text, unit: str) -> Text:
    return Text("{label}, {unit}", "{label}, {unit}").format(label=label, unit=UNITS[unit]) if unit else label


def exact(number: float) -> Decimal:
    """The decimal that was meant: 0.7 + 0.1 arrives as 0.7999999999999999 and must count as 0.8."""
    return Decimal(repr(round(number, 9) + 0))


def snapped(number: Decimal) -> Decimal:
    """Takes off what a division left in the last digits, so that three thirds of 0.1 are on a limit of 0.1."""
    return round(number, 12) if abs(number) < 10**12 else number


def plain(number: Decimal) -> float:
    """The number as JSON carries it; whole ones lose their point, so every client spells them alike."""
    return int(number) if number == number.to_integral_value() else float(number)


def in_hours(span: timedelta) -> Decimal:
    return Decimal(span // _MICROSECOND) / 3_600_000_000


def hours(count: Decimal) -> timedelta:
    return timedelta(microseconds=int(count * 3_600_000_000))


def in_minutes(span: timedelta) -> Decimal:
    return Decimal(span // _MICROSECOND) / 60_000_000


def minutes(count: Decimal) -> timedelta:
    return timedelta(microseconds=int(count * 60_000_000))


def in_days(span: timedelta) -> Decimal:
    return Decimal(span // _MICROSECOND) / 86_400_000_000


def days(count: Decimal | int) -> timedelta:
    return hours(Decimal(count) * 24)
