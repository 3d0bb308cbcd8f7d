from itertools import pairwise

import pytest

from calc.base.problems import InputError
from calc.calculators import calculate
from calc.calculators.pits import tables
from calc.calculators.pits.bulb import shape_ratio

TF = 9.80665
SHAFT = {
    "depth_m": 2.5,
    "perimeter_m": 2.4,
    "tip_area_m2": 0.318,
    "slope": 0.025,
    "modulus_kpa": 350 * TF,
    "subsoil_resistance_kpa": 21 * TF,
    "base_resistance_kpa": 212 * TF,
    "side_resistance_kpa": 1.2 * TF,
}
BULB = {"stone_m3": 1.5, "shape_ratio": 1.4, "dry_density": 1.45, "particle_density": 2.7, "moisture": 0.14}
BY_TABLES = {"base_resistance_kpa": None, "side_resistance_kpa": None, "liquid_limit": 0.27, "plastic_limit": 0.17}


def enlarged(**changes):
    return calculate("enlarged-base", SHAFT | BULB | changes)


def elongated(**changes):
    return calculate("elongated-pit", SHAFT | {"mid_width_m": 0.7} | changes)


def in_tf(calculation, symbol):
    steps = (item.result for item in calculation.working.items if hasattr(item, "result"))
    return next(step.value for step in steps if step.symbol == symbol) / TF


def test_appendix_iii_fails_its_own_check():
    # γ = (1.45 + 2.43 / 1.278) / 2; r = 0.55 ∛1.5; η = 0.95 ∛(1.6757 / 0.2257) = 1.853; sides 6 (0.96 + 3.5) = 26.76.
    assert enlarged(load_kn=110 * TF).results == {
        "bulb_radius_m": pytest.approx(0.630, abs=5e-4),
        "compacted_density": pytest.approx(1.676, abs=5e-4),
        "compacted_radius_m": pytest.approx(1.167, abs=5e-4),
        "capacity_stone_kn": pytest.approx(318 * TF),
        "capacity_compacted_kn": pytest.approx(290.8 * TF, abs=0.5),  # 212 · 1.2453 + 26.76
        "capacity_subsoil_kn": pytest.approx(134.5 * TF, abs=0.5),  # 1.2 · 21 · 4.277 + 26.76
        "allowed_load_kn": pytest.approx(96.1 * TF, abs=0.5),
        "carries": False,
    }


def test_appendix_iii_passes_at_the_density_that_it_prints():
    found = enlarged(compacted_density=1.61, load_kn=110 * TF)
    assert (found["capacity_subsoil_kn"] / TF, found["allowed_load_kn"] / TF) == pytest.approx((158.8, 113.4), abs=0.05)
    assert found.results["carries"]
    assert "not safe" in found.working.remarks[0].en


@pytest.mark.parametrize(
    ("changes", "name", "expected"),
    [
        ({"stone_m3": 1, "shape_ratio": 1}, "bulb_radius_m", 0.62),
        ({"stone_m3": 8, "shape_ratio": 1.8}, "bulb_radius_m", 1.02),
        ({"tip_width_m": 0.7}, "bulb_radius_m", 0.6296),
        ({"tip_width_m": 0.5}, "compacted_radius_m", 0.5 * 1.8533),
        ({"sand_fill": True}, "capacity_stone_kn", 159 * TF),
        ({"tip_area_m2": 0.07}, "allowed_load_kn", 50 * TF),
        ({"base_resistance_kpa": 50 * TF}, "allowed_load_kn", (62.26 + 26.76) / 1.4 * TF),
        ({"slope": 0.2}, "capacity_subsoil_kn", 134.55 * TF),
        ({"slope": 0, "side_resistance_kpa": 0}, "capacity_subsoil_kn", 107.79 * TF),
        ({"depth_m": 2}, "capacity_subsoil_kn", (89.82 + 21.41) * TF),
        ({"depth_m": 3.25}, "capacity_subsoil_kn", (1.5 * 89.82 + 34.79) * TF),
        ({"depth_m": 3.5}, "capacity_subsoil_kn", (1.6 * 89.82 + 37.46) * TF),
        ({"subsoil_resistance_kpa": None, "collapse_pressure_kpa": 14 * TF}, "capacity_subsoil_kn", 134.55 * TF),
        (
            {"subsoil_resistance_kpa": None, "collapse_pressure_kpa": 17.5 * TF, "plate_tested": True},
            "capacity_subsoil_kn",
            134.55 * TF,
        ),
        ({"compacted_density": 1.49}, "compacted_radius_m", 0.6296 * 0.95 * 3.3397),
        # No enlargement: the tip bears, and the zone is 1.8533 √(0.318 / π), or a quarter of the perimeter.
        ({"stone_m3": 0}, "capacity_compacted_kn", (212 * 0.318 + 26.76) * TF),
        ({"stone_m3": 0.1}, "compacted_radius_m", 0.5896),
        ({"stone_m3": 0, "perimeter_m": 2.2}, "compacted_radius_m", 0.55),
    ],
)
def test_each_branch(changes, name, expected):
    assert enlarged(**changes)[name] == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("soil", [{}, BY_TABLES, {"dry_density": 1.25}, {"moisture": 0.24}])
