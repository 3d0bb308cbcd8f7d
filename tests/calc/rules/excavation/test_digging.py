import pytest

from tests.calc.rules.excavation.records import BAYS, closed, dig, digging, fill, opened, wall, wet
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    SECOND,
    WARNING,
    after,
    facts,
    finding,
    outcome,
    unchecked,
    verdict,
)


class TestMeasures:
    RULE = "dig.measures"

    @pytest.mark.parametrize(
        ("depth", "design", "expected"),
        [
            (1.49, {}, PASSED),
            (1.5, {}, PASSED),
            (1.51, {}, DEVIATION),
            (1.51, {"in_bays": True}, PASSED),
            (1.51, {"distance_m": 4.99}, DEVIATION),
            (1.51, {"distance_m": 5}, PASSED),
            (2, {"in_bays": True}, PASSED),
            (2.01, {"in_bays": True}, DEVIATION),
            (2.01, {"support": "cut_off"}, DEVIATION),
            (2.01, {"support": "designed"}, PASSED),
            (3, {"support": "designed"}, PASSED),
            (3.01, {"support": "designed"}, DEVIATION),
            (3.01, {"support": "braced"}, PASSED),
            (3.01, {"support": "diaphragm"}, PASSED),
            (3.01, {"distance_m": 6}, DEVIATION),
            (3.01, {"distance_m": 6, "slope_checked": True}, PASSED),
            (3.01, {"slope_checked": True}, DEVIATION),
        ],
    )
    def test_by_depth_against_a_footing_at_2_m(self, depth, design, expected):
        assert outcome(self.RULE, dig(depth, **design)) == expected

    @pytest.mark.parametrize(
        ("water", "design", "expected"),
        [
            (1.01, {}, PASSED),
            (1, {}, DEVIATION),
            (0, {}, DEVIATION),
            (0.5, {"support": "cut_off"}, DEVIATION),
            (0.5, {"in_bays": True}, DEVIATION),
            (0.5, {"support": "cut_off", "in_bays": True}, PASSED),
            (0.5, {"support": "cut_off", "distance_m": 5}, PASSED),
            (0.5, {"distance_m": 5, "slope_checked": True}, DEVIATION),
            (None, {}, NOT_CHECKED),
        ],
    )
    def test_by_water_against_a_floor_at_1_m(self, water, design, expected):
        assert outcome(self.RULE, dig(1, water_depth_m=water, **design)) == expected

    def test_an_unknown_water_level_hides_no_lack(self):
        assert outcome(self.RULE, dig(2.5, water_depth_m=None)) == DEVIATION

    def test_it_names_all_that_is_lacking(self):
        message = finding(self.RULE, dig(2.5, water_depth_m=1)).message.en
        assert "digging in bays; sheet piles against the water; calculated steel sheet piles" in message

    @pytest.mark.parametrize(
        ("design", "limits", "reason"),
        [
            (dig(1.8, distance_m=6), {"dig.bay_length.reach": 8}, REASON),
            (dig(1, water_depth_m=0.5), {"dig.measures.above": 0.6, "dig.measures.below": 0.5}, None),
        ],
    )
    def test_a_site_limit_is_cited_where_it_had_a_say(self, design, limits, reason):
        assert finding(self.RULE, design, limits=limits).reason == reason


class TestSheetLength:
    RULE = "dig.sheet_length"

    @pytest.mark.parametrize(
        ("length", "aquiclude", "expected"),
        [
            (5.49, None, DEVIATION),
            (5.5, None, PASSED),
            (5.51, None, PASSED),
            (3.99, 4, DEVIATION),
            (4, 4, PASSED),
            (5.5, 8, PASSED),
            (3, 3, PASSED),
            (2.9, 2.9, DEVIATION),
            (None, None, NOT_CHECKED),
        ],
    )
    def test_as_designed(self, length, aquiclude, expected):
        assert outcome(self.RULE, wet(sheet_length_m=length, aquiclude_m=aquiclude)) == expected

    @pytest.mark.parametrize(
        ("designed", "walls", "expected"),
        [
            (6, [wall(sheet_length_m=5)], DEVIATION),
            (5, [wall(sheet_length_m=6)], PASSED),
            (None, [wall(sheet_length_m=5), wall(sheet_length_m=5.5)], PASSED),
            (6, [wall(sheet_length_m=5), wall(returns_m=2)], DEVIATION),
            (6, [wall(returns_m=2)], NOT_CHECKED),
            (5, [wall(returns_m=2)], DEVIATION),
        ],
    )
    def test_as_driven(self, designed, walls, expected):
        assert outcome(self.RULE, wet(sheet_length_m=designed), *walls) == expected

    @pytest.mark.parametrize(
        ("design", "expected"),
        [
            ({"water_depth_m": 3.01}, NOT_APPLIED),
            ({"support": "none"}, NOT_APPLIED),
            ({"water_depth_m": None}, NOT_CHECKED),
        ],
    )
    def test_it_needs_water_and_a_wall(self, design, expected):
        assert outcome(self.RULE, wet(sheet_length_m=4, **design)) == expected

    def test_the_finding(self):
        assert facts(finding(self.RULE, wet(), wall(sheet_length_m=5))) == (5, 5.5, "m", [0])


