"""K-1 is 8 m from a sound building. A tamper of 3 t needs 10 m, and so does one of 6 t."""

import pytest

from calc.base.records import fingerprint
from tests.api.support import SITE, SentFile, deciding, ok, on_one_database, pit, table, withdraw
from tests.calc.sites import building

RULE = "pit.building_distance"
# As version 0.1.0 made it: the severity, the value, the limit, the entries and the other faults.
BARE = fingerprint(["deviation", 8, 10, [], []])


@pytest.fixture
def site(server):
    redesign(server, tamper_mass_t=3)
    ok(server["supervisor"].post(f"{SITE}/elements", json={"elements": [building(-20.5, condition="sound")]}), 201)
    return server


def redesign(server, **fields):
    ok(server["supervisor"].put(f"{SITE}/elements", json={"elements": [pit(**fields)], "reason": "изм. 2"}))


def found(server):
    return server.findings(RULE)["K-1"]


def decide(server, *forms):
    for form in forms:
        ruling = deciding(found(server), author="Технадзор", **({"facts": BARE} if form == "bare" else {}))
        ok(server.send(ruling, by="supervisor"))
        assert found(server)["decision"]["entry"] == ruling["id"]


@pytest.mark.parametrize("forms", [["full"], ["bare"], ["bare", "bare"], ["bare", "full"]], ids="+".join)
def test_a_decision_lapses_with_the_design_under_it_and_returns_with_it(site, forms):
    decide(site, *forms)
    redesign(site, tamper_mass_t=6)
    assert (found(site)["measured"], found(site)["decision"], found(site)["lapsed"]) == (8, None, True)
    redesign(site, tamper_mass_t=3)
    assert (found(site)["decision"]["by"], found(site)["decision"]["grounds"]) == ("Технадзор", "Письмо 7")
    assert site.faults() == []


@on_one_database
def test_a_bare_decision_does_not_slip_through_a_design_with_no_fault(site):
    """A tamper under 3 t needs only 6.7 m."""
    decide(site, "bare")
    redesign(site, tamper_mass_t=2)
    assert "K-1" not in site.findings(RULE)
    redesign(site, tamper_mass_t=6)
    assert found(site)["decision"] is None


@on_one_database
@pytest.mark.parametrize("form", ["full", "bare"])
def test_a_change_that_is_not_under_it_leaves_the_decision_and_the_journal_alone(site, form):
    decide(site, form)
    before = found(site), site.entries()
    redesign(site, tamper_mass_t=3, note="Ось 4")
    assert (found(site), site.entries()) == before


@on_one_database
def test_an_imported_design_lapses_it_and_can_be_withdrawn(site):
    decide(site, "bare")
    schedule = table(
        "Номер;X, м;Y, м;Глубина, м;Ширина поверху, м;Ширина в среднем сечении, м;Масса трамбовки, т",
        "K-1;0;0;2,5;1;0,8;6",
    )
    file = SentFile(site, schedule, by="supervisor")
    upload = file.take_in({"on_change": "correct"})
    assert found(site)["decision"] is None
    ok(withdraw(site, upload))
    assert found(site)["decision"]["grounds"] == "Письмо 7"
