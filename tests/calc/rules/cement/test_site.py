"""The design, the materials, the season and the share of the work that is cored."""

import pytest

from tests.calc.rules.cement.records import (
    TRIAL,
    core,
    each_edge,
    finished_piles,
    grading,
    ground,
    materials,
    mixing,
    pile,
    pile_done,
    pile_setup,
    run,
    site_soil,
    slabs,
    strip,
    strip_done,
    strip_setup,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    SECOND,
    WARNING,
    finding,
    outcome,
)


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (pile(diameter_m=0.8, length_m=10), PASSED),
        (pile(diameter_m=0.81), WARNING),
        (pile(length_m=10.1), WARNING),
        (pile(length_m=15, reinforcing=True), PASSED),
        (pile(diameter_m=0.81, reinforcing=True), WARNING),
        (strip(depth_m=2, length_m=100), PASSED),
        (strip(depth_m=2.01), WARNING),
        (slabs(), NOT_APPLIED),
    ],
)
def test_scope(design, expected):
    assert outcome("cement.scope", design) == expected


class TestGrades:
    @pytest.mark.parametrize(
        ("building_class", "wetness", "grade", "frost"),
        [
            (3, "dry", 50, 25),
            (3, "moist", 75, 25),
            (3, "saturated", 75, 35),
            (2, "dry", 75, 35),
            (2, "moist", 100, 35),
            (2, "saturated", 100, 50),
        ],
    )
    def test_by_class_and_wetness(self, building_class, wetness, grade, frost):
        for name, least, grades in [("grade", grade, (35, 50, 75, 100)), ("frost_grade", frost, (25, 35, 50))]:
            for given in grades:
                design = pile(building_class=building_class, wetness=wetness, **{name: given})
                assert outcome(f"cement.{name}", design) == (PASSED if given >= least else DEVIATION)

    @pytest.mark.parametrize(
        ("rule", "design", "expected"),
        [
            ("grade", pile(grade=35), DEVIATION),
            ("grade", pile(grade=35, reinforcing=True), NOT_APPLIED),
            ("grade", pile(grade=50), NOT_CHECKED),
            ("grade", pile(grade=50, wetness="moist"), DEVIATION),
            ("grade", strip(grade=75, building_class=3), PASSED),
            ("grade", strip(grade=75, building_class=2), NOT_CHECKED),
            ("grade", slabs(grade=150), PASSED),
            ("frost_grade", pile(building_class=3, wetness="dry"), NOT_CHECKED),
            ("frost_grade", pile(frost_grade=35), NOT_CHECKED),
            ("frost_grade", pile(frost_grade=35, wetness="moist"), PASSED),
            ("frost_grade", pile(frost_grade=50), PASSED),
        ],
    )
    def test_with_the_conditions_unknown(self, rule, design, expected):
        assert outcome(f"cement.{rule}", design) == expected

    @pytest.mark.parametrize(("rule", "floor"), [("cement.grade", 100), ("cement.frost_grade", 50)])
    def test_a_sites_floor_holds_in_any_ground(self, rule, floor):
        found = finding(
            rule, pile(grade=75, frost_grade=35, building_class=3, wetness="saturated"), limits={rule: floor}
        )
        assert (found.limit, found.reason) == (floor, REASON)


class TestMaterials:
    @pytest.mark.parametrize(
        ("name", "value", "within"),
        each_edge(
            0.001,
            clay_percent=(5, 30),
            silt_percent=(15, 90),
            plasticity_index=(0.02, 0.15),
            ph=(6, None),
            salts_percent=(None, 3),
        ),
    )
    def test_soil(self, name, value, within):
        assert outcome("cement.soil", ground(), site_soil(**{name: value})) == (PASSED if within else DEVIATION)

    @pytest.mark.parametrize(("salts", "expected"), [(2, PASSED), (2.01, DEVIATION)])
    def test_sulphates(self, salts, expected):
        tests = site_soil(salts_percent=salts, sulphate=True), site_soil(salts_percent=None)
        assert outcome("cement.soil", ground(), *tests) == expected

    def test_limed_soil_is_judged_by_its_new_test(self):
        assert outcome("cement.soil", ground(), site_soil(ph=5), site_soil(ph=7)) == PASSED

    @pytest.mark.parametrize(
        ("rule", "bad", "good"),
        [
            ("cement.soil", site_soil(ph=5), site_soil()),
            ("cement.organics", site_soil(organics_percent=7), site_soil(organics_percent=2)),
            ("cement.formation", grading(0, 0.2), grading(0, 0)),
        ],
    )
    def test_a_new_test_does_not_clear_what_was_mixed_before_it(self, rule, bad, good):
        site = ground(section="1", formation_level_m=0), pile(section="1"), strip(section="1"), pile("P-2")
        for work in mixing(), pile_done(), run():
            assert outcome(rule, *site, bad, work, good) == outcome(rule, *site, work, bad, good) == DEVIATION
            assert outcome(rule, *site, bad, good, work) == PASSED
        assert outcome(rule, *site, bad, mixing(of="P-2"), good) == PASSED

    @pytest.mark.parametrize(("organics", "expected"), [(6, PASSED), (6.01, DEVIATION), (None, NOT_CHECKED)])
    def test_organics(self, organics, expected):
        assert outcome("cement.organics", ground(), site_soil(organics_percent=organics)) == expected

    @pytest.mark.parametrize(
        ("rule", "name", "past"),
        [
            ("binder", "cement_grade", 399),
            ("water", "water_ph", 5.99),
            ("grout", "lumps_mm", 2.01),
            ("grout", "stable_h", 1.99),
        ],
    )
    def test_what_was_used_is_not_cleared_by_a_better_batch(self, rule, name, past):
        on_the_limits = materials(cement_grade=400, water_ph=6, lumps_mm=2, stable_h=2)
        assert outcome(f"cement.{rule}", ground(), on_the_limits) == PASSED
        assert outcome(f"cement.{rule}", ground(), on_the_limits | {name: past}, on_the_limits) == DEVIATION
        assert outcome(f"cement.{rule}", ground(), on_the_limits | {name: None}) == NOT_CHECKED

    @pytest.mark.parametrize(
        ("design", "lowest", "highest", "expected"),
        [
            (1.2, 1.15, 1.25, PASSED),
            (1.2, 1.149, 1.2, DEVIATION),
            (1.2, 1.2, 1.251, DEVIATION),
            (None, 0, 0, NOT_CHECKED),
        ],
    )
    def test_formation(self, design, lowest, highest, expected):
        records = ground(formation_level_m=design), grading(0, 2), grading(lowest, highest)
        assert outcome("cement.formation", *records) == expected


