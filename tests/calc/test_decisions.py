"""The pit is 2.5 m deep with a tolerance of 5 cm, so 2.7 m is a deviation."""

import pytest

from calc.verdict import Summary
from tests.calc.sites import after, blows, building, concreting, correcting, done, entry, pit, setup, uid, verdict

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
