import pytest

from tests.calc.rules.shallow.records import backfill, drainage, footing, layer, placed, posts, sample, trench, yard
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, facts, finding, missing, outcome

FROZEN, THAWED = trench(base_frozen=True), trench(base_frozen=False)

JOURNALS = {
    "footing.drainage": [
        ([drainage(slope_percent=2.9)], DEVIATION),
        ([drainage(slope_percent=3)], PASSED),
        ([drainage(slope_percent=3.1, ditch_percent=4.9)], DEVIATION),
        ([drainage(slope_percent=3.1, ditch_percent=5)], PASSED),
        ([drainage(slope_percent=1), drainage(slope_percent=3)], PASSED),
        ([drainage(slope_percent=1), drainage(ditch_percent=6)], DEVIATION),
        ([drainage(ditch_percent=0)], DEVIATION),
        ([drainage(ditch_percent=6)], NOT_CHECKED),
        ([], NOT_CHECKED),
    ],
    "footing.yard_fill": [
        ([yard(1.59)], DEVIATION),
        ([yard(1.6, porosity_percent=40)], PASSED),
        ([yard(1.61, porosity_percent=40.1)], DEVIATION),
        ([yard(porosity_percent=45, draining=True)], PASSED),
        ([yard()], NOT_CHECKED),
        ([yard(spot="A", porosity_percent=39), yard(spot="B")], NOT_CHECKED),
        ([yard(1.5, spot="A"), yard(spot="A", porosity_percent=39)], PASSED),
        ([yard(1.5), yard(porosity_percent=39)], DEVIATION),
        ([], NOT_APPLIED),
    ],
    "footing.trench": [
        ([trench(width_m=0.79)], WARNING),
        ([trench(width_m=0.8), trench(width_m=1.5)], PASSED),
        ([trench(width_m=1.51)], DEVIATION),
        ([trench(width_m=1.6), trench(width_m=0.6)], DEVIATION),
        ([THAWED], NOT_CHECKED),
        ([], NOT_CHECKED),
    ],
    "footing.frozen_base": [
        ([THAWED, layer()], PASSED),
        ([FROZEN], DEVIATION),
        ([FROZEN, trench(width_m=1)], DEVIATION),
        ([FROZEN, THAWED, layer()], PASSED),
        ([FROZEN, layer(), THAWED], DEVIATION),
        ([THAWED, layer(), FROZEN, placed(), THAWED], DEVIATION),
        ([trench(width_m=1), layer()], NOT_CHECKED),
    ],
    "footing.layers": [
        ([layer(1, 19.9), layer(2, 20)], PASSED),
        ([layer(1, 20.1), layer(2)], DEVIATION),
        ([layer(1, 25), layer(1, 20)], PASSED),
        ([layer(1), layer(3)], NOT_CHECKED),
        ([layer(1), sample(2)], NOT_CHECKED),
        ([layer(3, 25)], DEVIATION),
        ([], NOT_CHECKED),
    ],
    "footing.density": [
        ([sample(1, 1.59)], DEVIATION),
        ([sample(1, 1.6), sample(2, 1.61)], PASSED),
        ([sample(1, 1.5, spot="A"), sample(1, spot="A")], PASSED),
        ([sample(1, 1.5, spot="A"), sample(1, spot="B")], DEVIATION),
        ([sample(1, 1.5, spot="A"), sample(2, spot="A")], DEVIATION),
        ([sample(1, 1.5), sample(1)], DEVIATION),
        ([layer(1), sample(1), layer(2)], NOT_CHECKED),
        ([sample(2)], NOT_CHECKED),
        ([sample(1), layer(1)], PASSED),
        ([layer(1, 25), sample(1), layer(1)], NOT_CHECKED),
        ([layer(1, 25), sample(1), layer(1), sample(1)], PASSED),
        ([layer(1)], NOT_CHECKED),
    ],
    "footing.backfill": [
        ([backfill()], PASSED),
        ([backfill(compacted=False)], DEVIATION),
        ([backfill(as_designed=False)], DEVIATION),
        ([backfill(compacted=False), backfill()], PASSED),
        ([backfill(in_winter=True, non_heaving=True)], PASSED),
        ([backfill(in_winter=True, non_heaving=False)], DEVIATION),
        ([backfill(in_winter=True)], NOT_CHECKED),
        ([], NOT_CHECKED),
    ],
}


@pytest.mark.parametrize(
    ("rule", "entries", "expected"), [(rule, *case) for rule, cases in JOURNALS.items() for case in cases]
)
def test_outcome(rule, entries, expected):
    assert outcome(rule, footing(), *entries) == expected


@pytest.mark.parametrize("part", ["trench", "frozen_base", "layers", "density", "backfill"])
def test_compacted_ground_has_no_cushion(part):
    assert outcome(f"footing.{part}", footing(base="compacted")) == NOT_APPLIED


def test_a_hole_for_a_post_may_be_of_any_width():
    assert outcome("footing.trench", posts(), trench(width_m=2)) == NOT_APPLIED


def test_the_loosest_sample_is_quoted():
    found = finding("footing.density", footing(), sample(1, 1.55), sample(2), sample(3, 1.5))
    assert facts(found) == (1.5, 1.6, "t_m3", [0, 2])


def test_work_on_a_frozen_base_is_told_from_a_base_that_can_still_be_thawed():
    assert "Thaw it" in finding("footing.frozen_base", footing(), FROZEN).message.en
    found = finding("footing.frozen_base", footing(), FROZEN, layer(), THAWED, layer(2))
    assert ("Tell the supervisor" in found.message.en, facts(found)[3]) == (True, [0, 1])


def test_the_lowest_gap_is_named():
    records = footing(), layer(1), sample(1), layer(4)
    assert missing("footing.layers", *records) == "The thickness of layer 2"
    assert missing("footing.density", *records) == "A sample of layer 2"
