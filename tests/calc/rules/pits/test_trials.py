import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    blows,
    done,
    facts,
    finding,
    missing,
    movement,
    outcome,
    pit,
    portion,
    rammed,
    setup,
)

STILL = {"wall_top_cm": 0, "wall_bottom_cm": 0, "bottom_rise_cm": 0}


@pytest.mark.parametrize(
    ("part", "limit"), [("wall_top_cm", 10), ("wall_bottom_cm", 4), ("bottom_rise_cm", 4), ("edge_cm", 4)]
)
@pytest.mark.parametrize(("excess", "expected"), [(-0.1, PASSED), (0, PASSED), (0.1, DEVIATION)])
def test_movement_of_the_next_pit(part, limit, excess, expected):
    assert outcome("pit.neighbour_movement", movement(**STILL | {part: limit + excess})) == expected


def test_the_largest_excess_is_quoted():
    found = finding("pit.neighbour_movement", movement(wall_top_cm=11), movement(**STILL), movement(bottom_rise_cm=7))
    assert facts(found) == (7, 4, "cm", [0, 2])
    assert found.message.en.startswith("Rise of the bottom")


def test_a_strip_needs_all_three_movements_and_a_single_foundation_only_its_edge():
    assert missing("pit.neighbour_movement", movement(wall_top_cm=1)).endswith("Wall at the bottom")
    assert outcome("pit.neighbour_movement", movement(edge_cm=1)) == PASSED


def test_only_a_trial_pit_is_asked_for_movements():
    assert missing("pit.neighbour_movement", pit(trial=True)) == "Movement of the next pit"
    assert outcome("pit.neighbour_movement") == NOT_APPLIED


def tamped(count, depth=2.5, **fields):
    return blows(count, depth, **fields), done(depth, **fields)


def trial(code, count, depth=2.5, **design):
    return pit(code, y_m=50 * count, trial=True, **design), *tamped(count, depth, of=code)


class TestBlowCount:
    RULE = "pit.blow_count"

    @pytest.mark.parametrize(("count", "expected"), [(13, WARNING), (14, PASSED), (26, PASSED), (27, WARNING)])
    def test_within_30_percent_of_the_trial_pits(self, count, expected):
        assert outcome(self.RULE, *trial("T-1", 18), *trial("T-2", 22), *tamped(count)) == expected

    def test_trial_pits_are_compared_per_metre(self):
        found = finding(self.RULE, *trial("T-1", 16, depth=2), *tamped(30))
        assert facts(found) == (50, 30, "percent", [1, 3])

    @pytest.mark.parametrize("unlike", [{"section": "2"}, {"tamper_mass_t": 5}, {"mid_width_m": 0.7}])
    def test_another_section_or_tamper_is_no_guide(self, unlike):
        lack = missing(self.RULE, *trial("T-1", 20, **unlike), *tamped(40))
        assert lack == "A trial pit, or the tamper's base area"

    @pytest.mark.parametrize(
        ("tamper", "moisture", "by_formula"),
        [
            ({"tamper_base_m2": 0.99}, None, 42),
            ({"tamper_base_m2": 1}, None, 52.5),
            ({"tamper_base_m2": 2}, None, 52.5),
            ({"tamper_base_m2": 2.01}, None, 70),
            ({"tamper_pointed": True}, None, 28),
            ({"tamper_pointed": True}, 0.15, 28),
            ({"tamper_pointed": True}, 0.149, 40),
        ],
    )
    def test_formula_4(self, tamper, moisture, by_formula):
        """420 cm at 10, 8, 6 or 15 cm a blow, times 0.7 in dry soil."""
        design = pit(depth_m=4.2, optimum_moisture=0.18, **tamper)
        found = finding(self.RULE, design, setup(moisture=moisture), *tamped(int(2 * by_formula), 4.2))
        assert found.measured == 100

    def test_blows_on_stone_are_not_counted(self):
        assert outcome(self.RULE, *trial("T-1", 20), *tamped(20), portion(), rammed(60, 2.5)) == PASSED

    @pytest.mark.parametrize("readings", [[], [blows(4, 0.8)], [blows(19, 2.44)]])
    def test_readings_that_stop_short_give_no_count(self, readings):
        assert missing(self.RULE, *trial("T-1", 20), *readings, done()) == "A reading at the finished depth"

    def test_nor_does_such_a_trial_pit(self):
        half_read = pit("T-1", y_m=50, trial=True), blows(4, 0.8, of="T-1"), done(of="T-1")
        assert outcome(self.RULE, *half_read, *tamped(20)) == NOT_CHECKED
