"""This part of the tables that `test_rulebook` and `test_catalogue` hold the rulebook to."""

from tests.calc.rules.lab.records import (
    DAY,
    FULL_DEPTH,
    POURED,
    built_on,
    core,
    cube,
    down_the_axis,
    pile,
    pile_done,
    zone_sample,
)

STRICTER = {
    "core.unit": (2, [pile(), core(12)]),
    "core.strength": (1.2, [pile(), core(5)]),
    "core.strength.age": (60, [pile(), core(4, 60)]),
    "core.strength.early": (1.2, [pile(), core(5), core(3.5, 28)]),
    "core.strength.early_age": (14, [pile(), core(5), core(3.5, 28)]),
    "core.steamed": (0.6, [pile(), core(2.5, 3, curing="steamed")]),
    "core.spacing": (0.5, [pile(), core(5, depth_m=1), core(5, depth_m=2)]),
    "core.age": (0.5, [pile(), pile_done(), core(5, h=89 * DAY)]),
    "concrete.age": (0.5, [*POURED, cube(21, h=27 * DAY)]),
    "concrete.unit": (2, [*POURED, cube(50)]),
    "concrete.strength": (110, [*POURED, cube(21)]),
    "concrete.strength.age": (14, [*POURED, cube(21), cube(18, 14)]),
    "concrete.loading": (80, [*POURED, cube(15, 7), built_on(8)]),
    "pit.compacted_zone": (1.65, [zone_sample(2.6, 1.6)]),
    "pit.compacted_zone.gain": (0.1, [zone_sample(2.6, 1.5, natural_density_t_m3=1.45)]),
    "pit.zone_samples": (3, down_the_axis(*FULL_DEPTH)),
    "pit.zone_samples.spacing": (0.2, down_the_axis(*FULL_DEPTH)),
}
TESTED_APART = {
    "core.due",
    "concrete.due",
    "concrete.strength.early",
    "concrete.loading.age",
    *(f"core.size_factor.{size}" for size in ("cylinder_50", "cube_70", "cube_100", "cube_150")),
}
WITHOUT_LIMITS = {
    "core.size_factor": [pile(), core(5, size_mm=80)],
    "core.saturated": [pile(), core(5, saturated=False)],
    "concrete.size_factor": [*POURED, cube(21, size_mm=100)],
}
CLAUSES = {
    "1.3": "pit.compacted_zone",
    "4.10": "pit.zone_samples",
    "5.4": "core.size_factor core.saturated",
    "6.26": "concrete.strength concrete.loading",
    "8.4.4": "core.spacing",
    "8.4.7": "core.due",
    "8.4.7, 5.6": "core.strength",
    "8.4.8": "core.steamed",
    None: "core.unit core.age concrete.age concrete.size_factor concrete.unit concrete.due",
}
