"""Entries in and out. The site's pits are 2.5 m deep, so 2.55 m is the deepest that passes (6.12)."""

from functools import partial

import pytest
from sqlalchemy.exc import OperationalError

from api.services.identity.access import Role, find_site
from api.services.journal import entries
from models import derived
from models.journal import Stamp, lock_site
from tests.api.support import HEAD, SITE, blows, correction, done, entry, ok, problems, running, together, uid


def outcomes(response, status=200):
    return [(outcome["status"], outcome["seq"] or outcome["cause"]) for outcome in ok(response, status)["outcomes"]]


def test_each_entry_has_its_own_outcome(server):
    first, last = blows(2, 0.4), blows(4, 0.8)
    sent = [first, blows(depth=250), first, blows(element="K-9"), entry("soil", "S-1"), blows(id=None), last]
    response = server.send(*sent)
    assert outcomes(response) == [
        ("stored", HEAD + 1),
        ("refused", "invalid"),
        ("duplicate", HEAD + 1),
        ("refused", "invalid"),
        ("refused", "forbidden"),
        ("refused", "invalid"),
        ("stored", HEAD + 2),
    ]
    assert [outcome["id"] for outcome in response.json()["outcomes"]] == [one["id"] for one in sent]
    assert list(problems(response, 200)) == [
        "entries[1].depth_m",
        "entries[3].element",
        "entries[4].kind",
        "entries[5].id",
    ]
    assert [stored["id"] for stored in server.entries()] == [first["id"], last["id"]]


def test_an_entry_comes_back_as_sent_with_its_receipt(server):
    sent = blows(2, [0.41, 0.43], drop_m=5, author="Звено 2", at="2026-06-01T08:30:00")
    ok(server.send(sent))
    [stored] = server.entries()
    assert stored.pop("hash") == server.get("")["head_hash"]
    assert stored == sent | {
        "at": "2026-06-01T08:30:00+05:00",
        "seq": HEAD + 1,
        "sender": "foreman",
        "received_at": "2026-06-01T04:00:00+00:00",
    }


def test_a_value_that_only_breaks_a_limit_is_stored_and_flagged(server):
    assert ok(server.send(done(2.55, element="K-2")))["findings"] == []
    deep = done(2.56)
    receipt = ok(server.send(deep))
    [found] = receipt["findings"]
    assert (found["rule"], found["element"], found["severity"]) == ("pit.depth", "K-1", "deviation")
    assert (found["clause"], found["entries"]) == ("6.12", [deep["id"]])
    assert [verdict["element"] for verdict in receipt["verdicts"]] == ["K-1"]
    assert server.get("/findings")["findings"] == [found]
    assert server.entries()[-1]["depth_m"] == 2.56


def test_a_resend_stores_nothing_and_gets_the_verdict_again(server):
    deep = done(2.7)
    first = ok(server.send(deep))
    before = server.everything()
    respelled = deep | {"id": deep["id"].upper(), "at": "2026-06-01T04:00:00Z", "note": None}
    again = server.send(respelled)
    assert outcomes(again) == [("duplicate", HEAD + 1)]
    assert again.json()["findings"] == first["findings"] != []
    assert server.everything() == before


def test_a_resend_is_acknowledged_after_the_senders_role_changed(server):
    reading = blows()
    ok(server.send(reading))
    ok(server["supervisor"].put(f"{SITE}/people/{server.ids['foreman']}", json={"role": "lab"}), 204)
    assert outcomes(server.send(reading, blows())) == [("duplicate", HEAD + 1), ("refused", "forbidden")]


def test_five_parallel_copies_store_one(server):
    answers = together(*[partial(server.send, blows())] * 5)
    assert sorted(outcomes(answer)[0] for answer in answers) == [("duplicate", HEAD + 1)] * 4 + [("stored", HEAD + 1)]
    assert len(server.entries()) == 1


def test_the_same_id_with_other_content_is_refused_alone(server):
    first, second = blows(2, 0.4), blows(4, 0.8)
    ok(server.send(first))
    rivals = [first | {"depth_m": 0.5}, first | {"element": "K-2"}, done(id=first["id"])]
    response = server.send(*rivals, second, second | {"note": "other"})
    assert outcomes(response) == [("refused", "conflict")] * 3 + [("stored", HEAD + 2), ("refused", "conflict")]
    assert "other content" in problems(response, 200)["entries[0].id"]
    assert outcomes(server.send(rivals[0])) == [("refused", "conflict")]
    assert [stored["depth_m"] for stored in server.entries()] == [0.4, 0.8]


def test_an_entry_cannot_pose_as_a_design_change_or_correct_one(server):
    change = server.get("/entries")["changes"][1]["id"]
    response = server.send(blows(id=change), blows(replaces=change, reason="нет"), entry("design"), by="supervisor")
    assert list(problems(response, 200)) == ["entries[0].id", "entries[1].replaces", "entries[2].kind"]
    assert server.entries() == []


