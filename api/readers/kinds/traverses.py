"""Levelling lines from an instrument: tied to benchmarks, and closed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal

from api.readers.cells.numbers import numeral
from api.readers.cells.words import as_read
from api.readers.dialogue import Dialogue, Place, Remark
from api.readers.document import Sight, Traverse
from api.readers.record import Record
from api.readers.tables.timing import supplied_day
from calc.base.problems import quoted, unfit
from calc.base.text import Text, listed
from calc.base.units import ZERO, plain

_ASSUMED_M = (0, 10, 100, 1000)
"""What surveyors type for a start whose height they do not know."""
_SAME_DATUM_M = Decimal("0.05")
_HIGHEST_M = 10_000


@dataclass(frozen=True)
class Line:
    name: str
    row: int
    stations: int
    misclosure_mm: float | None
    """Nothing, for a line that ends on a point of unknown height."""
    points: list[str]


@dataclass(frozen=True)
class _Datum:
    shift: Decimal
    """What to add to a line's heights."""
    awaits: Sight | None = None
    """The start whose height must be given first. Until then the heights stay as the instrument wrote them."""


def read_traverses(
    traverses: Sequence[Traverse], dialogue: Dialogue, is_mark: Callable[[str], bool]
) -> tuple[list[Record], list[Line]]:
    when = supplied_day(dialogue, Place())
    at = {"at": datetime.combine(when.day, when.clock or time()).isoformat()} if when and when.day else {}
    benchmarks = dict(_benchmarks(traverses, dialogue))
    records, lines, passed = [], [], []
    datums = _datums(traverses, benchmarks, dialogue)
    for number, (traverse, datum) in enumerate(zip(traverses, datums, strict=True), 1):
        shift = datum.shift
        if datum.awaits and any(is_mark(sight.point) for sight in traverse.sights):
            _ask_height(datum.awaits.point, dialogue, Place(row=datum.awaits.line))
        for sight in traverse.sights:
            if is_mark(sight.point):
                values = {"kind": "level", "element": sight.point, **at, "height_m": plain(sight.height_m + shift)}
                records.append(Record(values, Place(row=sight.line), {}))
            else:
                passed.append(sight.point)
        if traverse.end:
            misclosure = _misclosure(traverse, benchmarks)
            name = f"{number}: {traverse.sights[0].point} → {traverse.end.point}"
            points = list(dict.fromkeys(sight.point for sight in traverse.sights))
            lines.append(
                Line(
                    name,
                    traverse.end.line,
                    max(1, traverse.stations),
                    None if misclosure is None else plain(misclosure * 1000),
                    points,
                )
            )
    if passed:
        remark = Text(
            "точки, которых нет среди марок объекта, пропущены ({n}): {points}",
            "points that are not the site's marks are left out ({n}): {points}",
        )
        dialogue.remarks.append(Remark(Place(), remark.format(n=len(set(passed)), points=listed(passed))))
    return records, lines


def _benchmarks(traverses: Sequence[Traverse], dialogue: Dialogue) -> Iterator[tuple[str, Decimal]]:
    points = dict.fromkeys(sight.point for traverse in traverses for sight in traverse.sights)
    names = {as_read(point): point for point in points}
    for key, answer in dialogue.answers.items():
        what, _, point = key.partition(":")
        if what == "benchmark" and answer.strip():
            if as_read(point) not in names:
                raise unfit("в файле нет точки {raw}", "the file has no point {raw}", place=key, raw=quoted(point))
            if (height := numeral(answer)) is None or height.unit or abs(height.value) > _HIGHEST_M:
                raise unfit(
                    "нужна отметка в метрах, а не {raw}",
                    "must be a height in metres, not {raw}",
                    place=key,
                    raw=quoted(answer),
                )
            _ask_height(point, dialogue, Place())
            yield point if point in points else names[as_read(point)], height.value


def _ask_height(point: str, dialogue: Dialogue, place: Place) -> None:
    question = Text(
        "Ход начат от условной отметки. Какова отметка репера {point}, м?",
        "The line starts from an assumed height. What is the height of benchmark {point}, in m?",
    )
    dialogue.ask(f"benchmark:{point}", question.format(point=point), "number", place)


def _datums(traverses: Sequence[Traverse], benchmarks: dict[str, Decimal], dialogue: Dialogue) -> Iterator[_Datum]:
    """Turning points' names recur, so only a benchmark, or a line's own start, ties it to the lines before."""
    known: dict[str, tuple[Sight, _Datum]] = {}
    for traverse in traverses:
        tie = next((sight for sight in traverse.sights if sight.point in benchmarks), None)
        datum = _Datum(benchmarks[tie.point] - tie.height_m) if tie else _by_start(traverse, known, dialogue)
        # Backwards, so that a loop's start is known by its first height, which holds no misclosure.
        for sight in reversed(traverse.sights):
            if not datum.awaits or sight.point not in known or known[sight.point][1].awaits:
                known[sight.point] = sight, datum
        yield datum


def _by_start(traverse: Traverse, known: dict[str, tuple[Sight, _Datum]], dialogue: Dialogue) -> _Datum:
    start = traverse.sights[0]
    assumed = traverse.headless or start.height_m in _ASSUMED_M
    if traverse.headless or start.point not in known:
        return _Datum(ZERO, start if assumed else None)
    before, datum = known[start.point]
    shift = before.height_m + datum.shift - start.height_m
    if not assumed and abs(start.height_m - before.height_m) > _SAME_DATUM_M:
        # Not carried on from that line. A typed height stands, unless the tied line says that it is far out.
        return _Datum(ZERO, None if datum.awaits or abs(shift) <= _SAME_DATUM_M else start)
    if datum.awaits:
        return datum
    if not assumed and not datum.shift:
        return _Datum(ZERO)
    if start.height_m != before.height_m:
        remark = Text(
            "ход привязан по точке {point}: её отметка взята из строки {row}",
            "the line is tied by point {point}, whose height is taken from row {row}",
        )
        dialogue.remarks.append(Remark(Place(row=start.line), remark.format(point=start.point, row=before.line)))
    return _Datum(shift)


def _misclosure(traverse: Traverse, benchmarks: dict[str, Decimal]) -> Decimal | None:
    """Measured less known. The instrument's own comes last, as it rests on a height typed in the field."""
    start, end = traverse.sights[0], traverse.end
    if end and end is not start and end.point == start.point:
        return end.height_m - start.height_m
    if end and end is not start and {start.point, end.point} <= benchmarks.keys():
        return end.height_m - start.height_m - (benchmarks[end.point] - benchmarks[start.point])
    return traverse.misclosure_m
