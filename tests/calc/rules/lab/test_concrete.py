import pytest

from tests.calc.rules.lab.records import DAY, POURED, built_on, cube, taken
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    SECOND,
    WARNING,
    after,
    concreting,
    facts,
    finding,
    missing,
    outcome,
    precast,
    unchecked,
)


class TestStrength:
    RULE = "concrete.strength"

    @pytest.mark.parametrize(
        ("cubes", "expected"),
        [
            ([cube(20.1)], PASSED),
            ([cube(19.9), cube(19.8), cube(20.3)], PASSED),
            ([cube(19.9), cube(19.8), cube(20.2)], DEVIATION),
            ([cube(load_kn=450)], PASSED),
            ([cube(load_kn=449)], DEVIATION),
            ([cube(19, 27)], NOT_CHECKED),
            ([cube(20, 7)], PASSED),
            ([cube(14, 7), cube(20)], PASSED),
            ([cube(19), cube(25, 56)], DEVIATION),
            ([cube(19), cube(25, curing="steamed")], DEVIATION),
            ([cube(21, size_mm=100, size_factor=0.95)], DEVIATION),
            ([cube(21), cube(10, size_mm=100)], NOT_CHECKED),
            ([cube(150)], NOT_CHECKED),
            ([taken("K-1")], NOT_CHECKED),
            ([], NOT_CHECKED),
            ([cube(21, label="2"), cube(18.5), cube(21, label="2")], DEVIATION),
            ([cube(6.66, size_mm=100)], DEVIATION),
            ([cube(6.67, size_mm=100)], NOT_CHECKED),
            ([cube(21), cube(6.3, size_mm=100)], DEVIATION),
            # 0.85 · 20 · lg 7 / lg 28 = 9.928, and at 27 days 16.814
            ([cube(9.93, 7)], NOT_CHECKED),
            ([cube(9.92, 7)], WARNING),
            ([cube(16.82, 27)], NOT_CHECKED),
            ([cube(16.81, 27)], WARNING),
            ([cube(1, 1)], NOT_CHECKED),
            ([cube(9, 7), cube(16, 14)], NOT_CHECKED),
            ([cube(9, 7), cube(20)], PASSED),
        ],
    )
    def test_the_mean_of_a_series_against_20_mpa(self, cubes, expected):
        assert outcome(self.RULE, *POURED, *cubes) == expected

    def test_the_facts(self):
        assert facts(finding(self.RULE, *POURED, cube(14, 7), cube(17), cube(19))) == (18, 20, "mpa", [2, 3])

    @pytest.mark.parametrize(("kgf", "expected"), [(150, PASSED), (149.9, DEVIATION)])
    def test_with_no_design_strength_the_grade_poured_serves(self, kgf, expected):
        assert outcome(self.RULE, concreting(grade=150), cube(strength_kgf_cm2=kgf)) == expected

    @pytest.mark.parametrize(("kgf", "expected"), [(200, PASSED), (199.9, DEVIATION)])
    def test_or_the_class_poured(self, kgf, expected):
        assert outcome(self.RULE, concreting(concrete_class=15), concreting(), cube(strength_kgf_cm2=kgf)) == expected

    def test_every_concreted_pit_needs_cubes(self):
        assert missing(self.RULE, concreting()) == "Control cubes"
        assert outcome(self.RULE) == outcome(self.RULE, precast()) == NOT_APPLIED

    def test_a_site_may_expect_more_of_early_cubes(self):
        found = finding(self.RULE, *POURED, cube(11, 7), limits={"concrete.strength.early": 100})
        assert (found.severity, found.limit, found.reason) == (WARNING, 11.7, REASON)  # 20 · lg 7 / lg 28

    def test_with_neither(self):
        assert missing(self.RULE, concreting(), cube(30)) == "Design: Design strength of the concrete"


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ({}, PASSED),
        ({"size_mm": 100}, WARNING),
        ({"shape": "cylinder"}, WARNING),
        ({"size_mm": 100, "size_factor": 0.95}, PASSED),
    ],
)
def test_only_a_150_mm_cube_needs_no_factor(size, expected):
    assert outcome("concrete.size_factor", *POURED, cube(21, **size)) == expected


