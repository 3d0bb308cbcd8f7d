"""A pile as built, by clauses 3.7–3.11 of the soil-cement recommendations.

The usual pile's area is 0.19635 m² and its perimeter 1.5708 m. By (3), the toe carries 0.9·0.19635·900 = 159.04 kN, and
each metre of the shaft 0.6·1.5708·10 = 9.425 kN. By (2), its material carries 0.85·0.19635 = 0.1669 m² of table 7.
"""

import pytest

from calc.engine.store import MemoryStore
from calc.judge import Judge
from calc.rulebook import index_keys
from calc.site import read_site_file
from tests.calc.rules.cement.records import head_cut, metres, mixing, pile_done
from tests.calc.rules.estimates.records import allowed as allowed_on
from tests.calc.rules.estimates.records import mixed, near, pile, pile_profile, profile, remarks, soft_loam
from tests.calc.rules.lab.records import core
from tests.calc.sites import (
    DEVIATION,
    NOT_CHECKED,
    PASSED,
    after,
    correcting,
    facts,
    finding,
    missing,
    outcome,
    site_file,
    uid,
)

RULE = "pile.capacity"
GROUND = pile_profile()
ROCKY = pile_profile(soft_loam(base_resistance_kpa=5000))
"""So strong that the material governs."""
TABLED = {"base_resistance_kpa": None, "side_resistance_kpa": None}
RURAL = pile_profile(soft_loam(**TABLED), pile_conditions="dry")


def allowed(*records):
    return allowed_on(*records, of="P-1")


def grade(kgf_cm2, **fields):
    return core(strength_kgf_cm2=kgf_cm2, **fields)


@pytest.mark.parametrize(("length", "kn"), [(3, 107), (2, 101.7), (4, 112.4)])
def test_the_length_that_was_mixed_counts(length, kn):
    assert allowed(GROUND, pile(), *mixed(length)) == near(kn)  # 0.8·(159.04 + 9.425·length) / 1.4


@pytest.mark.parametrize(("load", "expected"), [(107.03, PASSED), (107.04, DEVIATION)])
def test_either_side_of_the_limit(load, expected):
    assert outcome(RULE, GROUND, pile(load), *mixed()) == expected  # 107.039


def test_the_finding_rests_on_the_deepest_stretch_and_the_weakest_core():
    records = GROUND, pile(200), mixing(0, 1), mixing(1, 3), pile_done(), grade(60), grade(55, label="2")
    assert facts(finding(RULE, *records)) == (107, 200, "kn", [1, 2, 4])


def test_soil_that_got_no_grout_is_no_pile():
    records = GROUND, pile(), mixing(0, 2, grout_l=150), mixing(2, 3, grout_l=0), pile_done()
    assert allowed(*records) == near(101.7)
    assert "Grout went in only down to 2 m." in remarks(*records, of="P-1")
    assert allowed(GROUND, pile(), mixing(0, 3, water_l=90), mixing(3, 0, grout_l=200), pile_done()) == near(107)


@pytest.mark.parametrize(
    ("layer", "design", "kn"),
    [
        ({"moisture": 0.27}, {}, 107),  # 0.846 saturated
        ({"moisture": 0.272}, {}, 133.8),  # 0.852 saturated, so no factor of 0.8
        ({"moisture": None}, {}, 107),
        ({"moisture": 0.28, "collapse_pressure_kpa": 100}, {}, 107),
        ({"moisture": 0.28}, {"soil": "loess"}, 107),
        ({"soil": "fine_sand"}, {}, 133.8),
    ],
)
def test_a_toe_on_loess_or_unsaturated_clay_counts_less(layer, design, kn):
    assert allowed(pile_profile(soft_loam(**layer)), pile(**design), *mixed()) == near(kn)


@pytest.mark.parametrize(("top", "kn"), [(3, 46.5), (3.99, 46.5), (4, 107)])
def test_the_toe_stands_on_the_weakest_soil_within_two_diameters(top, kn):
    ground = pile_profile(soft_loam(top), soft_loam(base_resistance_kpa=300))
    assert allowed(ground, pile(), *mixed()) == near(kn)  # 0.8·(159.04 / 3 + 28.27) / 1.4


def test_a_layer_far_below_has_no_say():
    peat = {"soil": "clay", "thickness_m": 2, "dry_density_t_m3": 0.3, "particle_density_t_m3": 1.5}
    assert allowed(pile_profile(soft_loam(4), peat), pile(), *mixed()) == near(107)


@pytest.mark.parametrize("length", [3, 3.04, 3.5])
def test_a_rural_pile_takes_the_tables_which_end_at_3_m(length):
    # At e = 0.862 and a liquidity of 0.4: (0.19635·396 + 1.5708·(31.3 + 32.8 + 34.3)) / 0.9 / 1.4
    assert allowed(RURAL, pile(), *mixed(length)) == near(184.4)


