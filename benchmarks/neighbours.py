"""The added settlement of an existing building, at many points and beside many new footings."""

import time
from statistics import median

from benchmarks.harness import Target
from calc.calculators import calculate
from calc.records import Json

POINTS = FOOTINGS = 100
TARGET_S = 2
RUNS = 5

_GROUND = {
    "layers": [
        {"thickness_m": 6, "modulus_kpa": 18_000, "compacted_modulus_kpa": 22_000},
        {"thickness_m": 30, "modulus_kpa": 11_000, "compacted_modulus_kpa": 13_000},
    ],
    "resistance_kpa": 250,
    "depth_m": 2,
    "unit_weight_kn_m3": 18,
}
_WAYS: dict[str, Json] = {
    "depth worked out": {},
    "depth given": {"compressible_m": 25},
    "by shares of cells": {"counting": "areas"},
}


def plan(points: int, footings: int) -> Json:
    """Pads 3 m apart, ten to a row, and points along a wall 1 m from them: nearly every pad is on every chart."""
    pad = {"length_m": 2.6, "width_m": 2.2, "pressure_kpa": 240}
    return _GROUND | {
        "footings": [{"x_m": 3 * (n % 10), "y_m": 2 + 3 * (n // 10), "angle_deg": 5, **pad} for n in range(footings)],
        "points": [{"x_m": 27 * n / points, "y_m": 0} for n in range(points)],
    }


def run() -> list[Target]:
    print(f"  {'median, ms':<24}{'whole':>8}{'CPU':>8}{'a quarter':>11}{'ratio':>7}")
    targets = [_measure(name, way) for name, way in _WAYS.items()]
    mark = plan(1, 4) | _WAYS["depth given"]
    print(f"  {'1 point, 4 footings':<24}{median(_timed(mark)[0] for _ in range(10 * RUNS)):>8.1f}")
    return targets


def _measure(name: str, way: Json) -> Target:
    # The sizes take turns, so that the machine's noise falls on both alike.
    whole, quarter = plan(POINTS, FOOTINGS) | way, plan(POINTS // 2, FOOTINGS // 2) | way
    runs = [(*_timed(whole), _timed(quarter)[0]) for _ in range(RUNS)]
    wall, cpu, small = map(median, zip(*runs, strict=True))
    print(f"  {name:<24}{wall:>8.0f}{cpu:>8.0f}{small:>11.0f}{wall / small:>7.1f}")
    return Target(f"{POINTS} points beside {FOOTINGS} footings, {name}", wall / 1000, TARGET_S, "s")


def _timed(inputs: Json) -> tuple[float, float]:
    """Milliseconds by the clock and of CPU time, from the inputs as JSON to the results."""
    wall, cpu = time.perf_counter(), time.process_time()
    calculation = calculate("added-settlement", inputs)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    if not calculation["max_settlement_mm"]:
        raise RuntimeError("no footing was counted")
    return 1000 * wall, 1000 * cpu
