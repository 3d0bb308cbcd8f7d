import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate
from calc.calculators.pits.stress import under_circle, under_middle_of_three, under_rectangle

TF = 9.80665
LOESS = {"density_above": 1.82, "density_below": 2.02, "collapse_pressure_kpa": 11.5 * TF}
COLUMN = LOESS | {"mid_width_m": 1, "depth_m": 1.2, "base_depth_m": 1.4, "cohesion_kpa": 4.5 * TF, "friction_deg": 26}
LOADS = {"load_kn": 50 * TF, "moment_knm": 19 * TF, "horizontal_kn": 1.5 * TF}
STRIP = LOESS | {
    "mid_width_m": 0.8,
    "mid_length_m": 1.4,
    "depth_m": 0.9,
    "base_depth_m": 2.2,
    "cover_m": 1.1,
    "overburden_kpa": 1.82 * TF,
    "strip_length_m": 6,
    "cohesion_kpa": 4 * TF,
    "friction_deg": 25,
    "load_kn": 41 * TF,
}
BY_TABLE = {"cohesion_kpa": None, "friction_deg": None}


def in_tf(inputs, name="pit-bearing"):
    results = calculate(name, inputs).results.items()
    return {name: value / TF if name.endswith(("_kn", "_kpa")) else value for name, value in results}


def ground(modulus=800, thickness=10):
    layer = {"thickness_m": thickness, "density": 1.82, "modulus_kpa": modulus * TF}
    return {"compacted_modulus_kpa": 2100 * TF, "layers": [layer], "load_kn": 50 * TF}


def test_appendix_i():
    assert in_tf(COLUMN | LOADS | ground() | {"stress_factor": 0.18, "limit_settlement_mm": 80}) == pytest.approx(
        {
            "pressure_compacted_kpa": 68.5,  # 1.56 (1.70 + 11.13 + 31.05)
            "pressure_subsoil_kpa": 67.4,  # (17.25 − 5.578 + 0.459) / 0.18
            "pressure_cap_kpa": 53.33,
            "design_pressure_kpa": 53.33,
            "allowed_load_kn": 50.45,
            "pressure_kpa": 52.88,
            "carries": True,
            "edge_max_kpa": 60.4,  # 52.88 + 6 (20.8 − 0.72 · 27.15)
            "edge_min_kpa": 45.4,
            "edge_ok": True,
            "stays_seated": True,
            "compressible_m": 3.63,  # the print stops at 3.6
            "settlement_mm": pytest.approx(
                24.4, abs=0.2
            ),  # 0.8 (13.74 · 300 / 210 + 2.15 · 300 / 80 + 0.25 · 900 / 80)
            "settlement_ok": True,
        },
        abs=0.05,
    )


def test_appendix_ii():
    found = in_tf(STRIP | {"soil_factor": 1.1, "stress_factor": 0.33})
    # 1.43 (1.26 + 16.50 + 26.68 − 2.00), from A, B and D to two places; (17.25 − 4.244 + 0.601) / 0.33.
    assert found["pressure_compacted_kpa"] == pytest.approx(60.7, abs=0.1)
    assert found["design_pressure_kpa"] == pytest.approx(41.2, abs=0.05)
    assert (found["pressure_kpa"], found["carries"]) == (pytest.approx(41 / 1.12 + 2.16), True)
    assert in_tf(STRIP)["design_pressure_kpa"] == pytest.approx(41.2, rel=0.015)


@pytest.mark.parametrize(
    ("changes", "name", "expected"),
    [
        ({}, "pressure_subsoil_kpa", 11.672 / 0.1789 + 2.548),
        ({"collapse_pressure_kpa": None, "subsoil_resistance_kpa": 10 * TF}, "design_pressure_kpa", 27.27),
        ({"precast": True}, "design_pressure_kpa", 68.46 / 1.3),
        ({"friction_deg": 0}, "pressure_compacted_kpa", 1.56 * (2.548 + 3.1416 * 4.5)),
        (BY_TABLE | {"compacted_density": 1.8}, "pressure_compacted_kpa", 68.46 / 1.1),
        (BY_TABLE | {"compacted_density": 1.6}, "pressure_compacted_kpa", 1.56 * (1.45 + 9.86 + 16.12) / 1.1),
        ({"cover_m": 0.5, "floor_m": 0.2, "floor_density": 1.82}, "pressure_compacted_kpa", 68.46 - 1.56 * 1.274),
        ({"mid_width_m": 0.6}, "pressure_cap_kpa", 50),
        ({"mid_width_m": 1.6}, "pressure_cap_kpa", 60),
        ({"circular": True}, "allowed_load_kn", 50.453 * 0.7854),
        (LOADS | {"moment_knm": 5 * TF}, "edge_max_kpa", 52.88),
        (LOADS | {"precast": True}, "edge_min_kpa", 52.88 - 124.8),
        (LOADS | {"precast": True, "reaction_kpa": 25 * TF}, "edge_max_kpa", 52.88 + 16.8),
        (LOADS | {"precast": True, "mid_length_m": 2}, "edge_max_kpa", 27.88 + 31.2),
        (LOADS | {"precast": True, "mid_length_m": 2, "moment_across": True}, "edge_max_kpa", 27.88 + 62.4),
        (LOADS | {"precast": True, "circular": True}, "edge_max_kpa", 66.54 + 211.87),
    ],
)
def test_each_branch(changes, name, expected):
    assert in_tf(COLUMN | changes)[name] == pytest.approx(expected, rel=1e-3)