def test_more_stone_never_carries_less(soil):
    loads = [enlarged(stone_m3=stone, **soil)["allowed_load_kn"] for stone in (0, 0.01, 0.19, 0.2, 0.5, 1.5, 3)]
    assert loads == sorted(loads)


@pytest.mark.parametrize(
    ("changes", "base", "side"),
    [
        # The underside is at 2.5 + 0.23 + 1.4 · 0.55 = 3.5 m.
        ({"moisture": 0.2}, 225, 2.3),
        ({}, 450 - 0.7 * 110, 3.5),  # 1.1 W_p gives 0.17
        ({"wetted": True}, 340 - 0.55 * 115, 2.3 - 0.4 * 0.8),  # 0.255 and 0.34
        ({"moisture": 0.23, "depth_m": 3.5}, 75, 1),  # at 4.5 and 1.75 m
    ],
)
def test_tables_4_and_5(changes, base, side):
    found = enlarged(**BY_TABLES | {"stone_m3": 1, "point_m": 0.46} | changes)
    assert (in_tf(found, "R_у"), in_tf(found, "f")) == pytest.approx((base, side))


@pytest.mark.parametrize("table", [tables.BASE_RESISTANCES_TF_M2, tables.SIDE_RESISTANCES_TF_M2])
def test_resistance_grows_with_depth_and_falls_with_liquidity(table):
    assert all(a >= b for row in table for a, b in pairwise(row))
    assert all(a <= b for column in zip(*table, strict=True) for a, b in pairwise(column))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"depth_m": 1.99}, "depth_m: .*from 2.m to 3.5"),
        ({"depth_m": 3.51}, "depth_m: .*table 6"),
        ({"shape_ratio": 1.5}, "shape_ratio: must be 1, 1.4 or 1.8"),
        ({"compacted_density": 1.489}, "compacted_density: must be at least 1.49"),
        ({"compacted_density": 2.4, "particle_density": 2.4}, "compacted_density: .*particle density"),
        ({"moisture": 0.255}, "moisture: .*at most 0.254"),
        ({"dry_density": 2.4, "particle_density": 2.3}, "dry_density"),
        ({"base_resistance_kpa": None}, "liquid_limit: is required unless base_resistance_kpa"),
        ({"subsoil_resistance_kpa": None}, "subsoil_resistance_kpa: needs one of"),
        (BY_TABLES | {"plastic_limit": 0.27}, "plastic_limit"),
        (BY_TABLES | {"moisture": 0.231}, "moisture: .*table 4"),
        (BY_TABLES | {"depth_m": 3.5, "stone_m3": 8}, "depth_m: .*table 4"),
        (BY_TABLES | {"base_resistance_kpa": 500, "liquid_limit": 0.2, "moisture": 0.201}, "moisture: .*table 5"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        enlarged(**changes)


@pytest.mark.parametrize(
    ("dry", "moisture", "sand", "ratio"),
    [
        (1.45, 0.14, False, 1.4),
        (1.6, 0.14, False, 1),
        (1.5, 0.207, False, 1.4),  # G = 0.699
        (1.5, 0.208, False, 1.8),
        (1.51, 0.25, False, 1.4),
        (1.7, 0.2, False, 1.4),
        (1.71, 0.2, False, 1),
        (1.5, 0.25, True, 1),
        (1.49, 0.25, True, 1.4),
    ],
)
def test_the_shape_follows_the_soil(dry, moisture, sand, ratio):
    assert shape_ratio(dry, 2.7, moisture, sand=sand) == ratio


def test_an_elongated_pit_bears_on_its_tip_and_on_a_zone_twice_its_width():
    # 212 · 0.318 + 26.76, and 1.2 · 21 · π · 0.49 + 26.76.
    expected = {"capacity_compacted_kn": 94.18, "capacity_subsoil_kn": 65.55, "allowed_load_kn": 46.82}
    assert elongated().results == pytest.approx({name: tf * TF for name, tf in expected.items()}, rel=1e-4)
    assert in_tf(elongated(**BY_TABLES, moisture=0.23, depth_m=2), "R_у") == pytest.approx(50)
    with pytest.raises(InputError, match=r"mid_width_m: must be less than 1\.4"):
        elongated(mid_width_m=1.4, depth_m=2.1, perimeter_m=5.6)
