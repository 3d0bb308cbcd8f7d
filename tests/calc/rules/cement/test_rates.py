import pytest

from tests.calc.rules.cement.records import each_edge, edges, mixing, pile, pile_done
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, WARNING, facts, finding, missing, outcome

BOTH_RANGES = {"rpm_range": [60, 70], "speed_range": [1, 1.5]}


@pytest.mark.parametrize(("soil", "rpm", "within"), each_edge(0.1, sand=(50, 80), loam=(40, 60), loess=(80, 120)))
def test_rotation_by_table_9(soil, rpm, within):
    assert outcome("pile.rotation", pile(soil=soil), mixing(rpm=rpm)) == (PASSED if within else WARNING)


@pytest.mark.parametrize(
    ("soil", "speed", "within"), each_edge(0.001, sand=(0.4, 0.8), loam=(0.2, 0.5), loess=(0.4, 1.2))
)
def test_speed_by_table_9(soil, speed, within):
    stretch = mixing(1.1, round(1.1 + speed, 3), minutes=1)
    assert outcome("pile.speed", pile(soil=soil), stretch) == (PASSED if within else WARNING)


@pytest.mark.parametrize(("soil", "feed", "within"), each_edge(0.01, sand=(8, 10), loam=(5, 8), loess=(5, 10)))
def test_feed_by_table_9(soil, feed, within):
    stretch = mixing(0, round(feed * 0.21, 4), minutes=3, rpm=70)  # 210 turns
    assert outcome("pile.feed", pile(soil=soil), stretch) == (PASSED if within else WARNING)


@pytest.mark.parametrize(("rpm", "within"), edges(60, 70, 0.1))
def test_rotation_by_the_design(rpm, within):
    assert outcome("pile.rotation", pile(rpm_range=[60, 70]), mixing(rpm=rpm)) == (PASSED if within else DEVIATION)


@pytest.mark.parametrize(("speed", "within"), edges(1, 1.5, 0.001))
def test_speed_by_the_design(speed, within):
    records = pile(speed_range=[1, 1.5]), mixing(0, speed, minutes=1)
    assert outcome("pile.speed", *records) == (PASSED if within else DEVIATION)


@pytest.mark.parametrize("rule", ["pile.feed", "pile.withdrawal"])
@pytest.mark.parametrize(
    ("design", "expected"),
    [({"rpm_range": [60, 70]}, WARNING), ({"speed_range": [1, 1.5]}, WARNING), (BOTH_RANGES, NOT_APPLIED)],
)
def test_only_both_ranges_take_the_place_of_the_norm(rule, design, expected):
    assert outcome(rule, pile(**design), mixing(0, 3, 2, 60), mixing(3, 0, 2, 60)) == expected


@pytest.mark.parametrize("rule", ["pile.rotation", "pile.speed", "pile.feed"])
def test_only_descents_answer_to_table_9(rule):
    others = mixing(3, 3, rpm=10), mixing(3, 0, 0.5, 10)
    assert missing(rule, pile(), *others) == "A descent"
    assert outcome(rule, pile(), mixing(), *others) == PASSED


def test_the_finding_tells_of_the_worst_stretch_and_rests_on_all():
    found = finding("pile.rotation", pile(), mixing(0, 1, rpm=125), mixing(1, 2), mixing(2, 3, rpm=60))
    assert facts(found) == (60, 80, "rpm", [0, 2])
    assert found.message.en == (
        "Rotation on the stretch 2→3 m: 60 rpm; it should be 80–120 rpm. Set the rotation. Also: 125 rpm on 0→1 m."
    )