def test_sites_share_neither_ids_nor_corrections(server):
    deep = done(2.7)
    ok(server.send(deep))
    elsewhere = {"entries": [deep | {"depth_m": 2.4}, correction(deep, void=True)]}
    assert outcomes(server["stranger"].post("/sites/other/entries", json=elsewhere)) == [("stored", 3), ("stored", 4)]
    ok(server.send(deep))
    assert list(server.findings("pit.depth")) == ["K-1"]


def test_a_correction_clears_the_finding_and_the_original_stays(server):
    deep = done(2.7)
    mended = correction(deep, depth_m=2.5)
    ok(server.send(deep))
    assert ok(server.send(mended))["findings"] == []
    story = server.get("/element", element="K-1")
    assert [stored["id"] for stored in story["entries"]] == [deep["id"], mended["id"]]
    assert story["verdict"]["set_aside"] == [deep["id"]]
    assert server.get("/findings")["findings"] == []


def test_a_correction_may_arrive_before_its_original(server):
    deep = done(2.7)
    ok(server.send(correction(deep, depth_m=2.5, element="K-3")))
    assert list(server.findings("entry.original")) == ["K-3"]
    assert outcomes(server.send(deep)) == [("stored", HEAD + 2)]
    assert server.get("/findings")["findings"] == []


def test_a_correction_moves_a_finding_to_the_right_pit(server):
    deep = done(2.7)
    ok(server.send(deep))
    ok(server.send(correction(deep, element="K-3")))
    assert list(server.findings("pit.depth")) == ["K-3"]


def test_rival_corrections_are_both_kept_until_one_is_withdrawn(server):
    original = done(2.2)
    sound, deep = correction(original, depth_m=2.5), correction(original, depth_m=2.7)
    for one in (original, sound, deep):
        ok(server.send(one))
    assert set(server.findings("entry.conflict")["K-1"]["entries"]) == {sound["id"], deep["id"]}
    assert server.findings("pit.depth")["K-1"]["entries"] == [deep["id"]]
    ok(server.send(correction(deep, void=True)))
    assert server.get("/findings")["findings"] == []
    assert len(server.entries()) == 4


def test_each_role_logs_its_own_kinds(server):
    def allowed(role):
        kinds = [blows(), entry("concreting"), entry("setting_out"), entry("soil", "S-1")]
        return [status == "stored" for status, _ in outcomes(server.send(*kinds, by=role))]

    assert allowed("foreman") == [True, True, True, False]
    assert allowed("lab") == [False, False, True, True]
    assert allowed("supervisor") == allowed("admin") == [True] * 4


def test_a_role_cannot_withdraw_anothers_kind_under_one_of_its_own(server):
    deep = done(2.7)
    ok(server.send(deep))
    disguised = entry("setting_out", replaces=deep["id"], reason="лишняя", void=True)
    assert "may not log or correct" in problems(server.send(disguised, by="lab"), 403)["entries[0].kind"]
    assert list(server.findings("pit.depth")) == ["K-1"]


def test_pages_hold_every_line_once_in_order(server):
    ok(server.send(*(blows(2 * n, n / 10) for n in range(1, 5))))
    pages = [server.get("/entries", after=after, limit=3) for after in (0, 3, 6, 9)]
    assert [[line["seq"] for line in page["changes"] + page["entries"]] for page in pages] == [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
        [],
    ]
    assert [(page["next"], page["more"]) for page in pages] == [(3, True), (6, True), (9, False), (9, False)]


def test_a_batch_longer_than_one_statement_is_stored_and_resent(server):
    batch = [entry("setting_out", id=uid(n), offset_x_cm=1) for n in range(1, 1001)]
    assert outcomes(server.send(*batch)) == [("stored", HEAD + n) for n in range(1, 1001)]
    assert outcomes(server.send(*batch)) == [("duplicate", HEAD + n) for n in range(1, 1001)]
    assert server.faults() == []


def test_concurrent_writers_leave_no_gap_and_a_reader_misses_nothing(server, settings):
    """Two installations stand for two workers, which share no lock but the database's."""
    batches = [[blows(2 * n, n / 10, element=code) for n in range(1, 9)] for code in ("K-1", "K-2", "K-3", "K-1")]
    finished, seen = [], []

    def write(worker, batch):
        try:
            for reading in batch:
                with worker.database.write() as db:
                    site = lock_site(db, find_site(db, "ufa-1").id)
                    entries.record(db, site, [reading], Role.FOREMAN, Stamp("foreman", worker.clock()))
        finally:
            finished.append(batch)

    def follow():
        after, last_look = HEAD, False
        while not last_look:
            last_look = len(finished) == len(batches)
            page = server.get("/entries", after=after)
            seen.extend(page["entries"])
            after = page["next"]

    with running(settings) as second:
        together(follow, *map(partial, [write] * 4, [server, second] * 2, batches))
    assert [line["seq"] for line in seen] == list(range(HEAD + 1, HEAD + 33))
    assert {line["id"] for line in seen} == {reading["id"] for batch in batches for reading in batch}
    assert server.faults() == []