def test_a_pile_that_went_on_into_soil_softer_than_the_tables_does_not_pass():
    ground = pile_profile(soft_loam(4, **TABLED), soft_loam(**TABLED, moisture=0.28), pile_conditions="dry")
    assert outcome(RULE, ground, pile(), *mixed(3)) == PASSED
    assert missing(RULE, ground, pile(), *mixed(4)).startswith("Liquidity index: I_L = 1 is outside the method")


@pytest.mark.parametrize(("length", "expected"), [(1.95, PASSED), (1.94, NOT_CHECKED)])
def test_a_design_on_the_tables_first_row_has_its_tolerance(length, expected):
    assert outcome(RULE, RURAL, pile(length_m=2), *mixed(length)) == expected


@pytest.mark.parametrize(
    ("cores", "kn"),
    [
        ([], 274.2),  # 0.1669·2300 / 1.4
        ([grade(35)], 190.7),  # 1600 kPa
        ([grade(42.5)], 232.5),  # 1950 kPa
        ([grade(75)], 417.2),  # 3500 kPa
        ([grade(75), grade(35, label="2")], 190.7),
        ([grade(50, shape="cylinder", size_mm=50)], 190.7),  # 0.7·50
        ([grade(35), grade(75, age=120)], 190.7),
        ([grade(35, age=89)], 274.2),
        ([grade(35, origin="moulded")], 274.2),
        ([grade(75, saturated=False)], 274.2),
        ([grade(35, saturated=False)], 190.7),
        ([grade(35, id=uid(1)), correcting(2, 1, grade(75))], 417.2),
        ([grade(35, id=uid(1)), correcting(2, 1, grade(35), void=True)], 274.2),
    ],
)
def test_the_weakest_core_at_its_final_test_gives_the_strength(cores, kn):
    assert allowed(ROCKY, pile(), *mixed(), *cores) == near(kn)


@pytest.mark.parametrize(("kgf_cm2", "expected"), [(35, PASSED), (34.9, DEVIATION), (0, DEVIATION)])
def test_below_the_lowest_grade_no_load_is_allowed(kgf_cm2, expected):
    assert outcome(RULE, ROCKY, pile(1), *mixed(), grade(kgf_cm2)) == expected


@pytest.mark.parametrize("odd", [core(1, size_mm=80), core(35)], ids=["no size factor", "kgf/cm² as MPa"])
def test_a_core_that_cannot_be_judged_lets_the_pile_fail_but_not_pass(odd):
    assert missing(RULE, ROCKY, pile(200), *mixed(), odd) == "A result for the cores: no. 1"
    assert outcome(RULE, ROCKY, pile(300), *mixed(), odd) == DEVIATION


def test_a_pile_that_was_cut_and_never_finished_is_judged():
    assert outcome(RULE, GROUND, pile(105), mixing(0, 2), head_cut(cut_cm=25, h=48)) == DEVIATION  # 101.7


