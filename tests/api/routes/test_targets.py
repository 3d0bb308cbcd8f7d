"""Targets and capacity on the server. The values are worked in `tests/calc/estimates`."""

from api.services.identity.access import find_site
from api.services.journal import findings
from tests.api.support import HEAD, SITE, blows, done, entry, ok, pit
from tests.calc.rules.estimates.records import loam, pile, profile
from tests.calc.rules.estimates.test_pits import sounding
from tests.calc.rules.load_tests.records import on_pit

GROUND = profile(loam(plastic_limit=0.21))


def add(server, *elements):
    assert server["supervisor"].post(f"{SITE}/elements", json={"elements": elements}).is_success


def change(server, *elements):
    ok(server["supervisor"].put(f"{SITE}/elements", json={"elements": elements, "reason": "изм. 1"}))


def fill(server):
    return ok(server["supervisor"].post(f"{SITE}/targets?lang=en"))


def designs(server):
    return {element["design"]["code"]: element["design"] for element in server.get("/elements")["elements"]}


def test_with_no_profile_nothing_changes(server):
    answer = fill(server)
    assert [(lack["missing"]["en"], lack["codes"]) for lack in answer["lacking"]] == [
        ("Soil profile", ["K-1", "K-2", "K-3"])
    ]
    assert (answer["changed"], server.get("")["head_seq"]) == ([], HEAD)


def test_only_blanks_of_work_that_is_not_begun_are_filled_and_later_renewed(server):
    add(server, GROUND, pile())
    change(server, pit("K-3", 300, expected_blows=40))
    ok(server.send(blows()))
    answer = fill(server)
    assert (answer["changed"], answer["unchanged"], answer["begun"]) == (["K-2", "K-3"], 0, 1)
    assert [lack["codes"] for lack in answer["lacking"]] == [["P-1"]]
    assert [designs(server)[code].get("expected_blows") for code in ("K-1", "K-2", "K-3")] == [None, 36, 40]

    head = server.get("")["head_seq"]
    assert (fill(server)["unchanged"], server.get("")["head_seq"]) == (2, head)

    change(server, profile(loam(plastic_limit=0.16)))
    assert fill(server)["changed"] == ["K-2"]
    assert designs(server)["K-2"]["expected_blows"] == 25
    assert server.faults() == []


def short(server):
    """The capacities that fall short, which a rebuild must leave as they are."""
    stored = server.findings("pit.capacity")
    with server.database.write() as db:
        findings.rebuild(db, find_site(db, "ufa-1"), server.clock())
    assert server.findings("pit.capacity") == stored
    return {code: found["measured"] for code, found in stored.items()}


def test_a_pit_is_judged_again_when_its_profile_or_load_changes(server):
    change(server, pit(design_load_kn=700))
    ok(server.send(done()))
    assert short(server) == {}
    add(server, GROUND)
    assert short(server) == {"K-1": 619}
    add(server, profile(code="BH-2"))
    assert short(server) == {}
    assert server["supervisor"].delete(f"{SITE}/element", params={"element": "BH-2"}).is_success
    assert short(server) == {"K-1": 619}
    change(server, profile(loam(resistance_kpa=100)))
    assert short(server) == {"K-1": 446.6}  # (1.2·100·π·0.8² + 384) / 1.4
    change(server, pit(design_load_kn=400))
    assert short(server) == {}


def test_a_pit_is_judged_again_when_its_sounding_changes(server):
    add(server, sounding())
    change(server, pit(design_load_kn=700, sounding="CPT-1"))
    ok(server.send(done()))
    assert short(server) == {}
    ok(server.send(entry("cone_profile", "CPT-1", points=[[z, 2, 40] for z in range(9)]), by="lab"))
    assert short(server) == {"K-1": 655.4}
    change(server, sounding(base_factor=1))
    assert short(server) == {}


def test_a_load_test_shows_beside_the_capacity_once_it_is_done(server):
    add(server, GROUND, on_pit(of="K-2"))
    change(server, pit(design_load_kn=700))

    def shown():
        [verdict] = [v for v in ok(server.send(done()))["verdicts"] if v["element"] == "K-1"]
        return {figure["name"]: figure["value"] for figure in verdict["sheet"]["calculations"][0]["figures"]}

    assert "test:T-1" not in shown()
    steps = [entry("step", "T-1", load_kn=100 * n, settlement_mm=n) for n in range(1, 8)]
    ok(server.send(*steps, entry("test_done", "T-1"), by="lab"))
    assert shown()["test:T-1"] == 700
