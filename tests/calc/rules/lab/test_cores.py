import pytest

from tests.calc.rules.cement.records import decided
from tests.calc.rules.lab.records import DAY, core, pile, pile_done, taken
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    SECOND,
    WARNING,
    after,
    facts,
    finding,
    missing,
    outcome,
    problems,
    site_file,
    unchecked,
)

STRIP = {"type": "strip", "code": "P-1", "grade": 50, "length_m": 20, "depth_m": 1.5}
SLABS = {"type": "slab_batch", "code": "P-1", "grade": 150}
TABLED = [("cylinder", 50, 0.7), ("cube", 70, 0.75), ("cube", 100, 0.8), ("cube", 150, 1)]


class TestSizeFactor:
    RULE = "core.size_factor"

    @pytest.mark.parametrize(("shape", "size", "factor"), TABLED)
    def test_by_the_table(self, shape, size, factor):
        records = pile(), core(4, shape=shape, size_mm=size, height_mm=size)
        assert outcome(self.RULE, *records) == PASSED
        assert finding("core.strength", *records).measured == 4 * factor

    @pytest.mark.parametrize(("shape", "size", "_"), TABLED)
    def test_by_the_site(self, shape, size, _):
        specimen, limits = core(8, shape=shape, size_mm=size), {f"core.size_factor.{shape}_{size}": 0.5}
        found = finding("core.strength", pile(), specimen, limits=limits)
        assert (found.measured, found.reason) == (4, REASON)

    @pytest.mark.parametrize(
        "size", [{"size_mm": 70.7}, {"shape": "cylinder"}, {"shape": "cylinder", "size_mm": 50, "height_mm": 100}]
    )
    @pytest.mark.parametrize("mpa", [1.635, 9])
    def test_it_is_never_guessed(self, size, mpa):
        records = pile(), core(5), core(mpa, **size)
        assert (outcome(self.RULE, *records), outcome("core.strength", *records)) == (WARNING, NOT_CHECKED)

    @pytest.mark.parametrize(
        ("rule", "fields", "saved", "severity"),
        [
            ("core.strength", {}, 1.635, DEVIATION),  # 4.9033 / 3
            ("core.strength", {"age": 28}, 1.09, WARNING),  # 4.9033 / 1.5 / 3
            ("core.steamed", {"age": 3, "curing": "steamed"}, 0.818, DEVIATION),  # 4.9033 / 2 / 3
        ],
    )
    def test_without_one_it_fails_if_the_largest_would_not_save_it(self, rule, fields, saved, severity):
        assert outcome(rule, pile(), core(saved, size_mm=80, **fields)) == NOT_CHECKED
        found = finding(rule, pile(), core(round(saved - 0.001, 3), size_mm=80, **fields))
        assert found.severity == severity
        assert "even with the largest size factor" in found.message.en

    @pytest.mark.parametrize("size", [80, 100])
    def test_the_labs_own_comes_first(self, size):
        assert finding("core.strength", pile(), core(5, size_mm=size, size_factor=0.9)).measured == 4.5


class TestStrength:
    RULE = "core.strength"

    @pytest.mark.parametrize(
        ("specimen", "expected"),
        [
            (core(4.904), PASSED),
            (core(4.903325), PASSED),
            (core(4.903), DEVIATION),
            (core(0), DEVIATION),
            (core(strength_kgf_cm2=50), PASSED),
            (core(strength_kgf_cm2=49.9), DEVIATION),
            (core(strength_kgf_cm2=62.5, size_mm=100), PASSED),
            # 4.903325 MPa × 22 500 mm² is 110.32 kN; over 0.7, on a circle of 1963.5 mm², it is 13.754 kN.
            (core(load_kn=110.33), PASSED),
            (core(load_kn=110.32), DEVIATION),
            (core(load_kn=13.76, shape="cylinder", size_mm=50), PASSED),
            (core(load_kn=13.75, shape="cylinder", size_mm=50), DEVIATION),
            # 4.903325 / 1.5 = 3.2689
            (core(3.27, 28), NOT_CHECKED),
            (core(3.26, 28), WARNING),
            (core(3.27, 7), NOT_CHECKED),
            (core(4.9, 29), WARNING),
            (core(4.9, 89), WARNING),
            (core(5, 89), NOT_CHECKED),
            (core(4.9, 91), DEVIATION),
            (core(9, curing="steamed"), NOT_CHECKED),
            (taken(), NOT_CHECKED),
        ],
    )
    def test_against_m50(self, specimen, expected):
        assert outcome(self.RULE, pile(), specimen) == expected

    @pytest.mark.parametrize("element", [pile(grade=35), pile(grade=75), pile(grade=100), STRIP, SLABS])
    def test_every_grade_is_in_kgf_cm2(self, element):
        outcomes = [outcome(self.RULE, element, core(strength_kgf_cm2=element["grade"] - less)) for less in (0, 0.1)]
        assert outcomes == [PASSED, DEVIATION]

    def test_each_specimen_counts_and_a_final_one_leads(self):
        found = finding(self.RULE, pile(), core(1, 28), core(9), core(4.5, label="3"))
        assert (found.severity, found.measured, facts(found)[3]) == (DEVIATION, 4.5, [0, 2])
        assert found.message.en.startswith("Specimen 3 at 90 days: 4.5 MPa, but grade M50 needs 4.9 MPa.")
        assert found.message.en.endswith("Also: specimen 1 at 28 days, forecast: 1.5 MPa.")

    def test_a_converted_strength_is_named_as_such(self):
        found = finding(self.RULE, pile(), core(5.9, size_mm=100, label="2"))
        assert found.message.en.startswith("Specimen 2 at 90 days, as a 150 mm cube: 4.72 MPa,")

    def test_a_forecast_leaves_the_final_test_due(self):
        assert missing(self.RULE, pile(), core(4, 28)) == "The test at 90 days"
        assert outcome(self.RULE, pile(), core(4, 28), core(5)) == PASSED


