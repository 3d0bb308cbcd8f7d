"""The pit is 2.5 m deep with a tolerance of 5 cm, so 2.7 m is a deviation."""

import json
from hashlib import sha256

import pytest

from calc.base.records import fields_of
from calc.engine.verdict import Summary
from calc.rulebook import SUBJECTS
from tests.calc.sites import (
    SECOND,
    after,
    blows,
    building,
    concreting,
    correcting,
    done,
    entry,
    pit,
    setup,
    uid,
    verdict,
)

DEEP = done(2.7, id=uid(1))


def found(rule, *records, **settings):
    return next(finding for finding in verdict(*records, **settings).findings if finding.rule == rule)


def decision(rule, *records, outcome="accepted", h=1, **settings):
    facts = found(rule, *records, **settings).facts
    return entry("decision", id=uid(9), h=h, rule=rule, outcome=outcome, grounds="Письмо 7", facts=facts, author="ТН")


@pytest.mark.parametrize("outcome", ["accepted", "reworked"])
def test_a_decision_closes_a_deviation_and_keeps_it_on_record(outcome):
    records = DEEP, decision("pit.depth", DEEP, outcome=outcome)
    finding = found("pit.depth", *records)
    assert (finding.severity, finding.is_open, finding.lapsed) == ("deviation", False, False)
    assert (finding.decision.outcome, finding.decision.grounds, finding.decision.by) == (outcome, "Письмо 7", "ТН")
    assert Summary.of(verdict(*records)).worst == "note"


def test_the_crew_is_told_to_go_on_once_it_is_decided():
    assert verdict(DEEP).advice.tone == "fix"
    assert verdict(DEEP, decision("pit.depth", DEEP)).advice.headline.en == "Ready for concrete"


def test_later_work_on_other_facts_leaves_it_standing():
    assert not found("pit.depth", DEEP, decision("pit.depth", DEEP), concreting(h=2)).is_open


@pytest.mark.parametrize(
    ("change", "limits"),
    [
        ([correcting(2, 1, done(2.8))], None),
        ([done(2.72, h=2)], None),
        ([pit(depth_m=2.4)], None),
        ([], {"pit.depth": 0.03}),
    ],
    ids=["corrected", "measured again", "redesigned", "another limit"],
)
def test_it_lapses_when_the_facts_change(change, limits):
    finding = found("pit.depth", DEEP, decision("pit.depth", DEEP), *change, limits=limits)
    assert (finding.is_open, finding.lapsed) == (True, True)


def test_it_is_for_its_own_rule_and_can_be_withdrawn():
    skewed = setup(offset_x_cm=9, offset_y_cm=0, h=-1)
    decided = decision("pit.depth", skewed, DEEP)
    assert found("pit.tamper_offset", skewed, DEEP, decided).is_open
    withdrawn = found("pit.depth", DEEP, decided, correcting(10, 9, decided, void=True))
    assert (withdrawn.is_open, withdrawn.lapsed) == (True, False)


def test_hours_that_go_on_passing_are_not_new_facts():
    rule, finished = "pit.concreting_delay", done(id=uid(1))
    late = found(rule, finished, as_of=60)
    assert (late.is_open, late.overdue, late.since) == (True, True, after(48))
    assert not found(rule, finished, decision(rule, finished, h=60, as_of=60), as_of=80).is_open


def test_the_crews_word_awaits_the_supervisor_until_it_is_assigned_again():
    task = entry("assignment", h=1, rule="pit.depth", assignee="Прораб", due_on="2026-06-03")
    redone = entry("rework", h=2, rule="pit.depth", text="Досыпали")
    finding = found("pit.depth", DEEP, task, redone)
    assert (finding.is_open, finding.reworked, finding.task.assignee, finding.since) == (True, True, "Прораб", after(0))
    assert not found("pit.depth", DEEP, task, redone, task | {"at": after(3).isoformat()}).reworked


def test_finishing_a_pit_at_the_depth_that_was_accepted_is_no_new_fact():
    reading = blows(20, 2.7, id=uid(1))
    assert not found("pit.depth", reading, decision("pit.depth", reading), done(2.7, h=2)).is_open


def test_a_second_fault_of_the_same_rule_is_named_and_is_a_new_fact():
    """The pit's edge is 0.5 m from the origin, and 10 m is needed."""
    rule, near = "pit.building_distance", (pit(tamper_mass_t=5), building(5))
    finding = found(rule, *near, decision(rule, *near), building(8, code="Газ"))
    assert (finding.lapsed, finding.measured) == (True, 4.5)
    assert finding.message.en.endswith("Also: Газ.")


def stands(rule, before, after, h=1, as_of=None):
    return not found(rule, *before, decision(rule, *before, h=h, as_of=h), *after, as_of=as_of).is_open


@pytest.mark.parametrize(("depth", "expected"), [(2.3, True), (2.4, True), (2.6, False)])
def test_it_stands_while_the_fault_gets_no_worse_and_is_the_same(depth, expected):
    assert stands("pit.depth", [done(2.3)], [done(depth, h=2)]) is expected


@pytest.mark.parametrize(
    ("rule", "fault", "mended", "again"),
    [
        (
            "pit.walls",
            done(walls="collapsed"),
            entry("pit_survey", h=2, walls="intact"),
            entry("pit_survey", h=3, walls="collapsed"),
        ),
        (
            "pit.heave",
            entry("heave", rise_cm=4),
            entry("reseating", h=2, method="driven", settlement_cm=5),
            entry("heave", h=3, rise_cm=3),
        ),
    ],
)
def test_a_fault_that_was_mended_and_came_back_is_a_new_one(rule, fault, mended, again):
    assert stands(rule, [fault], [again])
    assert not stands(rule, [fault], [mended, again])


