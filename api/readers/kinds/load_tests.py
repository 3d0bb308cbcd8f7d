"""A load test: timed readings of the gauges, or a report's settlement for each step."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal

from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Record, Row, TableReader
from api.readers.tables.timing import Clock, duration
from api.readers.tables.words import is_blank
from calc.text import Text

_LONGEST_TEST_MIN = 1_000_000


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
        if test != self._test:
            self._before = self._last = Decimal(0)
        elif count < self._last and load == self._load:
            row.fault(
                row.column("elapsed"), "время меньше, чем в строке выше", "the time is less than in the row above"
            )
        elif count < self._last or (count == self._last and load != self._load and self._before):
            self._before += self._last
        self._test, self._load, self._last = test, load, count
        return timedelta(seconds=round((self._before + count) * 60))


def _records(reader: TableReader) -> Iterator[Record]:
    clock, stopwatch = Clock(reader), _Stopwatch()
    body = [reader.table.page.rows[index] for index in reader.table.body]
    gauges = [
        c
        for c in reader.named.get("gauge", ())
        if any(c.index < len(row) and not is_blank(row[c.index]) for row in body)
    ]
    for row in reader.rows():
        code = row.element()
        if code and (series := row.text("series")):
            code = f"{series}/{code}"
        loading = _load(row)
        at: datetime | None = clock.at(row, code)
        timed = clock.timed
        if "elapsed" in reader.named and "time" not in reader.named:
            since, timed = stopwatch.since_start(row, code, next(iter(loading.values()))), True
            at = at and at + since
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


VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(
            r"приращ|increment|за ступень|на ступени|сред.*(отсч|показ)|(отсч|показ).*сред|mean (read"
            r"|gauge)|температур|проектн|design|интервал"
        ),
        ignored(r"^(# ?|номер )?(ступен[ьи]( нагру\w+)?|(load )?(step|stage)( no\.?)?)$"),
        Meaning(
            "elapsed",
            "Время от начала",
            "Time since the start",
            r"время.*начала|выдержк|elapsed|since|^(время|time|t)[ ,(|]+(мин|min|сек|sec|ч|h)\w*\.?\)?$",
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
        Meaning(
            "load",
            "Нагрузка",
            "Load",
            r"нагрузк|усилие|\bload|force|^[pnfрq]\b(?! ?\d)",
            unit="kn",
            repeats=True,
            fields=("load_kn",),
        ),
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
            r"осадк|перемещени|settle|displacement|^s\b",
            unit="mm",
            fields=("settlement_mm",),
        ),
        Meaning("series", "Серия испытаний", "Series of tests", r"^(dataset|серия|series)$", sort="code", repeats=True),
        element("Испытание", "Test", r"испытани|\bсва[яие]|фундамент|котлован|\btest|pile|\bpit\b|curve"),
    ],
    [["load", "pressure"], ["gauge", "settlement"]],
    _records,
)
