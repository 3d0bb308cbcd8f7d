"""Reinforced ground, against appendix 5."""

import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate
from calc.calculators.cement.block import stress_share

NARROW = {"width_m": 5, "length_m": 5, "layers": [{"thickness_m": 4, "modulus_kpa": 20_000}], "added_pressure_kpa": 100}
LOADED = NARROW | {"added_pressure_kpa": None, "load_kn": 2000, "weight_kn": 5500, "natural_pressure_kpa": 200}


def ground(**changes):
    return calculate("reinforced-ground", CALCULATORS["reinforced-ground"].example | changes).results


def block(**changes):
    return calculate("reinforced-settlement", CALCULATORS["reinforced-settlement"].example | changes).results


def test_appendix_5():
    # The cell is 2.8059 m², α = 1.885 / 2.5232 = 0.7471; (19 − 14.941) / 0.15092 · (1 − e^−3.018).
    # In a pile 496.2 + 440 + 330 · 8.924. The embedment is 1.2 / (2 tg 6°).
    found = ground()
    assert found["soil_stress_kpa"] == pytest.approx(25.6, abs=0.05)
    assert [found[name] for name in ("pile_stress_mpa", "embedment_m", "length_m", "block_margin_m")] == pytest.approx(
        [3.88, 5.71, 25.71, 0.6], abs=0.005
    )
    assert found["soil_holds"] is found["pile_holds"] is True


def test_a_square_grid_at_that_spacing_fails():
    # α = 1.885 / 2.9573 = 0.6374; 6.252 / 0.12876 · (1 − e^−2.575); 573 + 440 + 330 · 10.459.
    found = ground(grid="square", collapse_pressure_kpa=50)
    assert [found["soil_stress_kpa"], found["pile_stress_mpa"]] == pytest.approx([44.86, 4.464], abs=0.005)
    assert found["pile_holds"] is False


def test_either_side_of_the_conditions():
    assert [ground(collapse_pressure_kpa=pressure)["soil_holds"] for pressure in (25.5, 25.7)] == [False, True]
    assert [ground(resistance_mpa=resistance)["pile_holds"] for resistance in (3.88, 3.89)] == [False, True]


def test_a_weaker_level_higher_up():
    found = ground(levels=[{"depth_m": 10, "collapse_pressure_kpa": 20}])  # 26.895 · (1 − e^−1.509)
    assert (found["soil_stress_1_kpa"], found["soil_holds_1"]) == (pytest.approx(20.95, abs=0.005), False)


def test_soil_neither_pulls_on_itself_nor_lifts_a_pile():
    assert ground(cohesion_kpa=30)["soil_stress_kpa"] == 0
    found = ground(collapse_pressure_kpa=400, pressure_kpa=None, load_kn=282.743)
    assert found["pile_stress_mpa"] == pytest.approx(1 + 0.44, abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"spacing_m": 0.59}, r"spacing_m: .* at least 0\.6"),
        ({"diameter_m": 0.81}, r"diameter_m: .* at most 0\.8"),
        ({"load_kn": 100}, "load_kn: keep only one"),
        ({"levels": [{"depth_m": 20.1, "collapse_pressure_kpa": 20}]}, r"levels\[0\].depth_m: .* at most 20"),
    ],
)
def test_refusals(changes, refusal):
    with pytest.raises(InputError, match=refusal):
        ground(**changes)


def test_the_settlement_of_appendix_5():
    assert block()["settlement_cm"] == pytest.approx(1.3455)  # 50 · 2000 · 0.9 · 0.299 / 20 000
    assert [block(limit_settlement_cm=limit)["settlement_holds"] for limit in (1.345, 1.3455)] == [False, True]


def test_a_wide_block_on_two_layers():
    layers = [
        {"thickness_m": 4, "modulus_kpa": 10_000, "depth_factor": 0.2},
        {"thickness_m": 4, "modulus_kpa": 30_000, "depth_factor": 0.38},
    ]
    assert block(width_m=10, layers=layers)["settlement_cm"] == pytest.approx(1.17)  # 45 000 · (2e-5 + 6e-6)


@pytest.mark.parametrize(
    ("length", "depth", "tabled"), [(2, 0.4, 0.96), (2, 0.8, 0.8), (2, 2, 0.336), (2.8, 1.2, 0.682), (500, 2, 0.55)]
)
def test_the_stress_under_a_block_is_as_tabled(length, depth, tabled):
    assert stress_share(2, length, depth) == pytest.approx(tabled, abs=0.001)


def test_a_narrow_block():
    # α is 0.8 at 2 m and 0.449 at 4 m; 0.8 · (90 + 62.45) · 200 / 20 000. The load gives 7500 / 25 − 200 = 100 kPa.
    assert block(**NARROW)["settlement_cm"] == block(**LOADED)["settlement_cm"] == pytest.approx(1.22, abs=0.001)
    for inputs in (LOADED, NARROW | {"natural_pressure_kpa": 200}):
        assert [block(**inputs, subsoil_resistance_kpa=limit)["pressure_holds"] for limit in (299, 300)] == [
            False,
            True,
        ]


def test_a_block_lighter_than_the_soil_does_not_settle():
    assert block(**LOADED | {"natural_pressure_kpa": 310})["settlement_cm"] == 0


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"width_m": 21}, "width_m: .* at most 20"),
        ({"layer_factor": None}, "layer_factor: is required"),
        ({"layers": [{"thickness_m": 4, "modulus_kpa": 9999, "depth_factor": 0.1}]}, "modulus_kpa: .* at least 10000"),
        (
            {"layers": [{"thickness_m": 4, "modulus_kpa": 20_000, "depth_factor": k} for k in (0.2, 0.1)]},
            r"layers\[1\].depth_factor: .* at least 0\.2",
        ),
        (NARROW | {"width_m": 10, "length_m": 10}, "depth_factor: is required"),
        (LOADED | {"weight_kn": None}, "weight_kn: is required"),
        ({"subsoil_resistance_kpa": 600}, "natural_pressure_kpa: is required"),
    ],
)
def test_refusals_of_a_block(changes, refusal):
    with pytest.raises(InputError, match=refusal):
        block(**changes)
