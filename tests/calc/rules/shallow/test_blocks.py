import pytest

from tests.calc.rules.shallow.records import block, driven, frost, hole, sand
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, REASON, facts, finding, outcome, verdict


class TestLeaderHole:
    RULE = "block.leader_hole"

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([frost(30), driven()], NOT_APPLIED),
            ([frost(30.1), driven()], DEVIATION),
            ([frost(), hole(0.69)], DEVIATION),
            ([frost(), hole(0.7)], PASSED),
            ([frost(), hole(0.8)], PASSED),
            ([frost(), hole(0.81)], DEVIATION),
            ([frost(), hole(depth=0.49)], DEVIATION),
            ([frost(), hole(depth=0.4), hole(depth=0.51), driven()], PASSED),
            ([frost(), driven(), hole()], DEVIATION),
            ([frost()], NOT_CHECKED),
            ([hole(), driven()], NOT_CHECKED),
        ],
    )
    def test_for_a_block_60_cm_wide(self, entries, expected):
        assert outcome(self.RULE, block(), *entries) == expected

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([frost(50), driven(), frost(0)], DEVIATION),
            ([frost(0), driven(), frost(50)], NOT_APPLIED),
            ([frost(50), frost(0), driven()], NOT_APPLIED),
            ([driven(), frost(50), frost(0)], DEVIATION),
        ],
    )
    def test_the_frost_at_the_time_of_driving_counts(self, entries, expected):
        assert outcome(self.RULE, block(), *entries) == expected

    @pytest.mark.parametrize(
        ("entry", "expected"),
        [
            (driven(), (50, 30, "cm", [0, 1])),
            (hole(0.65), (5, 10, "cm", [1])),
            (hole(depth=0.4), (0.4, 0.5, "m", [0, 1])),
        ],
    )
    def test_the_finding(self, entry, expected):
        assert facts(finding(self.RULE, block(), frost(), entry)) == expected


class TestOrder:
    RULE = "block.order"

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([driven(0.39), sand(), driven()], DEVIATION),
            ([driven(0.4), sand(), driven()], PASSED),
            ([driven(0.2), driven(0.56), sand(), driven()], PASSED),
            ([driven(0.57), sand(), driven()], DEVIATION),
            ([sand(), driven()], DEVIATION),
            ([driven(0.56)], NOT_CHECKED),
            ([driven(0.57)], DEVIATION),
            ([driven(0.5), sand()], NOT_CHECKED),
            ([], NOT_CHECKED),
        ],
    )
    def test_in_stiff_clay_the_sand_goes_in_at_40_to_56_cm_of_80(self, entries, expected):
        assert outcome(self.RULE, block(), frost(), hole(), *entries) == expected

    @pytest.mark.parametrize(
        ("soil", "sand_first", "sand_midway"),
        [
            ({"liquidity_index": 0.59}, DEVIATION, PASSED),
            ({"liquidity_index": 0.6}, PASSED, DEVIATION),
            ({"liquidity_index": None, "sandy": True}, DEVIATION, PASSED),
            ({"liquidity_index": None, "sandy": True, "loose_wet_sand": True}, PASSED, DEVIATION),
            ({"liquidity_index": None}, NOT_CHECKED, NOT_CHECKED),
        ],
    )
    def test_the_soil_sets_the_order(self, soil, sand_first, sand_midway):
        assert outcome(self.RULE, block(**soil), frost(), sand(), driven()) == sand_first
        assert outcome(self.RULE, block(**soil), frost(), driven(0.5), sand(), driven()) == sand_midway

    @pytest.mark.parametrize(("entries", "expected"), [([frost(30)], NOT_APPLIED), ([], NOT_CHECKED)])
    def test_only_in_deep_frost(self, entries, expected):
        assert outcome(self.RULE, block(), *entries, driven()) == expected

    @pytest.mark.parametrize(
        ("depth", "limits", "expected", "stage"),
        [
            (0.74, {}, NOT_CHECKED, "under_way"),
            (0.75, {}, PASSED, "done"),
            (0.75, {"block.order.depth": 0.02}, NOT_CHECKED, "under_way"),
        ],
    )
    def test_it_ends_at_the_design_depth(self, depth, limits, expected, stage):
        records = block(), frost(), driven(0.5), sand(), driven(depth)
        assert outcome(self.RULE, *records, limits=limits) == expected
        assert verdict(*records, of="Z-1", limits=limits).stage == stage


@pytest.mark.parametrize("rule", ["block.leader_hole", "block.order"])
def test_a_lower_threshold_of_frost_is_cited(rule):
    found = finding(rule, block(), frost(25), hole(0.65), driven(), limits={"block.leader_hole.frost": 20})
    assert found.reason == REASON