@pytest.mark.parametrize(
    ("design", "walls", "expected"),
    [
        ({"compressible_m": 10}, [wall(returns_m=2.49)], DEVIATION),
        ({"compressible_m": 10}, [wall(returns_m=2.5, sheet_length_m=14)], PASSED),
        ({"compressible_m": 10}, [wall(returns_m=0)], DEVIATION),
        ({"compressible_m": 10}, [wall(returns_m=1), wall(returns_m=2.51)], PASSED),
        ({"compressible_m": 10}, [wall(sheet_length_m=12)], NOT_CHECKED),
        ({"compressible_m": 10}, [], NOT_CHECKED),
        ({"sheet_length_m": 8}, [wall(returns_m=2)], PASSED),
        ({"sheet_length_m": 8}, [wall(returns_m=2, sheet_length_m=9)], DEVIATION),
        ({}, [wall(returns_m=2)], NOT_CHECKED),
        ({}, [wall(sheet_length_m=8)], NOT_APPLIED),
    ],
)
def test_returns(design, walls, expected):
    assert outcome("dig.returns", dig(**design), *walls) == expected


class TestBayLength:
    RULE = "dig.bay_length"

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            ([BAYS, opened(length=1.49)], PASSED),
            ([BAYS, opened(length=1.5)], PASSED),
            ([BAYS, opened(length=1.51)], DEVIATION),
            ([BAYS, opened(length=3, distance_m=4.99)], DEVIATION),
            ([BAYS, opened(length=3, distance_m=5)], PASSED),
            ([BAYS], NOT_CHECKED),
            ([dig(1.8), opened(length=3)], DEVIATION),
            ([dig(1, water_depth_m=0.5), opened(length=3)], DEVIATION),
            ([dig(1, in_bays=True), opened(length=3)], DEVIATION),
            ([dig(1), opened(length=3)], NOT_APPLIED),
            ([dig(1.8, distance_m=5), opened(length=3)], NOT_APPLIED),
            ([dig(1.8, distance_m=5), opened(length=3, distance_m=2)], DEVIATION),
        ],
    )
    def test_outcome(self, records, expected):
        assert outcome(self.RULE, *records) == expected

    def test_it_quotes_the_longest_and_rests_on_all(self):
        found = finding(self.RULE, BAYS, opened("1", 2), opened("2"), opened("{3}", 2.5))
        assert facts(found) == (2.5, 1.5, "m", [0, 2])
        assert found.message.en.startswith("Length of bay {3}: 2.5 m;")


class TestBayTime:
    RULE = "dig.bay_time"

    @pytest.mark.parametrize(("wait", "expected"), [(47, PASSED), (48, PASSED), (48 + SECOND, DEVIATION)])
    def test_once_backfilled(self, wait, expected):
        assert outcome(self.RULE, BAYS, opened(), closed(h=wait), as_of=500) == expected

    @pytest.mark.parametrize(("now", "expected"), [(1, NOT_CHECKED), (48, NOT_CHECKED), (48 + SECOND, DEVIATION)])
    def test_while_open(self, now, expected):
        assert outcome(self.RULE, BAYS, opened(), as_of=now) == expected

    @pytest.mark.parametrize(
        ("entries", "expected"),
        [
            ([opened("1"), closed("2", h=10)], DEVIATION),
            ([opened(), closed(h=10), opened(length=1.2, h=20)], DEVIATION),
            ([opened(), closed(h=10), opened(h=60), closed(h=70)], PASSED),
            ([opened(), opened(h=40), closed(h=60)], DEVIATION),
            ([opened(distance_m=5)], PASSED),
            ([closed()], NOT_CHECKED),
        ],
    )
    def test_a_backfill_closes_its_own_bay(self, entries, expected):
        assert outcome(self.RULE, BAYS, *entries, as_of=100) == expected

    def test_the_oldest_open_bay_falls_due(self):
        records = BAYS, opened("1"), opened("2", h=5)
        assert unchecked(self.RULE, *records).due_at == verdict(*records, of="E-1").recheck_at == after(48)

    def test_the_hours_run_on(self):
        found = finding(self.RULE, BAYS, opened("1"), opened("2", h=5), as_of=60)
        assert facts(found) == (60, 48, "h", [0, 1])
        assert found.message.en.startswith("Bay 1 has stood open")

    @pytest.mark.parametrize("ending", [[], [closed(h=50)]])
    def test_a_wider_band_is_cited(self, ending):
        found = finding(self.RULE, BAYS, opened(distance_m=6), *ending, as_of=50, limits={"dig.bay_length.reach": 8})
        assert (found.measured, found.reason) == (50, REASON)


@pytest.mark.parametrize(
    ("distance", "works", "expected"),
    [
        (0, [digging("hand"), digging("excavator")], PASSED),
        (0, [digging("drop_ball", distance_m=19.99)], DEVIATION),
        (0, [digging("drop_ball", distance_m=20)], PASSED),
        (19.99, [digging("drop_ball")], DEVIATION),
        (20.01, [digging("drop_ball")], PASSED),
        (25, [digging("drop_ball", distance_m=0)], DEVIATION),
        (0, [digging("blasting", distance_m=50)], DEVIATION),
        (0, [digging("dragline"), digging("hand")], DEVIATION),
        (0, [], NOT_CHECKED),
    ],
)
def test_tools(distance, works, expected):
    assert outcome("dig.tools", dig(distance_m=distance), *works) == expected


@pytest.mark.parametrize(
    ("heights", "expected"),
    [([0.49], PASSED), ([0.5], PASSED), ([0.51], WARNING), ([0.8, 0.5], PASSED), ([], NOT_APPLIED)],
)
def test_fill(heights, expected):
    assert outcome("dig.fill", dig(), *map(fill, heights)) == expected
