from itertools import permutations

import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    blows,
    concreting,
    correcting,
    done,
    entry,
    finding,
    formation,
    outcome,
    pit,
    section,
    uid,
    verdict,
)

ORIGINAL = done(2.1, id=uid(1))


def fix(number, replaced, depth, **fields):
    return correcting(number, replaced, done(depth, **fields))


def void(number, replaced):
    return correcting(number, replaced, entry("tamping_done"), void=True)


def judged_depth(*records, **settings):
    return verdict(*records, **settings).results["depth_m"]


@pytest.mark.parametrize(
    ("corrections", "depth", "set_aside"),
    [
        pytest.param([fix(2, 1, 2.2)], 2.2, {1}, id="one correction"),
        pytest.param([fix(2, 1, 2.2), fix(3, 2, 2.3)], 2.3, {1, 2}, id="a chain"),
        pytest.param([void(2, 1)], 0, {1, 2}, id="withdrawn"),
        pytest.param([void(2, 1), void(3, 1)], 0, {1, 2, 3}, id="withdrawn twice"),
        pytest.param([fix(2, 1, 2.2), void(3, 2)], 0, {1, 2, 3}, id="the original does not come back"),
        pytest.param([void(2, 1), fix(3, 2, 2.3)], 2.3, {1, 2}, id="a withdrawal corrected"),
        pytest.param([fix(2, 1, 2.2), fix(3, 1, 2.3), void(4, 3)], 2.2, {1, 3, 4}, id="a rival withdrawn"),
        pytest.param([fix(2, 1, 2.2), void(3, 1), void(4, 3)], 2.2, {1, 3, 4}, id="a rival withdrawal withdrawn"),
        pytest.param([fix(2, 1, 2.2), void(3, 1), void(4, 2)], 0, {1, 2, 3, 4}, id="a rival withdrawal upheld"),
    ],
)
def test_a_settled_family_is_judged_alike_in_any_order_of_arrival(corrections, depth, set_aside):
    for records in permutations([ORIGINAL, *corrections]):
        judged = verdict(*records)
        assert judged.results["depth_m"] == depth
        assert set(judged.set_aside) == {uid(number) for number in set_aside}
        assert {"entry.conflict", "entry.original"} <= set(judged.passed)


def test_a_finding_follows_the_correction():
    assert finding("pit.depth", ORIGINAL).entries == (uid(1),)
    assert finding("pit.depth", ORIGINAL, fix(2, 1, 2.2)).entries == (uid(2),)
    assert outcome("pit.depth", ORIGINAL, fix(2, 1, 2.5)) == PASSED
    assert outcome("pit.depth", ORIGINAL, void(2, 1)) == NOT_CHECKED


def test_a_correction_counts_at_its_own_time():
    assert judged_depth(ORIGINAL, blows(20, 2.1, h=1), fix(2, 1, 2.2)) == 2.1
    assert judged_depth(ORIGINAL, blows(20, 2.1, h=1), fix(2, 1, 2.2, h=2)) == 2.2


@pytest.mark.parametrize(
    ("rivals", "depth"),
    [
        ([fix(2, 1, 2.2, h=1), fix(3, 1, 2.3)], 2.3),
        ([fix(3, 1, 2.3), fix(2, 1, 2.2, h=1)], 2.2),
        ([fix(2, 1, 2.2), void(3, 1)], 0),
        ([void(3, 1), fix(2, 1, 2.2)], 2.2),
    ],
)
def test_of_rivals_the_later_to_arrive_is_judged_with_a_warning(rivals, depth):
    found = finding("entry.conflict", ORIGINAL, *rivals)
    assert (found.severity, set(found.entries)) == (WARNING, {uid(2), uid(3)})
    assert judged_depth(ORIGINAL, *rivals) == depth


def test_correcting_one_rival_does_not_settle_the_conflict():
    found = finding("entry.conflict", ORIGINAL, fix(2, 1, 2.2), fix(3, 1, 2.3), fix(4, 2, 2.4))
    assert found.entries == (uid(3), uid(4))


def test_a_correction_counts_before_its_original_arrives():
    found = finding("entry.original", fix(2, 1, 2.2))
    assert (found.severity, found.entries) == (WARNING, (uid(2),))
    assert judged_depth(fix(2, 1, 2.2)) == 2.2


def test_orphans_can_be_rivals():
    assert outcome("entry.conflict", fix(2, 1, 2.2), fix(3, 1, 2.3)) == WARNING


def test_a_ring_is_a_conflict_that_a_further_correction_settles():
    ring = fix(1, 2, 2.1), fix(2, 1, 2.2)
    assert (outcome("entry.conflict", *ring), judged_depth(*ring)) == (WARNING, 2.2)
    settled = *ring, fix(3, 1, 2.3)
    assert (outcome("entry.conflict", *settled), judged_depth(*settled)) == (PASSED, 2.3)


def test_a_long_chain():
    assert judged_depth(ORIGINAL, *(fix(n + 1, n, 2.3) for n in range(1, 1500)), fix(9999, 1500, 2.4)) == 2.4


def test_a_correction_may_move_an_entry_to_another_pit():
    records = pit("K-2", x_m=50), ORIGINAL, fix(2, 1, 2.1, of="K-2")
    assert [judged_depth(*records, of=code) for code in ("K-1", "K-2")] == [0, 2.1]
    assert outcome("entry.original", *records, of="K-2") == NOT_APPLIED


def test_rivals_on_two_pits_warn_on_both():
    records = pit("K-2", x_m=50), ORIGINAL, fix(2, 1, 2.2), fix(3, 1, 2.3, of="K-2")
    assert [outcome("entry.conflict", *records, of=code) for code in ("K-1", "K-2")] == [WARNING, WARNING]


def test_neighbours_see_a_correction_of_another_kind_on_another_element():
    records = pit("K-2", x_m=5), section(), concreting(of="K-2", id=uid(1)), blows(2, 0.4, h=1)
    assert outcome("pit.fresh_concrete", *records) == DEVIATION
    assert outcome("pit.fresh_concrete", *records, correcting(2, 1, formation())) == PASSED
