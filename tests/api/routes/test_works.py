"""What the kinds of work beyond pits ask of the server: findings on the site, references, site time and sheets."""

import json
from pathlib import Path

import pytest

from api.services.setting_up import site_files
from calc.base.records import to_json
from calc.check import check
from calc.site import write_site_file
from tests.api.support import HEAD, SETTINGS, SITE, correction, entry, ok, problems

pytestmark = pytest.mark.filterwarnings("error:Pydantic serializer warnings")

PILE = {
    "type": "pile",
    "code": "P-1",
    "x_m": 0,
    "y_m": 0,
    "diameter_m": 0.7,
    "length_m": 4,
    "soil": "loam",
    "grade": 50,
}
TEST = {
    "type": "load_test",
    "code": "T-1",
    "method": "pile",
    "design_load_kn": 300,
    "limit_settlement_mm": 80,
    "psi": 0.2,
}
HOUSE = {"type": "building", "code": "B-1", "marks": ["M-1", "M-2"], "limit_differential": 0.002}
MARKS = [{"type": "mark", "code": f"M-{n}", "x_m": 6 * n, "y_m": 0} for n in (1, 2)]


def add(server, *elements):
    ok(server["supervisor"].post(f"{SITE}/elements", json={"elements": elements}), 201)


def remove(server, code):
    return server["supervisor"].delete(f"{SITE}/element", params={"element": code})


def settle(server, **settings):
    return ok(server["supervisor"].put(SITE, json=SETTINGS | settings))


def level(mark, hours, height=100):
    return entry("level", mark, hours, height_m=height)


def dump(server):
    with server.database.read() as db:
        return site_files.dump(db, SETTINGS["code"])


def test_a_finding_on_the_site_is_stored_listed_with_no_element_and_cleared(server):
    add(server, PILE)
    receipt = ok(server.send(finish := entry("pile_done", "P-1")))
    assert (None, "core.sampling") in [(found["element"], found["rule"]) for found in receipt["findings"]]
    assert [verdict["element"] for verdict in receipt["verdicts"]] == ["P-1"]
    listed = server.get("/findings")["findings"]
    warned = [found["element"] for found in listed if found["severity"] == "warning"]
    assert (warned[0], server.get("")["warnings"]) == (None, len(warned))
    assert list(server.findings("core.sampling")) == [None]
    assert "" not in [state["design"]["code"] for state in server.get("/elements")["elements"]]

    ok(server.send(entry("sampling", "P-1", label="1", shape="cylinder", size_mm=100)))
    assert (server.findings("core.sampling"), list(server.findings("test.piles_tested"))) == ({}, [None])
    ok(server.send(correction(finish, void=True)))
    assert (server.findings("test.piles_tested"), server.faults()) == ({}, [])


def test_a_finding_on_the_site_follows_the_design_and_the_limits(server):
    add(server, TEST | {"method": "pit", "mid_width_m": 0.8, "variable_ground": True})
    assert list(server.findings("test.places")) == [None]
    settle(server, limits={"test.places": {"value": 1, "reason": "ППР"}})
    assert server.findings("test.places") == {}
    settle(server)
    assert list(server.findings("test.places")) == [None]
    ok(remove(server, "T-1"), 204)
    assert server.findings("test.places") == {}


def test_chosen_works_are_kept_sent_to_tablets_and_dumped(server):
    assert server.get("")["works"] is None
    assert settle(server, works=["monitoring", "pits"])["works"] == server.get("")["works"] == ["pits", "monitoring"]
    assert [line["site"]["works"] for line in server.get("/entries", after=HEAD)["changes"]] == [["pits", "monitoring"]]
    assert dump(server).site.works == ("pits", "monitoring")
    assert "is unknown" in problems(server["supervisor"].put(SITE, json=SETTINGS | {"works": ["x"]}), 422)["works"]
    assert (settle(server)["works"], server.faults()) == (None, [])


def test_an_element_stays_while_another_names_it(server):
    add(server, HOUSE, *MARKS, PILE, TEST | {"of": "P-1"}, {"type": "crack", "code": "C-1", "building": "B-1"})
    for code, other in [("M-2", "B-1"), ("B-1", "C-1"), ("P-1", "T-1")]:
        assert problems(remove(server, code), 409) == {"": f"{other} refers to it"}
    for code in ("T-1", "P-1", "C-1", "B-1", "M-2"):
        ok(remove(server, code), 204)
    assert server.faults() == []


def test_a_new_time_zone_judges_again_what_counts_by_days(server):
    """The second cycle, at 23:00 and 01:00 in Ufa, falls on one day in Moscow."""
    add(server, HOUSE, *MARKS)
    server.clock.advance(days=3)
    ok(server.send(level("M-1", 0), level("M-2", 0), level("M-1", 38, 99.98), level("M-2", 40)))
    assert server.findings("mark.differential") == {}
    settle(server, timezone="Europe/Moscow")
    assert list(server.findings("mark.differential")) == ["B-1"]
    settle(server)
    assert server.findings("mark.differential") == {}


def test_a_story_has_its_sheet_and_so_has_the_receipt_for_one_element(server):
    add(server, HOUSE, *MARKS)
    server.clock.advance(days=3)
    both = ok(server.send(level("M-1", 0), level("M-2", 0)))["verdicts"]
    assert [verdict["sheet"] for verdict in both] == [None, None]
    [one] = ok(server.send(level("M-1", 48, 99.997)))["verdicts"]
    assert one["sheet"]["figures"][0]["value"] == 3
    assert server.get("/element", element="M-1")["verdict"] == one
    verdicts = check(dump(server), server.clock(), illustrated=["B-1"]).verdicts
    [expected] = (verdict.sheet for verdict in verdicts if verdict.sheet)
    assert expected.tables[0].rows
    assert server.get("/element", element="B-1")["verdict"]["sheet"] == to_json(expected)


def test_a_correction_is_found_however_long_the_journal(server, monkeypatch):
    monkeypatch.setattr("models.store._MOST_ASKED_AFTER", 1)
    add(server, *MARKS)
    first, slip = level("M-1", -2), level("M-1", -1, 90)
    ok(server.send(first, slip, other := level("M-2", -2)))
    ok(server.send(correction(slip, element="M-2"), correction(other, height_m=90)))
    verdict = server.get("/element", element="M-1")["verdict"]
    assert (verdict["set_aside"], verdict["results"]["settlement_mm"]) == ([slip["id"]], 0)


def test_a_site_stored_before_these_works_dumps_unchanged_and_its_hashes_hold(bare):
    """The file was written by the version that knew only pits, with every field that it had."""
    old = json.loads(Path(__file__).with_name("pits_only_site.json").read_text(encoding="utf-8"))
    bare.load(old)
    stored = [json.loads(payload) for (payload,) in bare.sql("SELECT payload FROM entry ORDER BY seq")]
    assert stored == [
        {"site": old["site"]},
        *({"element": design["code"], "design": design} for design in old["elements"]),
        *old["entries"],
    ]
    bare.sql("UPDATE site SET rulebook = 'older'")
    bare.installation.catch_up_with_rules()
    assert json.dumps(write_site_file(dump(bare)), sort_keys=True) == json.dumps(old, sort_keys=True)
    assert bare.faults() == []
