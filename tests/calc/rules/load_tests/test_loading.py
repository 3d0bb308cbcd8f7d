import pytest

from tests.calc.rules.load_tests.records import (
    ZERO,
    curve,
    decision,
    dials,
    finish,
    held,
    in_clay,
    logged,
    on_pile,
    on_pit,
    reading,
    step,
)
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, facts, finding, outcome


def one_step(readings):
    """From {minute: settlement}, at 100 kN, and then the finish."""
    return ZERO, *(reading(minute, 100, mm) for minute, mm in readings.items()), finish(max(readings))


class TestStabilisation:
    RULE = "test.stabilisation"

    @pytest.mark.parametrize(
        ("readings", "expected"),
        [
            ({0: 1.2, 60: 1.29}, PASSED),
            ({0: 1.2, 60: 1.3}, PASSED),
            ({0: 1.2, 60: 1.301}, DEVIATION),
            ({0: 1.2, 60: 1.1}, PASSED),
            ({0: 1.2, 60: 1.099}, DEVIATION),
            ({0: 1.2, 59.9: 1.2}, DEVIATION),
            ({0: 1.2}, DEVIATION),
            ({0: 1, 30: 3, 90: 3.1}, PASSED),
            # An hour before the end is two thirds of the way from the first reading to the second.
            ({0: 1, 45: 1.15, 90: 1.2}, PASSED),
            ({0: 1, 45: 1.15, 90: 1.21}, DEVIATION),
            ({0: 1, 180: 1.3}, PASSED),
            ({0: 1, 45: 1.5, 60: 1.5}, DEVIATION),
        ],
    )
    def test_by_gauges(self, readings, expected):
        assert outcome(self.RULE, on_pit(), *one_step(readings)) == expected

    @pytest.mark.parametrize(
        ("readings", "expected"),
        [
            ({0: 1, 300: 1.49}, PASSED),
            ({0: 1, 300: 1.5}, PASSED),
            ({0: 1, 300: 1.51}, DEVIATION),
            ({0: 1, 299: 1}, DEVIATION),
        ],
    )
    def test_by_level(self, readings, expected):
        assert outcome(self.RULE, on_pit(instrument="level"), *one_step(readings)) == expected

    @pytest.mark.parametrize(
        ("readings", "expected"), [({0: 1, 15: 1.1}, PASSED), ({0: 1, 15: 1.11}, DEVIATION), ({0: 1, 14: 1}, DEVIATION)]
    )
    def test_by_the_fast_method(self, readings, expected):
        assert outcome(self.RULE, in_clay(), *one_step(readings), limits={"test.stabilisation.minutes": 15}) == expected

    @pytest.mark.parametrize(
        ("later", "expected"),
        [
            ([reading(60, 200, 2)], PASSED),
            ([reading(60, 200, 2), reading(61, 300, 3)], DEVIATION),
            ([reading(60, 200, 2), reading(61, 0, 1)], DEVIATION),
            ([reading(60, 0, 0.5), reading(61, 100, 1), finish(62)], PASSED),
            ([reading(60, 200, 9), reading(61, 300, 30), finish(62)], PASSED),
            ([reading(60, 200, 2), finish(61, plunged=True)], PASSED),
        ],
        ids=["in progress", "loaded on", "unloaded", "a cycle", "from a break on", "plunged"],
    )
    def test_which_steps_are_judged(self, later, expected):
        assert outcome(self.RULE, on_pit(), ZERO, *held(0, 100, 1), *later) == expected

    @pytest.mark.parametrize("records", [[], [ZERO], [ZERO, reading(0, 100, 1)], [*curve(1, 2), finish()]])
    def test_it_needs_a_timed_step_that_has_ended(self, records):
        assert outcome(self.RULE, on_pit(), *records) == NOT_CHECKED

    @pytest.mark.parametrize(
        ("readings", "expected"), [({0: 1, 40: 1}, (40, 60, "min", [2])), ({0: 1, 60: 1.25}, (0.25, 0.1, "mm", [2]))]
    )
    def test_the_facts(self, readings, expected):
        assert facts(finding(self.RULE, on_pit(), *one_step(readings))) == expected

    def test_one_finding_names_every_hasty_step(self):
        found = finding(self.RULE, on_pit(), ZERO, *held(0, 100, 1, 30), reading(30, 200, 2), finish(31))
        assert found.message.en.startswith("The step of 100 kN was held for 30 min of 60.")
        assert found.message.en.endswith("Also: 200 kN was read for 0 min.")
        assert facts(found)[3] == [2, 3]

    def test_a_decision_covers_only_the_steps_that_it_saw(self):
        hasty = on_pit(), ZERO, *held(0, 100, 1, 30), reading(30, 200, 2)
        decided = *hasty, decision(finding(self.RULE, *hasty), 31)
        assert finding(self.RULE, *decided, reading(90, 200, 2), finish(90), finish(95)).decision
        assert finding(self.RULE, *decided, reading(80, 200, 2), finish(80)).lapsed

    @pytest.mark.parametrize(
        ("minutes", "expected"),
        [
            ([5, 59], DEVIATION),
            ([5, 60], NOT_CHECKED),
            ([115, 120], NOT_CHECKED),
            ([60, 120, 180, 240], NOT_CHECKED),
            ([30, 60, 90], DEVIATION),
            ([45, 90, 135, 180], NOT_CHECKED),
            ([45, 90, 135, 180, 225], DEVIATION),
        ],
    )
    def test_single_readings_fail_only_where_the_times_leave_no_room(self, minutes, expected):
        readings = (reading(minute, 100 * n, n) for n, minute in enumerate(minutes, 1))
        assert outcome(self.RULE, on_pit(), ZERO, *readings) == expected

    @pytest.mark.parametrize(
        ("minute", "moved", "expected"), [(90, 0.1, PASSED), (89, 0, NOT_CHECKED), (89, 0.11, DEVIATION)]
    )
    def test_an_hour_that_spans_a_reset_was_not_observed(self, minute, moved, expected):
        reset = *held(0, 100, 1, 25), dials(30, 100, 0, 0, reset=True), reading(minute, 100, moved)
        assert outcome(self.RULE, on_pit(), ZERO, *reset, finish(minute)) == expected


