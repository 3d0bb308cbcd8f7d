"""An element's working, ready to be drawn: figures, charts and tables. Whoever draws them needs to know no rule."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Literal

from calc.base.records import Json
from calc.base.text import Text, listed, rounded
from calc.base.units import plain

Amount = Decimal | float | datetime
Cell = Text | str | float | datetime | None
Style = Literal["line", "dashed", "points", "bars", "outline"]
State = Literal["passed", "failed", "open"]


@dataclass(frozen=True, slots=True)
class Figure:
    name: str
    label: Text
    value: float | None
    unit: str
    low: float | None
    high: float | None
    state: State | None


@dataclass(frozen=True, slots=True)
class Quantity:
    """What an axis or a column holds. On an axis, a time is in milliseconds since 1970."""

    label: Text
    unit: str = ""
    time: bool = False


@dataclass(frozen=True, slots=True)
class Series:
    name: Text
    style: Style
    pieces: list[list[tuple[float, float]]]
    """The points of each unbroken piece."""


@dataclass(frozen=True, slots=True)
class Guide:
    """A limit: a band, or a line where its two ends are one."""

    axis: Literal["x", "y"]
    label: Text
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Chart:
    title: Text
    x: Quantity
    y: Quantity
    series: list[Series]
    guides: list[Guide]
    downwards: bool = False
    """Whether y grows down the page, as depth and settlement do."""
    flagged: list[tuple[float, float]] = field(default_factory=list)
    """The points that break a limit."""
    names: list[tuple[float, str]] = field(default_factory=list)
    """Places on x that have names."""


@dataclass(frozen=True, slots=True)
class Row:
    cells: list[Cell]
    state: State | None


@dataclass(frozen=True, slots=True)
class Table:
    title: Text
    columns: list[Quantity]
    rows: list[Row]


_NOTHING = Text("", "")


@dataclass(frozen=True, slots=True)
class WorkedLine:
    """A line of a calculation: symbol = formula = numbers = result. In a symbol, an underscore begins a subscript."""

    label: Text
    symbol: str = ""
    formula: Text = _NOTHING
    numbers: Text = _NOTHING
    result: Text = _NOTHING
    clause: Text = _NOTHING
    heading: bool = False
    chief: bool = False
    """It is one of the results."""
    state: State | None = None
    """Set for a condition, whose formula, numbers and result are each an inequality."""

    @property
    def statement(self) -> Text:
        parts = [Text(self.symbol, self.symbol), self.formula, self.numbers, self.result]
        if not self.state:
            return listed([part for part in parts if part.en], " = ")
        met = Text("выполнено", "met") if self.state == "passed" else Text("не выполнено", "not met")
        return Text("{sums}: {met}", "{sums}: {met}").format(sums=listed([p for p in parts if p.en], "; "), met=met)


@dataclass(frozen=True, slots=True)
class Worked:
    """A calculation, written out."""

    title: Text
    source: Text
    clause: Text
    given: list[WorkedLine]
    given_tables: list[Table]
    lines: list[WorkedLine]
    tables: list[Table]
    remarks: list[Text]


@dataclass(frozen=True, slots=True)
class WorkedInBoth:
    si: Worked
    tf: Worked


@dataclass(frozen=True, slots=True)
class Reckoning:
    """What was calculated for an element, with the working behind it."""

    name: Literal["capacity", "targets", "forecast"]
    title: Text
    figures: list[Figure]
    remarks: list[Text]
    workings: list[WorkedInBoth]


@dataclass(frozen=True, slots=True)
class Sheet:
    figures: list[Figure] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    drafts: list[Json] = field(default_factory=list)
    """The entries that are expected next, as far as their values can be foreseen."""
    calculations: list[Reckoning] = field(default_factory=list)
    targets: list[Text] = field(default_factory=list)
    """What the crew aims at, in a few words each."""

    def __add__(self, other: "Sheet") -> "Sheet":
        return Sheet(*(getattr(self, part) + getattr(other, part) for part in self.__dataclass_fields__))


TIME = Quantity(Text("Время", "Time"), time=True)
DEPTH = Quantity(Text("Глубина", "Depth"), "m")
SETTLEMENT = Quantity(Text("Осадка (вниз — плюс)", "Settlement (down is plus)"), "mm")


def quantity(ru: str, en: str, unit: str = "") -> Quantity:
    return Quantity(Text(ru, en), unit)


def figure(
    name: str, label: Text, value: Decimal | None, unit: str, low: Decimal | None = None, high: Decimal | None = None
) -> Figure:
    """With bounds, it says whether the value is within them, and never rounds it across one."""
    if value is None:
        return Figure(name, label, None, unit, _shown(low), _shown(high), None)
    nearest = min((bound for bound in (low, high) if bound is not None), key=lambda b: abs(b - value), default=None)
    within = (low is None or low <= value) and (high is None or value <= high)
    state: State | None = None if nearest is None else "passed" if within else "failed"
    return Figure(name, label, plain(rounded(value, nearest)), unit, _shown(low), _shown(high), state)


def series(name: Text, *pieces: Iterable[tuple[Amount, Amount]], style: Style = "line") -> Series:
    return Series(name, style, [found for piece in pieces if (found := points(piece))])


def points(pairs: Iterable[tuple[Amount, Amount]]) -> list[tuple[float, float]]:
    return [(_along(x), _along(y)) for x, y in pairs]


def guide(axis: Literal["x", "y"], label: Text, low: Decimal, high: Decimal | None = None) -> Guide:
    return Guide(axis, label, _along(low), _along(low if high is None else high))


def row(*cells: Cell | Decimal, state: State | None = None) -> Row:
    return Row([_shown(cell) if isinstance(cell, Decimal) else cell for cell in cells], state)


def drawn(*charts: Chart) -> list[Chart]:
    """Those that have something to show."""
    return [chart for chart in charts if any(line.pieces for line in chart.series)]


def _shown(value: Decimal | None) -> float | None:
    return None if value is None else plain(value if value == round(value, 4) else rounded(value))


def _along(amount: Amount) -> float:
    return amount.timestamp() * 1000 if isinstance(amount, datetime) else round(float(amount), 6)