@pytest.mark.parametrize(("mpa", "expected"), [(79.9, PASSED), (80, PASSED), (80.1, WARNING)])
def test_four_times_the_design_strength_is_believable(mpa, expected):
    assert outcome("concrete.unit", *POURED, cube(mpa)) == expected


class TestDue:
    RULE = "concrete.due"

    @pytest.mark.parametrize(("age", "day"), [(None, 28), (7, 7)])
    def test_at_its_age_and_then_three_days(self, age, day):
        records, late = (*POURED, taken("K-1", test_age_days=age)), (day + 3) * DAY
        assert unchecked(self.RULE, *records).due_at == after(day * DAY)
        assert [outcome(self.RULE, *records, as_of=now) for now in (late, late + SECOND)] == [NOT_CHECKED, WARNING]
        assert outcome(self.RULE, *records, cube(20, day), as_of=late + DAY) == PASSED

    def test_by_the_sites_own_grace(self):
        found = finding(self.RULE, *POURED, taken("K-1"), as_of=30 * DAY, limits={self.RULE: 1})
        assert (found.limit, found.reason) == (1, REASON)


class TestLoading:
    RULE = "concrete.loading"

    @pytest.mark.parametrize(
        ("cubes", "expected"),
        [
            ([cube(14.1, 7)], PASSED),
            ([cube(14, 7)], PASSED),
            ([cube(13.9, 7)], DEVIATION),
            ([cube(8, 3), cube(14, 7)], PASSED),
            ([cube(14, 3), cube(12, 7)], DEVIATION),
            ([cube(12, 7), cube(22, 28)], DEVIATION),
            ([cube(14, 7, h=20 * DAY)], PASSED),
            ([cube(22, 28)], NOT_CHECKED),
            ([cube(16, 1, curing="steamed")], NOT_CHECKED),
            ([], NOT_CHECKED),
        ],
    )
    def test_seventy_percent_by_the_tenth_day(self, cubes, expected):
        assert outcome(self.RULE, *POURED, *cubes, built_on(10)) == expected

    @pytest.mark.parametrize(("hours", "expected"), [(-9, PASSED), (-9 - SECOND, WARNING)])
    def test_cubes_count_from_the_midnight_before_their_test(self, hours, expected):
        assert outcome(self.RULE, *POURED, cube(14, 7), built_on(7 + hours / DAY)) == expected

    def test_the_facts(self):
        assert facts(finding(self.RULE, *POURED, cube(12, 7), built_on(8))) == (60, 70, "percent", [1, 2])

    @pytest.mark.parametrize(("day", "expected"), [(-1, WARNING), (7 - SECOND, WARNING), (7, NOT_CHECKED)])
    def test_with_no_cubes_young_concrete_is_a_warning(self, day, expected):
        assert outcome(self.RULE, concreting(), built_on(day)) == expected

    def test_by_the_sites_own_age(self):
        found = finding(self.RULE, *POURED, built_on(8), limits={"concrete.loading.age": 10})
        assert (found.measured, found.limit, found.reason) == (8, 10, REASON)

    def test_a_pour_that_is_logged_again_makes_no_concrete_younger(self):
        again = *POURED, concreting(h=5 * DAY)
        assert outcome(self.RULE, *again, built_on(8)) == NOT_CHECKED
        assert outcome(self.RULE, *again, cube(12, 7, h=20 * DAY), built_on(8)) == DEVIATION
        assert outcome("concrete.age", *again, cube(20)) == PASSED
        assert unchecked("concrete.due", *again, taken("K-1", day=6)).due_at == after(28 * DAY)

    @pytest.mark.parametrize("records", [POURED, [precast(), built_on(1)]])
    def test_it_is_for_cast_concrete_that_is_built_on(self, records):
        assert outcome(self.RULE, *records) == NOT_APPLIED
