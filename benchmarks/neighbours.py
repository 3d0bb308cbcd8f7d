"""The added settlement of an existing building, at many points and beside many new footings."""

import time
from statistics import median

from benchmarks.harness import Target, figure, in_column
from calc.base.records import Json
from calc.calculators import calculate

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
    "Depth worked out": {},
    "Depth given": {"compressible_m": 25},
    "By shares of cells": {"counting": "areas"},
}


def plan(points: int, footings: int) -> Json:
    """Pads 3 m apart, ten to a row, and points along a wall 1 m from them: nearly every pad is on every chart."""
    pad = {"length_m": 2.6, "width_m": 2.2, "pressure_kpa": 240}
    return _GROUND | {
        "footings": [{"x_m": 3 * (n % 10), "y_m": 2 + 3 * (n // 10), "angle_deg": 5, **pad} for n in range(footings)],
        "points": [{"x_m": 27 * n / points, "y_m": 0} for n in range(points)],
    }


def run() -> list[Target]:
    return [target for name, way in _WAYS.items() for target in in_column(name, _measure(way))]


def _measure(way: Json) -> list[Target]:
    # The sizes take turns, so that the machine's noise falls on both alike.
    plans = plan(POINTS, FOOTINGS), plan(POINTS // 2, FOOTINGS // 2)
    runs = [[_seconds(each | way) for each in plans] for _ in range(RUNS)]
    whole, quarter = map(median, zip(*runs, strict=True))
    return [
        Target(f"{POINTS} points beside {FOOTINGS} footings", whole, TARGET_S, "s"),
        figure("To half as many of each", whole / quarter, "×"),
    ]


def _seconds(inputs: Json) -> float:
    """From the inputs as JSON to the results."""
    started = time.perf_counter()
    calculation = calculate("added-settlement", inputs)
    seconds = time.perf_counter() - started
    if not calculation["max_settlement_mm"]:
        raise RuntimeError("no footing was counted")
    return seconds
