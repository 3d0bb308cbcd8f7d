"""A sheet's chart, drawn for print: it must read in black and white too."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from api.documents.canvas import FAINT, INK, LETTER_MM, RED, Canvas
from api.documents.paper import Imprint, Picture, with_unit
from calc.base.sheet import Chart, Guide, Quantity, Series

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 170, 16, 162, 6, 55
_LINE_MM, _BAR_MM = 4.2, 2.5
_PENS = [
    (INK, "none"),
    ("#1a5fb4", "2.4 1"),
    ("#26703a", "0.5 0.9"),
    ("#8a4b00", "3 0.8 0.5 0.8"),
    ("#6b3fa0", "5 1.2"),
    ("#555", "1.2 1.2"),
]
_HOUR_MS = 3_600_000
_TIME_STEPS_H = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720, 1440, 2880)
_MOST_TICKS = 7
_MOST_DOTS = 40


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float
    end: float
    ticks: list[tuple[float, str]]

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)


def picture(chart: Chart, imprint: Imprint) -> Picture:
    drawn = [series for series in chart.series if series.pieces]
    points = [point for series in drawn for piece in series.pieces for point in piece]
    bars = [0] if any(series.style == "bars" for series in drawn) else []
    inset = _BAR_MM if bars else 0
    x = _axis(chart.x, [*(x for x, _ in points), *_ends(chart, "x")], _LEFT + inset, _RIGHT - inset, imprint)
    ends = (_TOP, _BOTTOM) if chart.downwards else (_BOTTOM, _TOP)
    y = _axis(chart.y, [*(y for _, y in points), *_ends(chart, "y"), *bars], *ends, imprint)
    legend = _legend_places([imprint.spell(series.name) for series in drawn]) if len(drawn) > 1 else []
    canvas = Canvas(_WIDTH, (legend[-1][1] if legend else _BOTTOM + 9) + 2)
    _frame(canvas, chart, x, y, imprint)
    for order, series in enumerate(drawn):
        colour, dashes = _PENS[order % len(_PENS)]
        dashes = "1.6 1.2" if series.style == "dashed" else dashes
        _series(canvas, series, x, y, colour, dashes, filled=order % 2 == 0)
        if legend:
            left, base = legend[order]
            if series.style == "points":
                canvas.circle((left + 4, base - 1), 0.8, colour, filled=order % 2 == 0)
            elif series.style == "bars":
                canvas.line([(left + 3, base - 1), (left + 8, base - 1)], FAINT if order % 2 else colour, _BAR_MM)
            else:
                canvas.line([(left, base - 1), (left + 8, base - 1)], colour, 0.4, dashes)
            canvas.text((left + 9, base), imprint.spell(series.name), "start")
    for across, down in chart.flagged:
        canvas.cross((x(across), y(down)), 1.3, RED)
    return Picture(chart.title, canvas.svg())


def _ends(chart: Chart, axis: str) -> list[float]:
    return [end for guide in chart.guides if guide.axis == axis for end in (guide.low, guide.high)]


def _axis(quantity: Quantity, values: Sequence[float], start: float, end: float, imprint: Imprint) -> _Axis:
    low, high = min(values), max(values)
    if quantity.time:
        margin = max(0, _HOUR_MS - (high - low)) / 2
        return _time_axis(low - margin, high + margin, start, end, imprint)
    if math.isclose(low, high, abs_tol=1e-6):
        margin = max(1, abs(high) / 10)
        low, high = low - margin, high + margin
    span = high - low
    power = 10.0 ** math.floor(math.log10(span / _MOST_TICKS))
    step = next(power * times for times in (1, 2, 5, 10, 20) if span / (power * times) <= _MOST_TICKS)
    first = math.floor(low / step + 1e-9)
    last = max(math.ceil(high / step - 1e-9), first + 1)
    ticks = [(count * step, imprint.spell(round(count * step, 9))) for count in range(first, last + 1)]
    return _Axis(first * step, last * step, start, end, ticks)


def _time_axis(low: float, high: float, start: float, end: float, imprint: Imprint) -> _Axis:
    """Ticks fall on the site's own whole hours or days."""
    least_h = (high - low) / _HOUR_MS / _MOST_TICKS
    step_h = next((hours for hours in _TIME_STEPS_H if hours >= least_h), math.ceil(least_h / 24) * 24)
    step = step_h * _HOUR_MS
    offset = datetime.fromtimestamp(low / 1000, imprint.zone).utcoffset()
    shift = offset.total_seconds() * 1000 if offset else 0
    places = (count * step - shift for count in range(math.ceil((low + shift) / step), int((high + shift) // step) + 1))
    moments = [(place, datetime.fromtimestamp(place / 1000, imprint.zone)) for place in places]
    return _Axis(
        low, high, start, end, [(place, imprint.spell(at if step_h < 24 else at.date())) for place, at in moments]
    )


def _frame(canvas: Canvas, chart: Chart, x: _Axis, y: _Axis, imprint: Imprint) -> None:
    for guide in chart.guides:
        if guide.low != guide.high:
            low, high = _across(guide, guide.low, x, y), _across(guide, guide.high, x, y)
            canvas.area([*low, *reversed(high)], "#eef3ea")
    named = chart.names[:: len(chart.names) // 14 + 1]
    for value, label in named or x.ticks:
        canvas.line([(x(value), _TOP), (x(value), _BOTTOM)], FAINT, 0.15)
        canvas.text((x(value), _BOTTOM + 4), label, size=2.5 if chart.x.time else 2.9)
    for value, label in y.ticks:
        canvas.line([(_LEFT, y(value)), (_RIGHT, y(value))], FAINT, 0.15)
        canvas.text((_LEFT - 1.5, y(value) + 1), label, "end")
    canvas.line([(_LEFT, _TOP), (_RIGHT, _TOP), (_RIGHT, _BOTTOM), (_LEFT, _BOTTOM), (_LEFT, _TOP)], width=0.2)
    canvas.text((_LEFT, _TOP - 2.5), imprint.spell(with_unit(chart.y.label, chart.y.unit)), "start")
    canvas.text((_RIGHT, _BOTTOM + 8), imprint.spell(with_unit(chart.x.label, "" if named else chart.x.unit)), "end")
    for guide in chart.guides:
        for end in {guide.low, guide.high}:
            canvas.line(_across(guide, end, x, y), RED, 0.25, "2 1")
        if guide.axis == "y":
            above = y(guide.high) - 1
            canvas.text(
                (_LEFT + 1.5, above if above > _TOP + 2 else above + 4), imprint.spell(guide.label), "start", RED
            )
        else:
            leftwards = x(guide.high) > _WIDTH / 2
            at = x(guide.high) + (-1 if leftwards else 1), _TOP + 3.5
            canvas.text(at, imprint.spell(guide.label), "end" if leftwards else "start", RED)


def _across(guide: Guide, value: float, x: _Axis, y: _Axis) -> list[tuple[float, float]]:
    return [(x(value), _TOP), (x(value), _BOTTOM)] if guide.axis == "x" else [(_LEFT, y(value)), (_RIGHT, y(value))]


def _series(canvas: Canvas, series: Series, x: _Axis, y: _Axis, colour: str, dashes: str, filled: bool) -> None:
    for piece in series.pieces:
        placed = [(x(across), y(down)) for across, down in piece]
        if series.style == "bars":
            for across, top in placed:
                canvas.line([(across, y(0)), (across, top)], colour if filled else FAINT, _BAR_MM)
        elif series.style != "points":
            canvas.line(placed, colour, 0.4, dashes)
        if series.style == "points" or (series.style == "line" and len(piece) <= _MOST_DOTS):
            for point in placed:
                canvas.circle(point, 0.8 if series.style == "points" else 0.4, colour, filled or series.style == "line")


def _legend_places(names: Sequence[str]) -> list[tuple[float, float]]:
    places: list[tuple[float, float]] = []
    left, base = float(_LEFT), _BOTTOM + 8 + _LINE_MM
    for name in names:
        room = 13 + len(name) * LETTER_MM
        if places and left + room > _WIDTH:
            left, base = _LEFT, base + _LINE_MM
        places.append((left, base))
        left += room
    return places
