import json
from functools import partial
from urllib.parse import unquote

from tests.api.support import HEAD, SETTINGS, SITE, done, limit_set, ok, on_one_database, problems, together

SETS = "/limit-sets"
STRICT = limit_set(pit_depth=0.03, pit_frost=20)


def own(value):
    return {"value": value, "reason": "ППР"}


def kept(server, file=STRICT, by="supervisor"):
    """The address of a new set."""
    return f"{SETS}/{ok(server[by].post(SETS, json=file), 201)['id']}"


def preview(server, address, **choice):
    return ok(server["supervisor"].post(f"{SITE}{address}/preview", json=choice))


def apply(server, address, **choice):
    return server["supervisor"].post(f"{SITE}{address}/application", json=choice)


def give_site(server, limits):
    ok(server["supervisor"].put(SITE, json=SETTINGS | {"limits": limits}))


def test_an_applied_set_is_a_line_of_the_journal_and_its_findings_cite_the_source(server):
    """4 cm too deep passes the norm's 5 cm, but not the set's 3 cm."""
    ok(server.send(done(2.54)))
    address = kept(server, by="stranger")
    assert server.findings("pit.depth") == {}
    assert ok(apply(server, address))["deviations"] == 1
    finding = server.findings("pit.depth")["K-1"]
    assert (finding["limit"], finding["reason"]) == (0.03, "СТО 01")
    ok(apply(server, address))
    [line] = server.get("/entries", after=HEAD)["changes"]
    assert (line["sender"], line["site"]) == ("supervisor", SETTINGS | {"limits": STRICT["limits"]})
    assert (ok(server["stranger"].get("/sites/other"))["limits"], server.faults()) == ({}, [])


def test_a_site_is_not_changed_by_what_later_happens_to_the_set(server):
    address = kept(server)
    before = ok(apply(server, address))
    ok(server["supervisor"].put(address, json=limit_set("СТО 02", pit_depth=0.08)))
    assert server.get("") == before
    ok(server["supervisor"].delete(address), 204)
    assert (server.get(""), ok(server["supervisor"].get(SETS))) == (before, [])
    assert "no such set" in problems(apply(server, address), 404)[""]


@on_one_database
def test_a_deviation_that_a_looser_set_clears_is_shown_with_the_sets_name(server):
    ok(server.send(done(2.57)))
    ok(apply(server, kept(server, limit_set("Мягкий", pit_depth=0.08))))
    [closure] = server.get("/closures", unseen=True)
    assert (closure["finding"]["rule"], closure["cause"], closure["reason"]) == ("pit.depth", "limits", "Мягкий")


@on_one_database
def test_the_preview_stores_nothing_and_tells_what_is_then_applied(server):
    give_site(server, {"pit.depth": own(0.04), "pit.heave": own(1)})
    address = kept(server)
    depth, frost = STRICT["limits"].values()
    before = server.everything()
    shown = preview(server, address)["limits"]
    assert {row["name"]: (row["effect"], row["before"], row["after"]) for row in shown} == {
        "pit.frost": ("added", None, frost),
        "pit.depth": ("overwritten", own(0.04), depth),
        "pit.heave": ("kept", own(1), own(1)),
    }
    choice = {"keep": ["pit.depth"], "reset_others": True}
    chosen = preview(server, address, **choice)
    assert server.everything() == before
    applied = ok(apply(server, address, seen=chosen["seen"], **choice))["limits"]
    assert applied == {"pit.frost": frost, "pit.depth": own(0.04)}
    assert applied == {row["name"]: row["after"] for row in chosen["limits"] if row["after"]}


@on_one_database
def test_a_preview_is_void_once_the_set_or_the_sites_limits_change(server):
    address = kept(server)
    for meanwhile in (
        lambda: ok(server["admin"].put(address, json=limit_set(pit_depth=0.09))),
        lambda: give_site(server, {"pit.depth": own(0.02)}),
    ):
        seen = preview(server, address)["seen"]
        meanwhile()
        before = server.everything()
        assert "changed meanwhile" in problems(apply(server, address, seen=seen), 409)["seen"]
        assert server.everything() == before


@on_one_database
def test_a_crossed_range_or_a_misspelt_choice_applies_nothing(server):
    give_site(server, {"pit.drop_height.max": own(5)})
    address = kept(server, limit_set(**{"pit_drop_height.min": 6, "pit_frost": 20}))
    place, before = "limits.pit.drop_height.min.value", server.everything()
    assert [problem["place"] for problem in preview(server, address)["problems"]] == [place]
    assert "is above" in problems(apply(server, address), 422)[place]
    assert "has no limit 'pit.drop'" in problems(apply(server, address, keep=["pit.drop"]), 422)["keep[0]"]
    assert server.everything() == before
    assert set(ok(apply(server, address, reset_others=True))["limits"]) == {"pit.drop_height.min", "pit.frost"}


@on_one_database
def test_a_downloaded_file_loads_again_however_an_editor_saved_it(server):
    name, client = 'СТО 01/26 "Юг"', server["supervisor"]
    file = limit_set(name, pit_depth=0.03)
    address = kept(server, file)
    response = client.get(f"{address}/file")
    assert unquote(response.headers["Content-Disposition"]).endswith("''СТО 01_26 _Юг_.json")
    assert response.json() == file | {"limits": {"pit.depth": {"value": 0.03, "unit": "m", "reason": name}}}
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        ok(client.delete(address), 204)
        loaded = ok(client.post(SETS, content=response.text.replace("\n", "\r\n").encode(encoding)), 201)
        assert (loaded["name"], loaded["limits"]) == (name, file["limits"])
        address = f"{SETS}/{loaded['id']}"


@on_one_database
def test_a_file_with_one_fault_stores_none_of_its_limits(server):
    address, client = kept(server), server["supervisor"]
    sound = json.dumps(limit_set("СТО 02", pit_frost=25, pit_depth=0.04))
    before = server.everything()
    for send in (partial(client.post, SETS), partial(client.put, address)):
        assert list(problems(send(content=sound.replace("0.04", "4")), 422)) == ["limits.pit.depth.value"]
        twice = problems(send(content=sound.replace("pit.frost", "pit.depth")), 400)
        assert twice == {"limits": "'pit.depth' is given twice"}
    assert server.everything() == before


def test_a_name_is_given_once(server):
    client, first, second = server["supervisor"], kept(server), kept(server, limit_set("А"))
    assert "already" in problems(client.post(SETS, json=limit_set(" сто  01")), 409)["name"]
    assert "already" in problems(client.put(second, json=STRICT), 409)["name"]
    ok(client.put(first, json=STRICT | {"name": "сто 01"}))
    answers = together(*[partial(server["admin"].post, SETS, json=limit_set("Б"))] * 3)
    assert sorted(answer.status_code for answer in answers) == [201, 409, 409]
    assert [found["name"] for found in ok(client.get(SETS))] == ["А", "Б", "сто 01"]


@on_one_database
def test_its_author_and_an_administrator_change_a_set(server):
    address = kept(server)
    may = [ok(server[who].get(address))["may_change"] for who in ("supervisor", "admin", "stranger")]
    assert may == [True, True, False]
    changed = ok(server["admin"].put(address, json=limit_set()))
    assert (changed["author"], changed["changed_by"], changed["limits"]) == ("Supervisor", "Admin", {})