class TestDoubt:
    """М50 carries 274.2 kN, so 200 kN passes and 300 kN fails."""

    @pytest.mark.parametrize(
        ("specimens", "expected"),
        [
            ([grade(33.4, age=28)], PASSED),
            ([grade(33.3, age=28)], NOT_CHECKED),
            ([grade(49.9, age=85)], NOT_CHECKED),
            ([grade(25, age=3, curing="steamed")], PASSED),
            ([grade(24.9, age=3, curing="steamed")], NOT_CHECKED),
            ([grade(49.9, origin="moulded")], NOT_CHECKED),
            ([grade(60, age=28, size_mm=80)], NOT_CHECKED),
            ([grade(30, age=28), grade(50)], PASSED),
            ([grade(30, age=28, depth_m=2.5), grade(50, depth_m=2)], PASSED),
            ([grade(30, age=28, depth_m=2.5), grade(50, depth_m=1.99)], NOT_CHECKED),
        ],
    )
    def test_a_weak_specimen_stands_until_a_final_core_from_its_place(self, specimens, expected):
        assert outcome(RULE, ROCKY, pile(200), *mixed(), *specimens) == expected
        assert outcome(RULE, ROCKY, pile(300), *mixed(), *specimens) == DEVIATION

    @pytest.mark.parametrize(
        ("litres", "cores", "expected"),
        [
            ((95, 95, 95), [], PASSED),
            ((95, 94, 95), [], NOT_CHECKED),
            ((105, 90, 105), [], PASSED),
            ((105, 89, 106), [], NOT_CHECKED),
            ((105, 89, 106), [grade(50, depth_m=0.5)], NOT_CHECKED),
            ((105, 89, 106), [grade(50, depth_m=1.5)], PASSED),
        ],
    )
    def test_so_does_short_grout(self, litres, cores, expected):
        assert outcome(RULE, ROCKY, pile(200, grout_m3=0.3), *metres(*litres), pile_done(), *cores) == expected

    @pytest.mark.parametrize(
        ("sampled", "specimen", "expected"),
        [
            ({}, grade(50, of="P-2"), PASSED),
            ({}, grade(49.9, of="P-2"), NOT_CHECKED),
            ({}, grade(16, of="P-2", size_mm=80), NOT_CHECKED),
            ({}, grade(24.9, of="P-2", age=3, curing="steamed"), NOT_CHECKED),
            ({}, grade(20, of="P-2", age=28), PASSED),
            ({}, grade(20, of="P-2", origin="moulded"), PASSED),
            ({"grade": 75}, grade(74, of="P-2"), NOT_CHECKED),
            ({"section": "2"}, grade(20, of="P-2"), PASSED),
        ],
    )
    def test_a_failed_sample_speaks_for_the_uncored_piles_of_its_section(self, sampled, specimen, expected):
        site = pile(None, code="P-2", **{"section": "1"} | sampled), ROCKY, *mixed(), specimen
        assert outcome(RULE, pile(200, section="1"), *site) == expected
        assert outcome(RULE, pile(300, section="1"), *site) == DEVIATION
        assert outcome(RULE, pile(200, section="1"), *site, grade(50)) == PASSED

    @pytest.mark.parametrize(("own", "sampled"), [(None, "1"), ("1", None)])
    def test_a_pile_with_no_section_may_be_in_any(self, own, sampled):
        piles = pile(200, section=own), pile(None, code="P-2", section=sampled)
        lack = missing(RULE, *piles, ROCKY, *mixed(), grade(20, of="P-2"))
        assert lack == "A core from this pile, or the piles' sections in the design: the cores of P-2 failed"

    @pytest.mark.parametrize(("day", "lifted", "stronger"), [(88, PASSED, PASSED), (87.9, NOT_CHECKED, DEVIATION)])
    def test_a_core_that_cannot_be_as_old_as_stated_lifts_nothing(self, day, lifted, stronger):
        made = ROCKY, *mixed(), grade(75, h=day * 24)
        assert outcome(RULE, pile(200), *made, pile(code="P-2"), grade(20, of="P-2")) == lifted
        assert outcome(RULE, pile(200), *made, grade(30, age=28, label="2")) == lifted
        assert outcome(RULE, pile(300), *made) == stronger

    @pytest.mark.parametrize(
        ("stretches", "expected"),
        [
            (metres(0, 0, 0), NOT_CHECKED),
            (metres(100, 0, 100), NOT_CHECKED),
            ([*metres(100, 0, 100), grade(50, depth_m=1.5)], PASSED),
            ([*metres(0, 0, 0), mixing(3, 0, grout_l=300)], PASSED),
            (metres(None, None, 300), PASSED),
            ([mixing(2, 3)], NOT_CHECKED),
            ([mixing(0.5, 3)], PASSED),
            ([mixing(0, 1), mixing(1.06, 3)], NOT_CHECKED),
            ([mixing(0, 1), mixing(1.05, 3)], PASSED),
        ],
    )
    def test_a_length_with_no_grout_or_no_mixing_needs_no_design_volume_to_show(self, stretches, expected):
        assert outcome(RULE, ROCKY, pile(200), *stretches, pile_done()) == expected

    def test_it_names_the_piles_that_failed(self):
        lack = missing(RULE, pile(200), pile(code="P-2"), ROCKY, *mixed(), grade(20, of="P-2"))
        assert lack == "A core from this pile: in its section, the cores of P-2 failed"

    def test_a_core_reaches_other_piles_only_once_one_has_failed(self):
        piles = pile(200, section="1"), pile(code="P-2", section="1"), pile(code="P-3", section="2")
        cores = [grade(kgf_cm2, of="P-2", label=str(kgf_cm2)) for kgf_cm2 in (60, 55, 40, 30)]
        file = read_site_file(site_file(ROCKY, *piles, *mixed(), *cores))
        store = MemoryStore(index_keys, file.elements)
        judge, reached = Judge(store, file.site.limits, after(3000)), []
        for entry in file.entries:
            store.add([entry])
            affected = judge.affected_by_entries([entry])
            verdicts = {verdict.element: verdict for verdict in judge.verdicts(affected)}
            reached.append({code: RULE in verdict.passed for code, verdict in verdicts.items() if code})
        # A failed core may fail a load test too, which speaks for like piles in any section.
        alone, alike = {"P-2": False}, dict.fromkeys(("P-1", "P-2", "P-3"), False)
        assert reached == [{"P-1": False}, {"P-1": True}, alone, alone, alike, alike]


@pytest.mark.parametrize(
    ("records", "lack"),
    [
        ([GROUND, mixing()], "Pile done"),
        ([GROUND, pile_done()], "Mixing stretch"),
        (mixed(), "Soil profile"),
        ([profile(), *mixed()], "Soil profile BH-1: For piles: building and soaking"),
        ([pile_profile(soft_loam(3.99)), *mixed()], "Profile BH-1: layers down to 4 m"),
        ([pile_profile(soft_loam(1), soft_loam(**TABLED)), *mixed()], "Profile BH-1, layer 2: Resistance under a toe"),
        ([pile_profile(soft_loam(1, **TABLED), soft_loam()), *mixed()], "Profile BH-1, layer 1: Resistance on a shaft"),
    ],
)
def test_what_is_lacking_is_named(records, lack):
    assert missing(RULE, pile(), *records) == lack
