import pytest

from tests.calc.rules.shallow.records import block, shallow_pit
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    blows,
    concreting,
    facts,
    finding,
    outcome,
    pit,
    precast,
    setup,
    verdict,
)

either = pytest.mark.parametrize("design", [shallow_pit, block])


@either
@pytest.mark.parametrize(("depth", "expected"), [(0.49, DEVIATION), (0.5, PASSED), (1, PASSED), (1.01, DEVIATION)])
def test_depth(design, depth, expected):
    assert outcome("shallow.depth", design(depth_m=depth)) == expected


@either
@pytest.mark.parametrize(
    ("mid", "expected"),
    [(0.7, DEVIATION), (0.6, DEVIATION), (0.5143, DEVIATION), (0.5125, PASSED), (0.4237, PASSED), (0.4219, DEVIATION)],
)
def test_faces(design, mid, expected):
    """Over half of 1 m, a face comes in by half the difference of the widths; tan 5° is 0.0875, and tan 10° 0.1763."""
    assert outcome("shallow.faces", design(depth_m=1, mid_width_m=mid)) == expected


def test_the_angle_is_quoted():
    assert facts(finding("shallow.faces", shallow_pit(depth_m=0.5, mid_width_m=0.4))) == (21.8, 10, "deg", [])


@pytest.mark.parametrize(("design", "highest"), [(shallow_pit, 0.7), (block, 0.8)])
def test_liquidity(design, highest):
    indices = 0.19, 0.2, highest, highest + 0.01, None
    outcomes = [outcome("shallow.liquidity", design(liquidity_index=index)) for index in indices]
    assert outcomes == [DEVIATION, PASSED, PASSED, DEVIATION, NOT_CHECKED]
    assert outcome("shallow.liquidity", design(sandy=True, liquidity_index=None)) == NOT_APPLIED


@pytest.mark.parametrize(("design", "least"), [(shallow_pit, 1.8), (block, 0.5)])
def test_water_counts_from_the_base_of_a_pit_and_from_the_surface_at_a_block(design, least):
    depths = 0, least - 0.01, least, least + 0.01, None
    outcomes = [outcome("shallow.water", design(water_depth_m=depth)) for depth in depths]
    assert outcomes == [DEVIATION, DEVIATION, PASSED, PASSED, NOT_CHECKED]


@pytest.mark.parametrize(
    ("mass", "capacity", "expected"),
    [(2.2, 5.49, DEVIATION), (2.2, 5.5, PASSED), (2.2, 5.51, PASSED), (2.2, None, NOT_CHECKED), (None, 9, NOT_CHECKED)],
)
def test_crane(mass, capacity, expected):
    assert outcome("shallow.crane", shallow_pit(tamper_mass_t=mass, crane_capacity_t=capacity)) == expected


@pytest.mark.parametrize(
    ("rule", "entries", "expected"),
    [
        ("shallow.concrete_class", [concreting(concrete_class=12.5), concreting(concrete_class=20)], DEVIATION),
        ("shallow.concrete_class", [concreting(concrete_class=15)], PASSED),
        ("shallow.concrete_class", [concreting(slump_cm=4)], NOT_CHECKED),
        ("shallow.concrete_class", [], NOT_CHECKED),
        ("shallow.concrete_class", [precast()], NOT_APPLIED),
        ("shallow.slump", [concreting(slump_cm=2.9)], DEVIATION),
        ("shallow.slump", [concreting(slump_cm=3), concreting(slump_cm=5)], PASSED),
        ("shallow.slump", [precast(), concreting(slump_cm=5.1)], DEVIATION),
        ("shallow.slump", [concreting(concrete_class=15)], NOT_CHECKED),
        ("shallow.slump", [precast()], NOT_APPLIED),
    ],
)
def test_concrete(rule, entries, expected):
    assert outcome(rule, shallow_pit(), *entries) == expected


def thawed(frost=50, **fields):
    return setup(thawed=True, frost_cm=frost, **fields)


class TestThawedStrip:
    """A trench 4 m long and 0.5 m wide in the middle needs 4 + 2 × 3 × 0.5 = 7 m."""

    RULE = "shallow.thawed_strip"

    @pytest.mark.parametrize(
        ("length", "setups", "expected"),
        [
            (4, [thawed(thawed_length_m=6.99)], DEVIATION),
            (4, [thawed(thawed_length_m=7)], PASSED),
            (4, [thawed(thawed_length_m=5), thawed(thawed_length_m=7.01)], PASSED),
            (4, [thawed(thawed_length_m=7), thawed()], PASSED),
            (4, [thawed()], NOT_CHECKED),
            (4, [thawed(thawed_length_m=5), blows(2, 0.4), thawed(thawed_length_m=7)], DEVIATION),
            (4, [thawed(thawed_length_m=5), blows(2, 0.4), setup(frost_cm=0)], DEVIATION),
            (4, [thawed(30, thawed_length_m=5)], NOT_APPLIED),
            (0.6, [thawed()], NOT_APPLIED),
            (None, [thawed()], NOT_APPLIED),
        ],
    )
    def test_outcome(self, length, setups, expected):
        assert outcome(self.RULE, shallow_pit(top_length_m=length), *setups) == expected

    def test_a_wider_patch_is_cited(self):
        found = finding(
            self.RULE, shallow_pit(top_length_m=4), thawed(thawed_length_m=7), limits={"pit.thawed_patch": 4}
        )
        assert (found.limit, found.reason) == (8, REASON)


def test_an_ordinary_pit_has_none_of_these_rules():
    judged = verdict(pit(top_length_m=4), thawed(), concreting(concrete_class=10, slump_cm=10))
    rules = [*judged.passed, *(each.rule for each in (*judged.findings, *judged.not_checked))]
    assert [rule for rule in rules if rule.startswith("shallow.")] == []
