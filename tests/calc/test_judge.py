"""The judge as the server uses it: on a store that grows, with a clock of its own."""

import json
import re
from dataclasses import replace
from datetime import timedelta
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc.base.records import to_json
from calc.check import check
from calc.engine.store import MemoryStore
from calc.judge import Judge
from calc.kinds import ELEMENT_TYPES, read_element
from calc.kinds.base import WHOLE_SITE
from calc.rulebook import index_keys
from calc.site import read_site_file, write_site_file
from tests import strategies
from tests.calc.sites import (
    REASON,
    SECOND,
    START,
    WARNING,
    after,
    blows,
    concreting,
    correcting,
    done,
    pit,
    precast,
    section,
    setup,
    site_file,
    uid,
)
from tests.strategies import FAMILIES, moments, repeatable, site_files

each_family = pytest.mark.parametrize("family", FAMILIES)


def judge_of(file, now, elements=None, entries=None):
    store = MemoryStore(index_keys, file.elements if elements is None else elements)
    store.add(file.entries if entries is None else entries)
    return Judge(store, file.site.limits, now, file.site.wall_time)


def by_code(judge, elements):
    return {judged.element: judged for judged in judge.verdicts(elements)}


def everything(judge, elements):
    return by_code(judge, [*elements, WHOLE_SITE])


def test_the_families_cover_every_type():
    assert {name for types in FAMILIES.values() for name in types} == set(ELEMENT_TYPES)


@each_family
@settings(repeatable, max_examples=50)
@given(st.data())
def test_any_valid_journal_is_judged_and_drawn_and_survives_a_round_trip(family, data):
    raw = data.draw(site_files(family, odd=True))
    file, codes = read_site_file(raw), [element["code"] for element in raw["elements"]]
    judged = check(file, data.draw(st.none() | moments(raw)), illustrated=codes)
    assert [each.element for each in judged.verdicts if each.sheet] == codes
    assert not re.search(r"NaN|Infinity|\bNone\b", json.dumps(to_json(judged), allow_nan=False))
    assert read_site_file(json.loads(json.dumps(write_site_file(file)))) == file


@each_family
@settings(repeatable, max_examples=20)
@given(st.data(), st.integers(1, 3))
def test_rejudging_what_entries_affect_equals_judging_everything(family, data, batch):
    raw = data.draw(site_files(family))
    file, now = read_site_file(raw), data.draw(moments(raw))
    kept = everything(judge_of(file, now, entries=[]), file.elements)
    for start in range(0, len(file.entries), batch):
        so_far = file.entries[: start + batch]
        judge = judge_of(file, now, entries=so_far)
        kept |= by_code(judge, judge.affected_by_entries(so_far[start:]))
        assert kept == everything(judge_of(file, now, entries=so_far), file.elements)


@each_family
@settings(repeatable, max_examples=20)
@given(st.data())
def test_rejudging_what_a_design_change_affects_equals_judging_everything(family, data):
    raw = data.draw(site_files(family))
    raw["site"]["limits"] = data.draw(strategies.limits(family))
    file, now = read_site_file(raw), data.draw(moments(raw))
    design = {element.code: element for element in file.elements}
    kept = everything(judge_of(file, now), file.elements)
    changeable = [*((e.type, e.code) for e in file.elements), *((name, f"{name}-9") for name in FAMILIES[family])]
    for element_type, code in data.draw(st.lists(st.sampled_from(changeable), min_size=1, max_size=3)):
        new = read_element(data.draw(strategies.element(element_type, code, raw["elements"])))
        versions = [design.get(code, new), new]
        design[code] = new
        judge = judge_of(file, now, design.values())
        kept |= by_code(judge, judge.affected_by_design(versions))
        assert kept == everything(judge_of(file, now, design.values()), design.values())


@each_family
@settings(repeatable, max_examples=20)
@given(st.data())
def test_a_verdict_holds_until_its_recheck(family, data):
    raw = data.draw(site_files(family))
    file, now = read_site_file(raw), data.draw(moments(raw))
    verdicts = everything(judge_of(file, now), file.elements)
    assert verdicts[WHOLE_SITE.code].recheck_at is None, "the database keeps no deadline for the whole site"
    for element in [*file.elements, WHOLE_SITE]:
        first = verdicts[element.code]
        then = max(now, first.recheck_at - timedelta(seconds=1)) if first.recheck_at else after(90_000)
        (later,) = judge_of(file, then).verdicts([element])
        assert later == replace(first, findings=tuple(found.as_of(then) for found in first.findings))


@pytest.mark.parametrize(
    ("new", "affected"),
    [
        pytest.param(setup(), {"K-1"}, id="nothing that a neighbour sees"),
        pytest.param(blows(4, 0.7), {"K-1"}, id="a reading after the first"),
        pytest.param(blows(1, 0.2, h=-1), {"K-1", "K-2"}, id="an earlier start"),
        pytest.param(concreting(), {"K-1", "K-2", "K-3"}, id="a pour"),
        pytest.param(correcting(2, 1, setup(of="K-4")), {"K-1", "K-2", "K-4"}, id="a start moved away"),
    ],
)
def test_an_entry_affects_only_those_who_can_see_it(new, affected):
    pits = pit("K-2", x_m=1.5), pit("K-3", x_m=12), pit("K-4", x_m=60)
    file = read_site_file(site_file(*pits, blows(2, 0.4, id=uid(1)), new))
    assert {element.code for element in judge_of(file, START).affected_by_entries(file.entries[1:])} == affected