class TestStepSize:
    RULE = "test.step_size"

    @pytest.mark.parametrize("test", [on_pit, in_clay])
    @pytest.mark.parametrize(
        ("loads", "expected"),
        [
            ([99, 199], PASSED),
            ([100.1], WARNING),
            ([100, 200.1], WARNING),
            ([100, 200, 0, 300], PASSED),
            ([], NOT_CHECKED),
        ],
    )
    def test_a_fifth_of_the_design_load(self, test, loads, expected):
        assert outcome(self.RULE, test(), *(step(load, 1) for load in loads)) == expected

    @pytest.mark.parametrize(
        ("load", "kn"),
        [
            ({"load_tf": 20}, 196.1),
            ({"pressure_mpa": 10, "ram_area_cm2": 150}, 150),
            ({"pressure_kgf_cm2": 100, "ram_area_cm2": 200}, 196.1),
        ],
    )
    def test_other_units(self, load, kn):
        assert facts(finding(self.RULE, on_pit(), logged("step", settlement_mm=1, **load))) == (kn, 100, "kn", [0])


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([step(626, 5), finish()], PASSED),
        ([step(625, 5), step(0, 2), finish()], PASSED),
        ([step(624.9, 5), finish()], DEVIATION),
        ([*curve(1, 2, 9), finish()], PASSED),
        ([*curve(1, 2), finish(plunged=True)], PASSED),
        ([step(100, 1)], NOT_CHECKED),
        ([finish()], NOT_CHECKED),
    ],
)
def test_a_pit_is_taken_a_quarter_past_its_design_load(records, expected):
    assert outcome("test.max_load", on_pit(), *records) == expected


@pytest.mark.parametrize(
    ("design", "steps", "expected"),
    [
        ({}, [step(600, 40.1)], PASSED),
        ({}, [step(600, 40)], PASSED),
        ({}, [step(900, 39.9)], DEVIATION),
        ({}, curve(1, 2, 7), PASSED),
        ({"firm_ground": True}, [step(750, 5)], PASSED),
        ({"firm_ground": True}, [step(749.9, 5)], DEVIATION),
        ({"material_capacity_kn": 700}, [step(700, 5)], PASSED),
        ({"material_capacity_kn": 700}, [step(699.9, 5)], DEVIATION),
        ({}, [], NOT_CHECKED),
    ],
)
def test_how_far_a_pile_is_taken(design, steps, expected):
    assert outcome("test.pile_extent", on_pile(**design), *steps, finish()) == expected


class TestUnloading:
    RULE = "test.unloading"
    LOADED = on_pit(), ZERO, *(reading(0, load, load / 100) for load in (100, 200, 300, 400))

    @pytest.mark.parametrize(
        ("loads", "expected"),
        [
            ({10: 201, 71: 1}, PASSED),
            ({10: 200, 70: 0}, PASSED),
            ({10: 199.9, 70: 0}, WARNING),
            ({10: 200, 69.9: 0}, WARNING),
            ({10: 200, 20: 400, 30: 200}, PASSED),
            ({}, NOT_CHECKED),
        ],
    )
    def test_double_steps_an_hour_apart(self, loads, expected):
        assert outcome(self.RULE, *self.LOADED, *(reading(at, load, 3) for at, load in loads.items())) == expected

    def test_the_facts(self):
        assert facts(finding(self.RULE, *self.LOADED, reading(10, 0, 3))) == (400, 200, "kn", [5])
        assert facts(finding(self.RULE, *self.LOADED, reading(10, 200, 3), reading(30, 0, 2))) == (20, 60, "min", [6])

    def test_a_report_does_not_tell_the_intervals(self):
        assert outcome(self.RULE, on_pit(), *curve(1, 2, 3), step(100, 2), step(0, 1)) == NOT_CHECKED


@pytest.mark.parametrize(
    ("test", "rules"),
    [(on_pile, "step_size max_load unloading concrete supports"), (on_pit, "pile_extent pile_age pile_place")],
)
def test_each_method_has_its_own_rules(test, rules):
    assert {outcome(f"test.{rule}", test(), step(300, 5), finish()) for rule in rules.split()} == {NOT_APPLIED}
