import pytest

from tests.calc.rules.lab.records import POURED, cube, pile, pile_done
from tests.calc.rules.load_tests.records import (
    DAY,
    ZERO,
    finish,
    in_clay,
    logged,
    on_pile,
    on_pit,
    reading,
    rigging,
    step,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    facts,
    finding,
    missing,
    outcome,
    report,
)

AT_LEAST = pytest.mark.parametrize(
    ("rule", "test", "field", "least", "nudge"),
    [
        ("test.concrete", on_pit(), "concrete_percent", 70, 0.1),
        ("test.soaking", on_pit(collapsible=True), "soaked_depth_m", 2.4, 0.01),
        ("test.soaking", on_pit(collapsible=True, enlarged=True), "soaked_depth_m", 4, 0.01),
        ("test.soaking", on_pile(collapsible=True), "saturation", 0.8, 0.01),
        ("test.supports", in_clay(top_width_m=1.1), "support_gap_m", 1.65, 0.01),
        ("test.supports", on_pit(of="K-1"), "support_gap_m", 1.5, 0.01),
        ("test.pile_age", on_pile(), "pile_age_days", 28, 1),
    ],
)


@AT_LEAST
def test_on_the_limit_and_either_side(rule, test, field, least, nudge):
    outcomes = [outcome(rule, test, rigging(**{field: value})) for value in (least - nudge, least, least + nudge)]
    assert outcomes == [DEVIATION, PASSED, PASSED]
    assert outcome(rule, test) == outcome(rule, test, rigging()) == NOT_CHECKED


@AT_LEAST
def test_what_stood_when_loading_began_decides(rule, test, field, least, nudge):
    short, right, loaded = rigging(**{field: least - nudge}), rigging(**{field: least}), step(100, 1)
    assert outcome(rule, test, short, right, rigging(), loaded) == PASSED
    assert outcome(rule, test, short, loaded, right) == DEVIATION
    assert outcome(rule, test, loaded, right) == NOT_CHECKED
    assert outcome(rule, test, loaded, short, right) == DEVIATION
    assert outcome(rule, test, right, loaded, short) == PASSED
    assert outcome(rule, test, right, loaded, short, step(200, 2)) == DEVIATION


@pytest.mark.parametrize(
    ("test", "expected"), [(on_pit(), NOT_CHECKED), (on_pit(collapsible=False), NOT_APPLIED), (in_clay(), NOT_APPLIED)]
)
def test_only_collapsible_soil_is_soaked(test, expected):
    assert outcome("test.soaking", test, rigging(soaked_depth_m=0)) == expected


def test_the_supports_need_a_top_width():
    assert missing("test.supports", on_pit(), rigging(support_gap_m=9)) == "Design: Top width"


@pytest.mark.parametrize(
    ("strength", "day", "expected"), [(14, 7, PASSED), (13.9, 7, DEVIATION), (14, 6, NOT_CHECKED), (14.1, 9, PASSED)]
)
def test_the_concrete_by_the_cubes_of_the_pit(strength, day, expected):
    records = *POURED, cube(strength, 7), on_pit(of="K-1"), reading(day * DAY, 100, 0)
    assert outcome("test.concrete", *records) == expected


def test_a_late_preparation_does_not_outweigh_the_cubes():
    records = *POURED, cube(13, 7), on_pit(of="K-1"), reading(7 * DAY, 100, 0), rigging(8 * DAY, concrete_percent=90)
    assert finding("test.concrete", *records).measured == 65


def test_a_later_place_does_not_move_a_pile_that_was_tested():
    far, near = rigging(building_distance_m=9), rigging(building_distance_m=4)
    assert outcome("test.pile_place", on_pile(), far, near, step(100, 1)) == PASSED
    assert outcome("test.pile_place", on_pile(), far, step(100, 1), near) == DEVIATION


