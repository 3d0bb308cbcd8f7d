"""A load test: timed readings of the gauges, or a report's settlement for each step."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from api.readers.cells.numbers import numeral
from api.readers.cells.words import is_blank
from api.readers.record import Record
from api.readers.tables.finding import Column
from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Row, TableReader
from api.readers.tables.timing import Clock, duration
from calc.base.text import Text
from calc.base.units import ZERO
from calc.rules.load_tests.curve.steps import is_same_load

_LONGEST_TEST_MIN = 1_000_000
_SETTLEMENT = r"осадк|перемещени|settle|displacement|deflection|movement"


class _Stopwatch:
    """Minutes since the start. A count that begins again with a new load was counting that step alone."""

    def __init__(self) -> None:
        self._test: str | None = None
        self._load: Decimal | None = None
        self._before = self._last = Decimal(0)

    def since_start(self, row: Row, test: str | None, load: Decimal | None) -> timedelta:
        count = duration(row, "elapsed", hours_first=True) or Decimal(0)
        if not 0 <= count < _LONGEST_TEST_MIN:
            row.fault(row.column("elapsed"), "такого времени не бывает", "that time is impossible")
            return timedelta()
        is_same_step = is_same_load(load or ZERO, self._load or ZERO)
        if test != self._test:
            self._before = self._last = Decimal(0)
        elif count < self._last and is_same_step:
            row.fault(
                row.column("elapsed"), "время меньше, чем в строке выше", "the time is less than in the row above"
            )
        elif count < self._last or (count == self._last and not is_same_step and self._before):
            self._before += self._last
        self._test, self._load, self._last = test, load, count
        return timedelta(seconds=round((self._before + count) * 60))


def _gauges(reader: TableReader) -> list[Column]:
    """Those in use, in the order of their numbers. A gauge's own readings outrank the settlement worked from them."""
    used = [c for c in reader.named.get("gauge", ()) if not all(map(is_blank, reader.table.cells(c)))]
    read = [c for c in used if not re.search(_SETTLEMENT, c.words.rpartition("|")[2])] or used
    dials = [c for c in read if not re.search(_SETTLEMENT, c.words)] or read
    return sorted(dials, key=lambda column: [int(number) for number in re.findall("[0-9]{1,6}", column.words)])


def _is_timed_log(reader: TableReader) -> bool:
    """With several times under one load, a lone column of settlements is one gauge, and not a list of steps."""
    if not reader.named.keys() & {"time", "elapsed"}:
        return False
    table = reader.table
    loads = table.cells((reader.named.get("load") or reader.named["pressure"])[0])
    rows = zip(loads, table.cells(reader.named["settlement"][0]), strict=False)
    return any(after in ("", before) for before, after in pairwise(load for load, sunk in rows if numeral(sunk)))


def _records(reader: TableReader) -> Iterator[Record]:
    clock, stopwatch = Clock(reader), _Stopwatch()
    gauges = _gauges(reader)
    if not gauges and "settlement" in reader.named and _is_timed_log(reader):
        gauges = reader.named["settlement"]
    starts: dict[str | None, datetime] = {}
    for row in reader.rows():
        code = row.element()
        if code and (series := row.text("series")):
            code = f"{series}/{code}"
        loading = _load(row)
        at = clock.at(row, code)
        timed = clock.timed
        if "elapsed" in reader.named and "time" not in reader.named:
            since = stopwatch.since_start(row, code, next(iter(loading.values())))
            if at and timed:
                starts[code] = at - since
            # The count already holds the days that have passed, so a later row's date is not added to it.
            at, timed = at and starts.setdefault(code, at) + since, True
        common = {"element": code, "at": at, "note": row.text("note"), **loading}
        if not gauges or (not timed and "settlement" in reader.named):
            yield from row.record(kind="step", settlement_mm=row.number("settlement", needed=True), **common)
            continue
        dials = [row.number_at(column) for column in gauges]
        if not timed and not row.faulty:
            row.fault(
                row.column("time") or row.column("date"), "у отсчёта нет времени", "the reading has no time of day"
            )
        yield from row.record(kind="reading", gauges_mm=dials, **common)


def _load(row: Row) -> dict[str, Decimal | None]:
    if "load" in row.reader.named:
        return {"load_kn": row.number("load", needed=True)}
    area = row.reader.supplied_number(
        "ram_area_cm2", Text("площадь поршня домкрата, см²", "the area of the jack's ram, in cm²")
    )
    return {"pressure_mpa": row.number("pressure", needed=True), "ram_area_cm2": area}


_LOAD_STEP = r"(величина )?ступен[ьи] нагру|load step"
_LOAD = Meaning(
    "load",
    "Нагрузка",
    "Load",
    r"^(?!.*(осадк|settle)).*(нагрузк|нагружени|усилие|\bload\b(?! test)|force)|^[pnfрq]\b(?![- ]?\d)",
    unit="kn",
    repeats=True,
    fields=("load_kn",),
)

VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(
            r"приращ|increment|за ступень|на ступени|сред.*(отсч|показ)|(отсч|показ).*сред|mean (read"
            r"|gauge)|температур|проектн|design|интервал|разност|\bdiff|[δ∆]|остаточ|упруг|residual|elastic|скорост|\brate\b"
        ),
        ignored(r"(#|номер) ?(отсчета|замера|прибора)|^reading( no\.?| #| number)?$|анкер|reaction|%"),
        ignored(r"^(# ?|номер )?(ступен[ьи]( нагру\w+)?|(load )?(step|stage)( no\.?)?)$"),
        Meaning(
            "elapsed",
            "Время от начала",
            "Time since the start",
            r"время.*(от|с) начала|выдержк|продолжит|duration|hold|elapsed|since"
            r"|^(время|time|t)[ ,(|]+(мин|min|сек|sec|ч|h)\w*\.?\)?$",
            unit="min",
            fields=("at",),
        ),
        DATE,
        TIME,
        Meaning(
            "pressure",
            "Давление в домкрате",
            "Jack pressure",
            r"давлен|манометр|pressure",
            unit="mpa",
            repeats=True,
            fields=("pressure_mpa",),
        ),
        _LOAD.or_else(_LOAD_STEP),
        replace(_LOAD, headings=rf"^(?!{_LOAD_STEP})(?:{_LOAD.headings})"),
        ignored(r"^(?!.*(осадк|settle)).*(сред|mean|average)"),
        Meaning(
            "gauge",
            "Прибор",
            "Gauge",
            r"^(?!.*(сред|mean|average)).*(прогибомер|индикатор|мессур|датчик|прибор|отсчет|показани"
            r"|gauge|dial|lvdt|reading|(^|\| )(п|и|ич|s|g|d)[- ]?\d)",
            unit="mm",
            many=True,
            fields=("gauges_mm",),
        ),
        Meaning(
            "settlement",
            "Осадка",
            "Settlement",
            rf"{_SETTLEMENT}|^s\b",
            unit="mm",
            fields=("settlement_mm",),
        ),
        Meaning("series", "Серия испытаний", "Series of tests", r"^(dataset|серия|series)$", sort="code", repeats=True),
        element("Испытание", "Test", r"испытани|\bсва[яие]|фундамент|котлован|\btest|pile|\bpit\b|curve"),
    ],
    [["load", "pressure"], ["gauge", "settlement"]],
    _records,
)
