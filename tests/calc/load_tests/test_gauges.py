import pytest

from tests.calc.load_tests.records import ZERO, dials, on_pit, reading, step, verdict
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, facts, finding, outcome


def settlement(*readings):
    return next(shown.value for shown in verdict(on_pit(), *readings).sheet.figures if shown.name == "settlement")


@pytest.mark.parametrize(
    ("gauges", "expected"),
    [([0], DEVIATION), ([0, None], DEVIATION), ([0, 0], PASSED), ([0, None, 0], PASSED), ([0, 0, 0, 0], PASSED)],
)
def test_two_gauges_or_more(gauges, expected):
    assert outcome("test.gauges", on_pit(), dials(0, 0, *gauges)) == expected


def test_a_report_has_no_gauges_to_judge():
    assert outcome("test.gauges", on_pit(), step(100, 1)) == NOT_CHECKED
    for rule in "gauge_missing", "zero_reading", "gauge_agreement":
        assert outcome(f"test.{rule}", on_pit(), step(100, 1)) == NOT_APPLIED


class TestMissingGauge:
    RULE = "test.gauge_missing"
    BEGUN = dials(0, 0, 10, 50, 90), dials(0, 100, 11, 52, 93)

    def test_a_full_reading(self):
        assert (outcome(self.RULE, on_pit(), *self.BEGUN), settlement(*self.BEGUN)) == (PASSED, 2)

    def test_a_null_moves_as_the_others_did(self):
        readings = *self.BEGUN, dials(30, 100, 12, 53, None)
        assert "gauge 3 has no reading" in finding(self.RULE, on_pit(), *readings).message.en
        assert settlement(*readings) == 3
        assert settlement(*readings, dials(60, 100, 12, 53, 97)) == (2 + 3 + 7) / 3

    @pytest.mark.parametrize("gauges", [(53, 94), (12, 53, 94, 7)])
    def test_a_list_of_another_length_is_left_out(self, gauges):
        readings = *self.BEGUN, dials(30, 100, *gauges)
        found = finding(self.RULE, on_pit(), *readings)
        assert (found.severity, facts(found)[3], settlement(*readings)) == (WARNING, [2], 2)

    def test_a_gauge_that_missed_the_zero_joins_later(self):
        assert settlement(dials(0, 0, 10, None), dials(0, 100, 11, 70), dials(30, 100, 12, 73)) == (2 + 4) / 2

    def test_a_reset_keeps_the_settlement(self):
        assert settlement(*self.BEGUN, dials(10, 100, 0, 0, 0, reset=True), dials(30, 100, 1, 1, 1)) == 3


@pytest.mark.parametrize(("records", "expected"), [([ZERO], PASSED), ([reading(0, 1, 0)], WARNING), ([], NOT_CHECKED)])
def test_the_first_reading_is_under_no_load(records, expected):
    assert outcome("test.zero_reading", on_pit(), *records) == expected


@pytest.mark.parametrize(
    ("sign", "change", "expected"),
    [(1, 1, PASSED), (1, 0, PASSED), (1, -0.01, WARNING), (-1, -1, PASSED), (-1, 1, WARNING)],
)
def test_a_foundation_does_not_rise_under_load(sign, change, expected):
    assert outcome("test.direction", on_pit(gauge_sign=sign), ZERO, reading(0, 100, change)) == expected


class TestAgreement:
    RULE = "test.gauge_agreement"

    @pytest.mark.parametrize(
        ("gauges", "expected"),
        [((0.29, 0), PASSED), ((0.3, 0), WARNING), ((0.31, 0), WARNING), ((2, 0.01), PASSED), ((-0.1, 2), WARNING)],
    )
    def test_over_a_step(self, gauges, expected):
        assert outcome(self.RULE, on_pit(), ZERO, dials(0, 100, *gauges)) == expected

    @pytest.mark.parametrize(("second", "fault"), [(1, "gauge 2 stood still"), (0.5, "gauge 2 ran the other way")])
    def test_the_gauge_is_named(self, second, fault):
        assert fault in finding(self.RULE, on_pit(), ZERO, reading(0, 100, 1), dials(1, 200, 2, second)).message.en

    @pytest.mark.parametrize("readings", [[], [ZERO], [dials(0, 0, 0), dials(0, 100, 1)]])
    def test_nothing_to_compare_is_not_a_pass(self, readings):
        assert outcome(self.RULE, on_pit(), *readings) == NOT_CHECKED


@pytest.mark.parametrize(
    ("expected_mm", "reached_mm", "expected"),
    [
        (21, 1, PASSED),
        (20, 1, PASSED),
        (19.9, 1, DEVIATION),
        (10, 20, PASSED),
        (None, 20, PASSED),
        (None, 19.9, NOT_CHECKED),
    ],
)
def test_a_level_is_for_large_settlements(expected_mm, reached_mm, expected):
    test = on_pit(instrument="level", expected_settlement_mm=expected_mm)
    assert outcome("test.levelling", test, step(100, reached_mm)) == expected
    assert outcome("test.levelling", test | {"instrument": "gauges"}) == NOT_APPLIED
