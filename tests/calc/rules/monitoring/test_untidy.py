"""Marks tell only what was measured, and a decision covers only what was seen."""

import pytest

from calc.base.records import fingerprint
from tests.calc.decided import stands
from tests.calc.rules.monitoring.records import (
    DAY,
    crack,
    cycle,
    house,
    level,
    level_missed,
    levels,
    line,
    mark,
    marks_at,
    monthly,
    moved,
    reading,
    stage,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    facts,
    finding,
    missing,
    outcome,
    verdict,
)

DESIGN = {"limit_settlement_mm": 80, "limit_differential": 0.002, "structure": "masonry"}
ONE, PAIR, ROW = (marks_at(*range(0, 6 * count, 6), **DESIGN) for count in (1, 2, 3))


def replaced(mm, day, of="M-1"):
    return level(mm, day, of, reset=True)


class TestJump:
    @pytest.mark.parametrize(
        ("mm", "every", "expected"),
        [
            *((90, 30, PASSED), (90.1, 30, WARNING)),  # 30 + 2 × 30
            *((-75, 30, PASSED), (-75.1, 30, WARNING)),  # 30 + 1.5 × 30
            *((-80, 120, PASSED), (-80.1, 120, WARNING)),
            *((32, 1, PASSED), (32.1, 1, WARNING)),
        ],
    )
    def test_what_is_believable(self, mm, every, expected):
        assert outcome("mark.jump", *ONE, *levels(0, mm, every=every)) == expected

    @pytest.mark.parametrize(
        ("records", "jump", "settlement", "heave"),
        [
            pytest.param(levels(0, 50, 86, -14), WARNING, DEVIATION, DEVIATION, id="up, last"),
            pytest.param(levels(0, 2, 103), WARNING, DEVIATION, NOT_CHECKED, id="down, last"),
            pytest.param(levels(0, 2, 103, 4), WARNING, NOT_CHECKED, NOT_CHECKED, id="down and back"),
            pytest.param(levels(0, 2, 103, 4, 5, every=90), WARNING, NOT_CHECKED, NOT_CHECKED, id="quarterly"),
            pytest.param(levels(0, 2, -97, 4), WARNING, NOT_CHECKED, NOT_CHECKED, id="up and back"),
            pytest.param(levels(0, 50, -30, 85), WARNING, DEVIATION, NOT_CHECKED, id="up and back, sinking"),
            pytest.param(levels(0, 60, -240, -215), WARNING, DEVIATION, DEVIATION, id="replaced with no word"),
            pytest.param([*levels(0, 2, 103), level(3, 60.1)], PASSED, PASSED, PASSED, id="levelled again"),
            pytest.param([*levels(0, 2, 30), level(3, 60.1)], PASSED, PASSED, PASSED, id="a small slip, again"),
            pytest.param([*levels(0, 50, 86), level(-14, 60.1)], WARNING, DEVIATION, DEVIATION, id="again, wrongly"),
            pytest.param(levels(0, -30, -60, 0), PASSED, PASSED, DEVIATION, id="frost and thaw"),
            pytest.param(levels(0, -90, 0, every=120), WARNING, NOT_CHECKED, DEVIATION, id="a slow, great heave"),
            pytest.param(levels(0, 60, 130), PASSED, DEVIATION, PASSED, id="fast settlement"),
        ],
    )
    def test_a_doubtful_level_clears_nothing(self, records, jump, settlement, heave):
        found = [outcome(f"mark.{name}", *ONE, *records) for name in ("jump", "settlement", "heave")]
        assert found == [jump, settlement, heave]

    def test_only_the_stray_level_is_named(self):
        found = finding("mark.jump", *ONE, *levels(0, 2, 103, 4))
        assert facts(found) == (101, 90, "mm", [1, 2])
        assert found.message.en.startswith("The level of 2026-07-31 is 101 mm below the one before")


