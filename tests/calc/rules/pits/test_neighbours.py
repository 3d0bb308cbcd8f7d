import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    SECOND,
    WARNING,
    blows,
    concreting,
    correcting,
    done,
    facts,
    finding,
    missing,
    outcome,
    pit,
    precast,
    rammed,
    uid,
)


def neighbour(x, **fields):
    return pit("K-2", x_m=x, **fields)


class TestSpacing:
    @pytest.mark.parametrize("of", ["K-1", "K-2"])
    @pytest.mark.parametrize(
        ("other", "expected"),
        [
            (neighbour(1.41), PASSED),
            (neighbour(1.4), PASSED),
            (neighbour(1.39), DEVIATION),
            (neighbour(-0.84, y_m=-1.12), PASSED),
            (neighbour(0), DEVIATION),
            (neighbour(1.8, top_width_m=1.4, mid_width_m=1.2), PASSED),
            (neighbour(1.79, top_width_m=1.4, mid_width_m=1.2), DEVIATION),
            (neighbour(2.41, stone_m3=1), PASSED),
            (neighbour(2.4, stone_m3=1), PASSED),
            (neighbour(2.39, stone_m3=1), DEVIATION),
            (neighbour(2.5, stone_m3=1, top_width_m=3.4), DEVIATION),
            (neighbour(14.9, stone_m3=1, top_width_m=5, mid_width_m=5), DEVIATION),
            (neighbour(0.8, twin_of="K-1", stone_m3=1), PASSED),
        ],
    )
    def test_on_both_pits(self, of, other, expected):
        assert outcome("pit.spacing", other, of=of) == expected

    @pytest.mark.parametrize(
        ("other", "clear"),
        [
            pytest.param(neighbour(2.3), 0.3, id="round, off the end"),
            pytest.param(neighbour(1, y_m=1.2), 0.2, id="round, beside"),
            pytest.param(neighbour(1.98, y_m=1.14), 0.3, id="round, 0.48 and 0.64 off a corner"),
            pytest.param(neighbour(3.25, top_length_m=3), 0.25, id="end to end"),
            pytest.param(neighbour(2.1, top_length_m=3, angle_deg=90), 0.1, id="in a T"),
            pytest.param(neighbour(2.5, top_length_m=1, angle_deg=45), 0.293, id="a corner first, 1 - √2/2"),
            pytest.param(neighbour(0, top_length_m=3, angle_deg=90), 0, id="crossed"),
            pytest.param(neighbour(0.5, top_width_m=0.3), 0, id="inside"),
        ],
    )
    @pytest.mark.parametrize("of", ["K-1", "K-2"])
    def test_from_the_outline_of_an_oblong_pit(self, of, other, clear):
        assert facts(finding("pit.spacing", pit(top_length_m=3), other, of=of)) == (clear, 0.4, "m", [])

    def test_long_pits_find_each_other_from_afar(self):
        records = pit(x_m=-4.1, top_length_m=8), neighbour(4.1, top_length_m=8)
        assert finding("pit.spacing", *records).measured == 0.2

    @pytest.mark.parametrize(("y", "expected"), [(6_054_322.21, PASSED), (6_054_322.209, DEVIATION)])
    def test_survey_coordinates(self, y, expected):
        records = pit(x_m=7_412_349.67, y_m=6_054_321.09), neighbour(7_412_350.51, y_m=y)
        assert outcome("pit.spacing", *records) == expected

    def test_the_worst_neighbour_is_named(self):
        message = finding("pit.spacing", neighbour(1.3), pit("K-3", x_m=-2, stone_m3=1)).message
        assert message.en.startswith("Pit K-3 is 2 m away, between centres; at least 2.4 m")


class TestFreshConcrete:
    @pytest.mark.parametrize("tamping", [blows(2, 0.4), done(), rammed(2, 2)], ids=["pit", "finish", "stone"])
    @pytest.mark.parametrize(
        ("y", "age", "expected"),
        [
            (12.01, 1, PASSED),
            (12, 1, PASSED),
            (11.99, 1, DEVIATION),
            (5, 72 + SECOND, PASSED),
            (5, 72, PASSED),
            (5, 72 - SECOND, DEVIATION),
            (5, 0, DEVIATION),
            (5, -SECOND, PASSED),
        ],
    )
    def test_15_m_for_72_h(self, tamping, y, age, expected):
        assert outcome("pit.fresh_concrete", neighbour(-9, y_m=y), concreting(of="K-2", h=-age), tamping) == expected

    def test_it_rests_on_the_pour_and_the_blows_that_shook_it(self):
        records = neighbour(6), blows(2, 0.4), concreting(of="K-2", h=1), blows(4, 0.7, h=2), blows(6, 1, h=80)
        assert facts(finding("pit.fresh_concrete", *records)) == (6, 15, "m", [1, 2])

    def test_the_concreted_pit_is_not_blamed(self):
        records = neighbour(6), done(of="K-2"), concreting(of="K-2", h=1), blows(2, 0.4, h=2)
        assert outcome("pit.fresh_concrete", *records, of="K-2") == PASSED

    def test_a_precast_footing_is_not_fresh_concrete(self):
        assert outcome("pit.fresh_concrete", neighbour(6), precast(of="K-2"), blows(2, 0.4, h=1)) == PASSED

    def test_a_withdrawn_pour_does_not_count(self):
        pour = concreting(of="K-2", id=uid(1))
        records = neighbour(6), pour, correcting(2, 1, pour, void=True), blows(2, 0.4, h=1)
        assert outcome("pit.fresh_concrete", *records) == PASSED

    def test_it_waits_for_tamping(self):
        assert missing("pit.fresh_concrete", neighbour(6), concreting(of="K-2")) == "Reading"