def test_a_decided_finding_asks_for_nothing():
    message = found("pit.depth", done(2.3), decision("pit.depth", done(2.3))).message
    assert message.en == "The bottom is 20 cm above the design; 5 cm is allowed."


def test_a_new_fault_undoes_it_though_it_is_smaller():
    """37.5 cm a blow is allowed."""
    assert stands("pit.blow_penetration", [blows(2, 1)], [blows(4, 1.7, h=2)])
    assert not stands("pit.blow_penetration", [blows(2, 1)], [blows(4, 1.8, h=2)])


def test_a_set_up_that_is_logged_again_is_no_new_fault():
    skewed = [setup(rotation_deg=9), blows(2, 0.4)]
    assert stands("pit.tamper_rotation", skewed, [setup(rotation_deg=9, h=2), blows(4, 0.8, h=2)])
    assert not stands("pit.tamper_rotation", skewed, [setup(rotation_deg=7, h=2), blows(4, 0.8, h=2)])


@pytest.mark.parametrize(
    ("change", "expected"),
    [({"tamper_mass_t": 6}, False), ({"top_level_m": 1, "note": "Ось А", "section": "2"}, True)],
)
def test_only_the_design_values_under_it_undo_it(change, expected):
    rule, near = "pit.building_distance", building(8.5)
    decided = decision(rule, pit(tamper_mass_t=3), near)
    assert (not found(rule, pit(**{"tamper_mass_t": 3} | change), near, decided).is_open) is expected


def test_every_rule_rests_on_fields_of_its_own_kind_of_work():
    """A misspelt name would never undo a decision. Piles and strips share one list of sizes."""
    for subject in SUBJECTS:
        fields = {name for element_type in subject.chapters for name in fields_of(element_type)}
        for rule in (rule for chapter in subject.chapters.values() for rule in chapter.rules):
            assert set(rule.rests_on or ()) <= fields, rule.id


@pytest.mark.parametrize(("h", "expected"), [(51, True), (74, True), (74 + SECOND, False)])
def test_leave_to_pour_lasts_a_day(h, expected):
    rule = "pit.concreting_delay"
    assert stands(rule, [done()], [], h=50, as_of=h) is expected
    assert stands(rule, [done()], [concreting(h=h)], h=50, as_of=2000) is expected


def test_the_verdict_knows_when_the_leave_ends_and_a_site_may_set_it():
    rule = "pit.concreting_delay"
    records = done(), decision(rule, done(), h=50, as_of=50)
    assert verdict(*records, as_of=60).recheck_at == after(74)
    assert found(rule, *records, as_of=60, limits={"pit.concreting_delay.leave": 8}).is_open


def test_a_wait_that_has_ended_is_decided_for_good():
    assert stands("pit.concreting_delay", [done(), concreting(h=60)], [], h=61, as_of=2000)


def test_every_fresh_pour_is_named():
    pours = pit("K-2", x_m=6), pit("K-3", x_m=7), concreting(of="K-2", h=-71), concreting(of="K-3", h=-1)
    message = found("pit.fresh_concrete", *pours, blows(2, 0.4)).message.en
    assert "from K-2, whose concrete had cured for 71 h" in message
    assert message.endswith("Also: K-3 at 7 m, 1 h.")


@pytest.mark.parametrize("facts", ["?", "0123456789abcdef", "0123456789abcdef 01234567:0:1e9", "a b:c:d"])
def test_facts_that_are_not_the_findings_decide_nothing(facts):
    assert found("pit.depth", DEEP, decision("pit.depth", DEEP) | {"facts": facts}).is_open


class TestBareFingerprints:
    """Version 0.1.0 wrote 16 digits of the SHA-256 of the severity, the value, the limit, entries and other faults."""

    SHORT = done(2.3, id=uid(1))

    @staticmethod
    def released(rule, *parts, h=1):
        facts = sha256(json.dumps(["deviation", *parts]).encode()).hexdigest()[:16]
        return entry("decision", id=uid(9), h=h, rule=rule, outcome="accepted", grounds="Письмо 7", facts=facts)

    @pytest.mark.parametrize(
        ("later", "is_open"),
        [([], False), ([done(2.3, h=2)], False), ([done(2.4, h=2)], False), ([correcting(2, 1, done(2.2))], True)],
    )
    def test_it_stands_while_the_fault_is_no_worse(self, later, is_open):
        decided = self.released("pit.depth", 0.2, 0.05, [uid(1)], [])
        assert found("pit.depth", self.SHORT, decided, *later).is_open is is_open

    def test_it_may_cite_the_last_of_a_repeated_done(self):
        decided = self.released("pit.depth", 0.2, 0.05, [uid(2)], [])
        assert not found("pit.depth", self.SHORT, done(2.3, id=uid(2)), decided).is_open

    def test_with_other_faults_named(self):
        rule, near = "pit.building_distance", (pit(tamper_mass_t=5), building(5), building(8, code="Gas"))
        assert not found(rule, *near, self.released(rule, 4.5, 10, [], ["Gas"])).is_open

    @pytest.mark.parametrize(("h", "is_open"), [(74, False), (75, True)])
    def test_leave_to_pour(self, h, is_open):
        decided = self.released("pit.concreting_delay", None, 48, [uid(1)], [], h=50)
        assert found("pit.concreting_delay", self.SHORT, decided, concreting(h=h)).is_open is is_open
