"""What the levels cannot settle is a warning, and no pass. The limit of settlement is 50 mm, and of heave 25 mm."""

from random import Random

import pytest

from calc.engine.store import MemoryStore
from calc.judge import Judge
from calc.rulebook import index_keys
from calc.site import read_site_file
from tests.calc.rules.monitoring.records import cycle, level, levels, marks_at, monthly
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, finding, outcome, site_file, verdict

ONE, PAIR, ROW = (marks_at(*range(0, 6 * n, 6), limit_settlement_mm=50, structure="masonry") for n in (1, 2, 3))


def outcomes(rules, *records, of="M-1"):
    return [outcome(f"mark.{rule}", *records, of=of) for rule in rules.split()]


def replaced(mm, day):
    return level(mm, day, reset=True)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        (levels(0, 20, 40, 55, 5), [WARNING, NOT_APPLIED, DEVIATION, DEVIATION]),
        (levels(0, 20, -19), [PASSED, NOT_APPLIED, PASSED, DEVIATION]),  # 30 + 0.3 × 30
        (levels(0, 20, -19.1), [WARNING, NOT_APPLIED, NOT_CHECKED, DEVIATION]),
        (levels(0, 20, 5, -10, -20), [PASSED, NOT_APPLIED, PASSED, DEVIATION]),
        (levels(0, 20, -20, every=60), [PASSED, NOT_APPLIED, PASSED, DEVIATION]),
        (levels(0, 55, 5, every=120), [PASSED, WARNING, NOT_CHECKED, DEVIATION]),
        (levels(0, 50.1, 35), [PASSED, WARNING, NOT_CHECKED, PASSED]),
        (levels(0, 50, 35), [PASSED, NOT_APPLIED, PASSED, PASSED]),
        (levels(0, 51, 49), [PASSED, NOT_APPLIED, WARNING, PASSED]),
    ],
)
def test_a_rise_after_settling(records, expected):
    assert outcomes("jump rebound settlement heave", *ONE, *records) == expected


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        pytest.param([replaced(500 + 2 * n, 30.1 + n) for n in range(31)], [WARNING, NOT_CHECKED], id="left ticked"),
        pytest.param([replaced(500, 30.1), level(505, 60), replaced(515, 60.5)], [WARNING, NOT_CHECKED], id="again"),
        pytest.param([replaced(500, 30.1), replaced(502.1, 30.2)], [WARNING, NOT_CHECKED], id="past the error"),
        pytest.param([replaced(500, 30.1), replaced(502, 30.2)], [NOT_APPLIED, PASSED], id="within the error"),
        pytest.param([replaced(500, 30.9), replaced(500, 31.5)], [NOT_APPLIED, PASSED], id="logged twice"),
        pytest.param([replaced(500, 30.5), replaced(900, 31)], [NOT_APPLIED, PASSED], id="a day in all"),
        pytest.param([replaced(500, 30.5), replaced(900, 31.1)], [NOT_APPLIED, NOT_CHECKED], id="over a day"),
    ],
)
def test_resets_that_repeat(later, expected):
    assert outcomes("reset settlement", *ONE, *levels(0, 5), *later) == expected


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        (-30, 21, [WARNING, WARNING, NOT_CHECKED]),
        (15, 54, [WARNING, WARNING, NOT_CHECKED]),
        (30, 9, [WARNING, NOT_CHECKED, NOT_CHECKED]),
        (-15, 50.1, [WARNING, DEVIATION, NOT_CHECKED]),
        (2.1, 9, [WARNING, NOT_CHECKED, NOT_CHECKED]),
        (2, 9, [NOT_APPLIED, PASSED, PASSED]),
    ],
)
def test_a_first_level_that_is_taken_again(first, last, expected):
    records = *ONE, level(first), level(0, 0.02), level(last, 60)
    assert outcomes("first_level settlement heave", *records) == expected
    assert verdict(*records, of="M-1").results["settlement_mm"] == pytest.approx(last - first)


def test_so_is_that_of_a_replaced_mark():
    records = *ONE, *levels(0, 30), replaced(500, 30.1), level(525, 30.2), level(526, 60)
    assert outcomes("first_level settlement", *records) == [WARNING, WARNING]
    assert "31 to 56 mm" in finding("mark.settlement", *records).message.en


@pytest.mark.parametrize(
    ("ahead", "own", "expected"),
    [
        (30, 4, [WARNING, NOT_CHECKED]),
        (10.1, 4, [WARNING, NOT_CHECKED]),
        (10, 30, [PASSED, NOT_CHECKED]),
        (10, 30.1, [WARNING, NOT_CHECKED]),
        (2, 4, [NOT_APPLIED, PASSED]),
        (30, 51, [WARNING, DEVIATION]),
    ],
)
def test_a_mark_that_is_added_later(ahead, own, expected):
    records = monthly((0, None), (1, None), (ahead, 0), (35, own))
    assert outcomes("late settlement", *PAIR, *records, of="M-2") == expected


def test_between_cycles_the_head_start_is_in_proportion():
    assert (
        finding("mark.late", *PAIR, *levels(0, 30), *cycle(20, None, 0), *cycle(30, None, 9), of="M-2").measured == 20
    )


@pytest.mark.parametrize(("day", "name"), [(3, None), (10, "1")])
def test_a_long_first_cycle_makes_no_mark_late(day, name):
    records = *cycle(0, 0, name=name), *cycle(day, None, 0, name=name), *cycle(30, 30, 30)
    assert outcomes("late settlement", *PAIR, *records, of="M-2") == [NOT_APPLIED, PASSED]


def posted(*records):
    """One by one: whom each entry affects, the verdicts as kept, and those of a fresh judge."""
    file = read_site_file(site_file(*records))
    store = MemoryStore(index_keys, file.elements)

    def judge():
        return Judge(store, file.site.limits, max(entry.at for entry in file.entries), file.site.wall_time)

    kept = judge()
    verdicts = {each.element: each for each in kept.verdicts(file.elements)}
    for entry in file.entries:
        store.add([entry])
        affected = kept.affected_by_entries([entry])
        verdicts |= {each.element: each for each in kept.verdicts(affected)}
        yield {each.code for each in affected} - {""}, list(verdicts.values()), list(judge().verdicts(file.elements))


def test_only_the_level_that_begins_a_cycle_concerns_the_other_marks():
    affected = [codes for codes, _, _ in posted(*ROW, *monthly((0, 0, 0), (1, 1, 1)))]
    assert affected[3:] == [{"B-1", "M-1", "M-2", "M-3"}, {"B-1", "M-2"}, {"B-1", "M-3"}]


@pytest.mark.parametrize("seed", range(10))
def test_levels_in_any_order_leave_no_verdict_stale(seed):
    dice = Random(seed)
    entries = [
        level(day / 3 + dice.choice([0, 4]), day, f"M-{n}", cycle=dice.choice([None, str(day // 30)]))
        for n in (1, 2, 3)
        for day in dice.sample([0, 0.1, 2, 30, 31, 35, 60, 90], 5)
    ]
    for _, kept, fresh in posted(*ROW, *dice.sample(entries, len(entries))):
        assert kept == fresh
