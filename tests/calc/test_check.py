import json
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.calc.sites import (
    DEVIATION,
    NOTE,
    PASSED,
    SECOND,
    START,
    WARNING,
    after,
    blows,
    building,
    concreting,
    correcting,
    done,
    finding,
    outcome,
    pit,
    report,
    setup,
    uid,
    unchecked,
    verdict,
)

DELAY = "pit.concreting_delay"


class TestAsOf:
    def test_by_default_it_is_the_latest_entry_of_the_site(self):
        records = pit("K-2", x_m=50), setup(of="K-2", h=30), done()
        assert report(*records).as_of == after(30)
        assert outcome(DELAY, *records) == WARNING

    def test_with_no_entries_the_design_is_still_judged(self):
        judged = report(pit("K-2", x_m=1))
        assert (judged.as_of, judged.has_deviations) == (None, True)

    @pytest.mark.parametrize(("as_of", "total"), [(-1, 0), (1 - SECOND, 2), (1, 4)])
    def test_later_entries_are_left_out(self, as_of, total):
        assert verdict(blows(2, 0.4), blows(4, 0.7, h=1), as_of=as_of).results["total_blows"] == total

    def test_with_no_offset_it_is_site_time(self):
        assert report(as_of=datetime.fromisoformat("2026-06-01T09:00")).as_of == datetime(2026, 6, 1, 4, tzinfo=UTC)

    @pytest.mark.parametrize("as_of", [None, 0])
    def test_a_wrong_clock_once_corrected_leaves_no_trace(self, as_of):
        judged = report(done(id=uid(1), h=9000), correcting(2, 1, done()), as_of=as_of)
        assert (judged.as_of, judged.findings) == (START, [])

    def test_a_withdrawal_dated_after_the_last_entry_counts(self):
        assert report(setup(), done(2, id=uid(1)), correcting(2, 1, done(h=5), void=True)).findings == []


class TestDaylightSaving:
    """In 2026 Berlin's clocks go forward on 29 March and back on 25 October."""

    def test_a_short_day(self):
        records = done(at="2026-03-28T12:00"), concreting(at="2026-03-29T13:00")
        assert outcome(DELAY, *records, timezone="Europe/Berlin") == PASSED

    def test_a_long_day(self):
        records = done(at="2026-10-24T12:00"), concreting(at="2026-10-25T12:00")
        assert finding(DELAY, *records, timezone="Europe/Berlin").measured == 25

    def test_a_deadline_is_in_elapsed_hours(self):
        lack = unchecked(DELAY, done(at="2026-03-28T12:00"), timezone="Europe/Berlin")
        assert lack.due_at == datetime.fromisoformat("2026-03-29T13:00+02:00")

    def test_as_of_in_the_named_zone(self):
        now = datetime(2026, 10, 25, 12, tzinfo=ZoneInfo("Europe/Berlin"))
        assert finding(DELAY, done(at="2026-10-24T12:00"), timezone="Europe/Berlin", as_of=now).measured == 25

    def test_offsets_order_the_repeated_hour(self):
        records = blows(4, 0.7, at="2026-10-25T02:10+01:00"), blows(2, 0.4, at="2026-10-25T02:50+02:00")
        assert outcome("pit.reading_order", *records, timezone="Europe/Berlin") == PASSED


def test_findings_come_worst_first_then_by_element():
    records = pit(tamper_height_m=3), pit("K-2", x_m=50), done(walls="crumbling"), done(2, of="K-2", walls="crumbling")
    assert [(found.severity, found.element) for found in report(*records).findings] == [
        (DEVIATION, "K-2"),
        (WARNING, "K-1"),
        (WARNING, "K-2"),
        (NOTE, "K-1"),
    ]


def test_a_warning_is_not_a_deviation():
    assert not report(done(walls="crumbling")).has_deviations
    assert report(done(walls="collapsed")).has_deviations


def test_the_report_as_json():
    written = json.loads(json.dumps(report(building(90), done(2.6)).to_json()))
    (found,) = written["findings"]
    expected = {
        "rule": "pit.depth",
        "element": "K-1",
        "severity": "deviation",
        "measured": 0.1,
        "limit": 0.05,
        "unit": "m",
        "clause": "6.12",
        "reason": None,
        "entries": ["entries[0]"],
    }
    assert {name: found[name] for name in expected} == expected
    assert set(found["message"]) == set(found["source"]) == {"ru", "en"}
    assert written["as_of"] == "2026-06-01T09:00:00+05:00"
    assert written["results"] == {"K-1": {"total_blows": 0, "depth_m": 2.6, "stone_m3": 0}}
    assert {
        "rule": DELAY,
        "element": "K-1",
        "missing": {"ru": "Бетонирование", "en": "Concreting"},
        "due_at": "2026-06-02T09:00:00+05:00",
    } in written["not_checked"]
