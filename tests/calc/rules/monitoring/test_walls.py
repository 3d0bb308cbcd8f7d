import pytest

from tests.calc.rules.monitoring.records import DAY, MIDNIGHT, cycle, house, level, line, mark, marks_at, moved
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    SECOND,
    WARNING,
    facts,
    finding,
    missing,
    outcome,
)


class TestDifferential:
    RULE = "mark.differential"
    PAIR = marks_at((0, 0), (3, 4), limit_differential=0.002)

    @pytest.mark.parametrize(
        ("first", "second", "expected"),
        [(20, 30, PASSED), (20, 30.01, DEVIATION), (30.01, 20, DEVIATION), (-5, 5, PASSED), (-5, 5.01, DEVIATION)],
    )
    def test_ten_millimetres_over_five_metres(self, first, second, expected):
        assert outcome(self.RULE, *self.PAIR, *moved(first, second)) == expected

    def test_the_worst_pair_is_named_and_all_are_cited(self):
        found = finding(self.RULE, *marks_at(0, 5, 10, 15, limit_differential=0.002), *moved(0, 11, 26, 26))
        assert (found.element, facts(found)) == ("B-1", (0.003, 0.002, "", [0, 1, 2, 4, 5, 6]))
        assert found.message.en.startswith("The settlements of marks M-2 and M-3 differ by 15 mm over 5 m: 0.003,")

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            pytest.param([*cycle(0, 0), *cycle(30, 20, 0), *cycle(60, 21, 1)], PASSED, id="a mark added later"),
            pytest.param([*moved(1, 1), *cycle(60, 50)], NOT_CHECKED, id="one missed the last cycle"),
            pytest.param([*moved(1, 50), *cycle(30.1, None, 2)], PASSED, id="levelled again that day"),
            pytest.param([*moved(1, 8), level(900, 40, "M-2", reset=True), *cycle(60, 1, 904)], DEVIATION, id="reset"),
            pytest.param([*cycle(0, 0, 0), *cycle(0.1, 0, 50)], NOT_CHECKED, id="one day only"),
        ],
    )
    def test_only_shared_days_count(self, records, expected):
        assert outcome(self.RULE, *self.PAIR, *records) == expected

    @pytest.mark.parametrize(
        ("timezone", "late", "expected"),
        [("Asia/Yekaterinburg", -SECOND, DEVIATION), ("Asia/Yekaterinburg", 0, NOT_CHECKED), ("UTC", 0, DEVIATION)],
    )
    def test_a_day_ends_at_the_sites_midnight(self, timezone, late, expected):
        records = *cycle(0, 0, 0), level(0, 30), level(50, 30 + MIDNIGHT + late / DAY, "M-2")
        assert outcome(self.RULE, *self.PAIR, *records, timezone=timezone) == expected

    @pytest.mark.parametrize("third", [(None, None), 5])
    @pytest.mark.parametrize(("second", "expected"), [(10, NOT_CHECKED), (11, DEVIATION)])
    def test_a_pair_with_no_distance_bars_a_pass_but_not_a_failure(self, third, second, expected):
        assert outcome(self.RULE, *marks_at(0, 5, third, limit_differential=0.002), *moved(0, second, 0)) == expected

    def test_what_it_needs(self):
        assert missing(self.RULE, *marks_at(0, 5), *moved(0, 50)) == "Design: Limit of differential settlement"
        assert missing(self.RULE, house(limit_differential=0.002), mark()) == "Design: Marks in order along the walls"
        assert outcome(self.RULE, house(limit_differential=0.002)) == NOT_APPLIED


@pytest.mark.parametrize(
    ("structure", "rise", "expected"),
    [("timber_posts", 18, PASSED), ("timber_posts", 18.01, DEVIATION), ("timber_strip", 40, NOT_APPLIED)],
)
def test_posts_rise_within_six_in_a_thousand(structure, rise, expected):
    assert outcome("mark.post_rise", *marks_at(0, 3, structure=structure), *moved(0, -rise)) == expected