class TestHeave:
    RULE = "mark.heave"

    @pytest.mark.parametrize(("mm", "expected"), [(-5, PASSED), (-5.01, DEVIATION)])
    def test_it_counts_from_the_lowest_level_and_outlasts_the_thaw(self, mm, expected):
        assert outcome(self.RULE, *ONE, *levels(0, 20, mm, 22)) == expected

    def test_each_winter_is_named(self):
        found = finding(self.RULE, *ONE, *levels(0, 20, -20, 20, -10))
        assert facts(found) == (40, 25, "mm", [1, 2, 4])
        assert found.message.en.endswith("Also: a rise of 30 mm by 2026-09-29.")

    def test_the_sheet_keeps_it(self):
        records = *ONE, *levels(0, 20, -20, 22)
        sheet = verdict(*records, of="M-1").sheet
        assert [(f.value, f.state) for f in sheet.figures if f.name == "heave"] == [(40, "failed")]
        assert [mm for _, mm in sheet.charts[0].flagged] == [-20]
        assert verdict(*records, of="B-1").sheet.tables[0].rows[0].state == "failed"


@pytest.mark.parametrize("rule", ["mark.settlement", "mark.heave"])
@pytest.mark.parametrize(
    ("later", "expected"),
    [
        pytest.param([level_missed(60)], NOT_CHECKED, id="missed"),
        pytest.param(cycle(60, None, 3), NOT_CHECKED, id="left out"),
        pytest.param([*cycle(60, 3, name="3"), *cycle(62, None, 3, name="4")], NOT_CHECKED, id="left out of a name"),
        pytest.param([*cycle(60, 3, name="3"), *cycle(70, None, 3, name="3")], PASSED, id="a long cycle"),
        pytest.param(cycle(33, None, 3), PASSED, id="a cycle of three days"),
        pytest.param([replaced(500, 45, "M-2")], PASSED, id="another was replaced"),
        pytest.param([level_missed(30.1)], PASSED, id="levelled that day"),
        pytest.param([level_missed(60), level(3, 90)], PASSED, id="found again"),
        pytest.param([replaced(500, 60), level(501, 90)], NOT_CHECKED, id="lost for a month"),
        pytest.param([replaced(500, 30.1), level(501, 60)], PASSED, id="moved in one visit"),
    ],
)
def test_old_levels_do_not_pass_for_new_ones(rule, later, expected):
    assert outcome(rule, *PAIR, *moved(2, 2), *later) == expected


def test_an_old_level_still_fails():
    assert outcome("mark.settlement", *PAIR, *moved(81, 2), *cycle(60, None, 3)) == DEVIATION


def test_another_buildings_cycle_is_not_its_own():
    other = house("B-2", marks=["X"]), mark("X", building=None), *levels(0, 1, 2, of="X")
    assert outcome("mark.settlement", *ONE, *levels(0, 2), *other) == PASSED


def test_a_level_logged_twice_is_no_second_cycle():
    assert missing("mark.settlement", *ONE, level(0), level(0, 0.1)) == "A second level"


def test_the_sheet_passes_no_old_level():
    sheet = verdict(*ONE, *levels(0, 2), level_missed(60), of="M-1").sheet
    assert sheet.figures[0].state is None
    assert sheet.remarks[-1].en == "Data is lacking. A level of M-1 in the cycle of 2026-07-31."