def test_a_deadline_surfaces_with_no_new_entry(server):
    """Concrete follows within 24 h, and at the worst within 48 h (6.9)."""

    def after(**span):
        server.clock.advance(**span)
        found = server.findings("pit.concreting_delay").get("K-1")
        return found and (found["severity"], round(found["measured"]))

    ok(server.send(done()))
    assert after(hours=24) is None
    assert after(seconds=1) == ("warning", 24)
    assert after(hours=6) == ("warning", 30)
    assert after(hours=18) == ("deviation", 48)
    assert server.get("")["head_seq"] == HEAD + 1


@pytest.mark.parametrize(
    ("path", "shows_it"),
    [
        ("/sites", lambda body: body["sites"][0]["deviations"] == 1),
        (SITE, lambda body: body["deviations"] == 1),
        (f"{SITE}/elements", lambda body: body["elements"][0]["summary"]["worst"] == "deviation"),
        (f"{SITE}/element?element=K-1", lambda body: body["verdict"]["findings"][0]["severity"] == "deviation"),
    ],
)
def test_a_deadline_surfaces_wherever_one_looks_first(server, path, shows_it):
    ok(server.send(done()))
    server.clock.advance(hours=49)
    assert shows_it(ok(server["viewer"].get(path)))


def test_a_warning_of_a_fast_clock_ends_at_the_very_moment(server):
    """A clock may run 10 minutes ahead, and a value on the limit passes."""
    ok(server.send(blows(hours=1)))
    server.clock.advance(minutes=49)
    assert list(server.findings("entry.future")) == ["K-1"]
    server.clock.advance(minutes=1)
    assert server.findings("entry.future") == {}


def test_an_entry_judges_its_neighbours_again_but_no_far_element(server, monkeypatch):
    """K-2 is 6 m from K-1 and K-3 is 300 m away; fresh concrete matters within 15 m (6.9)."""
    server.clock.advance(hours=3)
    ok(server.send(blows(element="K-2", hours=2), blows(element="K-3", hours=2), done()))
    judged, save = [], derived.save_verdicts

    def watched(db, site_id, verdicts):
        judged.extend(verdict.element for verdict in verdicts)
        return save(db, site_id, verdicts)

    monkeypatch.setattr(derived, "save_verdicts", watched)
    receipt = ok(server.send(entry("concreting", hours=1)))
    assert [found["element"] for found in receipt["findings"] if found["rule"] == "pit.fresh_concrete"] == ["K-2"]
    assert {"K-1", "K-2"} <= set(judged) <= {"K-1", "K-2", "S-1"}
    judged.clear()
    ok(server.send(blows(4, 0.8, element="K-2", hours=2.5)))
    assert judged == ["K-2"]


def test_a_failure_in_mid_write_stores_nothing_and_the_retry_succeeds(server, monkeypatch):
    before, deep, save = server.everything(), done(2.7), derived.save_verdicts

    def fail_at_the_end(*arguments):
        save(*arguments)
        raise OperationalError("COMMIT", {}, OSError("the disk is full"))

    with monkeypatch.context() as patch:
        patch.setattr(derived, "save_verdicts", fail_at_the_end)
        assert "try again later" in problems(server.send(deep), 503)[""]
    assert server.everything() == before
    assert outcomes(server.send(deep)) == [("stored", HEAD + 1)]
    assert server.faults() == []


def test_a_damaged_line_is_not_blamed_on_the_sender(server, caplog, monkeypatch):
    ok(server.send(blows()))
    monkeypatch.setattr("api.services.journal.judges._kept", {})  # as after a restart
    server.sql("UPDATE entry SET payload = replace(payload, '0.4', '400') WHERE kind = 'blows'")
    assert server.send(blows(4, 0.8)).status_code == 503
    assert f"line {HEAD + 1} of the journal cannot be read" in caplog.text


def test_findings_come_worst_first_and_can_be_filtered(server):
    def listed(**filters):
        return [(found["element"], found["rule"]) for found in server.get("/findings", **filters)["findings"]]

    ok(server.send(done(walls="crumbling"), done(2.7, element="K-3")))
    assert listed() == [("K-3", "pit.depth"), ("K-1", "pit.walls")]
    assert listed(severity="warning") == listed(element=" K-1 ") == [("K-1", "pit.walls")]
    assert listed(element="K-2") == []
    assert "no element 'K-9'" in problems(server["viewer"].get(f"{SITE}/findings?element=K-9"), 404)["element"]
