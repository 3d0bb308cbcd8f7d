import pytest

from tests.calc.rules.load_tests.records import ZERO, curve, dials, finish, held, on_pit, read, reading, step, verdict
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
        [
            ((0.29, 0), PASSED),
            ((0.3, 0), WARNING),
            ((0.31, 0), WARNING),
            ((-0.1, 2), WARNING),
            ((2, 0.01), WARNING),
            ((2, 0.1), WARNING),
            ((2, 0.11), PASSED),
        ],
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
        ("settlements", "expected"),
        [
            ((1, 2, 2), WARNING),
            ((1, 1, 2), WARNING),
            ((0, 1), WARNING),
            ((0, 0.1), PASSED),
            ((0, 0.11), WARNING),
            ((0.1, 0.1), PASSED),
            ((0.1, 0.1, 0.1), WARNING),
            ((0.01, 0.02, 0.02, 0.04), PASSED),
            (((0.1, 0), (0.2, 0), (0.29, 0)), PASSED),
            (((0.1, 0), (0.2, 0), (0.3, 0)), WARNING),
        ],
    )
    def test_added_load_moves_the_gauges_unless_it_is_too_little_to_read(self, settlements, expected):
        assert outcome(self.RULE, on_pit(), *read(*settlements)) == expected

    @pytest.mark.parametrize("steps", [read, curve])
    @pytest.mark.parametrize(
        ("settlements", "expected"),
        [
            ((4, 8, 12, 16, 16.01, 16.02, 16.03), NOT_CHECKED),
            ((3, 6, 9, 12, 15, 18, 18), NOT_CHECKED),
            ((3, 6, 9, 12, 15, 18, 18.15), NOT_CHECKED),  # a twentieth of 3 mm
            ((3, 6, 9, 12, 15, 18, 18.16), PASSED),
            ((0.5, 1, 1.5, 2, 2.01, 2.02, 2.03), NOT_CHECKED),
            ((0, 0, 0, 0, 0, 0, 0), NOT_CHECKED),
            ((0.01, 0, 0.01, 0.02, 0.01, 0.02, 0.03), NOT_CHECKED),
            ((0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14), PASSED),
            ((2, 2.08, 2.16, 2.24, 2.32, 2.4, 2.48), PASSED),
        ],
    )
    def test_a_curve_that_stalls_is_no_pass(self, steps, settlements, expected):
        records = on_pit(), *steps(*settlements), finish(999)
        assert outcome("test.capacity", *records) == expected
        assert (outcome(self.RULE, *records) == WARNING) is (expected == NOT_CHECKED)

    def test_a_report_may_be_rounded_and_begin_with_a_seating_load(self):
        for steps in curve(1, 1, 2, 3, 3, 4, 4), [step(4, 1.4), step(250, 1.4), step(500, 1.7), step(750, 2.3)]:
            assert outcome("test.capacity", on_pit(), *steps, finish()) == PASSED

    def test_a_gauge_that_stops_within_a_step_and_flickers(self):
        readings = (dials(30 * n, 100, 1 + n, 1 + n % 2 / 100) for n in range(3))
        assert outcome(self.RULE, on_pit(), ZERO, *readings) == WARNING

    def test_a_level_reads_whole_millimetres(self):
        assert outcome(self.RULE, on_pit(instrument="level"), *read(1, 1, 2)) == PASSED

    @pytest.mark.parametrize(("count", "expected"), [(2, PASSED), (3, WARNING)])
    def test_a_gauge_that_stops_within_the_last_step(self, count, expected):
        readings = (dials(30 * n, 100, 1 + n, 1) for n in range(count))
        assert outcome(self.RULE, on_pit(), ZERO, *readings) == expected

    @pytest.mark.parametrize(("then", "expected"), [(4, PASSED), (3.99, WARNING)])
    def test_a_reset_that_nobody_logged(self, then, expected):
        assert outcome(self.RULE, on_pit(), ZERO, reading(0, 100, 5), reading(30, 100, then)) == expected

    def test_every_faulty_gauge_is_named(self):
        message = finding(self.RULE, on_pit(), dials(0, 0, 0, 0, 0), dials(0, 100, 0, 2, 0)).message.en
        assert "gauge 1 stood still" in message
        assert "gauge 3 stood still" in message


def _with_third(*third):
    return [dials(0, 0, 0, 0, 0), *(dials(30 * n, 700, 7, 7, dial) for n, dial in enumerate(third))]


class TestDoubt:
    @staticmethod
    def outcomes(*readings):
        return {outcome(rule, on_pit(), *readings, finish(999)) for rule in ("test.capacity", "test.stabilisation")}

    @pytest.mark.parametrize(
        "readings",
        [
            read(1, 2, 3, 4, 5, 6, 7)[1:],
            read(*((mm, 0) for mm in range(1, 8))),
            read(1, 2, 3, 4, 4, 4, 4),
            _with_third(7, 7, None),
            _with_third(None, None, 7),
            [*read(1), dials(60, 700, 0, 0, reset=True), *held(60, 700, 1)],
            [ZERO, reading(0, 700, 5), dials(31, 700, 0, 0, reset=True), reading(91, 700, 0)],
            [reading(0, 0, 5), ZERO, *held(0, 700, 9)],
        ],
        ids=["no zero", "one stuck", "all stuck", "died", "dead a while", "reset at a load", "late reset", "new zero"],
    )
    def test_a_doubtful_instrument_passes_nothing(self, readings):
        assert self.outcomes(*readings) == {NOT_CHECKED}

    @pytest.mark.parametrize(
        "readings",
        [
            read(0.05, 0.1, 0.1, 0.2, 0.25, 0.3, 0.4),
            _with_third(7, None, 7),
            [*_with_third(7, 7, 7), dials(70, 0, 2, 2, None), dials(80, 0, 2, 2, None)],
            [ZERO, reading(0, 700, 5), dials(30, 700, 0, 0, reset=True), reading(90, 700, 0)],
        ],
        ids=["stiff", "one reading missed", "died in unloading", "a prompt reset"],
    )
    def test_a_sound_one_does(self, readings):
        assert self.outcomes(*readings) == {PASSED}

    def test_even_the_understated_settlement_can_fail(self):
        # The mean is 8, 16 and 26 mm, so it reaches 20 mm at 240 kN.
        assert finding("test.capacity", on_pit(), *read((16, 0), (32, 0), (52, 0))).measured == 240

    def test_a_first_step_that_lost_its_zero_makes_no_break_of_the_second(self):
        readings = reading(0, 100, 3.6), reading(60, 100, 4), reading(60, 200, 7)
        assert outcome("test.capacity", on_pit(), *readings) == NOT_CHECKED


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