class TestDifferential:
    """The marks are 6 m apart, so 12 mm is allowed between neighbours, and 24 mm across one."""

    RULE = "mark.differential"

    @pytest.mark.parametrize(
        ("later", "expected"),
        [
            pytest.param([*cycle(60, 13, name="3"), *cycle(61, None, 0, name="3")], DEVIATION, id="over two days"),
            pytest.param([*cycle(60, 12, name="3"), *cycle(70, None, 0, name="3")], PASSED, id="over ten days"),
            pytest.param([*cycle(60, 13, name="3"), *cycle(60, None, 0)], DEVIATION, id="one has no name"),
            pytest.param([*cycle(60, 13, name="3"), *cycle(60, None, 0, name="III")], DEVIATION, id="two names"),
            pytest.param([*cycle(60, 13), *cycle(61, None, 0)], NOT_CHECKED, id="two days, no name"),
            pytest.param([*cycle(60, 13, 0, name="3"), *cycle(62, 2, name="3")], PASSED, id="levelled again"),
            pytest.param(cycle(365, 13, 0, name="1"), DEVIATION, id="a name comes round"),
            pytest.param([level_missed(60), level_missed(60, of="M-2")], NOT_CHECKED, id="both missed"),
            pytest.param([*cycle(30, 0, 101), *cycle(60, 1, 1)], NOT_CHECKED, id="a stray level"),
            pytest.param([*cycle(60, 0, 60), *cycle(61, 0, 0)], DEVIATION, id="a jump back"),
            pytest.param([*cycle(30, 0, -20), *cycle(60, 0, 0)], PASSED, id="evened out"),
        ],
    )
    def test_cycles(self, later, expected):
        assert outcome(self.RULE, *PAIR, *cycle(0, 0, 0, name="1"), *later) == expected

    @pytest.mark.parametrize(
        ("before", "after", "expected"),
        [
            pytest.param((5, 5), (22, 0), NOT_CHECKED, id="it may have kept up"),
            pytest.param((0, 13), (17, 0), DEVIATION, id="it led before"),
            pytest.param((13, 0), (13, 0), DEVIATION, id="it lagged before"),
            pytest.param((7, 0), (20, 5.01), DEVIATION, id="7 mm before and 5.01 after"),
            pytest.param((7, 0), (20, 5), NOT_CHECKED, id="7 mm before and 5 after"),
        ],
    )
    def test_a_replaced_mark(self, before, after, expected):
        """`after` is where M-1 stands when M-2 is set again, and how far it then goes on alone."""
        later = level(after[0], 60), replaced(500, 60, "M-2"), *cycle(90, sum(after), 500)
        assert outcome(self.RULE, *PAIR, *moved(*before), *later) == expected

    @pytest.mark.parametrize(
        ("cycles", "expected"),
        [
            pytest.param([(0, 0, 0), (1, 1, 1), (25.01, None, 1)], DEVIATION, id="lost"),
            pytest.param([(0, 0, 0), (1, 1, 1), (25, None, 1)], NOT_CHECKED, id="lost, on the limit"),
            pytest.param([(0, None, 0), (24.01, 0, 0), (24.01, 0, 0)], DEVIATION, id="added"),
            pytest.param([(0, None, 0), (24, 0, 0), (24, 0, 0)], PASSED, id="added, on the limit"),
            pytest.param([(0, None, 0), (25, None, 0)], DEVIATION, id="never levelled"),
            pytest.param([(0, 0, 0), (1, None, 1), (2, 2, 2)], PASSED, id="missed once"),
            pytest.param([(0, 0, 0), (1, 1, 1), (2, 2, None)], NOT_CHECKED, id="an end is lost"),
            pytest.param([(0, 0, 0), (1, 1, 14), (2, 2, None)], DEVIATION, id="an end is lost after failing"),
        ],
    )
    def test_across_a_mark(self, cycles, expected):
        assert outcome(self.RULE, *ROW, *monthly(*cycles)) == expected

    def test_across_a_replaced_mark(self):
        found = finding(self.RULE, *ROW, *moved(0, 0, 0), *cycle(60, 30, None, 0), replaced(500, 60, "M-2"))
        assert found.message.en.startswith("The settlements of marks M-1 and M-3 differ by 30 mm over 12 m")

    def test_a_corner_that_was_missed_once_is_not_cut(self):
        """22 mm over the diagonal of 8.5 m would be 0.0026."""
        corner = marks_at(0, 6, (6, 6), **DESIGN)
        assert outcome(self.RULE, *corner, *monthly((0, 0, 0), (9, None, 0), (22, 11, 0))) == PASSED

    def test_every_pair_is_named(self):
        assert finding(self.RULE, *ROW, *moved(13, 0, 20)).message.en.endswith("Also: M-1 and M-2, 13 mm over 6 m.")

    def test_a_cycle_over_two_days_is_one_line_along_the_wall(self):
        records = *cycle(0, 0, 0), *cycle(30, 3, name="2"), *cycle(31, None, 5, name="2")
        profile, _ = verdict(*PAIR, *records, of="B-1").sheet.charts
        assert {each.name.en: each.pieces for each in profile.series} == {"2026-07-01": [[(0, 3), (6, 5)]]}


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (PAIR, PASSED),
        ([*PAIR, mark("M-3")], WARNING),
        ([house(limit_differential=0.002), mark(), mark("M-2")], WARNING),
        ([house(limit_settlement_mm=80), mark(), mark("M-2")], NOT_APPLIED),
    ],
)
def test_a_mark_that_is_not_in_the_list(design, expected):
    assert outcome("mark.unlisted", *design) == expected


