"""What a journal cannot settle is neither passed nor failed. The pile is 3 m long and takes 300 L of grout."""

import pytest

from tests.calc.rules.cement.records import DAY, head_cut, metres, mixing, pile, pile_done, run, strip, strip_done
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, SECOND, WARNING, finding, outcome, verdict

PILE = pile(grout_m3=0.3)
VOLUME, TWICE = "pile.grout_volume", "cement.repeated_stretch"


def down(litres, h=0):
    return [mixing(top, top + 1, 1.2, grout_l=litres, h=h) for top in range(3)]


def whole(litres, h=0):
    return [*down(litres, h), mixing(3, 0, h=h), pile_done(h=h)]


class TestTypedUpAgain:
    @pytest.mark.parametrize(
        ("litres", "volume", "starved"),
        [(50, NOT_CHECKED, NOT_CHECKED), (100, NOT_CHECKED, PASSED), (40, DEVIATION, DEVIATION)],
    )
    @pytest.mark.parametrize("h", [0, 10])
    def test_it_is_judged_both_ways(self, h, litres, volume, starved):
        records = PILE, *whole(litres), *whole(litres, h)
        assert [outcome(rule, *records) for rule in (VOLUME, "pile.starved", TWICE)] == [volume, starved, WARNING]

    @pytest.mark.parametrize(("litres", "expected"), [(50, DEVIATION), (100, PASSED)])
    def test_once_the_mix_has_set_it_can_only_be_a_repeat(self, litres, expected):
        records = PILE, *whole(litres), *whole(litres, DAY)
        assert (outcome(VOLUME, *records), outcome(TWICE, *records)) == (expected, WARNING)

    @pytest.mark.parametrize(("h", "expected"), [(2.02, PASSED), (2.02 + SECOND, NOT_CHECKED)])
    def test_with_no_done_between_it_takes_a_pause_of_two_hours(self, h, expected):
        assert outcome(VOLUME, PILE, *whole(50)[:-1], *whole(50, h)) == expected

    def test_one_pass_does_not_make_the_two_that_loam_needs(self):
        assert outcome("pile.passes", pile(soil="loam"), *whole(None), *whole(None, 10)) == NOT_CHECKED

    def test_a_pass_with_its_own_figures_mends_the_pile(self):
        records = PILE, *whole(60), *whole(40, 1)
        assert (outcome(VOLUME, *records), outcome(TWICE, *records)) == (PASSED, NOT_APPLIED)


class TestNoWayBack:
    @pytest.mark.parametrize(
        ("litres", "passes", "volume", "starved"),
        [
            (50, 2, NOT_CHECKED, NOT_CHECKED),
            (46, 2, DEVIATION, WARNING),
            (40, 2, DEVIATION, DEVIATION),
            (50, 3, NOT_CHECKED, NOT_CHECKED),
            (200, 2, DEVIATION, PASSED),
        ],
    )
    def test_it_fails_only_in_every_reading(self, litres, passes, volume, starved):
        records = PILE, *down(litres) * passes, pile_done()
        assert (outcome(VOLUME, *records), outcome("pile.starved", *records)) == (volume, starved)

    def test_so_does_a_strip(self):
        there = run(0, 3, grout_l=150), run(3, 6, grout_l=150)
        assert outcome("strip.grout_volume", strip(grout_m3=0.6), *there, *there, strip_done()) == NOT_CHECKED

    def test_nobody_is_told_to_add_what_may_be_in_already(self):
        advice = verdict(PILE, *down(50) * 2, mixing(3, 0), of="P-1").advice
        assert advice.headline.en == "A repeat, or a second pass?"
        assert "Still to pump" not in advice.detail.en
        assert "First settle" in finding(VOLUME, PILE, *down(40) * 2, pile_done(), as_of=1).message.en


@pytest.mark.parametrize(
    ("first", "second", "h", "expected", "warned"),
    [
        (12, 13, 0.1, NOT_CHECKED, WARNING),
        (12, 9, 5, NOT_CHECKED, WARNING),
        (12, 8.9, 5, PASSED, NOT_APPLIED),
        (12, 18, 1, NOT_CHECKED, WARNING),
        (12, 18, 1 + SECOND, PASSED, NOT_APPLIED),
        (19, 20, 0.1, PASSED, NOT_APPLIED),
        (9, 10, 0.1, DEVIATION, NOT_APPLIED),
    ],
)
def test_a_cut_that_may_have_been_measured_again(first, second, h, expected, warned):
    records = PILE, pile_done(), head_cut(cut_cm=first, h=48), head_cut(cut_cm=second, h=48 + h)
    assert (outcome("pile.head_cut", *records), outcome("pile.repeated_cut", *records)) == (expected, warned)


@pytest.mark.parametrize(
    ("litres", "expected"),
    [((0, 0, 0), DEVIATION), ((0, 0, None), WARNING), ((0, 0, 1), NOT_CHECKED), ((None,) * 3, NOT_CHECKED)],
)
def test_no_grout_is_too_little_for_any_design(litres, expected):
    assert outcome(VOLUME, pile(), *metres(*litres), pile_done()) == expected


@pytest.mark.parametrize(("top", "expected"), [(0.5, PASSED), (0.51, WARNING), (2, WARNING)])
def test_a_pile_whose_top_is_not_logged_had_no_pass(top, expected):
    assert outcome("pile.passes", pile(), mixing(top, 3), pile_done()) == expected


def test_the_wording_fits_the_journal():
    assert finding(TWICE, PILE, *down(50) * 2).message.ru.startswith("Ходы 0→1 м, 1→2 м, 2→3 м записаны")
    assert finding(TWICE, PILE, mixing(), mixing()).message.ru.startswith("Ход 0→3 м записан дважды")
    assert "Также: раствора на глубине 1–2 м" in finding("pile.starved", PILE, *whole(50)).message.ru
    assert "пробной ленты на объекте нет" in finding("strip.trial", strip(), run()).message.ru
    assert "Закончите пробную" in finding("strip.trial", strip(), strip("L-0", trial=True), run()).message.ru
