from decimal import Decimal

import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate
from calc.calculators.pits.profile import mean_resistances

UFA = CALCULATORS["sounding-capacity"].example
LAYERED = {"cone_mpa": None, "sleeve_kpa": None}


def limit(resistance, stone):
    return calculate("limit-settlement", {"base_resistance_mpa": resistance, "stone_m3": stone, "tamper_m3": 2})


@pytest.mark.parametrize(
    ("resistance", "stone", "mm"), [(0.5, 0, 15), (0.2, 4, 20), (3, 0, 25), (2, 4, 35), (1.25, 1.5, 21.75)]
)
def test_limit_settlement(resistance, stone, mm):
    assert limit(resistance, stone)["limit_settlement_mm"] == mm
    assert bool(limit(resistance, stone).working.remarks) == (resistance in (0.2, 3))


def test_more_stone_than_table_2_knows_is_refused():
    with pytest.raises(InputError, match=r"stone_m3: .*from 0 to 2"):
        limit(1, 4.01)


def test_the_sides_carry_friction_on_their_area_and_normal_resistance_on_their_plan():
    # 21 kPa on 4.3 · 1.2 + 3.3 · 1.8 m², 376 kPa on 1.1² − 0.6² m²; 0.75 · 0.36 · 1880; 2.6425 m³ of concrete.
    ultimate = 233.1 + 319.6 + 507.6 - 62.19
    assert calculate("sounding-capacity", UFA | {"load_kn": 714}).results == pytest.approx(
        {
            "side_kn": 552.7,
            "base_kn": 507.6,
            "ultimate_kn": ultimate,
            "allowed_load_kn": ultimate / 1.4,
            "carries": False,
        },
        abs=0.01,
    )


def test_layers_are_cut_at_the_knee_and_the_tip():
    layers = [
        {"thickness_m": 2.1, "cone_mpa": 1, "sleeve_kpa": 40},
        {"thickness_m": 5, "cone_mpa": 2, "sleeve_kpa": 60, "friction_factor": 1, "normal_factor": 0.3},
    ]
    # The width is 0.825 m at 2.1 m.
    sides = 20 * (5.16 + 3.75 * 0.9) + 200 * (1.21 - 0.825**2) + 60 * 2.85 * 0.9 + 600 * (0.825**2 - 0.36)
    assert calculate("sounding-capacity", UFA | LAYERED | {"layers": layers})["side_kn"] == pytest.approx(sides)


def test_a_prism_has_only_friction():
    prism = {"knee_depth_m": None, "knee_width_m": None, "top_width_m": 0.6, "side_factor": 2, "tip_area_m2": 0.2}
    found = calculate("sounding-capacity", UFA | prism)
    assert found["ultimate_kn"] == pytest.approx(2 * 21 * 7.2 + 282 - 25.42, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tip_width_m": 1.2}, "tip_width_m: .*to 1.1"),
        ({"knee_width_m": 0.5}, "knee_width_m: .*from 0.6"),
        ({"knee_depth_m": 3}, "knee_depth_m: must be less"),
        ({"knee_depth_m": None}, "knee_depth_m: is required"),
        ({"sleeve_kpa": None}, "sleeve_kpa: needs one of"),
        (LAYERED | {"layers": [{"thickness_m": 2.9, "cone_mpa": 1, "sleeve_kpa": 9}]}, "layers: .*at least 3"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        calculate("sounding-capacity", UFA | changes)


def profile(depths):
    return [(Decimal(str(depth)), 1 + Decimal(str(depth)), Decimal(40)) for depth in depths]


def test_a_profile_is_averaged_by_depth_and_not_by_its_points():
    points = profile([5, 0, 0.1, 0.2, 0.3, 1, 2, 3, 4])
    assert mean_resistances(points, 3, 0.5) == pytest.approx({"cone_mpa": 2.5, "sleeve_kpa": 40, "base_cone_mpa": 4.75})
    assert mean_resistances(points, 2, 0.5, top_m=1)["cone_mpa"] == pytest.approx(3)


def test_what_was_not_read_gives_no_resistance():
    assert mean_resistances(profile([1, 2, 3, 4]), 2, 0.5)["sleeve_kpa"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (profile([0, 1, 2, 3, 4, 4.99]), "must reach a depth of 5"),
        (profile([0, 2, 3, 4, 5]), "half of the depths from 0 to 3"),
        ([(depth, cone, None) for depth, cone, _ in profile(range(6))], "half of the depths"),
    ],
)
def test_a_profile_that_does_not_cover_the_pit_is_refused(points, message):
    with pytest.raises(InputError, match=message):
        mean_resistances(points, 3, 0.5)