class TestAgeByThePilesJournal:
    RULE = "test.pile_age"
    MADE = pile(), pile_done(), on_pile(of="P-1")

    @pytest.mark.parametrize(("minutes", "expected"), [(-1, DEVIATION), (0, PASSED), (1, PASSED)])
    def test_at_the_first_load(self, minutes, expected):
        readings = ZERO, reading(28 * DAY + minutes, 100, 1), reading(29 * DAY, 100, 1)
        assert outcome(self.RULE, *self.MADE, rigging(pile_age_days=40), *readings) == expected

    def test_a_second_finish_makes_no_pile_younger(self):
        again = logged("pile_done", 20 * DAY, of="P-1")
        assert outcome(self.RULE, *self.MADE, again, reading(28 * DAY, 100, 1)) == PASSED

    def test_the_last_stretch_stands_in_for_a_finish(self):
        mixed = logged("mixing", of="P-1", from_m=0, to_m=3, minutes=4, rpm=100)
        records = pile(), mixed, on_pile(of="P-1"), rigging(pile_age_days=40), reading(20 * DAY, 100, 1)
        assert finding(self.RULE, *records).measured == 20

    def test_a_crew_that_waited_may_start(self):
        assert facts(finding(self.RULE, *self.MADE, reading(20 * DAY, 0, 0))) == (20, 28, "days", [0, 1])
        assert outcome(self.RULE, *self.MADE, reading(20 * DAY, 0, 0), reading(28 * DAY, 0, 0)) == PASSED


@pytest.mark.parametrize(
    ("distance", "collapsible", "expected"),
    [
        (4.9, True, PASSED),
        (5, None, PASSED),
        (5.1, False, DEVIATION),
        (0, False, PASSED),
        (0, True, DEVIATION),
        (0, None, NOT_CHECKED),
    ],
)
def test_a_pile_is_near_the_building_and_not_soaked_within_it(distance, collapsible, expected):
    assert (
        outcome("test.pile_place", on_pile(collapsible=collapsible), rigging(building_distance_m=distance)) == expected
    )


class TestProgramme:
    @pytest.mark.parametrize(
        ("others", "expected"),
        [
            ([], DEVIATION),
            ([on_pit(code="T-2", place="north")], DEVIATION),
            ([on_pile(code="T-2")], DEVIATION),
            ([in_clay(code="T-2", place="south")], PASSED),
            ([on_pit(code="T-2"), on_pit(code="T-3")], PASSED),
        ],
    )
    def test_two_places_on_variable_ground(self, others, expected):
        tests = on_pit(variable_ground=True, place="north"), *others
        entries = [entry for test in tests for entry in (step(100, 1, of=test["code"]), finish(of=test["code"]))]
        assert outcome("test.places", *tests, *entries) == expected

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([], NOT_CHECKED),
            ([step(100, 25)], DEVIATION),
            ([step(100, 25), finish(of="T-2")], DEVIATION),
            ([step(100, 25), step(100, 1, of="T-2")], DEVIATION),
            ([step(100, 25), step(100, 25, of="T-2")], PASSED),
        ],
    )
    def test_a_planned_test_is_no_test(self, entries, expected):
        assert outcome("test.places", on_pit(variable_ground=True), on_pit(code="T-2"), *entries) == expected

    def test_two_tests_of_one_foundation_are_one_place(self):
        (found,) = report(on_pit(variable_ground=True, of="K-1"), on_pit(code="T-2", of="K-1")).whole_site.findings
        assert (found.rule, found.element, found.measured, found.limit) == ("test.places", None, 1, 2)

    def test_uniform_ground_needs_no_second_place(self):
        assert outcome("test.places", on_pit()) == NOT_APPLIED

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            ([], WARNING),
            ([on_pile(), step(100, 1)], WARNING),
            ([on_pile(), finish()], WARNING),
            ([on_pile()], WARNING),
            ([on_pile(), step(100, 30)], PASSED),
            ([on_pit(), step(100, 1), finish()], WARNING),
            ([on_pile(), step(100, 1), finish()], PASSED),
        ],
    )
    def test_a_pile_is_tested_on_every_site(self, records, expected):
        assert outcome("test.piles_tested", pile(), pile_done(), *records) == expected

    @pytest.mark.parametrize("records", [[pile()], [pile(reinforcing=True), pile_done()]])
    def test_not_before_a_foundation_pile_is_made(self, records):
        assert outcome("test.piles_tested", *records) == NOT_APPLIED
