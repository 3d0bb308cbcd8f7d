"""A mixing rig's log: a row for each stretch, or a row for each moment with the depth then."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from api.readers.tables.meanings import DATE, NOTE, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Record, Row, TableReader
from api.readers.tables.timing import Clock, duration
from calc.units import in_minutes

_FLUIDS = ("water", "grout")
_RUNNING_TOTAL = r"счетчик|нараста|накоплен|с начала|cumul|\bmeter\b|totali[sz]er"


class _Moment(NamedTuple):
    pile: str | None
    depth: Decimal | None
    time: datetime | None
    meters: dict[str, Decimal | None]


def _records(reader: TableReader) -> Iterator[Record]:
    clock, last = Clock(reader), None
    for row in reader.rows():
        code = row.element()
        at = clock.at(row, code)
        now = _Moment(
            code,
            row.number("to", needed=True),
            clock.moment if clock.timed else None,
            {fluid: row.number(f"{fluid}_meter") for fluid in _FLUIDS},
        )
        before, last = last if last and last.pile == code else None, now
        if before is None and "from" not in reader.named and not reader.named.keys() & {"minutes", "start"}:
            continue  # it only says where and when the first stretch began
        start = row.number("from", needed=True) if "from" in reader.named else before.depth if before else Decimal(0)
        volumes = {f"{fluid}_l": _pumped(row, fluid, before, now) for fluid in _FLUIDS}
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


def _pumped(row: Row, fluid: str, before: _Moment | None, now: _Moment) -> Decimal | None:
    if fluid in row.reader.named or (reading := now.meters[fluid]) is None:
        return row.number(fluid)
    return reading - ((before.meters[fluid] if before else None) or 0)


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
        Meaning("rpm", "Обороты", "Rotation", r"оборот|об ?/ ?мин|вращени|\brpm|rotation|\brev"),
        ignored(
            r"в ?/ ?ц|w ?/ ?c|проектн|design|скорост|speed|подача.*об|feed|давлени|pressure|/ ?(мин|min"
            r"|м\b|m\b)|диаметр|diam"
        ),
        Meaning(
            "minutes",
            "Длительность",
            "Duration",
            r"длительн|продолжит|duration|^minutes$|^(время|time)[\w ]*[ ,(|]+(мин|min|сек|sec|с|s)\w*\.?\)?$",
            unit="min",
        ),
        Meaning(
            "start",
            "Время начала",
            "Time of the start",
            r"время.*начал|^начало$|start.*time|time.*start|^start$",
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
            r"(^|\| |глубина )(от|с)\b|начальн|\bfrom|start.*depth|depth.*start|\btop",
            unit="m",
            assumed=_DEPTHS,
            fields=("from_m",),
        ),
        Meaning(
            "to",
            "До глубины",
            "To depth",
            r"(^|\| )(до|по)\b|конечн|глубин|\bto\b|depth|bottom",
            unit="m",
            assumed=_DEPTHS,
            fields=("to_m",),
        ),
        element("Свая", "Pile", r"\bсва[яие]|pile|column"),
    ],
    [["to"], ["rpm"]],
    _records,
)
