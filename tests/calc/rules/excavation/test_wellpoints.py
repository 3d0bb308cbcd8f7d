import pytest

from tests.calc.rules.excavation.records import dig, pumping, water, wellpoints
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    SECOND,
    WARNING,
    after,
    facts,
    finding,
    outcome,
    unchecked,
    verdict,
)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([wellpoints(3.99)], DEVIATION),
        ([wellpoints(4)], PASSED),
        ([wellpoints(4.01)], PASSED),
        ([wellpoints(0.5, "bored")], PASSED),
        ([wellpoints(0, tip=1.5)], PASSED),
        ([wellpoints(1), wellpoints(1, "bored")], DEVIATION),
        ([pumping()], NOT_CHECKED),
        ([], NOT_APPLIED),
    ],
)
def test_jetting_to_4_m_below_the_footing(entries, expected):
    assert outcome("dig.wellpoints", dig(), *entries) == expected


def test_the_greatest_shortfall_is_quoted():
    assert facts(finding("dig.wellpoints", dig(), wellpoints(3), wellpoints(5, tip=10))) == (5, 8, "m", [0, 1])


DIRTY = water(2, fines=True)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([water(2)], PASSED),
        ([DIRTY], DEVIATION),
        ([DIRTY, water(6)], DEVIATION),
        ([DIRTY, wellpoints(5, "bored", h=3)], DEVIATION),
        ([DIRTY, wellpoints(5, "bored", h=3), water(6)], PASSED),
        ([DIRTY, wellpoints(5, "jetted", h=3), water(6)], DEVIATION),
        ([DIRTY, wellpoints(5, "bored", h=3), water(6), water(8, fines=True)], DEVIATION),
        ([pumping()], NOT_CHECKED),
        ([], NOT_APPLIED),
    ],
)
def test_fines(entries, expected):
    assert outcome("dig.fines", dig(), *entries) == expected


class TestWaterChecks:
    RULE = "dig.water_checks"

    @pytest.mark.parametrize(
        ("times", "now", "expected"),
        [
            ([2, 6], 50, PASSED),
            ([1.5, 6.5], 50, PASSED),
            ([2.5, 5.5], 50, PASSED),
            ([1.5 - SECOND, 6], 50, WARNING),
            ([2.5 + SECOND, 6], 50, WARNING),
            ([2, 5.5 - SECOND], 50, DEVIATION),
            ([2, 6.5 + SECOND], 50, WARNING),
            ([], 2.5, NOT_CHECKED),
            ([], 2.5 + SECOND, DEVIATION),
            ([2], 6.5, NOT_CHECKED),
            ([2], 6.5 + SECOND, DEVIATION),
            ([3], 4, WARNING),
            ([3], 7, DEVIATION),
        ],
    )
    def test_at_2_and_6_hours(self, times, now, expected):
        assert outcome(self.RULE, dig(), pumping(), *map(water, times), as_of=now) == expected

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([water(2), water(6), pumping(h=24)], NOT_CHECKED),
            ([pumping(h=24)], DEVIATION),
            ([pumping(h=24), water(26), water(30)], WARNING),
            ([pumping(h=1), water(3), water(7)], PASSED),
            ([water(2), pumping(h=4), water(6), water(10)], PASSED),
        ],
    )
    def test_a_new_start_needs_new_checks_and_hides_no_missed_one(self, entries, expected):
        assert outcome(self.RULE, dig(), pumping(), *entries) == expected

    @pytest.mark.parametrize(("times", "due"), [([], 2), ([2], 6)])
    def test_the_next_check_falls_due(self, times, due):
        records = dig(), pumping(), *map(water, times)
        assert unchecked(self.RULE, *records).due_at == after(due)
        assert verdict(*records, of="E-1").recheck_at == after(due + 0.5)

    def test_moving_one_check_past_the_other_drops_neither(self):
        assert outcome(self.RULE, dig(), pumping(), water(8), limits={"dig.water_checks.first": 8}) == WARNING

    def test_without_a_start(self):
        assert outcome(self.RULE, dig(), water(2)) == NOT_CHECKED
