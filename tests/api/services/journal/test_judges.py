"""A kept judge saves reading, and never knows other than the database does."""

from contextlib import suppress

import pytest

from api.services.identity.access import Role
from api.services.journal import entries, judges
from models.journal import Stamp, lock_site
from models.store import DatabaseStore
from tests.api.support import blows, entry, ok


@pytest.fixture
def read(monkeypatch):
    """The elements whose entries were fetched."""
    codes, fetch = [], DatabaseStore.entries
    monkeypatch.setattr(judges, "_kept", {})
    monkeypatch.setattr(DatabaseStore, "entries", lambda s, some, kinds: codes.extend(some) or fetch(s, some, kinds))
    return codes


def rules_broken(server, *sent):
    return {finding["rule"] for finding in ok(server.send(*sent))["findings"]}


def test_the_next_reading_reads_no_entries(server, read):
    ok(server.send(blows()))
    read.clear()
    [verdict] = ok(server.send(blows(4, 0.8)))["verdicts"]
    assert (verdict["results"]["total_blows"], read) == (4, [])


def test_a_pour_that_another_worker_stored_is_seen(server, read):
    server.clock.advance(hours=3)
    assert "pit.fresh_concrete" not in rules_broken(server, blows(element="K-2"))
    with pytest.MonkeyPatch.context() as other_worker:
        other_worker.setattr(judges, "_kept", {})
        ok(server.send(entry("concreting", hours=1)))
    assert "pit.fresh_concrete" in rules_broken(server, blows(4, 0.8, element="K-2", hours=2))


def test_a_pour_that_was_rolled_back_is_forgotten(server, read):
    server.clock.advance(hours=3)
    ok(server.send(blows(element="K-2")))
    with suppress(ZeroDivisionError), server.database.write() as db:
        pour = [entry("concreting", hours=1)]
        receipt = entries.record(db, lock_site(db, 1), pour, Role.FOREMAN, Stamp("foreman", server.clock()))
        assert receipt.outcomes[0].status == "stored"
        raise ZeroDivisionError
    ok(server.send(blows(element="K-3")))  # takes the number that the pour had
    assert "pit.fresh_concrete" not in rules_broken(server, blows(4, 0.8, element="K-2", hours=2))


def test_a_judge_that_holds_too_much_is_let_go(server, read, monkeypatch):
    ok(server.send(blows()))
    [judge] = judges._kept.values()
    monkeypatch.setattr(judges, "MOST_RECORDS", judge.records_held)
    ok(server.send(blows(4, 0.8)))
    assert judges._kept == {}
