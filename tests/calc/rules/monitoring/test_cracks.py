from datetime import datetime

import pytest

from tests.calc.rules.monitoring.records import DAY, MIDNIGHT, crack, house, photo, reading, stage
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    NOTE,
    PASSED,
    REASON,
    WARNING,
    after,
    facts,
    finding,
    outcome,
    unchecked,
    verdict,
)

CRACKED = house(), crack()


def end_of(day):
    """Of a site-time day, counted from the start."""
    return after((day + MIDNIGHT) * DAY) - datetime.resolution


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ([], NOT_CHECKED),
        ([(0.99, "none")], PASSED),
        ([(1, "none")], DEVIATION),
        ([(1, "none"), (1, "intact")], PASSED),
        ([(1, "intact"), (1, "none")], DEVIATION),
        ([(0.2, "broken")], DEVIATION),
        ([(1, "broken"), (1, "intact")], DEVIATION),
    ],
)
def test_telltale(readings, expected):
    assert outcome("crack.telltale", *CRACKED, *(reading(*each) for each in readings)) == expected


def test_the_finding_rests_on_every_broken_telltale():
    found = finding("crack.telltale", *CRACKED, reading(1, "broken"), reading(), reading(2, "broken"))
    assert facts(found) == (None, None, "", [0, 2])


@pytest.mark.parametrize(
    ("widths", "expected"),
    [
        ([1], NOT_CHECKED),
        ([1, 1.3], PASSED),
        ([1, 1.31], WARNING),
        ([1, 1.2, 1.4], WARNING),
        ([2, 1, 1.4], WARNING),
        ([1, 2, 1.1], PASSED),
    ],
)
def test_widening_counts_from_the_narrowest(widths, expected):
    assert outcome("crack.widening", *CRACKED, *map(reading, widths)) == expected


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([reading()], NOT_CHECKED),
        ([photo()], NOT_CHECKED),
        ([reading(), photo()], PASSED),
        ([reading(), photo(), stage("begun")], PASSED),
        ([reading(), stage("begun", 1), photo(2)], WARNING),
        ([photo(), stage("begun", 1), reading(day=2), stage("structure", 3)], WARNING),
        ([house("B-2", new=True), stage("begun", of="B-2"), reading(day=1), photo(1)], WARNING),
    ],
)
def test_survey_before_the_work(records, expected):
    assert outcome("crack.survey", *CRACKED, *records) == expected


class TestOverdue:
    RULE = "crack.overdue"

    @pytest.mark.parametrize(
        ("records", "day"),
        [
            ([reading()], 31),
            ([stage("begun", -5), reading()], 31),
            ([stage("structure", -5), reading()], 1),
            ([stage("structure", -5), reading(day=MIDNIGHT - 0.001)], 1),
            ([stage("structure", -5), reading(day=MIDNIGHT)], 2),
            ([reading(), stage("structure", 10)], 10),
            ([house("B-2", new=True), stage("structure", -5, "B-2"), reading()], 1),
            ([stage("structure", -5), reading(), stage("structure_done", 1)], 31),
            ([stage("completed", -330), reading()], 31),
        ],
    )
    def test_a_reading_is_due_by_the_end_of_a_site_day(self, records, day):
        assert unchecked(self.RULE, *CRACKED, *records, as_of=end_of(day)).due_at == end_of(day)
        assert outcome(self.RULE, *CRACKED, *records, as_of=end_of(day) + datetime.resolution) == WARNING

    def test_the_verdict_knows_when_it_changes(self):
        assert verdict(*CRACKED, reading(), of="C-1").recheck_at == end_of(31)

    def test_the_watch_ends_a_year_after_the_last_building_is_complete(self):
        records = *CRACKED, stage("completed", -340), reading()
        assert outcome(self.RULE, *records, as_of=500 * DAY) == PASSED
        assert outcome(self.RULE, *records, house("B-2"), stage("begun", of="B-2"), as_of=500 * DAY) == WARNING

    @pytest.mark.parametrize(
        ("width", "telltale", "expected"), [(0.9, "none", NOT_APPLIED), (0.9, "intact", WARNING), (1, "none", WARNING)]
    )
    def test_a_bare_hair_crack_is_not_watched(self, width, telltale, expected):
        assert outcome(self.RULE, *CRACKED, reading(width, telltale), as_of=40 * DAY) == expected

    @pytest.mark.parametrize(("name", "often"), [("begun", "every 31 days"), ("structure", "every day")])
    def test_the_finding_says_how_often(self, name, often):
        assert often in finding(self.RULE, *CRACKED, stage(name), reading(), as_of=40 * DAY).message.en

    @pytest.mark.parametrize(
        ("limit", "value", "since", "day"),
        [
            ("crack.overdue", 15, stage("begun"), 15),
            ("crack.overdue.structure", 3, stage("structure"), 3),
            ("crack.overdue.watch", 730, stage("completed", -400), 31),
        ],
    )
    def test_a_site_limit_decides_and_is_cited(self, limit, value, since, day):
        records, limits = (*CRACKED, since, reading()), {limit: value}
        assert unchecked(self.RULE, *records, limits=limits).due_at == end_of(day)
        assert finding(self.RULE, *records, as_of=40 * DAY, limits=limits).reason == REASON


@pytest.mark.parametrize(
    ("name", "days", "expected"),
    [
        ("begun", [0], NOT_APPLIED),
        ("begun", [0, 31], PASSED),
        ("begun", [0, 32], NOTE),
        ("structure", [0, 1 + MIDNIGHT - 0.001], PASSED),
        ("structure", [0, 1 + MIDNIGHT], NOTE),
        ("completed", [360, 500], PASSED),
    ],
)
def test_gaps(name, days, expected):
    assert outcome("crack.gaps", *CRACKED, stage(name), *(reading(day=day) for day in days)) == expected


def test_gaps_are_counted():
    found = finding("crack.gaps", *CRACKED, *(reading(day=day) for day in (0, 40, 50, 90)))
    assert facts(found) == (2, None, "", [1, 3])


def test_results():
    assert verdict(*CRACKED, of="C-1").results == {}
    assert verdict(*CRACKED, reading(), reading(1.5, "broken"), of="C-1").results == {
        "width_mm": 1.5,
        "telltale": "broken",
    }