class TestStarterPit:
    PILE = pile(length_m=4, starter_pit_m=1, speed_range=[0.4, 1.2], rpm_range=[80, 120])
    LOWERED = mixing(0, 1, 0.25, rpm=0)

    @pytest.mark.parametrize("rule", ["pile.rotation", "pile.speed", "pile.feed", "pile.passes"])
    def test_lowering_through_it_is_not_drilling(self, rule):
        design = pile(length_m=4, starter_pit_m=1)
        assert outcome(rule, design, self.LOWERED, mixing(1, 4), pile_done()) == PASSED
        assert outcome(rule, design, self.LOWERED, pile_done()) == NOT_CHECKED

    @pytest.mark.parametrize(("depth", "expected"), [(1.05, PASSED), (1.06, DEVIATION)])
    def test_it_ends_within_the_tolerance_on_depth(self, depth, expected):
        assert outcome("pile.rotation", self.PILE, mixing(0, depth, rpm=0), mixing(depth, 4)) == expected

    @pytest.mark.parametrize(
        ("minutes", "expected"),
        [(10.1, DEVIATION), (10, PASSED), (3.34, PASSED), (2.5, NOT_CHECKED), (2.49, DEVIATION)],
    )
    def test_a_stretch_that_began_in_it_is_too_fast_only_if_its_three_metres_below_are(self, minutes, expected):
        assert outcome("pile.speed", self.PILE, mixing(0, 4, minutes)) == expected

    def test_a_second_pass_begins_at_its_bottom(self):
        records = self.LOWERED, mixing(1, 4), mixing(4, 1), mixing(1, 4), pile_done()
        assert outcome("pile.passes", pile(length_m=4, starter_pit_m=1, soil="loam"), *records) == PASSED


@pytest.mark.parametrize(("rule", "ends"), [("pile.feed", (0, 3)), ("pile.withdrawal", (3, 0))])
def test_a_mixer_that_did_not_turn(rule, ends):
    assert outcome(rule, pile(), mixing(*ends, rpm=0)) == WARNING


class TestWithdrawal:
    RULE = "pile.withdrawal"

    @pytest.mark.parametrize(
        ("length", "minutes", "rpm", "expected"),
        [
            (3, 3, 100, PASSED),
            (3, 2.99, 100, WARNING),
            (3, 2.5, 120, PASSED),
            (3, 6, 99.9, WARNING),
            (3.01, 1, 50, NOT_APPLIED),
        ],
    )
    def test_limits(self, length, minutes, rpm, expected):
        assert outcome(self.RULE, pile(length_m=length), mixing(3, 0, minutes, rpm)) == expected

    def test_it_needs_an_ascent(self):
        assert missing(self.RULE, pile(), mixing()) == "An ascent"

    def test_one_finding_rests_on_both_faults(self):
        found = finding(self.RULE, pile(), mixing(3, 2, 0.5), mixing(2, 1), mixing(1, 0, 2, 90))
        assert facts(found) == (90, 100, "rpm", [0, 2])


class TestPasses:
    RULE = "pile.passes"

    @pytest.mark.parametrize(
        ("soil", "count", "within"), [row for row in each_edge(1, sand=(1, 2), loam=(2, 3), loess=(1, 3)) if row[1]]
    )
    def test_table_9(self, soil, count, within):
        cycles = [mixing(), mixing(3, 0)] * count
        assert outcome(self.RULE, pile(soil=soil), *cycles, pile_done()) == (PASSED if within else WARNING)

    @pytest.mark.parametrize(
        ("second", "expected"),
        [
            ([(0, 1), (1, 2), (2, 3)], PASSED),
            ([(0.1, 2.95)], PASSED),
            ([(0, 2)], WARNING),
            ([(0, 1), (0, 1), (0, 1)], WARNING),
        ],
    )
    def test_a_pass_goes_through_every_metre(self, second, expected):
        stretches = [mixing(*ends) for ends in second]
        assert outcome(self.RULE, pile(soil="loam"), mixing(), *stretches, pile_done()) == expected

    def test_it_waits_for_the_finish(self):
        assert missing(self.RULE, pile(soil="loam"), mixing()) == "Pile done"
