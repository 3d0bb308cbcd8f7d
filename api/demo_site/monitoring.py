"""The boiler house settles towards the excavation along its west wall, ever more slowly."""

from datetime import datetime
from typing import NamedTuple

from api.demo_site import sketches
from api.demo_site.journal import SURVEYOR, Journal
from calc.base.records import Json

_SEED = 1985

BOILER_HOUSE = "Котельная"

# Down the west wall and along the south one: the place, and the final settlement in mm.
_MARKS = {
    "М-1": (92, 48, 11.0),
    "М-2": (92, 43.5, 15.0),
    "М-3": (92, 39, 19.2),
    "М-4": (92, 34.5, 16.0),
    "М-5": (92, 30, 12.0),
    "М-6": (96, 30, 9.0),
    "М-7": (100, 30, 7.0),
    "М-8": (104, 30, 4.5),
}
_CYCLE_DAYS = range(-66, 0, 7)
_HALF_SETTLED_DAYS = 10
_MISSED = {("М-6", 7): "сбита погрузчиком", ("М-8", len(_CYCLE_DAYS)): "заставлена поддонами"}
_REPLACED, _REPLACED_IN_CYCLE, _SET_HIGHER_M = "М-6", 8, 0.047


class _Crack(NamedTuple):
    location: str
    width_mm: float
    widening_mm: float
    """In all, as the wall settles."""
    days: tuple[int, ...]


_SURVEY_DAY = -140  # before any work on the site
_WITH_THE_MARKS = (_SURVEY_DAY, -115, -90, *_CYCLE_DAYS)
_CRACKS = {
    "Т-1": _Crack("Западная стена, под окном у марки М-3", 1.2, 0.7, _WITH_THE_MARKS),
    "Т-2": _Crack("Южная стена, над воротами", 0.8, 0.1, _WITH_THE_MARKS),
    "Т-3": _Crack("Перегородка насосной, изнутри", 1.5, 0, (_SURVEY_DAY, -113, -85, -57, -30)),
}


def tell(now: datetime) -> Journal:
    journal = Journal(now, _SEED)
    journal.plan(
        BOILER_HOUSE,
        "building",
        structure="masonry",
        limit_settlement_mm=20,
        limit_differential=0.002,
        cycle_days=_CYCLE_DAYS.step,
        marks=list(_MARKS),
    )
    journal.go_to(-20)
    journal.log("Склад", "construction", 10, stage="begun")
    _level(journal)
    for code, crack in _CRACKS.items():
        _watch(journal, code, crack)
    return journal


def _settled_share(day: int) -> float:
    days = max(0, day - _CYCLE_DAYS[0])
    return days / (days + _HALF_SETTLED_DAYS)


def _level(journal: Journal) -> None:
    for code, (x, y, _) in _MARKS.items():
        journal.plan(code, "mark", building=BOILER_HOUSE, x_m=x, y_m=y)
    heights = {code: journal.about(252.05, 0.06, 4) for code in _MARKS}
    for number, day in enumerate(_CYCLE_DAYS, 1):
        cycle = str(number)
        journal.go_to(day, 10)
        for code, (_, _, final_mm) in _MARKS.items():
            if reason := _MISSED.get((code, number)):
                journal.log(code, "level_missed", 3, SURVEYOR, cycle=cycle, reason=reason)
                continue
            reset = (code, number) == (_REPLACED, _REPLACED_IN_CYCLE)
            if reset:
                heights[code] += _SET_HIGHER_M
            height = journal.about(heights[code] - final_mm * _settled_share(day) / 1000, 0.00012, 4)
            journal.log(code, "level", 5, SURVEYOR, cycle=cycle, height_m=height, reset=reset or None)
        closing: Json = {"line": "Рп-1 — марки — Рп-1", "stations": 6, "misclosure_mm": journal.about(0, 1.2, 1)}
        journal.log(BOILER_HOUSE, "levelling_line", 10, SURVEYOR, cycle=cycle, **closing)


def _watch(journal: Journal, code: str, crack: _Crack) -> None:
    note = "Маяк пластинчатый, со шкалой" if crack.widening_mm else "Маяк гипсовый"
    journal.plan(code, "crack", building=BOILER_HOUSE, location=crack.location, note=note)
    for day in crack.days:
        journal.go_to(day, 12)
        width = round(crack.width_mm + crack.widening_mm * _settled_share(day), 1)
        reading = journal.log(code, "crack_reading", 20, SURVEYOR, width_mm=width, telltale="intact")
        if day == _SURVEY_DAY:
            digest = list(sketches.cracks())[list(_CRACKS).index(code)]
            note = "Синтетический рисунок вместо фото"
            journal.log(code, "photo", 1, SURVEYOR, sha256=digest, entry=reading["id"], note=note)
