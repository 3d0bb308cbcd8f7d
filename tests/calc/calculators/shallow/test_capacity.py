import re

import pytest

CALCULATOR = "compacted-capacity"
LOAM = {"thickness_m": 3, "soil": "loam", "friction_deg": 18, "cohesion_kpa": 15, "liquidity_index": 0.4}
SAND = {
    "thickness_m": 3,
    "soil": "fine_sand",
    "friction_deg": 30,
    "cohesion_kpa": 2,
    "void_ratio": 0.7,
    "wetness": "damp",
}


def test_a_tamped_pit_in_loam(worked):
    # Base: 0.8 · 900 · 0.16. A face: (0.4 + 0.8 · 0.17633) · 0.8 / 0.98481 = 0.43953 m².
    # Faces: 4 · 0.98481 · (60 · (0.17633 + 0.36397) + 24 · 0.43953) = 169.26; 115.2 + 0.9 · 169.26 = 267.53.
    assert worked().results == pytest.approx(
        {
            "capacity_base_kn": 115.2,
            "capacity_side_kn": 169.26,
            "capacity_kn": 267.53,
            "allowed_load_kn": 191.09,
            "lower_bound": False,
            "load_allowed": True,
            "settles_back": False,
        },
        abs=0.01,
    )


def test_a_metre_of_trench(worked):
    # 0.8 · 900 · 0.4 = 288; 2 · 0.98481 · 60 · 0.54030 + 2 · 24 · 0.8 = 102.25.
    assert worked(layout="strip")["capacity_kn"] == pytest.approx(288 + 0.9 * 102.25, abs=0.01)


@pytest.mark.parametrize(("method", "factor"), [("driven", 1), ("stamped", 0.95)])
def test_the_method(worked, method, factor):
    assert worked(method=method, stone_m3=0.1)["capacity_kn"] == pytest.approx(115.2 + factor * 169.26, abs=0.01)


def test_stone(step):
    # The top is 0.68212 wide: 0.8 / 3 · (0.16 + 0.4 · 0.68212 + 0.68212²) = 0.23950 m³; a strip, 0.54106 · 0.8.
    assert step("γ_п", stone_m3=0.11975) == pytest.approx(1.325, abs=1e-4)
    assert step("γ_п", stone_m3=0.2395) == pytest.approx(1.5, abs=1e-4)
    assert step("V_ф", stone_m3=0.1, layout="strip") == pytest.approx(0.43285, abs=1e-5)


def test_without_the_earth_pressure_it_is_a_lower_bound(worked):
    partial = worked(layers=[LOAM])
    assert partial["capacity_side_kn"] == pytest.approx(4 * 24 * 0.54106 * 0.8, abs=0.001)
    assert partial.results["lower_bound"] is True
    assert "settles_back" not in partial.results


def test_loam_over_sand(worked):
    # Mean widths 0.4 + 1.3 · 0.17633 and 0.4 + 0.5 · 0.17633.
    # Loam: 3.93923 · 20 · 0.54030 + 4 · 24 · 0.62923 · 0.3 = 60.69.
    # Sand: 3.93923 · 30 · (0.17633 + 0.62487) + 4 · 2.6 · 0.48816 · 0.5 = 97.22.
    layers = [LOAM | {"thickness_m": 0.3, "face_force_kn": 20}, SAND | {"face_force_kn": 30}, LOAM]
    layered = worked(layers=layers)
    assert (layered["capacity_base_kn"], layered["capacity_side_kn"]) == pytest.approx((179.2, 157.91), abs=0.01)
    assert layered.results["lower_bound"] is False
    assert not any("soil changes" in remark.en for remark in layered.working.remarks)
    thin = worked(layers=[SAND | {"thickness_m": 1}, LOAM])
    assert any("soil changes" in remark.en for remark in thin.working.remarks)


