"""Blending two soils, against appendix 1 and table 14."""

import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate

LOESS, SAND = CALCULATORS["soil-blend"].example["soils"]


def blend(soils=(LOESS, SAND), **wanted):
    return calculate("soil-blend", {"soils": list(soils)} | wanted).results


@pytest.mark.parametrize("wanted", [{"fines_percent": 33}, {"share": 0.25}])
def test_appendix_1_by_both_of_its_figures(wanted):
    # (33 − 21.2) / (68.4 − 21.2). Silt sets the least share, 5.8 / 30.4, and fine sand the most, 18 / 37.6.
    assert blend(**wanted) == pytest.approx(
        {
            "share_a": 0.25,
            "share_b": 0.75,
            "coarse_sand_percent": 38.4,
            "fine_sand_percent": 28.6,
            "silt_percent": 26.8,
            "clay_percent": 6.2,
            "grading": "fit",
            "least_share_a": 0.1908,
            "most_share_a": 0.4787,
        },
        abs=0.00005,
    )


def test_the_soils_in_the_other_order():
    found = blend((SAND, LOESS), fines_percent=33)
    assert [found["share_a"], found["least_share_a"]] == pytest.approx([0.75, 0.5213], abs=0.00005)


def test_either_side_of_table_14():
    assert [blend(share=share)["grading"] for share in (0.19, 0.191, 0.478, 0.479)] == ["unfit", "fit", "fit", "unfit"]
    on_the_limits = {"coarse_sand_percent": 40, "fine_sand_percent": 20, "silt_percent": 25, "clay_percent": 15}
    found = blend((on_the_limits, on_the_limits), share=0.3)
    assert (found["grading"], found["least_share_a"], found["most_share_a"]) == ("fit", 0, 1)


@pytest.mark.parametrize("other", [SAND, SAND | {"coarse_sand_percent": 50.8, "silt_percent": 9.2}])
def test_two_sands_make_no_fit_blend(other):
    assert "least_share_a" not in blend((SAND, other), share=0.5)


def test_the_ends_of_the_lever():
    assert [blend(fines_percent=fines)["share_a"] for fines in (21.2, 68.4)] == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("inputs", "refusal"),
    [
        ({"fines_percent": 21.1}, r"fines_percent: .* from 21\.2.% to 68\.4"),
        ({"fines_percent": 68.5}, "fines_percent"),
        ({}, "fines_percent: needs one of"),
        ({"soils": [SAND], "share": 0.5}, "soils: must be two"),
        ({"soils": [SAND, SAND], "fines_percent": 21.2}, "give the share"),
        ({"soils": [SAND, LOESS | {"clay_percent": 20}], "share": 0.5}, r"soils\[1\]: .* 101\.2"),
    ],
)
def test_refusals(inputs, refusal):
    with pytest.raises(InputError, match=refusal):
        blend(**inputs)
