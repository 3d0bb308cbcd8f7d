import pytest

from tests.calc.rules.cement.records import head_cut, metres, mixing, pile, pile_done
from tests.calc.sites import verdict

PILE = pile(grout_m3=0.3)
WHOLE = *metres(100, 100, 100), mixing(3, 0)
SHORT = pile(), mixing(0, 2), pile_done()


def cautions(design, *records):
    return verdict(design, *records, of=design["code"]).advice.cautions


@pytest.mark.parametrize(
    ("records", "words"),
    [
        ([PILE], "the pile is not finished"),
        ([PILE, *metres(100)], "not finished. Down: 2 m to go. Still to pump: 200 L of grout"),
        ([PILE, *WHOLE], "Log the finish"),
        (SHORT, "100 cm short; 5 cm is allowed"),
    ],
)
def test_an_unfinished_or_faulty_pile_is_not_cut_or_capped_unasked(records, words):
    [caution] = cautions(*records)
    assert caution.kinds == ("head_cut", "capping")
    assert words in caution.message.en


def test_nothing_is_asked_of_a_sound_pile_or_a_covered_one():
    assert cautions(PILE, *WHOLE, pile_done()) == ()
    assert cautions(*SHORT, head_cut(cut_cm=20)) == ()
