from decimal import Decimal

import pytest

from calc.base.norms import default
from calc.base.text import Text
from calc.engine.rule import NoDataError
from calc.engine.verdict import DEVIATION
from calc.kinds import read_entry
from calc.rulebook import RULES
from calc.rules.shared.bounds import at_least, at_most, broken, in_each, in_latest, out_of_bounds
from tests.calc.sites import entry

LOW, HIGH = default(2, "h", "от", "from"), default(4, "h", "до", "to")
WHAT, REMEDY = Text("Прогрев", "Heating"), Text("Повторите.", "Repeat it.")


def steamings(*values):
    return [read_entry(entry("steaming", **fields), arrival=index) for index, fields in enumerate(values)]


def worded(breach):
    return RULES["entry.clock"].finding("K-1", breach)


@pytest.mark.parametrize(("value", "limit"), [("1.999", LOW), ("2", None), ("4", None), ("4.001", HIGH)])
def test_a_value_on_a_bound_is_within_it(value, limit):
    assert broken(Decimal(value), (LOW, HIGH)) is limit


def test_a_bound_of_zero_is_still_a_bound():
    zero = default(0, "h", "до", "to")
    assert broken(1, at_most(zero)) is zero


@pytest.mark.parametrize(
    ("value", "bounds", "sentence"),
    [
        (1, at_least(LOW), "Heating: 1 h; at least 2 h is needed. Repeat it."),
        (5, at_most(HIGH), "Heating: 5 h; at most 4 h is allowed. Repeat it."),
        (5, (LOW, HIGH), "Heating: 5 h; it should be 2–4 h. Repeat it."),
        (5, (HIGH, HIGH), "Heating: 5 h; at most 4 h is allowed. Repeat it."),
        (3, (HIGH, HIGH), "Heating: 3 h; at least 4 h is needed. Repeat it."),
        (5, at_most(default(4, "deg", "до", "to")), "Heating: 5°; at most 4° is allowed. Repeat it."),
    ],
)
def test_the_sentence_follows_the_bounds(value, bounds, sentence):
    assert worded(out_of_bounds(DEVIATION, WHAT, value, bounds, REMEDY)).message.en == sentence


def test_each_quotes_the_worst_of_the_first_field_and_rests_on_every_fault():
    records = steamings({"heat_h": 5}, {"heat_h": 0.5}, {"heat_h": 3}, {"rest_h": 90})
    found = worded(in_each(records, DEVIATION, REMEDY, heat_h=(LOW, HIGH), rest_h=at_most(HIGH)))
    assert (found.measured, found.limit, found.entries) == (0.5, 2, ("entries[0]", "entries[1]", "entries[3]"))


def test_latest_forgives_what_was_measured_again_but_not_what_was_left_blank():
    assert in_latest(steamings({"heat_h": 5}, {"heat_h": 4}), DEVIATION, REMEDY, heat_h=(LOW, HIGH)) is None
    assert in_latest(steamings({"heat_h": 5}, {}), DEVIATION, REMEDY, heat_h=(LOW, HIGH)).measured == 5


@pytest.mark.parametrize("judge", [in_each, in_latest])
def test_a_field_never_filled_is_no_pass_and_hides_no_fault(judge):
    bounds = {"rest_h": at_least(LOW), "heat_h": at_most(HIGH)}
    with pytest.raises(NoDataError) as lack:
        judge(steamings({"heat_h": 3}), DEVIATION, REMEDY, **bounds)
    assert lack.value.missing.en == "Steaming: Rest before steaming"
    assert judge(steamings({"heat_h": 5}), DEVIATION, REMEDY, **bounds).limit is HIGH