def test_an_overloaded_pit_fails_each_condition():
    found = in_tf(COLUMN | ground() | {"load_kn": 51 * TF, "moment_knm": 30 * TF, "limit_settlement_mm": 20})
    assert not any(found[name] for name in ("carries", "edge_ok", "stays_seated", "settlement_ok"))


def test_the_stress_factors_are_those_that_the_appendices_read_off():
    assert [under_rectangle(1, 1, z) for z in (0, 0.6, 1.2, 2.4, 3.6)] == pytest.approx(
        [1, 0.606, 0.257, 0.077, 0.036], abs=6e-4
    )
    assert [under_rectangle(0.8, length, 1.2) for length in (6, 1.4)] == pytest.approx([0.39, 0.27], abs=0.005)
    assert under_circle(6, 4) == pytest.approx(1 - 0.8**3)
    assert under_middle_of_three(1, 2, 6, 1.5) == pytest.approx(under_rectangle(1, 6, 1.5))


def test_neighbours_and_soft_soil_deepen_the_compressible_depth():
    alone, in_strip, soft = (
        in_tf(COLUMN | changes) for changes in (ground(500), ground(500) | {"strip_length_m": 5}, ground(499))
    )
    assert alone["compressible_m"] + 0.5 < min(in_strip["compressible_m"], soft["compressible_m"])
    assert alone["settlement_mm"] < in_strip["settlement_mm"]


def test_an_enlarged_base_settles_as_a_circle_at_the_bulbs_underside():
    # p = 112.5 / 1.2453 and p₀ = 90.34 − 1.82 · 3.551 = 83.87 tf/m². Under a circle, ∫α dz is
    # z + 2r − (z² + 2r²) / √(z² + r²): 0.4896 m through the zone, and 1.117 m down to 4.15 m. Slices give more.
    found = in_tf(CALCULATORS["enlarged-settlement"].example, "enlarged-settlement")
    assert found["pressure_kpa"] == pytest.approx(90.34, abs=0.01)
    assert found["compressible_m"] == pytest.approx(4.3, abs=0.2)
    assert found["settlement_mm"] == pytest.approx(800 * 83.87 * (0.4896 / 2100 + 0.6274 / 800), rel=0.02)
    with pytest.raises(InputError, match="stone_m3: the bulb must be wider"):
        calculate("enlarged-settlement", CALCULATORS["enlarged-settlement"].example | {"stone_m3": 0.25})


@pytest.mark.parametrize(("moment", "carries"), [(100, True), (101, False)])
def test_horizontal_capacity(moment, carries):
    # p = 54 + 6, q = 6 + 24, Φ = 0.8 · 30 · 1 · 2.5 = 60 tf, against 20 + M / 2.5.
    loads = {"load_kn": 54 * TF, "horizontal_kn": 20 * TF, "moment_knm": moment * TF}
    found = in_tf({"mid_width_m": 1, "depth_m": 2.5} | loads, "pit-horizontal")
    assert found == {"horizontal_capacity_kn": pytest.approx(60), "carries": carries}


@pytest.mark.parametrize(
    ("changes", "message"), [({"depth_m": 1.99}, "depth_m: .*at least 2"), ({"load_kn": 996 * TF}, "load_kn: .*9807")]
)
def test_horizontal_capacity_is_for_a_deep_pit_whose_stone_holds(changes, message):
    inputs = {"mid_width_m": 1, "depth_m": 2, "load_kn": 995 * TF}
    assert in_tf(inputs, "pit-horizontal")["horizontal_capacity_kn"] == pytest.approx(1.6 * (6 + 0.4 * 999.8))
    with pytest.raises(InputError, match=message):
        calculate("pit-horizontal", inputs | changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (BY_TABLE | {"compacted_density": 1.59}, "compacted_density: .*from 1.6.* to 1.8"),
        (BY_TABLE | {"compacted_density": 1.81}, "compacted_density: .*table 1"),
        ({"friction_deg": None, "compacted_density": 1.7}, "friction_deg: is required"),
        ({"collapse_pressure_kpa": 30}, "collapse_pressure_kpa: .*at least 54.7"),
        ({"moment_knm": 10}, "load_kn: is required"),
        ({"strip_length_m": 2.9}, "strip_length_m: .*at least 3"),
        ({"cover_m": 1.5}, "cover_m"),
        ({"circular": True, "mid_length_m": 2}, "mid_length_m"),
        (ground(thickness=1), "layers: the layers end 2.5 m"),
        (ground() | {"layers": None, "limit_settlement_mm": 80}, "layers: is required"),
        (ground() | {"compacted_modulus_kpa": None}, "compacted_modulus_kpa: is required"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        calculate("pit-bearing", COLUMN | changes)