def test_a_mark_that_is_not_in_the_list_bars_a_pass():
    assert missing("mark.differential", *PAIR, mark("M-3"), *moved(1, 1, 40)) == "A place in the list of marks for M-3"


@pytest.mark.parametrize(("rise", "expected"), [(36, PASSED), (36.01, DEVIATION)])
def test_a_rise_of_one_post_outlasts_the_thaw(rise, expected):
    posts = marks_at(0, 6, structure="timber_posts")
    assert outcome("mark.post_rise", *posts, *monthly((0, 0), (0, -rise), (0, 0))) == expected


@pytest.mark.parametrize(
    ("cycles", "expected"),
    [
        pytest.param([(0, 0, 0, 0), (0, -9, 0, 0), (0, 0, 0, 0)], PASSED, id="a hog on the limit"),
        pytest.param([(0, 0, 0, 0), (0, -9.01, 0, 0), (0, 0, 0, 0)], DEVIATION, id="a hog that thaws"),
        pytest.param([(0, 0, 0, 0), (0, 10, 0, 0), (10, 10, 10, 10)], PASSED, id="a sag that evens out"),
        pytest.param([(0, 0, 0, 0), (1, 1, 1, 1), (1, 7.01, 1, None)], DEVIATION, id="an end is lost"),
        pytest.param([(0, 0, 0, 0), (1, 1, 1, 1), (1, 7, 1, None)], NOT_CHECKED, id="lost, on the limit"),
        pytest.param([(0, 0, 0, 0), (0, 8, 0, 0), (0, 8, 0, None)], NOT_CHECKED, id="lost, and no change"),
        pytest.param([(0, 0, 0, None), (0, 7, 0, 0), (0, 7, 0, 0)], DEVIATION, id="an end is added"),
        pytest.param([(0, 0, 0, 0), (1, 1, 1, 1), (1, None, 1, 1)], NOT_CHECKED, id="the middle is lost"),
        pytest.param([(0, 0, 0, 0), (0, -100, 0, 0), (0, 0, 0, 0)], NOT_CHECKED, id="a stray level"),
    ],
)
def test_deflection(cycles, expected):
    """Masonry may bend by 9 mm over 18 m, and by 6 mm over 12 m."""
    assert outcome("mark.deflection", *marks_at(0, 6, 12, 18, **DESIGN), *monthly(*cycles)) == expected


def test_a_line_that_is_run_again_needs_no_name_for_its_cycle():
    assert outcome("mark.misclosure", house(), line(9, cycle="3"), line(1, day=0.1)) == PASSED