@pytest.mark.parametrize(("work", "setup", "travel"), [(pile, pile_setup, mixing), (strip, strip_setup, run)])
@pytest.mark.parametrize(
    ("seen", "expected"),
    [
        ([None], NOT_CHECKED),
        ([False, "mixed"], PASSED),
        ([True, None], DEVIATION),
        ([True, False, "mixed"], PASSED),
        ([True, "mixed", False], DEVIATION),
        ([False, "mixed", True], PASSED),
        ([False, "mixed", True, "mixed", False], DEVIATION),
        (["mixed", False], NOT_CHECKED),
        (["mixed", True, False], DEVIATION),
    ],
)
def test_frozen_ground(work, setup, travel, seen, expected):
    records = [travel(n, n + 1) if step == "mixed" else setup(ground_frozen=step) for n, step in enumerate(seen)]
    assert outcome("cement.frozen_ground", work(), *records) == expected


class TestBeforeFrost:
    RULE = "cement.before_frost"

    @pytest.mark.parametrize(("work", "finish"), [(pile, pile_done), (strip, strip_done)])
    @pytest.mark.parametrize(("h", "expected"), [(15 - SECOND, PASSED), (15, DEVIATION)])
    def test_thirty_days_end_at_the_sites_midnight(self, work, finish, h, expected):
        assert outcome(self.RULE, work(), ground(frost_from="2026-07-01"), finish(h=h)) == expected

    @pytest.mark.parametrize(
        ("frost", "expected"), [(None, NOT_CHECKED), ("2026-02-01", DEVIATION), ("2026-01-31", NOT_CHECKED)]
    )
    def test_a_date_covers_120_days_after_it(self, frost, expected):
        assert outcome(self.RULE, pile(), ground(frost_from=frost), pile_done()) == expected

    def test_a_site_may_have_a_longer_winter(self):
        records = pile(), ground(frost_from="2026-01-01"), pile_done()
        assert finding(self.RULE, *records, limits={"cement.before_frost.winter": 200}).reason == REASON

    @pytest.mark.parametrize(("section", "expected"), [("1", DEVIATION), ("2", PASSED), (None, PASSED)])
    def test_a_sections_date_is_its_own(self, section, expected):
        grounds = ground(frost_from="2026-11-01"), ground("G-2", section="1", frost_from="2026-06-20")
        assert outcome(self.RULE, pile(section=section), *grounds, pile_done()) == expected


class TestSampling:
    @pytest.mark.parametrize(("finished", "needed"), [(1, 1), (3, 3), (5, 4), (100, 4), (101, 8)])
    def test_four_piles_per_hundred_begun(self, finished, needed):
        assert outcome("core.sampling", *finished_piles(finished, needed)) == PASSED
        found = finding("core.sampling", *finished_piles(finished, needed - 1))
        assert (found.severity, found.element, found.measured, found.limit) == (WARNING, None, needed - 1, needed)
        assert found.message.en.endswith("Core 1 more.")

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            ([core("P-2", origin="moulded")], WARNING),
            ([core(), core()], WARNING),
            ([pile("P-3"), core("P-3")], WARNING),
            ([core("P-2", age_days=90, strength_mpa=9) | {"kind": "specimen"}], PASSED),
        ],
    )
    def test_only_cores_of_finished_piles_count(self, records, expected):
        assert outcome("core.sampling", *finished_piles(2, 1), *records) == expected

    def test_nothing_is_asked_of_unfinished_work_or_a_trial_strip(self):
        for rule in ("core.sampling", "strip.sampling"):
            assert outcome(rule, pile(), mixing(), strip(), run(), *TRIAL) == NOT_APPLIED

    @pytest.mark.parametrize(
        ("length", "places", "expected"),
        [
            (50, [], WARNING),
            (50, [None], PASSED),
            (50.1, [None, None], WARNING),
            (60, [10, 40], PASSED),
            (100, [0, 50], PASSED),
            (100, [50, 100], PASSED),
            (100, [50, 50], WARNING),
            (100, [1, 2], WARNING),
            (100, [60, 120], WARNING),
        ],
    )
    def test_a_strip_is_cored_every_50_m(self, length, places, expected):
        cores = [core("L-1", chainage_m=place) for place in places]
        assert outcome("strip.sampling", strip(length_m=length), strip_done(), *cores) == expected

    @pytest.mark.parametrize(("length", "expected"), [(25, PASSED), (30, WARNING)])
    def test_short_strips_add_up(self, length, expected):
        strips = strip(length_m=25), strip("L-2", length_m=length), strip_done(), strip_done(of="L-2")
        assert outcome("strip.sampling", *strips, core("L-1", chainage_m=1), core("L-1", chainage_m=20)) == expected
