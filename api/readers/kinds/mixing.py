"""A mixing rig's log: a row for each stretch, or a row for each moment with the depth then."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from api.readers.dialogue import Remark
from api.readers.record import Record
from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Row, TableReader
from api.readers.tables.timing import Clock, duration
from calc.base.text import Text
from calc.base.units import in_minutes

_FLUIDS = ("water", "grout")
_RUNNING_TOTAL = r"счетчик|нараста|накоплен|с начала|cumul|\bmeter\b|total|суммар|всего"


class _Moment(NamedTuple):
    pile: str | None
    depth: Decimal | None
    time: datetime | None


class _Meter:
    """Turns a running total into each stretch's volume. One that has gone down at a new pile was set to zero."""

    def __init__(self, fluid: str) -> None:
        self._fluid = fluid
        self._last: Decimal | None = None

    def pumped(self, row: Row, *, new_pile: bool) -> Decimal | None:
        if self._fluid in row.reader.named or (reading := row.number(f"{self._fluid}_meter")) is None:
            return row.number(self._fluid)
        before, self._last = self._last, reading
        if before is None and reading and "from" in row.reader.named:
            zero = Text("считаем, что счётчик начал с нуля", "the meter is taken to have started at zero")
            row.reader.dialogue.remarks.append(Remark(row.place, zero))
        return reading if before is None or (new_pile and reading < before) else reading - before


def _records(reader: TableReader) -> Iterator[Record]:
    if "start" in reader.named and "time" not in reader.named and "minutes" in reader.named:
        reader.named["time"] = reader.named.pop("start")
    clock, last = Clock(reader), None
    meters = {fluid: _Meter(fluid) for fluid in _FLUIDS}
    for row in reader.rows():
        code = row.element()
        at = clock.at(row, code)
        span = row.span("to")
        now = _Moment(code, span[1] if span else row.number("to", needed=True), clock.moment if clock.timed else None)
        before, last = last if last and last.pile == code else None, now
        volumes = {f"{fluid}_l": meter.pumped(row, new_pile=before is None) for fluid, meter in meters.items()}
        if not (before or span or reader.named.keys() & {"from", "minutes", "start"}):
            continue  # it only says where and when the first stretch began
        if "from" in reader.named:
            start = row.number("from", needed=True)
        else:
            start = span[0] if span else before.depth if before else Decimal(0)
        minutes = _minutes(row, before, now)
        rpm = row.number("rpm", needed=True)
        yield from row.record(
            kind="mixing",
            element=code,
            at=at,
            from_m=start,
            to_m=now.depth,
            minutes=minutes,
            rpm=rpm,
            note=row.text("note"),
            **volumes,
        )


def _minutes(row: Row, before: _Moment | None, now: _Moment) -> Decimal | None:
    if "minutes" in row.reader.named:
        return duration(row, "minutes")
    began = row.when("start")
    if now.time and began and began.clock is not None:
        span = (now.time.replace(tzinfo=None) - datetime.combine(now.time.date(), began.clock, None)) % timedelta(
            days=1
        )
        return round(in_minutes(span), 4)
    if now.time and before and before.time:
        return round(in_minutes(now.time.replace(tzinfo=None) - before.time.replace(tzinfo=None)), 4)
    if not row.faulty:
        row.fault(
            row.column("time"),
            "нет ни длительности, ни времени начала и конца",
            "it has no duration, and no times of its start and end",
        )
    return None


def _volume(fluid: str, ru: str, en: str, words: str) -> list[Meaning]:
    metered = rf"^(?=.*({_RUNNING_TOTAL})).*({words})"
    return [
        Meaning(
            f"{fluid}_meter", f"{ru}, по счётчику", f"{en}, running total", metered, unit="l", fields=(f"{fluid}_l",)
        ),
        Meaning(fluid, ru, en, words, unit="l", fields=(f"{fluid}_l",)),
    ]


_DEPTHS = (0, 40)

VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(r"на оборот|/ ?(об|rev)|per rev|момент|torque|направлени|direction|плотност|densit|температур|\btemp"),
        Meaning("rpm", "Обороты", "Rotation", r"оборот|об ?/ ?мин|вращени|\brpm|rotation|\brev"),
        ignored(
            r"в ?/ ?ц|w ?/ ?c|water.cement|водоцем\w+ отн|проектн|design|скорост|speed|подача.*об|feed|давлени"
            r"|pressure|/ ?(мин|min|м\b|m\b)|диаметр|diam"
        ),
        Meaning(
            "minutes",
            "Длительность",
            "Duration",
            r"длительн|продолжит|duration|^minutes$"
            r"|^(?!время \| с$)(время|time)(?!.*\b(ч|час\w*|hh?)\b)[\w ]*[ ,(|]+"
            r"(мин(ут\w*)?|min(ute)?s?|сек\w*|sec\w*|с|s|мин:с\w*|mm:ss|min:sec)\.?\)?$",
            unit="min",
        ),
        Meaning(
            "start",
            "Время начала",
            "Time of the start",
            r"время.*начал|^начало$|start.*time|time.*(start|from)|^start$|время \| (с|от)$",
            sort="when",
        ),
        DATE,
        Meaning(
            "time",
            "Время окончания",
            "Time of the end",
            rf"{TIME.headings}|^(конец|окончание|end|finish)$",
            sort="when",
            fields=("at",),
        ),
        *_volume("grout", "Раствор", "Grout", r"раствор|суспензи|grout|slurry"),
        *_volume("water", "Вода", "Water", r"\bвод[аыу]|water"),
        Meaning(
            "from",
            "С глубины",
            "From depth",
            r"(^|\| |глубина )(от|с)\b|начал[ьоа]|^start\b|\bfrom|start.*depth|depth.*start|\btop",
            unit="m",
            assumed=_DEPTHS,
            fields=("from_m",),
        ),
        Meaning(
            "to",
            "До глубины",
            "To depth",
            r"(^|\| )(до|по)\b|конечн|конец|^end\b|интервал|interval|глубин|\bto\b|depth|bottom",
            unit="m",
            assumed=_DEPTHS,
            fields=("to_m",),
        ),
        element("Свая", "Pile", r"\bсва[яие]|pile|column"),
    ],
    [["to"], ["rpm"]],
    _records,
)
