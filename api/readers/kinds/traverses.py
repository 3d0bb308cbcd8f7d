"""Levelling lines from an instrument: tied to benchmarks, and closed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal

from api.readers.dialogue import Dialogue, Place, Remark
from api.readers.formats.document import Traverse
from api.readers.tables.numbers import numeral
from api.readers.tables.rows import Record
from api.readers.tables.timing import supplied_day
from api.readers.tables.words import as_read
from calc.problems import quoted, unfit
from calc.text import Text, listed
from calc.units import ZERO, plain


@dataclass(frozen=True)
class Line:
    name: str
    row: int
    stations: int
    misclosure_mm: float | None
    """Nothing, for a line that ends on a point of unknown height."""
    points: list[str]


def read_traverses(
    traverses: Sequence[Traverse], dialogue: Dialogue, is_mark: Callable[[str], bool]
) -> tuple[list[Record], list[Line]]:
    when = supplied_day(dialogue, Place())
    at = {"at": datetime.combine(when.day, when.clock or time()).isoformat()} if when and when.day else {}
    benchmarks = dict(_benchmarks(traverses, dialogue))
    records, lines, passed = [], [], []
    for number, (traverse, shift) in enumerate(
        zip(traverses, _shifts(traverses, benchmarks, dialogue, is_mark), strict=True), 1
    ):
        for sight in traverse.sights:
            if is_mark(sight.point):
                values = {"kind": "level", "element": sight.point, **at, "height_m": plain(sight.height_m + shift)}
                records.append(Record(values, Place(row=sight.line), {}))
            else:
                passed.append(sight.point)
        if traverse.end:
            misclosure = _misclosure(traverse, shift, benchmarks)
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
    names = {as_read(sight.point): sight.point for traverse in traverses for sight in traverse.sights}
    for key, answer in dialogue.answers.items():
        what, _, point = key.partition(":")
        if what == "benchmark" and answer.strip():
            if as_read(point) not in names:
                raise unfit("в файле нет точки {raw}", "the file has no point {raw}", place=key, raw=quoted(point))
            if (height := numeral(answer)) is None or height.unit:
                raise unfit(
                    "нужна отметка в метрах, а не {raw}",
                    "must be a height in metres, not {raw}",
                    place=key,
                    raw=quoted(answer),
                )
            _ask_height(point, dialogue, Place())
            yield names[as_read(point)], height.value


def _ask_height(point: str, dialogue: Dialogue, place: Place) -> None:
    question = Text(
        "Ход начат от условной отметки. Какова отметка репера {point}, м?",
        "The line starts from an assumed height. What is the height of benchmark {point}, in m?",
    )
    dialogue.ask(f"benchmark:{point}", question.format(point=point), "number", place)


def _shifts(
    traverses: Sequence[Traverse], benchmarks: dict[str, Decimal], dialogue: Dialogue, is_mark: Callable[[str], bool]
) -> list[Decimal]:
    """What to add to each line's heights. Turning points' names recur, so only a line's start ties it to the others."""
    shifts: list[Decimal] = []
    known: dict[str, Decimal] = {}
    floating: set[str] = set()
    for traverse in traverses:
        start = traverse.sights[0]
        tie = next((sight for sight in traverse.sights if sight.point in benchmarks), None)
        if tie:
            shift = benchmarks[tie.point] - tie.height_m
        elif start.point in known:
            shift = known[start.point] - start.height_m
        elif start.height_m == 0 or start.point in floating:
            if start.point not in floating and any(
                is_mark(s.point) for t in traverses[len(shifts) :] for s in t.sights
            ):
                _ask_height(start.point, dialogue, Place(row=start.line))
            floating.update(sight.point for sight in traverse.sights)
            shifts.append(ZERO)
            continue
        else:
            shift = ZERO
        known |= {sight.point: sight.height_m + shift for sight in traverse.sights}
        shifts.append(shift)
    return shifts


def _misclosure(traverse: Traverse, shift: Decimal, benchmarks: dict[str, Decimal]) -> Decimal | None:
    start, end = traverse.sights[0], traverse.end
    if traverse.misclosure_m is not None or end is None:
        return traverse.misclosure_m
    if end.point == start.point:
        return end.height_m - start.height_m
    return end.height_m + shift - benchmarks[end.point] if {start.point, end.point} <= benchmarks.keys() else None