@pytest.mark.parametrize(
    ("specimen", "expected"),
    [
        ({"strength_kgf_cm2": 25.1}, PASSED),
        ({"strength_kgf_cm2": 25}, PASSED),
        ({"strength_kgf_cm2": 24.9}, DEVIATION),
        ({"strength_kgf_cm2": 31, "size_mm": 100}, DEVIATION),
        ({"strength_kgf_cm2": 30, "size_mm": 80}, NOT_CHECKED),
        ({"strength_kgf_cm2": 1, "curing": "normal"}, NOT_APPLIED),
    ],
)
def test_a_steamed_specimen_reaches_half_the_grade(specimen, expected):
    assert outcome("core.steamed", pile(), core(age=3, **{"curing": "steamed"} | specimen)) == expected


class TestLoggedAgain:
    @pytest.mark.parametrize("again", [core(4), core(4, size_factor=1.3), core(6), core(4, origin="moulded")])
    def test_it_clears_no_weak_core(self, again):
        assert facts(finding("core.strength", pile(), core(4), again))[0] == 4

    def test_it_supplies_what_was_blank(self):
        records = pile(), core(5, size_mm=80), core(5, size_mm=80, size_factor=1, saturated=True), core(5, size_mm=80)
        assert {outcome(rule, *records) for rule in ("core.strength", "core.size_factor", "core.saturated")} == {PASSED}

    def test_a_blank_curing_is_as_it_was(self):
        assert outcome("core.strength", pile(), core(3, 3, curing="steamed"), core(3, 3)) == NOT_CHECKED

    def test_a_decision_stands_through_it_and_lapses_with_another_weak_core(self):
        records = decided("core.strength", pile(), core(4), h=91 * DAY)
        assert not finding("core.strength", *records, core(4, h=92 * DAY)).is_open
        assert finding("core.strength", *records, core(4.5, label="2", h=92 * DAY)).lapsed
        assert finding("core.strength", pile(grade=75), *records[1:]).lapsed


class TestAge:
    RULE = "core.age"
    MADE = pile(), pile_done()

    @pytest.mark.parametrize(
        ("h", "expected"),
        [(88 * DAY, (PASSED, PASSED)), (88 * DAY - SECOND, (WARNING, NOT_CHECKED)), (200 * DAY, (PASSED, PASSED))],
    )
    def test_a_core_is_no_older_than_its_pile(self, h, expected):
        records = *self.MADE, core(5, h=h)
        assert (outcome(self.RULE, *records), outcome("core.strength", *records)) == expected

    def test_one_that_cannot_be_so_old_still_fails_and_leaves_the_test_due(self):
        records = *self.MADE, core(4, h=28 * DAY)
        assert outcome("core.strength", *records) == DEVIATION
        assert unchecked("core.due", *records).due_at == after(90 * DAY)
        assert "90 days old, but 28 days had passed" in finding(self.RULE, *records).message.en

    @pytest.mark.parametrize(("day", "expected"), [(30, PASSED), (30.01, WARNING)])
    def test_it_is_not_tested_before_it_is_taken(self, day, expected):
        assert outcome(self.RULE, *self.MADE, taken(day=day), core(5, 28, h=40 * DAY)) == expected

    def test_it_needs_the_day_of_making(self):
        assert outcome(self.RULE, pile(), core(5)) == NOT_CHECKED


