"""How readings and reported steps become the steps of a curve."""

import pytest

from tests.calc.rules.load_tests.records import STIFF, ZERO, curve, finish, held, on_pit, read, reading, step, verdict
from tests.calc.sites import DEVIATION, NOT_CHECKED, PASSED, finding, outcome


def drifting(*loads):
    """One step that is read every half hour, and a second of 200 kN."""
    return on_pit(), ZERO, *(reading(30 * n, load, 1) for n, load in enumerate(loads)), reading(99, 200, 2)


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ((100, 98, 100), PASSED),
        ((100, 97.9, 100), DEVIATION),
        ((100, 102, 100), PASSED),
        ((100, 102.1, 100), DEVIATION),
        ((98, 100, 100), PASSED),
        ((102, 100, 100), PASSED),
        ((98, 100, 100, 101), PASSED),
    ],
)
def test_a_jack_may_drift_by_two_per_cent(loads, expected):
    assert outcome("test.stabilisation", *drifting(*loads)) == expected
    assert expected == DEVIATION or verdict(*drifting(*loads)).findings == ()


@pytest.mark.parametrize("loads", [(625, 615, 615), (615, 625, 625), (620, 620, 625)])
def test_drift_does_not_make_the_highest_load_short(loads):
    readings = (reading(30 * n, load, 5) for n, load in enumerate(loads))
    assert outcome("test.max_load", on_pit(), ZERO, *readings, finish(60)) == PASSED


def test_creep_after_a_drift_belongs_to_its_step():
    records = on_pit(), *read(4, 8, 12, 16, 19), reading(330, 495, 22), reading(360, 500, 24)
    assert finding("test.capacity", *records).measured == 450  # 20 mm is halfway from 16 to 24


@pytest.mark.parametrize(
    ("load", "mm", "expected"), [(470, 20.9, NOT_CHECKED), (0, 20.9, PASSED), (0, 21, NOT_CHECKED)]
)
def test_creep_after_a_deeper_sag_is_no_pass_though_a_cycle_may_add_a_tenth(load, mm, expected):
    back = reading(330, load, 18), reading(360, 500, mm), *held(360, 600, 26), finish(420)
    assert outcome("test.capacity", on_pit(), *read(4, 8, 12, 16, 19), *back) == expected


def test_reloading_a_little_past_the_old_load_is_no_loading_step():
    records = on_pit(), *read(1, 2), reading(120, 0, 1), reading(130, 203, 3.5)
    assert verdict(*records).results["capacity_kn"] == 200
    assert "break_load_kn" not in verdict(*records).results


def test_close_steps_of_a_report_stay_apart():
    assert verdict(on_pit(), step(500, 5), step(505, 5.05)).results["capacity_kn"] == 505


@pytest.mark.parametrize("again", [STIFF, STIFF[-1:], STIFF[2:3]])
def test_steps_that_are_logged_twice_count_once(again):
    assert verdict(on_pit(), *STIFF, *again, finish()).findings == ()


@pytest.mark.parametrize("lesser", [step(300, 18), reading(0, 300, 0)])
def test_logging_a_step_again_does_not_lessen_its_settlement(lesser):
    assert finding("test.capacity", on_pit(), *curve(8, 16, 26), lesser).measured == 240


def test_readings_go_on_from_where_a_report_left_off():
    records = on_pit(), *curve(8, 16), reading(0, 200, 50), *held(0, 300, 60)
    assert finding("test.capacity", *records).measured == 240


def test_a_report_can_go_on_from_the_readings():
    records = on_pit(), *read(1, 2), *(step(100 * n, n, minute=120) for n in range(2, 8)), finish(120)
    assert verdict(*records).findings == ()
    assert outcome("test.capacity", *records) == PASSED