@pytest.mark.parametrize(
    ("new", "heeded"),
    [
        pytest.param([concreting(h=10 + SECOND)], False, id="a pour after its last blow"),
        pytest.param([concreting(h=10)], True, id="a pour at its last blow"),
        pytest.param([blows(2, 0.4, h=11)], False, id="a later start"),
        pytest.param([blows(2, 0.4, h=9)], True, id="an earlier start"),
        pytest.param([concreting(h=11, id=uid(1)), correcting(2, 1, concreting(h=12))], False, id="kept later"),
        pytest.param([concreting(h=9, id=uid(1)), correcting(2, 1, concreting(h=12))], True, id="moved later"),
        pytest.param([concreting(h=12, id=uid(1)), correcting(2, 1, concreting(h=9))], True, id="moved earlier"),
        pytest.param([concreting(h=9, id=uid(1)), correcting(2, 1, setup(h=12), void=True)], True, id="withdrawn"),
        pytest.param([correcting(2, 1, concreting(h=12)), concreting(h=9, id=uid(1))], False, id="came corrected"),
    ],
)
def test_a_built_pit_is_judged_again_only_for_work_done_by_its_last_blow(new, heeded):
    built = pit("K-2", x_m=1.5), done(of="K-2", h=10), concreting(of="K-2", h=20)
    file = read_site_file(site_file(*built, *new))
    affected = judge_of(file, START).affected_by_entries(file.entries[-1:])
    assert {element.code for element in affected} == ({"K-1", "K-2"} if heeded else {"K-1"})


def _crowded_journal(dice):
    """Only what neighbours see, on pits that all see each other, at times that often tie."""
    hours, pits, kinds = [0, 1, 2, 73, 74], ["K-1", "K-2", "K-3"], [partial(blows, 2, 0.4), done, concreting, precast]
    journal = []
    for number in range(1, 17):
        made = dice.choice(kinds)(of=dice.choice(pits), h=dice.choice(hours), id=uid(number))
        if number > 6 and dice.random() < 0.6:
            replaced = dice.randint(1, number - 1)
            retimed = journal[replaced - 1] | {"at": made["at"]}
            made = correcting(number, replaced, dice.choice([retimed, retimed, made]), void=dice.random() < 0.2)
        journal.append(made)
    return dice.choice([journal, dice.sample(journal, len(journal))])


@settings(repeatable, max_examples=30)
@given(st.randoms(use_true_random=True))
def test_one_judge_keeps_crowded_pits_right_whatever_comes_late_or_is_corrected(dice):
    file = read_site_file(site_file(pit("K-2", x_m=1.5), pit("K-3", x_m=3), *_crowded_journal(dice)))
    now, store = after(dice.choice([2, 74, 200])), MemoryStore(index_keys, file.elements)
    judge = Judge(store, file.site.limits, now, file.site.wall_time)
    kept = by_code(judge, file.elements)
    for count, entry in enumerate(file.entries, 1):
        store.add([entry])
        kept |= by_code(judge, judge.affected_by_entries([entry]))
        assert kept == by_code(judge_of(file, now, entries=file.entries[:count]), file.elements)


def test_a_finished_trial_pit_affects_its_section_and_the_pits_like_it():
    pits = pit(section="1", trial=True), pit("K-2", x_m=90, section="1"), pit("K-3", x_m=180, section="2")
    file = read_site_file(site_file(*pits, section(), blows(20, 2.5), done()))
    affected = judge_of(file, START).affected_by_entries(file.entries[1:])
    assert {element.code for element in affected} == {"K-1", "K-2", "S-1"}


def test_a_pit_that_moves_affects_its_old_and_new_neighbours_and_sections():
    others = pit("K-2", x_m=2), pit("K-3", x_m=102), pit("K-4", x_m=50), section(), section(code="S-2", section="2")
    file = read_site_file(site_file(pit(x_m=100, section="2"), *others, section(code="S-3", section="3")))
    affected = judge_of(file, START).affected_by_design([read_element(pit(section="1")), file.elements[0]])
    assert {element.code for element in affected} == {"K-1", "K-2", "K-3", "S-1", "S-2"}


class TestFutureEntries:
    def judged(self, minutes_ahead, **site):
        file = read_site_file(site_file(setup(h=minutes_ahead / 60), **site))
        return by_code(judge_of(file, START), file.elements)["K-1"]

    @pytest.mark.parametrize("minutes", [-60, 0, 9, 10])
    def test_a_clock_may_be_ten_minutes_fast(self, minutes):
        judged = self.judged(minutes)
        assert "entry.future" in judged.passed
        assert judged.recheck_at is None

    def test_more_is_a_warning_until_the_time_comes(self):
        judged = self.judged(11)
        (found,) = judged.findings
        assert (found.rule, found.severity, found.entries) == ("entry.future", WARNING, ("entries[0]",))
        assert judged.recheck_at == after(1 / 60)

    def test_a_site_may_allow_less(self):
        (found,) = self.judged(5, limits={"entry.future": 2}).findings
        assert (found.rule, found.reason) == ("entry.future", REASON)

    def test_a_pour_logged_by_a_fast_clock_already_stops_the_neighbours(self):
        file = read_site_file(site_file(pit("K-2", x_m=5), concreting(of="K-2", h=0.1)))
        assert by_code(judge_of(file, START), file.elements)["K-1"].advice.tone == "wait"


@pytest.mark.parametrize(("now", "reached"), [(72, {"K-1", "K-2", "K-3"}), (72 + SECOND, {"K-1", "K-3"})])
def test_a_pour_that_has_cured_reaches_only_the_pits_that_are_begun(now, reached):
    records = pit("K-2", x_m=6), pit("K-3", x_m=12), blows(2, 0.4, of="K-3", h=1), concreting()
    file = read_site_file(site_file(*records))
    assert {element.code for element in judge_of(file, after(now)).affected_by_entries(file.entries[-1:])} == reached
