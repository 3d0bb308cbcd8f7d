"""Steps that the curve leaves out, and readings after the finish. The criterion is 20 mm, the design load 500 kN."""

import pytest

from tests.calc.rules.load_tests.records import STIFF, ZERO, curve, finish, held, on_pit, read, reading, step, verdict
from tests.calc.sites import DEVIATION, NOT_CHECKED, PASSED, WARNING, finding, missing, outcome, pit

RULE = "test.off_curve"


def steps(*pairs):
    return [step(load, mm) for load, mm in pairs]


def timed(*pairs):
    return [ZERO, *(one for hour, (load, mm) in enumerate(pairs) for one in held(60 * hour, load, mm))]


SOUND = [(100 * n, 2 * n) for n in range(1, 8)]
UNLOADED = [*SOUND, (500, 13), (300, 12), (0, 10)]
GAP = [(100, 3), (200, 6), (300, 10), (400, 14), (600, 25), (700, 31)]  # 20 mm at 509 kN


@pytest.mark.parametrize(
    ("entries", "plunged", "capacity"),
    [
        (steps((1000, 4), (200, 8), (300, 12), (400, 16), (500, 21), (600, 27)), False, 1000),
        (timed((100, 4), (200, 8), (900, 12), (400, 16), (500, 21), (600, 27)), False, 900),
        (steps(*GAP, (500, 21)), False, 509.091),
        (steps(*GAP, (500, 21), (0, 18)), False, 509.091),
        (timed(*UNLOADED, (200, 12), (400, 14), (500, 45)), False, 700),
        (timed(*UNLOADED, (200, 12), (400, 13), (500, 15)), True, 600),
    ],
    ids=["mistyped", "mistyped midway", "forgotten", "forgotten, unloaded", "sank on reloading", "plunged on it"],
)
def test_a_contradicted_curve_keeps_its_result_and_passes_nothing(entries, plunged, capacity):
    records = on_pit(of="K-1"), pit(), pit("K-2", x_m=30), *entries, finish(999, plunged=plunged)
    assert (outcome(RULE, *records), outcome("test.capacity", *records)) == (WARNING, NOT_CHECKED)
    assert verdict(*records).results["capacity_kn"] == capacity
    for code in "K-1", "K-2":
        assert "T-1, whose curve is contradicted" in missing("pit.capacity", *records, of=code)


@pytest.mark.parametrize(
    ("entries", "plunged"),
    [
        (steps(*GAP, (500, 29), (300, 26), (0, 20)), False),
        (steps(*GAP, (500, 19)), False),
        (timed(*UNLOADED, (300, 12), (500, 13.5), (700, 15), (800, 17)), False),
        (timed(*SOUND, (800, 40), (600, 47), (400, 46), (0, 42)), True),
        (timed(*SOUND[:5], (0, 7), (500, 11), (0, 8), (500, 12), (400, 11.8), (0, 9), (600, 14), (700, 16)), False),
        (timed((250, 8), (500, 16), (750, 30), (250, 27), (0, 24), (250, 26), (500, 29)), False),
    ],
    ids=["unloaded", "harmless", "reloaded", "ran on after a break", "cycles", "what a higher load left"],
)
def test_honest_unloading_and_reloading_pass(entries, plunged):
    records = on_pit(), *entries, finish(999, plunged=plunged)
    assert (outcome(RULE, *records), outcome("test.capacity", *records)) == (PASSED, PASSED)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([*STIFF, step(500, 8)], PASSED),
        ([*STIFF, step(500, 8.01)], WARNING),
        (steps(*SOUND, (500, 15.4)), PASSED),
        (steps(*SOUND, (500, 15.41)), WARNING),
    ],
)
def test_a_cycle_may_add_a_millimetre_or_a_tenth(entries, expected):
    assert outcome(RULE, on_pit(), *entries) == expected


@pytest.mark.parametrize("then", [[], [*held(400, 600, 25), *held(460, 700, 30), finish(520)]])
def test_a_reading_after_the_finish_erases_no_failure(then):
    records = on_pit(of="K-1"), pit(), *read(4, 8, 12, 15.5, 20.5), finish(300), reading(305, 492, 19.9), *then
    for rule in "test.capacity", "pit.capacity":
        assert finding(rule, *records).measured == 490  # 400 + 100 × 4.5 / 5
    assert verdict(*records).results["capacity_kn"] >= 500


@pytest.mark.parametrize(("last", "remedy"), [(19, "Go on loading."), (21, "ask the designer whether to go on.")])
def test_a_short_test_that_has_failed_is_not_simply_told_to_go_on(last, remedy):
    assert finding("test.max_load", on_pit(), *curve(4, 8, 12, 16, last), finish()).message.en.endswith(remedy)


def test_readings_with_one_time_are_not_called_one_reading():
    found = finding("test.stabilisation", on_pit(), ZERO, reading(0, 100, 1), reading(0, 100, 1.1), finish())
    assert (found.severity, "all have one time" in found.message.en) == (DEVIATION, True)