class TestAlternateOrder:
    RULE = "pit.alternate_order"

    @pytest.mark.parametrize(
        ("other", "expected"),
        [
            (neighbour(1.65), PASSED),
            (neighbour(1.64), PASSED),
            (neighbour(1.63), DEVIATION),
            (neighbour(2.6, stone_m3=1), PASSED),
            (neighbour(2.59, stone_m3=1), DEVIATION),
            (neighbour(1.2, twin_of="K-1"), PASSED),
        ],
    )
    def test_which_pits_must_alternate(self, other, expected):
        assert outcome(self.RULE, other, done(of="K-2"), blows(2, 0.4, h=1)) == expected

    @pytest.mark.parametrize("closing", [concreting, precast])
    @pytest.mark.parametrize(
        ("wait", "expected"), [(73, PASSED), (72, PASSED), (72 - SECOND, DEVIATION), (-1, DEVIATION)]
    )
    def test_the_later_waits_72_h(self, closing, wait, expected):
        records = neighbour(1.5), done(of="K-2", h=-5), closing(of="K-2"), blows(2, 0.4, h=wait), done(h=100)
        assert outcome(self.RULE, *records) == expected
        assert outcome(self.RULE, *records, of="K-2") == PASSED

    def test_at_one_time_the_later_is_the_second_to_arrive(self):
        records = neighbour(1.5), blows(2, 0.4), blows(2, 0.4, of="K-2")
        assert [outcome(self.RULE, *records, of=code) for code in ("K-1", "K-2")] == [PASSED, DEVIATION]

    def test_it_tells_how_long_the_wait_was(self):
        found = finding(self.RULE, neighbour(1.5), done(of="K-2"), concreting(of="K-2", h=2), blows(2, 0.4, h=50))
        assert facts(found) == (48, 72, "h", [1, 2])

    def test_an_open_neighbour_is_not_called_concreted(self):
        found = finding(self.RULE, neighbour(1.5), done(of="K-2"), blows(2, 0.4, h=100))
        assert facts(found) == (None, 72, "h", [0, 1])
        assert "before its neighbour K-2 was concreted" in found.message.en

    def test_it_waits_for_tamping(self):
        assert missing(self.RULE, neighbour(1.5), done(of="K-2")) == "Reading"


def in_turns(*depths):
    """K-1 goes down to each depth, and its twin takes a turn after each."""
    readings = (blows(4 * turn, depth, of=code) for turn, depth in enumerate(depths, 1) for code in ("K-1", "K-2"))
    return neighbour(0.9, twin_of="K-1"), *readings


class TestTwinTurns:
    """0.2–0.4 of 2.5 m is 0.5–1 m."""

    @pytest.mark.parametrize(
        ("depths", "expected"),
        [
            ((0.5, 1.5, 2.5), PASSED),
            ((1, 2, 2.4, 2.5), WARNING),
            ((0.8, 1.6, 2.4, 2.5), PASSED),
            ((0.49, 1.4), WARNING),
            ((1.01,), WARNING),
            ((0.2,), PASSED),
            ((), NOT_CHECKED),
        ],
    )
    @pytest.mark.parametrize("of", ["K-1", "K-2"])
    def test_each_turn_but_the_last(self, of, depths, expected):
        assert outcome("pit.twin_turns", *in_turns(*depths), of=of) == expected

    def test_a_finishing_blow_is_not_another_turn(self):
        assert outcome("pit.twin_turns", *in_turns(0.8, 1.6, 2.3, 2.48), blows(17, 2.5, finishing=True)) == PASSED

    def test_readings_with_no_change_of_pit_are_one_turn(self):
        found = finding("pit.twin_turns", *in_turns(), blows(4, 0.7), blows(8, 1.3))
        assert facts(found) == (1.3, 1, "m", [0, 1])

    def test_only_for_twins(self):
        assert outcome("pit.twin_turns", neighbour(0.9), blows(20, 2.5)) == NOT_APPLIED
