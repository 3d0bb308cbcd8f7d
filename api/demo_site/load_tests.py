"""Four load tests: a pile that gave way, a pit that passed, a pit under load now, and a pile still to come."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count
from typing import NamedTuple

from api.demo_site.journal import LAB, Journal
from calc.base.records import Json

_SEED = 1983

_SOAKED: Json = {"collapsible": True, "limit_settlement_mm": 80, "instrument": "gauges"}
_ON_PILE: Json = _SOAKED | {"method": "pile", "design_load_kn": 180, "psi": 0.2}
_ON_PIT: Json = _SOAKED | {"method": "pit", "layout": "single"}

# Curves give the final settlement in mm under each load in kN.
_REPORTED = {30: 0.5, 60: 1.2, 90: 2.1, 120: 3.3, 150: 4.9, 180: 7.1, 210: 41.6}
_PASSED = {100: 0.9, 200: 2.1, 300: 3.8, 400: 6.1, 500: 9.2, 600: 13.1, 700: 18.3}
_UNLOADED = {500: 17.8, 300: 16.8, 100: 15.2, 0: 13.7}
_RUNNING = {160: 1.0, 320: 2.3, 480: 4.0, 640: 6.3}
_HELD_MIN = 120  # the step under way; it has crept 0.18 mm in the second hour
_SINCE_LAST_READING = timedelta(minutes=12)

_CREEP_SHARE, _CREEP_MIN = 0.45, 40
_STABLE_MM = 0.07  # in an hour; the norm's 0.1 mm, less room for the dials' scatter
_GAUGES = ((5.12, 1.04), (3.87, 0.98), (6.40, 0.95), (4.55, 1.03))  # the zero, and its share as the head tilts


class _Reading(NamedTuple):
    minute: int
    load_kn: int
    settlement_mm: float


def tell(now: datetime) -> Journal:
    journal = Journal(now, _SEED)
    _pile_from_a_report(journal, "ИС-1")
    _finished_pit(journal, "ИС-2")
    _pit_under_load(journal, "ИС-3", now)
    journal.plan("ИС-4", "load_test", of="ОС-2", **_ON_PILE, note="Контрольное: свая длиной 4 м, после 28 суток")
    return journal


def _pile_from_a_report(journal: Journal, code: str) -> None:
    journal.plan(code, "load_test", of="ОС-1", **_ON_PILE, note="Свая длиной 3 м; ступени внесены из отчёта")
    journal.go_to(-104)
    journal.log(code, "test_setup", 10, LAB, saturation=0.86, building_distance_m=3.5)
    for load, settlement in _REPORTED.items():
        journal.log(code, "step", 1, LAB, load_kn=load, settlement_mm=settlement)
    journal.log(code, "test_done", 2, LAB, note="Срыв на 210 кН. Проектировщик удлинил рабочие сваи до 4 м")


def _finished_pit(journal: Journal, code: str) -> None:
    journal.plan(code, "load_test", of="ОП-1", **_ON_PIT, design_load_kn=500, mid_width_m=1.0)
    readings = list(_loading(_PASSED))
    for load, settlement in _UNLOADED.items():
        start = readings[-1].minute + 5
        readings += [_Reading(start + held, load, settlement + left) for held, left in ((0, 0.2), (30, 0.04), (60, 0))]
    journal.go_to(-7, 10)
    journal.log(code, "test_setup", 30, LAB, soaked_depth_m=3.4, support_gap_m=2.0, note="Платформа с блоками ФБС")
    _read(journal, code, journal.clock + timedelta(minutes=20), readings)
    journal.log(code, "test_done", 10, LAB)


def _pit_under_load(journal: Journal, code: str, now: datetime) -> None:
    journal.plan(code, "load_test", of="ОП-2", **_ON_PIT, design_load_kn=800, mid_width_m=0.8, enlarged=True)
    readings = list(_loading(_RUNNING, last_held_min=_HELD_MIN))
    start = now - _SINCE_LAST_READING - timedelta(minutes=readings[-1].minute)
    journal.log_at(start - timedelta(minutes=25), code, "test_setup", LAB, soaked_depth_m=4.5, support_gap_m=1.8)
    _read(journal, code, start, readings)


def _loading(curve: dict[int, float], last_held_min: int | None = None) -> Iterator[_Reading]:
    """Part of a step's settlement comes at once, and the rest creeps. Each step is held until that dies down."""
    yield _Reading(0, 0, 0)
    start, before = 5, 0.0
    for load, final in curve.items():
        creep = _CREEP_SHARE * (final - before)
        for held in _minutes_of_readings():
            yield _Reading(start + held, load, final - _left(creep, held))
            if load == max(curve) and held == last_held_min:
                return
            if held >= 60 and _left(creep, held - 60) - _left(creep, held) <= _STABLE_MM:
                break
        start, before = start + held + 5, final


def _minutes_of_readings() -> Iterator[int]:
    yield from (0, 15)
    yield from count(30, 30)


def _left(creep_mm: float, held_min: int) -> float:
    return creep_mm * math.exp(-held_min / _CREEP_MIN)


def _read(journal: Journal, code: str, start: datetime, readings: list[_Reading]) -> None:
    for minute, load, settlement in readings:
        dials = [journal.about(zero + share * settlement, 0.005, 2) for zero, share in _GAUGES]
        journal.log_at(start + timedelta(minutes=minute), code, "reading", LAB, load_kn=load, gauges_mm=dials)
