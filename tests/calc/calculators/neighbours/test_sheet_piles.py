"""Formulas 4.2 and 5.1. The source has no worked example of either."""

import pytest

from calc.base.problems import InputError
from calc.calculators.neighbours.sheet_piles import sheet_embedment, sheet_length

SOFT, FIRM = 5000, 30_000


def wall(*rows, compressible_m=10, storeys=9, **more):
    layers = [{"thickness_m": h, "modulus_kpa": modulus, "side_resistance_kpa": f} for h, modulus, f in rows]
    return sheet_embedment.on(layers=layers, compressible_m=compressible_m, storeys=storeys, **more)


def test_embedment_through_two_firm_layers():
    # 0.8 · (23 · 2 + 12 · 10) = 132.8 kN/m; half is 66.4; the first firm metre holds 28, and 38.4 / 50 = 0.768 m.
    assert sheet_embedment(sheet_embedment.example).results == pytest.approx(
        {"settling_m": 12, "drag_kn_m": 132.8, "embedment_m": 1.768, "least_length_m": 13.77, "returns_m": 3}
    )


@pytest.mark.parametrize(("depth", "factor"), [(3.99, 0.6), (4, 0.6), (4.01, 0.8)])
def test_the_drag_is_greater_past_4_m(depth, factor):
    assert wall((20, FIRM, 40), compressible_m=depth)["embedment_m"] == pytest.approx(factor * depth / 2)


@pytest.mark.parametrize(("length", "enough"), [(10.99, False), (11, False), (11.01, True)])
def test_a_wall_that_only_balances_is_too_short(length, enough):
    # 0.8 · 10 · 10 = 2 · 40 · 1
    assert wall((10, SOFT, 10), (5, FIRM, 40), length_m=length).results["long_enough"] is enough


@pytest.mark.parametrize(
    ("storeys", "modulus", "settling"),
    [(12, 9806.65, 10), (12, 9806.6, 15), (13, 9806.65, 15), (13, 19613.3, 10), (13, 19613.2, 15)],
)
def test_firm_ground_depends_on_the_storeys(storeys, modulus, settling):
    found = wall((10, SOFT, 10), (5, modulus, 40), (9, FIRM, 60), storeys=storeys)
    assert found["settling_m"] == settling
    assert bool(found.working.remarks) is (settling == 15)


def test_a_thin_firm_layer_over_soft_soil_drags_too():
    # 0.8 · (100 + 20 + 30) / (2 · 60) = 1 m, below 13.5 m.
    found = wall((10, SOFT, 10), (0.5, FIRM, 40), (3, SOFT, 10), (9, FIRM, 60))
    assert (found["settling_m"], found["embedment_m"]) == (13.5, 1)


@pytest.mark.parametrize("below", [[], [(1, FIRM, 40)], [(30, SOFT, 40)], [(30, FIRM, 0)]])
def test_ground_that_cannot_hold_the_wall_is_refused(below):
    with pytest.raises(InputError, match=r"layers: .* 9806\.65 kPa"):
        wall((10, SOFT, 10), *below)


@pytest.mark.parametrize(
    ("water", "aquiclude", "length"),
    [
        (1.5, None, 6.05),
        (0, None, 7.7),
        (3.5, None, 3.85),
        (1.5, 5, 5),
        (1.5, 3.5, 3.5),
        (1.5, 3.49, 6.05),
        (1.5, 7, 6.05),
    ],
)
def test_length_against_water(water, aquiclude, length):
    # 2.2 · 3.5 − 1.1 · h
    assert sheet_length.on(depth_m=3.5, water_depth_m=water, aquiclude_m=aquiclude)["least_length_m"] == length


@pytest.mark.parametrize(("length", "enough"), [(6.04, False), (6.05, True), (6.06, True)])
def test_a_length_on_the_limit_passes(length, enough):
    assert sheet_length(sheet_length.example | {"length_m": length}).results["long_enough"] is enough


def test_a_dry_excavation_is_outside_the_formula():
    with pytest.raises(InputError, match=r"water_depth_m: .* to 3\.5"):
        sheet_length.on(depth_m=3.5, water_depth_m=3.51)