def test_completion_that_is_logged_again_does_not_prolong_the_watch():
    records = house(), crack(), stage("completed"), stage("completed", 200), reading(day=360)
    assert outcome("crack.overdue", *records, as_of=500 * DAY) == PASSED


SUNK, HEAVED = [*ONE, *moved(84)], [*ONE, *moved(-40)]
TILTED, SAGGED = [*ROW, *moved(30, 0, 0)], [*ROW, *moved(0, 8, 0)]
BROKEN = [house(), crack(), reading(1.2, "broken", 30)]


@pytest.mark.parametrize(
    ("rule", "seen", "later", "expected"),
    [
        ("mark.settlement", SUNK, cycle(60, 84), True),
        ("mark.settlement", SUNK, cycle(60, 84.1), False),
        ("mark.settlement", SUNK, [house(marks=["M-1"], limit_settlement_mm=70)], False),
        ("mark.settlement", SUNK, [mark(x_m=1, y_m=0)], True),
        ("mark.heave", HEAVED, [*cycle(60, -40), *cycle(90, -24), *cycle(120, -26), *cycle(150, 0)], True),
        ("mark.settlement", SUNK, [ONE[0] | {"condition": "cracked"}], False),
        ("mark.settlement", SUNK, [ONE[0] | {"condition": "sound", "cycle_days": 90, "note": "торец"}], True),
        ("mark.heave", HEAVED, [ONE[0] | {"structure": "panel"}], False),
        ("mark.differential", TILTED, [ROW[0] | {"structure": "panel"}], False),
        ("mark.differential", TILTED, [ROW[0] | {"note": "торец", "limit_settlement_mm": 90}], True),
        ("mark.deflection", SAGGED, [ROW[0] | {"condition": "cracked"}], False),
        ("crack.telltale", BROKEN, [house(structure="panel")], False),
        ("mark.heave", HEAVED, cycle(60, -41), False),
        ("mark.heave", HEAVED, [*cycle(150, 0), *cycle(390, -30)], False),
        ("mark.differential", TILTED, cycle(60, 32, 2, 2), True),
        ("mark.differential", TILTED, cycle(60, 30, None, 0), True),
        ("mark.differential", TILTED, cycle(60, 31, 0, 0), False),
        ("mark.differential", TILTED, cycle(60, 30, 0, 13), False),
        ("mark.differential", TILTED, cycle(60, 30, 43, 43), False),
        ("mark.deflection", SAGGED, cycle(60, 1, 9, 1), True),
        ("mark.deflection", SAGGED, cycle(60, 0, 8.1, 0), False),
        ("mark.deflection", SAGGED, cycle(60, 15, 8, 15), False),
        ("crack.telltale", BROKEN, [reading(1.2, "broken", 40), reading(1.2, "intact", 50)], True),
        ("crack.telltale", BROKEN, [reading(6, "broken", 40)], False),
        ("crack.telltale", BROKEN, [reading(1.2, "none", 40)], False),
        ("crack.telltale", BROKEN, [reading(1.2, "intact", 40), reading(1.2, "broken", 50)], False),
    ],
)
def test_a_decision_stands_until_a_fault_is_new_or_worse(rule, seen, later, expected):
    assert stands(rule, seen, later, h=31 * DAY) is expected


@pytest.mark.parametrize(
    ("rule", "seen", "same", "measured", "limit", "places"),
    [
        ("mark.settlement", SUNK, [84], 84, 80, [0, 1]),
        ("mark.heave", HEAVED, [-40], 40, 25, [0, 1]),
        ("mark.differential", TILTED, [30, 0, 0], 0.005, 0.002, [0, 1, 3, 4]),
    ],
)
def test_a_bare_fingerprint_stands_through_a_further_cycle(rule, seen, same, measured, limit, places):
    bare = fingerprint([DEVIATION, measured, limit, [f"entries[{place}]" for place in places], []])
    assert stands(rule, seen, cycle(60, *same), h=31 * DAY, facts=bare)
