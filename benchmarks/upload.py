"""A file of 100,000 rows, previewed and imported by a real server while a tablet keeps saving."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from io import BytesIO
from itertools import count, islice
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from uuid import uuid4

import xlsxwriter

from benchmarks.harness import Target, cpu_seconds, figure, groundlog, in_column, peak_memory_mb
from benchmarks.server import Client, serving
from benchmarks.sites import write_site
from calc.base.records import Json

ROWS = 100_000
RUNS = 3

_MARKS, _MARKS_ON_A_BUILDING, _CYCLES = 1000, 100, 100
_PILES, _CORES_OF_A_PILE = 5000, 20
_PITS = 500
_FIRST_DAY = date(2015, 1, 13)
_SAVE_EVERY_S = 0.1
_IDLE_S = 2
_PATIENCE_S = 300

Row = Sequence[str | float | date]


def levels() -> Iterator[Row]:
    """Mark by mark, so that a tenth of the rows is one whole building. One mark in twenty settles too far."""
    dice = Random(0)
    yield "Марка", "Цикл", "Дата", "Отметка, м"
    for mark in range(_MARKS):
        final_mm = 95 if mark % 20 == 7 else 40 + 10 * math.sin(mark / 9)
        for cycle in range(_CYCLES):
            settled_mm = final_mm * cycle / (cycle + 10) + dice.gauss(0, 0.2)
            yield f"M-{mark}", cycle + 1, _FIRST_DAY + timedelta(days=30 * cycle), round(100 - settled_mm / 1000, 4)


def strengths() -> Iterator[Row]:
    """One pile in twenty is weak."""
    dice = Random(0)
    yield (
        *("Свая", "Образец", "Дата испытания", "Возраст, сут"),
        *("Глубина отбора, м", "Диаметр, мм", "Высота, мм", "Прочность, МПа"),
    )
    for pile in range(_PILES):
        day = _FIRST_DAY + timedelta(days=pile // 10)
        for core in range(_CORES_OF_A_PILE):
            strength = round(dice.gauss(3 if pile % 20 == 7 else 9, 0.4), 2)
            yield f"С-{pile}", core + 1, day, 90, round(0.1 + core * 0.19, 2), 50, 50, strength


def as_csv(rows: Iterator[Row]) -> bytes:
    def typed(cell: str | float | date) -> str:
        return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else str(cell).replace(".", ",")

    return "".join(";".join(map(typed, row)) + "\r\n" for row in rows).encode("cp1251")


def as_xlsx(rows: Iterator[Row]) -> bytes:
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return content.getvalue()


def elements() -> Iterator[Json]:
    for first in range(0, _MARKS, _MARKS_ON_A_BUILDING):
        marks = range(first, first + _MARKS_ON_A_BUILDING)
        limits = {"limit_settlement_mm": 80, "limit_differential": 0.002, "structure": "masonry"}
        yield {"type": "building", "code": f"B-{first}", "marks": [f"M-{n}" for n in marks], **limits}
        for n in marks:
            yield {"type": "mark", "code": f"M-{n}", "building": f"B-{first}", "x_m": 6 * n, "y_m": -1000}
    pile = {"type": "pile", "grade": 50, "diameter_m": 0.7, "length_m": 4, "soil": "loam"}
    yield from (pile | {"code": f"С-{n}", "x_m": 3 * (n % 100), "y_m": 1000 + 3 * (n // 100)} for n in range(_PILES))
    pit = {"type": "pit", "depth_m": 2.5, "top_width_m": 1, "mid_width_m": 0.8}
    yield from (pit | {"code": f"K-{n}", "x_m": 6 * (n % 50), "y_m": 12 * (n // 50)} for n in range(_PITS))


@dataclass(frozen=True)
class Cost:
    seconds: float
    worker_cpu_s: float
    worker_mb: float
    saves_ms: list[float]
    answer: Json


class Bench:
    def __init__(self, office: Client, tablet: Client) -> None:
        self._office, self._tablet, self._saves = office, tablet, count()

    def send(self, data: bytes) -> str:
        return str(self._office.request("POST", "/files", data)["file"])

    def idle(self) -> Cost:
        return self._watched(lambda: time.sleep(_IDLE_S) or {})  # type: ignore[func-returns-value]

    def preview(self, file: str, rows: int) -> Cost:
        cost = self._watched(partial(self._office.request, "POST", f"/files/{file}/preview", {}))
        if cost.answer["counts"]["new"] != rows or not cost.answer["findings"]:
            raise RuntimeError(f"the file was not read and judged whole: {cost.answer['counts']}")
        return cost

    def take_in(self, file: str, rows: int) -> Cost:
        cost = self._watched(partial(self._office.request, "POST", "/uploads", {"file": file, "name": "bench"}))
        if cost.answer["upload"]["added"] != rows:
            raise RuntimeError(f"the file was not imported whole: {cost.answer}")
        return cost

    def _watched(self, request: Callable[[], Json]) -> Cost:
        def timed() -> tuple[float, Json]:
            started = time.perf_counter()
            answer = request()
            return time.perf_counter() - started, answer

        self._tablet.request("GET", "/uploads")  # opens its connection afresh
        with ThreadPoolExecutor(2) as pool:
            running = pool.submit(timed)
            saving = pool.submit(self._keep_saving, running.done)
            peak_mb = cpu_s = 0.0
            while not running.done():
                # The server's child forks a worker for each file.
                workers = [pid for child in _children(self._office.server_pid) for pid in _children(child)]
                peak_mb = max([peak_mb, *map(_peak_mb, workers)])
                cpu_s = max([cpu_s, *map(_cpu_s, workers)])
                time.sleep(0.02)
        seconds, answer = running.result()
        return Cost(seconds, cpu_s, peak_mb, saving.result(), answer)

    def _keep_saving(self, done: Callable[[], bool]) -> list[float]:
        times: list[float] = []
        while not times or not done():
            reading, pit = divmod(next(self._saves), _PITS)
            blows = {"kind": "blows", "element": f"K-{pit}", "total_blows": reading + 1, "depth_m": (reading + 1) / 10}
            times.append(self._tablet.post(blows | {"id": str(uuid4()), "at": "2020-01-01T08:00:00Z"}))
            time.sleep(_SAVE_EVERY_S)
        return times


def run() -> list[Target]:
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        site, data = Path(folder, "site.json"), Path(folder, "data")
        write_site(site, list(elements()), [])
        groundlog("load", site, "--data", data)
        with serving(data) as client, client.another(_PATIENCE_S) as office, client.another(_PATIENCE_S) as tablet:
            bench = Bench(office, tablet)
            bench.preview(bench.send(as_csv(islice(levels(), 1001))), 1000)  # starts the process that forks the others
            targets = [
                target
                for rows in (levels, strengths)
                for ending, form in (("CSV", as_csv), ("xlsx", as_xlsx))
                for target in in_column(f"{rows.__name__.title()}, {ending}", _previews(bench, rows, form))
            ]
            cost = bench.take_in(bench.send(as_csv(levels())), ROWS)
            imported = [
                figure("Import", cost.seconds, "s"),
                figure("The slowest save during it", max(cost.saves_ms) / 1000, "s"),
                figure("The server's peak memory", peak_memory_mb(client.server_pid), "MB"),
            ]
    return targets + in_column("Levels, CSV", imported)


def _previews(bench: Bench, rows: Callable[[], Iterator[Row]], form: Callable[[Iterator[Row]], bytes]) -> list[Target]:
    files = {size: bench.send(form(islice(rows(), size + 1))) for size in (ROWS, ROWS // 10)}
    # They take turns, so that the machine's noise falls on all alike.
    runs = [(bench.idle(), *(bench.preview(file, size) for size, file in files.items())) for _ in range(RUNS)]
    idle, whole, tenth = zip(*runs, strict=True)
    seconds, small = (median(cost.seconds for cost in costs) for costs in (whole, tenth))
    busy, calm = ([ms for cost in costs for ms in cost.saves_ms] for costs in (whole, idle))
    peak_mb = max(cost.worker_mb for cost in whole)
    if not peak_mb:
        raise RuntimeError("the worker's memory could not be read from /proc")
    return [
        Target("Preview", seconds, 15, "s"),
        figure("The reader's CPU time", median(cost.worker_cpu_s for cost in whole), "s"),
        Target("The reader's peak memory", peak_mb, 500, "MB"),
        Target("To a tenth of the rows", seconds / small, 12, "×"),
        Target("A save meanwhile, to the idle server's", median(busy) / median(calm), 2, "×"),
    ]


def _children(pid: int) -> list[int]:
    found: list[int] = []
    with suppress(OSError):  # it may have ended
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            found += map(int, listing.read_text().split())
    return found


def _cpu_s(pid: int) -> float:
    with suppress(OSError):
        return cpu_seconds(pid)
    return 0


def _peak_mb(pid: int) -> float:
    with suppress(OSError, IndexError):
        return peak_memory_mb(pid)
    return 0
