"""The ground varies and is tested in one place, so the site has a deviation that belongs to no element."""

import json

import pytest

from api.services.journal import findings
from api.services.setting_up import site_files
from calc.check import check
from calc.replica import Replica
from calc.site import read_site_file, write_site_file
from tests.api.support import (
    SITE,
    correction,
    deciding,
    done,
    entry,
    image,
    load_test,
    loaded,
    ok,
    on_one_database,
    photo,
    problems,
)

RULE = "test.places"


@pytest.fixture
def site(server):
    ok(server["supervisor"].post(f"{SITE}/elements", json={"elements": [load_test(variable_ground=True)]}), 201)
    ok(server.send(*loaded(), by="supervisor"))
    return server


def found(server):
    return server.findings(RULE)[None]


def without_element(raw):
    return {name: value for name, value in raw.items() if name != "element"}


def test_it_is_discussed_assigned_and_decided_like_any_other(site):
    said = [
        entry("comment", None, rule=RULE, text="Где второй пункт?"),
        without_element(entry("assignment", rule=RULE, assignee="Lab")),
        entry("rework", "", rule=RULE, text="Назначено"),
        photo(image(), element=None, rule=RULE),
    ]
    said.append(photo(image(), element=None, entry=said[0]["id"]))
    [finding] = [f for f in ok(site.send(*said, by="supervisor"))["findings"] if f["rule"] == RULE]
    assert (finding["task"]["assignee"], finding["reworked"], finding["decision"]) == ("Lab", True, None)
    assert {outcome["status"] for outcome in ok(site.send(*said, by="supervisor"))["outcomes"]} == {"duplicate"}

    ruling = deciding(finding)
    assert site.send(ruling).status_code == 403
    ok(site.send(ruling, by="supervisor"))
    story = site.get("/whole-site")
    assert [line["element"] for line in story["entries"]] == [None] * 6
    assert found(site) in story["verdict"]["findings"]
    assert found(site)["decision"]["entry"] == ruling["id"]

    ok(site.send(correction(ruling, void=True), by="supervisor"))
    assert found(site)["decision"] is None


def test_its_decision_outlives_a_rebuild_and_a_site_file_and_reaches_a_tablet(site):
    ok(site.send(deciding(found(site)), by="supervisor"))
    decided = found(site)
    findings.rebuild_outdated(site.database, site.clock(), every=True)
    assert (found(site), site.faults()) == (decided, [])

    with site.database.read() as db:
        raw = json.loads(json.dumps(write_site_file(site_files.dump(db, "ufa-1"))))
    assert raw["entries"][-1]["element"] is None
    assert [f.is_open for f in check(read_site_file(raw)).findings if f.rule == RULE] == [False]
    site.load(raw | {"site": raw["site"] | {"code": "copy"}})
    assert decided in ok(site["admin"].get("/sites/copy/findings"))["findings"]

    page, tablet, now = site.get("/entries"), Replica(), site.clock().isoformat()
    *earlier, last = page["entries"]

    def decisions(lines=(), queued=(), dequeued=()):
        tablet.update(json.dumps({"lines": lines, "queued": queued, "dequeued": dequeued}))
        answers = tablet.survey(now, 99), tablet.verdict("", now)
        return [bool(f["decision"]) for text in answers for f in json.loads(text)["findings"] if f["rule"] == RULE]

    assert decisions([*page["changes"], *earlier]) == [False, False]
    assert decisions(queued=[[1, without_element(raw["entries"][-1])]]) == [True, True]
    assert decisions([last], dequeued=[1]) == [True, True]


@on_one_database
def test_the_registers_name_it(site, monkeypatch):
    monkeypatch.setattr("api.services.handover.documents.apart", lambda work, *arguments: work(*arguments))
    ok(site.send(deciding(found(site)), by="supervisor"))
    for name in ("entries", "deviation-register"):
        rows = site["viewer"].get(f"{SITE}/documents/{name}?format=csv").text.splitlines()
        assert any("Объект в целом" in row and "Письмо 7" in row for row in rows)


@on_one_database
@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (done(element=None), "is required"),
        (without_element(done()), "is required"),
        (entry("comment", None, rule="pit.depth", text="Чей?"), "is required, unless"),
        (photo(image(), element=None), "is required, unless"),
    ],
    ids=["null", "absent", "about a pit", "a photo of nothing"],
)
def test_any_other_entry_needs_its_element(site, raw, cause):
    assert problems(site.send(raw), 422)["entries[0].element"].startswith(cause)
