"""Every route of the app, tried by everyone. A new route fails here until it is given a line."""

import re

from tests.api.support import NEW_PASSWORD, PASSWORD, ROLES, SETTINGS, entry, every_route, ok, pit, problems

EVERYONE = ("anonymous", *ROLES, "stranger", "admin")
SIGNED_IN = EVERYONE[1:]
MEMBERS = (*ROLES, "admin")
WRITERS = ("foreman", "lab", "supervisor", "admin")
SUPERVISORS = ("supervisor", "admin")

# Who may use each route, and a sound body for it, so that nothing but access can be the reason for a refusal.
ROUTES = {
    ("GET", "/healthz"): (EVERYONE, None),
    ("GET", "/openapi.json"): (EVERYONE, None),
    ("HEAD", "/openapi.json"): (EVERYONE, None),
    ("GET", "/{path:path}"): (EVERYONE, None),
    ("GET", "/session"): (EVERYONE, None),
    ("POST", "/session"): (EVERYONE, {"login": "lab", "password": PASSWORD}),
    ("POST", "/administrator"): ((), {"secret": "guess", "login": "a", "name": "A", "password": NEW_PASSWORD}),
    ("GET", "/catalogue"): (SIGNED_IN, None),
    ("GET", "/account/credentials"): (SIGNED_IN, None),
    ("POST", "/account/credentials"): (SIGNED_IN, {"label": "script"}),
    ("GET", "/sites"): (SIGNED_IN, None),
    ("POST", "/sites"): (("supervisor", "stranger", "admin"), {"code": "new", "name": "New"}),
    ("GET", "/sites/{code}"): (MEMBERS, None),
    ("PUT", "/sites/{code}"): (SUPERVISORS, SETTINGS | {"name": "Renamed"}),
    ("GET", "/sites/{code}/elements"): (MEMBERS, None),
    ("POST", "/sites/{code}/elements"): (SUPERVISORS, {"elements": [pit("K-4", 50)]}),
    ("PUT", "/sites/{code}/elements"): (SUPERVISORS, {"elements": [pit(depth_m=3)], "reason": "изм. 1"}),
    ("GET", "/sites/{code}/element"): (MEMBERS, None),
    ("DELETE", "/sites/{code}/element"): (SUPERVISORS, None),
    ("GET", "/sites/{code}/entries"): (MEMBERS, None),
    ("POST", "/sites/{code}/entries"): (WRITERS, {"entries": [entry("setting_out")]}),
    ("GET", "/sites/{code}/findings"): (MEMBERS, None),
    ("GET", "/sites/{code}/people"): (SUPERVISORS, None),
    ("POST", "/sites/{code}/people"): (SUPERVISORS, {"login": "new", "role": "lab", "password": NEW_PASSWORD}),
    ("PUT", "/sites/{code}/people/{user_id}"): (SUPERVISORS, {"role": "lab"}),
    ("PUT", "/sites/{code}/people/{user_id}/password"): (SUPERVISORS, {"password": NEW_PASSWORD}),
    ("DELETE", "/sites/{code}/people/{user_id}"): (SUPERVISORS, None),
    ("PUT", "/account/password"): (SIGNED_IN, {"current": PASSWORD, "password": NEW_PASSWORD}),
    ("DELETE", "/account/credentials/{credential_id}"): (("viewer",), None),
    ("DELETE", "/session"): (SIGNED_IN, None),
}
OUTSIDE_THE_API = {"/healthz": "http://localhost/healthz", "/{path:path}": "http://localhost/sites/ufa-1"}


def address(server, path):
    [(viewers_token,)] = server.sql("SELECT min(id) FROM credential WHERE user_id = :id", id=server.ids["viewer"])
    filled = OUTSIDE_THE_API.get(path, path).format(
        code="ufa-1", user_id=server.ids["spare"], credential_id=viewers_token
    )
    return re.sub("/element$", "/element?element=K-3", filled)


def call(server, client, method, path):
    return client.request(method, address(server, path), json=ROUTES[method, path][1])


def refusal_due(who, path):
    if path == "/administrator":
        return 403
    if who == "anonymous":
        return 401
    hidden = "{credential_id}" in path or (who == "stranger" and "{code}" in path)
    return 404 if hidden else 403


def test_every_route_has_a_line():
    assert sorted(every_route()) == sorted(ROUTES)
    assert set(every_route(demo=True)) - set(ROUTES) == {("POST", "/demo/session")}


def test_every_route_refuses_the_anonymous_the_wrong_role_and_another_site(server):
    server.add_user("spare", {"ufa-1": "viewer"})
    before = server.everything()
    for method, path in every_route():
        for who in set(EVERYONE) - set(ROUTES[method, path][0]):
            response = call(server, server.anonymous() if who == "anonymous" else server[who], method, path)
            assert response.status_code == refusal_due(who, path), (who, method, path)
            assert list(response.json()) == ["problems"]
    assert server.everything() == before


def test_every_route_serves_the_least_of_those_it_is_for(server, built_app):
    server.add_user("spare", {"ufa-1": "viewer"})
    by_rights = ("anonymous", "viewer", "lab", "supervisor")
    for (method, path), (allowed, _) in ROUTES.items():
        if allowed:
            who = "lab" if (method, path) == ("DELETE", "/session") else next(w for w in by_rights if w in allowed)
            response = call(server, server.anonymous() if who == "anonymous" else server[who], method, path)
            assert response.is_success, (who, method, path, response.text)


def test_no_write_goes_through_on_a_cookie_alone_or_from_another_page(server):
    server.add_user("spare", {"ufa-1": "viewer"})
    cookie_only, elsewhere = server.browser("supervisor"), server.browser("supervisor")
    del cookie_only.headers["X-CSRF-Token"]
    elsewhere.headers["Origin"] = "http://elsewhere.example"
    before = server.everything()
    for method, path in every_route():
        if method not in ("GET", "HEAD"):
            assert "another site's page" in problems(call(server, elsewhere, method, path), 403)[""]
            if (method, path) not in (("POST", "/session"), ("POST", "/administrator")):
                assert list(problems(call(server, cookie_only, method, path), 403)) == ["X-CSRF-Token"]
    assert server.everything() == before


def test_a_stranger_cannot_tell_a_site_from_no_site(server):
    real, imagined = (problems(server["stranger"].get(f"/sites/{code}"), 404)[""] for code in ("ufa-1", "ufa-2"))
    assert real == imagined.replace("ufa-2", "ufa-1")
    assert [site["code"] for site in ok(server["stranger"].get("/sites"))["sites"]] == ["other"]


def test_ones_own_site_is_no_way_to_anothers_people_or_elements(server):
    stranger, person = server["stranger"], f"/sites/other/people/{server.ids['foreman']}"
    before = server.everything()
    answers = [
        stranger.put(person, json={"role": "viewer"}),
        stranger.put(f"{person}/password", json={"password": NEW_PASSWORD}),
        stranger.delete(person),
        stranger.get("/sites/other/element?element=K-2"),
        stranger.delete("/sites/other/element?element=K-2"),
    ]
    assert [answer.status_code for answer in answers] == [404] * 5
    assert server.everything() == before
