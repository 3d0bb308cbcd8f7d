import re
from itertools import pairwise

import pytest

from calc.calculators.shallow import tables

CALCULATOR = "footing-heave"


def test_a_strip_on_a_cushion(worked):
    # h_f = 0.07 · 1500; d_z = 1.5 − 0.6; h_fi = 105 · 0.9 / 1.5; t_d = 5 (1 − 0.4²) = 4.2; v = 0.063 / 126;
    # T_п = −21 · 0.84 · 0.58 = −10.2, held at −5.25; T_d = −5.25 · 0.6; P_r = 2 · 0.25 · 0.9 / 0.4 · 90;
    # h_fp = 63 (1 − 0.8 · 100 / 101.25).
    assert worked().results == pytest.approx(
        {
            "free_heave_mm": 105,
            "base_heave_mm": 63,
            "heave_rate_m_day": 0.0005,
            "soil_temperature_c": -3.15,
            "heave_pressure_kpa": 101.25,
            "heave_mm": 13.22222,
            "heave_allowed": True,
        }
    )


def test_an_oblong_post(worked):
    # A = 0.24, K_a = 0.41 − 0.4 · 0.09 = 0.374; P_r = 0.374 · 2 · 0.9 / 0.24 · 90 = 252.45;
    # h_fp = 63 (1 − 0.7 · 100 / 252.45).
    post = worked(layout="posts", length_m=0.6)
    assert (post["heave_pressure_kpa"], post["heave_mm"]) == pytest.approx((252.45, 45.5312))
    assert post.results["heave_allowed"] is False


def test_a_known_free_heave_stands_in_for_the_ratio(worked):
    assert worked(heave_ratio=None, free_heave_mm=105).results == pytest.approx(worked().results)


def test_the_first_scheme_heaves_to_three_quarters_of_the_frost_depth(worked, step):
    assert step("d_z", first_scheme=True) == 0.525
    assert worked(first_scheme=True)["base_heave_mm"] == pytest.approx(105 * 0.525 / 1.125)


def test_a_base_heave_from_the_table_replaces_the_even_one(worked):
    given = worked(base_heave_mm=40.5)
    assert given["heave_mm"] == pytest.approx(8.5)  # 40.5 · 21.25 / 101.25
    assert not any("upper bound" in remark.en for remark in given.working.remarks)
    assert any("upper bound" in remark.en for remark in worked().working.remarks)


def test_a_short_freezing_is_warmer_than_half_the_coldest_month(step):
    # t_d / t_0 = 1 − 0.9² = 0.19; T_п = −21 · 0.19 · 0.905.
    assert step("T_п", frost_depth_m=2, depth_m=1.6) == pytest.approx(-3.61095)


def test_without_the_figure_it_stops_at_what_the_figure_is_entered_with(worked):
    partial = worked(shear_resistance_kpa=None, width_m=None, pressure_kpa=None)
    assert set(partial.results) == {"free_heave_mm", "base_heave_mm", "heave_rate_m_day", "soil_temperature_c"}
    assert any("0.05 cm a day" in remark.en for remark in partial.working.remarks)


@pytest.mark.parametrize(
    "changes",
    [
        {"pressure_kpa": 127},
        {"depth_m": 1.3},
        {"depth_m": 2},
        {"heave_ratio": 0},
        {"frost_depth_m": 0.8, "depth_m": 0.7, "cushion_m": 0.1},
    ],
)
def test_no_heave(worked, changes):
    assert worked(**changes)["heave_mm"] == 0


@pytest.mark.parametrize(
    ("structure", "most"), [("panel", 25), ("masonry", 25), ("reinforced_masonry", 35), ("timber_strip", 50)]
)
def test_the_limit_of_heave(worked, structure, most):
    verdicts = [
        worked(structure=structure, pressure_kpa=0, base_heave_mm=heave).results["heave_allowed"]
        for heave in (most, most + 0.01)
    ]
    assert verdicts == [True, False]


@pytest.mark.parametrize(
    ("layer", "width", "factor"),
    [
        (0.2, 0.1, 0.9),
        (0.2, 1, 0.41),
        (0.9, 0.1, 0.62),
        (0.9, 1, 0.13),
        (1.4, 2, 0.13),
        (0.35, 0.45, 0.555),
        (0.5, 0.2, 0.69),
    ],
)
def test_table_2(step, layer, width, factor):
    assert step("K_a", depth_m=round(1.5 - layer, 2), cushion_m=0, width_m=width) == pytest.approx(factor)


def test_table_2_falls_both_ways():
    for line in (*tables.WORKING_FACTORS, *zip(*tables.WORKING_FACTORS, strict=True)):
        assert all(first > second for first, second in pairwise(line))


@pytest.mark.parametrize(
    ("cushion", "post", "strip"), [(0, 1, 1), (0.1, 0.95, 0.9), (0.25, 0.6, 0.75), (0.6, 0.2, 0.4)]
)
def test_table_3(step, cushion, post, strip):
    assert [step("β", cushion_m=cushion, layout=layout) for layout in ("posts", "strip")] == pytest.approx(
        [post, strip]
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cushion_m": 0.61}, "cushion_m: .* from 0 to 1.5"),
        ({"depth_m": 1.11}, "depth_m: .* at least 0.2"),
        ({"width_m": 0.09, "cushion_m": 0}, "width_m: .* at least 0.1"),
        ({"layout": "posts", "length_m": 0.39}, "length_m: .* at least 0.4"),
        ({"base_heave_mm": 105.1}, "base_heave_mm: .* to 105"),
        ({"base_heave_mm": 1, "depth_m": 1.3}, "base_heave_mm"),
        ({"free_heave_mm": 100}, "free_heave_mm: keep only one"),
        ({"free_heave_mm": 751, "heave_ratio": None}, "free_heave_mm: .* to 750"),
        ({"heave_ratio": None}, "heave_ratio: needs one of"),
        ({"pressure_kpa": None}, "pressure_kpa: is required"),
        ({"structure": "timber_posts"}, "structure: does not match"),
    ],
)
def test_refusals(refusal, changes, message):
    assert re.match(message, refusal(**changes))