class TestDeflection:
    RULE = "mark.deflection"

    @pytest.mark.parametrize("sign", [1, -1])
    @pytest.mark.parametrize(
        ("structure", "mm"), [("panel", 4.2), ("masonry", 6), ("reinforced_masonry", 7.2), ("timber_strip", 24)]
    )
    def test_a_wall_of_twelve_metres(self, structure, mm, sign):
        """It tilts by 10 mm a third of the way along, which is no bending."""
        wall = marks_at(0, 4, 12, structure=structure)
        assert outcome(self.RULE, *wall, *moved(0, 10 + sign * mm, 30)) == PASSED
        assert outcome(self.RULE, *wall, *moved(0, 10 + sign * (mm + 0.01), 30)) == DEVIATION

    @pytest.mark.parametrize(("mm", "shape"), [(9, "Sag"), (-9, "Hog")])
    def test_the_finding_names_the_shape_and_the_worst_mark(self, mm, shape):
        found = finding(self.RULE, *marks_at(0, 3, 6, 10, structure="masonry"), *moved(0, mm * 2 / 3, mm, 0))
        assert found.message.en.startswith(f"{shape} of the wall M-1–M-4 at mark M-3: 9 mm over 10 m, or 0.0009,")

    @pytest.mark.parametrize(("middle", "expected"), [(15, PASSED), (21, DEVIATION)])
    def test_each_wall_is_judged_from_its_corner(self, middle, expected):
        walls = marks_at(0, 5, 10, (10, 5), (10, 10), structure="masonry")
        assert outcome(self.RULE, *walls, *moved(0, 15, 30, middle, 0)) == expected

    @pytest.mark.parametrize(
        ("design", "expected"),
        [
            (marks_at(0, 5, 10), NOT_CHECKED),
            (marks_at(0, 5, (5, 5), structure="panel"), NOT_CHECKED),
            (marks_at(0, (None, None), 10, structure="panel"), NOT_CHECKED),
            (marks_at(0, 0, 0, structure="panel"), NOT_CHECKED),
            (marks_at(0, 5, 10, structure="timber_posts"), NOT_APPLIED),
        ],
    )
    def test_what_cannot_be_judged(self, design, expected):
        assert outcome(self.RULE, *design, *moved(0, 50, 0)) == expected


class TestMisclosure:
    RULE = "mark.misclosure"

    @pytest.mark.parametrize(
        ("mm", "stations", "expected"),
        [
            (3, 9, PASSED),
            (-3, 9, PASSED),
            (3.01, 9, WARNING),
            (-3.01, 9, WARNING),
            (1.41, 2, PASSED),
            (1.42, 2, WARNING),
        ],
    )
    def test_by_the_root_of_the_stations(self, mm, stations, expected):
        assert outcome(self.RULE, house(), line(mm, stations)) == expected

    def test_a_sites_own_limit_is_a_requirement(self):
        found = finding(self.RULE, house(), line(-2), limits={self.RULE: 0.5})
        assert (found.severity, facts(found)) == (DEVIATION, (2, 1.5, "mm", [0]))

    @pytest.mark.parametrize(
        ("first", "second", "expected"),
        [
            ({}, {"day": MIDNIGHT - 0.01}, PASSED),
            ({}, {"day": MIDNIGHT}, WARNING),
            ({"cycle": "3"}, {"cycle": "3", "day": 2}, PASSED),
            ({"cycle": "3"}, {"cycle": "4"}, WARNING),
            ({"line": "север"}, {"line": "юг"}, WARNING),
        ],
    )
    def test_only_the_same_line_run_again_clears_it(self, first, second, expected):
        assert outcome(self.RULE, house(), line(9, **first), line(1, **second)) == expected

    def test_marks_with_no_line(self):
        assert missing(self.RULE, house(), mark()) == "Levelling line"