class TestUnit:
    RULE = "core.unit"

    @pytest.mark.parametrize(
        ("mpa", "expected"), [(19.6, (PASSED, PASSED)), (19.6133, (PASSED, PASSED)), (19.62, (WARNING, NOT_CHECKED))]
    )
    def test_four_times_the_grade(self, mpa, expected):
        assert (outcome(self.RULE, pile(), core(mpa)), outcome("core.strength", pile(), core(mpa))) == expected

    def test_kgf_cm2_is_suggested_only_for_a_value_given_in_mpa(self):
        assert "if it is in kgf/cm², it makes 3.92 MPa" in finding(self.RULE, pile(), core(40)).message.en
        for specimen in core(load_kn=9000), core(strength_kgf_cm2=400):
            assert "kgf" not in finding(self.RULE, pile(), specimen).message.en


@pytest.mark.parametrize(
    ("flags", "expected"),
    [([True, True], PASSED), ([True, None], NOT_CHECKED), ([None, False], WARNING), ([], NOT_APPLIED)],
)
def test_specimens_are_tested_saturated(flags, expected):
    assert outcome("core.saturated", pile(), *(core(5 + n, saturated=flag) for n, flag in enumerate(flags))) == expected


class TestDue:
    RULE = "core.due"
    MADE = pile(), pile_done()

    @pytest.mark.parametrize(("fields", "day"), [({}, 90), ({"test_age_days": 28}, 28), ({"curing": "steamed"}, 13)])
    def test_by_the_age_of_the_pile_and_then_a_week(self, fields, day):
        records = *self.MADE, taken(day=10, **fields)
        assert unchecked(self.RULE, *records).due_at == after(day * DAY)
        late = (day + 7) * DAY
        assert [outcome(self.RULE, *records, as_of=now) for now in (late, late + SECOND)] == [NOT_CHECKED, WARNING]

    def test_by_the_sites_own_grace(self):
        found = finding(self.RULE, *self.MADE, taken(), as_of=93 * DAY, limits={self.RULE: 2})
        assert (found.limit, found.reason) == (2, REASON)

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            ([taken(), core(5)], PASSED),
            ([taken(), core(5, label="2")], WARNING),
            ([taken(depth_m=1), taken(depth_m=2), core(5)], WARNING),
            ([taken(depth_m=1), taken(depth_m=2), core(5), core(5)], WARNING),
            ([taken(depth_m=1), taken(day=1), core(5)], PASSED),
        ],
    )
    def test_a_result_closes_one_specimen_of_its_label(self, records, expected):
        assert outcome(self.RULE, *self.MADE, *records, as_of=100 * DAY) == expected

    @pytest.mark.parametrize("made", [MADE, MADE[:1]])
    def test_an_early_result_leaves_the_final_test_due(self, made):
        assert unchecked(self.RULE, *made, core(4, 28)).due_at == after(90 * DAY)


class TestSpacing:
    RULE = "core.spacing"

    @pytest.mark.parametrize(
        ("element", "depths", "expected"),
        [
            (pile(), [0.9, 1.8, 2.7], PASSED),
            (pile(), [1, 2], PASSED),
            (pile(), [1.01, 2], WARNING),
            (pile(), [0.5, 1.51, 2.5], WARNING),
            (pile(), [1, 1.99], WARNING),
            (pile(), [1, 2, 5], PASSED),
            (pile(), [1, None], NOT_CHECKED),
            (STRIP, [0.5], PASSED),
            (STRIP, [0.4], WARNING),
            (SLABS, [0.1], NOT_APPLIED),
        ],
    )
    def test_a_metre_at_most(self, element, depths, expected):
        cores = [taken(label=str(number), depth_m=depth) for number, depth in enumerate(depths)]
        assert outcome(self.RULE, element, *cores) == expected

    def test_a_moulded_specimen_is_no_core(self):
        found = finding(self.RULE, pile(), taken(depth_m=1), taken(depth_m=2, origin="moulded"))
        assert found.message.en.startswith("There is no core at 1–3 m")


@pytest.mark.parametrize(
    ("specimen", "field"),
    [
        (core(), "strength_mpa"),
        (core(5, load_kn=110), "load_kn"),
        (core(5, strength_kgf_cm2=50), "strength_kgf_cm2"),
        (core(-1), "strength_mpa"),
        (core(4900), "strength_mpa"),
        (core(5, size_mm=0.15), "size_mm"),
        (core(5, size_factor=75), "size_factor"),
        (core(5, shape="prism"), "shape"),
        (core(5, of="P-9"), "element"),
    ],
)
def test_a_bad_specimen_names_its_field(specimen, field):
    assert list(problems(site_file(pile(), specimen))) == [f"entries[0].{field}"]


def test_a_label_that_is_a_number_does_not_read_as_a_count():
    odd = [core(6, size_mm=80, label=label) for label in ("1", "К-2")]
    assert finding("core.size_factor", pile(), odd[0]).message.ru.startswith("Образец № 1 зачесть нельзя")
    assert finding("core.size_factor", pile(), *odd).message.ru.startswith("Образцы № 1, К-2 зачесть нельзя")
