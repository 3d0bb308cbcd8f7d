"""Journals that grow long on few elements: a load test read by a logger, and a building levelled for years."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from uuid import NAMESPACE_OID, uuid5

from benchmarks.harness import Target, figure, groundlog, in_column
from benchmarks.server import serving
from benchmarks.sites import SITE_CODE, write_site
from calc.base.records import Json
from calc.check import check
from calc.site import SiteFile, read_site_file

READINGS, MARKS, CYCLES = 2_000, 200, 100
TARGET_MS = 200
RUNS = 9

_START = datetime.fromisoformat("2015-01-12T10:00:00+05:00")
_LOADS_KN = (0, 100, 200, 300, 400, 500, 600, 700, 500, 300)


@dataclass(frozen=True)
class Subject:
    name: str
    elements: list[Json]
    visits: list[list[Json]]
    """The entries that are sent together. The last `RUNS + 1` of them are kept back to be posted."""

    @property
    def entries(self) -> list[Json]:
        """Those that are stored, and a correction of one in a thousand."""
        stored = [entry for visit in self.visits[: -RUNS - 1] for entry in visit]
        return stored + [e | {"id": _id(e["id"]), "replaces": e["id"], "reason": "описка"} for e in stored[50::1000]]

    def parsed(self) -> SiteFile:
        site = {"code": SITE_CODE, "name": "Synthetic data", "timezone": "Asia/Yekaterinburg"}
        return read_site_file({"format": 1, "site": site, "elements": self.elements, "entries": self.entries})


def load_test(readings: int) -> Subject:
    """Four gauges, read at even intervals through ten steps of four hours. Each step dies down as it is held."""
    design = {"type": "load_test", "code": "T-1", "method": "pit", "design_load_kn": 500}
    dice, in_a_step = Random(0), readings // len(_LOADS_KN)
    visits, settled = [], 0.0
    for number in range(readings + RUNS + 1):
        load = _LOADS_KN[min(number // in_a_step, len(_LOADS_KN) - 1)]
        settled += (load / 50 - settled) * 10 / in_a_step
        gauges = [round(settled + gauge + dice.gauss(0, 0.005), 2) for gauge in range(4)]
        at = _START + timedelta(hours=4) * number / in_a_step
        visits.append([_entry("reading", "T-1", at, load_kn=load, gauges_mm=gauges)])
    return Subject(f"{readings:,} readings", [design | {"limit_settlement_mm": 80, "mid_width_m": 0.8}], visits)


def building(marks: int) -> Subject:
    """Marks 6 m apart round a square, levelled monthly. They settle along hyperbolas, and one in twenty too far."""
    places = enumerate(_round_a_square(marks // 4), 1)
    wall: list[Json] = [
        {"type": "mark", "code": f"M-{n}", "building": "B-1", "x_m": x, "y_m": y} for n, (x, y) in places
    ]
    limits = {"limit_settlement_mm": 80, "limit_differential": 0.002, "structure": "masonry", "cycle_days": 30}
    design = {"type": "building", "code": "B-1", "marks": [mark["code"] for mark in wall], **limits}
    dice = Random(0)

    def level(place: int, cycle: int) -> Json:
        final_mm = 95 if place % 20 == 7 else 40 + 10 * math.sin(place / 9)
        settled_mm = final_mm * cycle / (cycle + 10) + dice.gauss(0, 0.2)
        at = _START + timedelta(days=30 * cycle, minutes=place)
        return _entry("level", wall[place]["code"], at, height_m=round(100 - settled_mm / 1000, 4), cycle=cycle + 1)

    visits = [[level(place, cycle) for place in range(marks)] for cycle in range(CYCLES + RUNS + 1)]
    return Subject(f"{marks} marks, {CYCLES} cycles", [design, *wall], visits)


def run() -> list[Target]:
    pairs = [(load_test(READINGS), load_test(READINGS // 10)), (building(MARKS), building(MARKS // 10))]
    return [target for whole, tenth in pairs for target in in_column(whole.name, _measure(whole, tenth))]


def _measure(whole: Subject, tenth: Subject) -> list[Target]:
    # The sizes take turns, so that the machine's noise falls on both alike.
    runs = [(_judging(whole), _judging(tenth), _judging(whole, illustrated=True)) for _ in range(RUNS)]
    judged, small, sheets = map(median, zip(*runs, strict=True))
    return [
        Target("Judged", judged, TARGET_MS, "ms"),
        figure("To a tenth of the record", judged / small, "×"),
        figure("With a sheet for every element", sheets, "ms"),
        figure("One more reading or cycle, stored and judged", _posting(whole), "ms"),
    ]


def _judging(subject: Subject, *, illustrated: bool = False) -> float:
    """Milliseconds. Entries remember what they work out, so each run parses its own."""
    file = subject.parsed()
    codes = {element.code for element in file.elements if illustrated}
    started = time.perf_counter()
    report = check(file, illustrated=codes)
    seconds = time.perf_counter() - started
    if not report.verdicts[-1].results:
        raise RuntimeError(f"{subject.name}: the journal was not judged")
    return 1000 * seconds


def _posting(subject: Subject) -> float:
    """Milliseconds for the server to store and judge one more visit. The first, which warms it up, is left out."""
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        file, data = Path(folder, "site.json"), Path(folder, "data")
        write_site(file, subject.elements, subject.entries)
        groundlog("load", file, "--data", data)
        with serving(data) as client:
            _, *times = (client.post(*visit) for visit in subject.visits[-RUNS - 1 :])
    return median(times)


def _round_a_square(side: int) -> Iterator[tuple[int, int]]:
    x = y = 0
    for east, north in ((6, 0), (0, 6), (-6, 0), (0, -6)):
        for _ in range(side):
            yield x, y
            x, y = x + east, y + north


def _entry(kind: str, element: str, at: datetime, **fields: object) -> Json:
    return {"id": _id(f"{element} {at}"), "kind": kind, "element": element, "at": at.isoformat(), **fields}


def _id(name: str) -> str:
    return str(uuid5(NAMESPACE_OID, name))