def test_a_base_on_a_boundary_rests_on_the_lower_layer(worked):
    layered = worked(layers=[LOAM | {"thickness_m": 0.7}, LOAM | {"thickness_m": 0.1}, SAND])
    assert layered["capacity_base_kn"] == pytest.approx(179.2)
    assert layered["capacity_side_kn"] == pytest.approx(
        worked(layers=[LOAM | {"thickness_m": 0.8}])["capacity_side_kn"]
    )


@pytest.mark.parametrize(("depth", "factor"), [(0.5, 0.65), (0.75, 0.775), (1, 0.9), (1.1, 0.95), (1.2, 1)])
def test_depth(step, depth, factor):
    assert step("R", depth_m=depth) == pytest.approx(900 * factor)


@pytest.mark.parametrize(
    ("soil", "resistances"),
    [("silty_sand", [1000, 900, 800]), ("fine_sand", [1400, 1300, 1300]), ("medium_sand", [1700] * 3)],
)
def test_sands(step, soil, resistances):
    sands = [SAND | {"soil": soil, "wetness": wetness} for wetness in ("damp", "moist", "saturated")]
    assert [step("R_1.2", layers=[sand]) for sand in sands] == resistances


@pytest.mark.parametrize(
    ("layer", "key", "values", "strength"),
    [
        (SAND, "void_ratio", (0.4, 0.6), (27, 1.8)),
        (SAND, "void_ratio", (0.61, 0.75), (32, 2.6)),
        (SAND, "void_ratio", (0.76, 1), (33, 2.6)),
        (LOAM, "liquidity_index", (-0.2, 0.1), (18, 12)),
        (LOAM, "liquidity_index", (0.11, 0.2), (19, 16.5)),
        (LOAM, "liquidity_index", (0.21, 0.5), (20, 24)),
        (LOAM, "liquidity_index", (0.51, 0.8), (19, 21)),
    ],
)
def test_table_1(step, layer, key, values, strength):
    for value in values:
        assert tuple(step(symbol, layers=[layer | {key: value}]) for symbol in ("φ_у", "c_у")) == strength


@pytest.mark.parametrize(
    ("method", "liquidity", "noted"),
    [("tamped", 0.7, False), ("tamped", 0.71, True), ("driven", 0.8, False), ("driven", 0.19, True)],
)
def test_soil_that_the_method_is_not_meant_for(worked, method, liquidity, noted):
    remarks = worked(method=method, layers=[LOAM | {"liquidity_index": liquidity}]).working.remarks
    assert any("liquidity index" in remark.en for remark in remarks) is noted


def test_the_load_is_checked_from_both_sides(worked):
    verdicts = [worked(load_kn=load).results for load in (169.2, 169.3, 191, 191.2)]
    assert [verdict["settles_back"] for verdict in verdicts] == [False, True, True, True]
    assert [verdict["load_allowed"] for verdict in verdicts] == [True, True, True, False]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"depth_m": 0.49}, "depth_m: .* from 0.5.m to 1.2"),
        ({"depth_m": 1.21}, "depth_m: .* from 0.5.m to 1.2"),
        ({"face_angle_deg": 4.9}, "face_angle_deg: .* from 5° to 10°"),
        ({"face_angle_deg": 10.1}, "face_angle_deg: .* from 5° to 10°"),
        ({"stone_m3": 0.24}, "stone_m3: .* to 0.2395"),
        ({"base_resistance_kpa": None}, "base_resistance_kpa: is required"),
        ({"layers": [LOAM | {"thickness_m": 0.79}]}, "layers: .* at least 0.8"),
        ({"layers": [LOAM | {"liquidity_index": 0.81}]}, r"layers\[0\].liquidity_index: .* at most 0.8"),
        ({"layers": [SAND | {"wetness": None}]}, r"layers\[0\].wetness: is required"),
        ({"layers": [SAND | {"void_ratio": None}]}, r"layers\[0\].void_ratio: is required"),
    ],
)
def test_refusals(refusal, changes, message):
    assert re.match(message, refusal(**changes))
