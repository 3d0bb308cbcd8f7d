from functools import partial

from tests.api.support import HEAD, SETTINGS, SITE, blows, done, ok, problems, together

TIGHTER = {"pit.depth": {"value": 0.03, "reason": "ППР, лист 4"}}


def test_whoever_creates_a_site_supervises_it(server):
    site = ok(server["stranger"].post("/sites", json={"code": "Уфа-2", "name": "Цех", "limits": TIGHTER}), 201)
    assert ok(server["stranger"].get("/sites/Уфа-2")) == site
    assert (site["role"], site["timezone"], site["limits"], site["head_seq"]) == ("supervisor", "UTC", TIGHTER, 1)
    assert server["supervisor"].get("/sites/Уфа-2").status_code == 404
    assert [site["code"] for site in ok(server["admin"].get("/sites"))["sites"]] == ["ufa-1", "other", "Уфа-2"]


def test_a_code_is_given_once_and_never_changes(server):
    assert "in use" in problems(server["admin"].post("/sites", json=SETTINGS), 409)["code"]
    assert "cannot change" in problems(server["admin"].put(SITE, json=SETTINGS | {"code": "ufa-2"}), 409)["code"]
    answers = together(*[partial(server["admin"].post, "/sites", json={"code": "new", "name": "New"})] * 3)
    assert sorted(answer.status_code for answer in answers) == [201, 409, 409]


def test_a_sites_own_limit_judges_what_is_already_stored(server):
    """4 cm too deep passes the norm's 5 cm, but not the site's 3 cm."""
    ok(server.send(done(2.54)))
    assert server.findings("pit.depth") == {}
    assert ok(server["supervisor"].put(SITE, json=SETTINGS | {"limits": TIGHTER}))["deviations"] == 1
    assert server.findings("pit.depth")["K-1"]["reason"] == "ППР, лист 4"
    assert ok(server["supervisor"].put(SITE, json=SETTINGS))["deviations"] == 0
    changes = server.get("/entries", after=HEAD)["changes"]
    assert [(line["sender"], line["site"]["limits"]) for line in changes] == [
        ("supervisor", TIGHTER),
        ("supervisor", {}),
    ]
    assert server.faults() == []


def test_saving_the_same_settings_writes_nothing(server):
    assert ok(server["supervisor"].put(SITE, json=SETTINGS))["head_seq"] == HEAD


def test_a_new_time_zone_moves_no_stored_entry(server):
    ok(server.send(blows(at="2026-06-01T07:00")))
    ok(server["supervisor"].put(SITE, json=SETTINGS | {"timezone": "Europe/Moscow"}))
    ok(server.send(blows(4, 0.8, at="2026-06-01T07:00")))
    assert [entry["at"] for entry in server.entries()] == ["2026-06-01T07:00:00+05:00", "2026-06-01T07:00:00+03:00"]


def test_settings_that_cannot_be_used_are_named(server):
    for change, place, cause in [
        ({"code": "a/b"}, "code", "takes letters"),
        ({"timezone": "Ufa"}, "timezone", "not a known time zone"),
        ({"timezone": "../UTC"}, "timezone", "not a known time zone"),
        ({"limits": {"pit.dept": {}}}, "limits.pit.dept", "did you mean pit.depth"),
        ({"limits": {"pit.depth": {"value": 3, "reason": "ППР"}}}, "limits.pit.depth.value", "check the unit"),
        ({"limits": {"pit.depth": {"value": 0.03}}}, "limits.pit.depth.reason", "is required"),
    ]:
        assert cause in problems(server["supervisor"].put(SITE, json=SETTINGS | change), 422)[place]
