"""A site is put back as an earlier version left it, with no finding on pits that were poured 60 cm short."""

import json

import pytest

from api.services.journal import findings
from api.services.worker import Worker
from tests.api.receivers import add, receiving
from tests.api.support import SITE, deciding, done, entry, ok, on_one_database, running, site_file

RELEASED_FINDING = {
    "rule": "pit.depth",
    "element": "K-3",
    "severity": "deviation",
    "title": {"ru": "Глубина котлована", "en": "Depth of the pit"},
    "message": {"ru": "Котлован глубже проекта.", "en": "The pit is too deep."},
    "measured": 0.2,
    "limit": 0.05,
    "unit": "m",
    "source": {"ru": "Руководство", "en": "Pits guide"},
    "clause": "6.16",
    "reason": None,
    "entries": [],
    "running_since": None,
    "facts": "0123456789abcdef",
    "since": "2026-06-01T09:00:00+05:00",
    "overdue": False,
    "decision": None,
    "lapsed": False,
    "task": None,
    "reworked": False,
}
RULING = {"outcome": "accepted", "grounds": "Письмо 7", "by": None, "at": "2026-06-01T09:00:00+05:00", "entry": "1"}


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with receiving() as receiver:
        yield receiver


def poured(code, depth):
    return done(depth, element=code), entry("concreting", code, 0.1)


def accepted(code, stage):
    return entry("acceptance", code, stage=stage, journal_hash=stage[0].encode().hex() * 32)


def as_released(server, *kept):
    server.sql("DELETE FROM finding WHERE severity IN ('deviation', 'decided')")
    for body in kept:
        severity = "decided" if body["decision"] else "deviation"
        row = {"element": body["element"], "rule": body["rule"], "severity": severity, "body": json.dumps(body)}
        server.sql("INSERT INTO finding VALUES (1, :element, :rule, :severity, :body)", **row)
    server.sql("UPDATE site SET rulebook = 'released'")


def listed(server):
    return [(one["finding"]["element"], one["accepted"], one["is_open"]) for one in server.get("/raised")]


def sent(server, hook):
    worker = Worker(server.installation)
    worker.look_round()
    worker.wait(20)
    return hook.got


def test_one_list_stays_until_it_is_seen_and_each_address_gets_one_notice(server, hook):
    work = [*poured("K-1", 1.9), *poured("K-2", 1.9), *poured("K-3", 2.7)]
    server.load(site_file(*work, accepted("K-1", "formation"), accepted("K-2", "pits")))
    as_released(server, RELEASED_FINDING)
    add(server, f"{hook.url}/en")
    add(server, f"{hook.url}/ru", language="ru")
    server.installation.catch_up_with_rules()
    expected = [("K-2", ["K-2"], True), ("K-1", [], True)]
    assert listed(server) == expected

    with running(server.installation.settings) as restarted:
        findings.rebuild_outdated(restarted.database, restarted.clock(), every=True)
    assert listed(server) == expected
    assert server.sql("SELECT count(*) FROM notice") == [(2,)]
    english, russian = sorted(sent(server, hook), key=lambda got: got["path"])
    assert (english["title"], russian["title"]) == ("Groundlog: the rules were updated", "Groundlog: правила обновлены")
    assert "in stored work: 2; on accepted work: 1" in english["message"]

    ok(server.send(deciding(server.findings("pit.depth")["K-2"]), by="supervisor"))
    assert listed(server) == [("K-1", [], True), ("K-2", ["K-2"], False)]
    last = max(one["id"] for one in server.get("/raised"))
    ok(server["admin"].put(f"/sites/other/raised/{last}/seen"), 204)
    assert len(listed(server)) == 2
    ok(server["supervisor"].put(f"{SITE}/raised/{last}/seen"), 204)
    assert listed(server) == []


@on_one_database
@pytest.mark.parametrize(("decision", "expected"), [(None, []), (RULING, [("K-3", [], True)])], ids=["open", "decided"])
def test_a_deviation_that_was_there_is_listed_only_if_it_is_reopened(server, hook, decision, expected):
    ok(server.send(*poured("K-3", 2.7)))
    as_released(server, RELEASED_FINDING | {"decision": decision})
    add(server, hook.url)
    server.installation.catch_up_with_rules()
    assert listed(server) == expected
    assert len(sent(server, hook)) == len(expected)


@on_one_database
def test_what_time_alone_has_raised_is_an_ordinary_notice(server, hook):
    """A pit that is open for over 48 h is a deviation. K-1 is short as well."""
    ok(server.send(done(1.9), done(element="K-3")))
    as_released(server)
    add(server, hook.url)
    server.clock.advance(hours=49)
    server.installation.catch_up_with_rules()
    assert [(one["finding"]["element"], one["finding"]["rule"]) for one in server.get("/raised")] == [
        ("K-1", "pit.depth")
    ]
    [message] = sent(server, hook)
    lines = [line.partition(".")[0] for line in message["message"].splitlines()[2:]]
    assert lines == ["• K-1 — Deadline missed", "• K-3 — Deadline missed"]


@on_one_database
def test_a_second_upgrade_adds_to_the_list_and_seeing_the_first_leaves_that(server):
    ok(server.send(*poured("K-1", 1.9)))
    as_released(server)
    server.installation.catch_up_with_rules()
    [first] = server.get("/raised")
    ok(server.send(*poured("K-3", 1.9)))
    as_released(server, first["finding"])
    server.load(site_file())  # a command that comes before the server has started
    assert listed(server) == [("K-1", [], True), ("K-3", [], True)]
    ok(server["supervisor"].put(f"{SITE}/raised/{first['id']}/seen"), 204)
    assert listed(server) == [("K-3", [], True)]
