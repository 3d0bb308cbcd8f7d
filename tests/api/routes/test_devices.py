from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from urllib.parse import unquote

import segno

from api.services.plumbing.addresses import Listening
from tests.api.support import NEW_PASSWORD, SITE, START, blows, ok, on_one_database, problems, together


def invitation(server, origin="http://localhost"):
    client = server.anonymous(origin=origin)
    client.headers["Authorization"] = f"Bearer {server.tokens['supervisor']}"
    return ok(client.post(f"{SITE}/invitations", json={"user_id": server.ids["foreman"]}), 201)


def test_a_scanned_code_lets_a_tablet_work_as_that_person(server):
    invited = invitation(server)
    assert (datetime.fromisoformat(invited["expires_at"]), invited["trust"]) == (START + timedelta(minutes=15), None)
    assert invited["qr"] == segno.make_qr(invited["url"], error="m").svg_data_uri(scale=6, border=4, light="#fff")
    assert "fill='#fff'" in unquote(invited["qr"])
    secret = invited["url"].removeprefix("http://localhost/join#")
    assert secret not in str(server.everything())

    tablet = server.anonymous()
    joined = tablet.post("/join", json={"secret": secret, "label": "Планшет 1"})
    me = ok(joined)["me"]
    assert (me["login"], me["device"]) == ("foreman", True)
    assert f"HttpOnly; Max-Age={365 * 24 * 3600};" in joined.headers["set-cookie"]
    ok(tablet.post(f"{SITE}/entries", json={"entries": [blows()]}, headers={"X-CSRF-Token": me["csrf_token"]}))
    assert server.entries()[0]["sender"] == "foreman"
    [device] = server.get("/devices")
    assert (device["label"], device["person"], device["last_seen_at"]) == ("Планшет 1", "Foreman", device["created_at"])
    assert server.with_token(tablet.cookies["groundlog_session"]).get(SITE).status_code == 401
    assert ok(server.sign_in("foreman"))["me"]["device"] is False


@on_one_database
def test_the_link_leads_where_a_tablet_can_follow(server):
    first = server.installation
    for public_url, lan_host, asked_at, base, reachable in [
        (None, None, "http://127.0.0.1:8000", "http://127.0.0.1:8000", False),
        (None, "192.0.2.7", "http://localhost:8000", "http://192.0.2.7:8000", True),
        (None, "2001:db8::7", "http://127.0.0.1:8000", "http://[2001:db8::7]:8000", True),
        (None, "192.0.2.7", "https://site.example", "https://site.example", True),
        ("https://public.example", "192.0.2.7", "http://site.example", "https://public.example", True),
        ("http://[::1]:9000", "192.0.2.7", "http://site.example", "http://[::1]:9000", False),
    ]:
        settings = first.settings.model_copy(update={"public_url": public_url})
        server.installation = replace(first, settings=settings, listening=Listening(8000, lan_host))
        invited = invitation(server, asked_at)
        assert (invited["url"].partition("/join#")[0], invited["reachable"]) == (base, reachable)


def test_a_code_works_once_and_not_for_long(server):
    raced, late = server.invite("foreman"), server.invite("foreman")
    server.clock.advance(minutes=14, seconds=59)
    answers = together(*[partial(server.join, raced)] * 4)
    assert sorted(answer.status_code for answer in answers) == [200, 403, 403, 403]
    server.clock.advance(seconds=1)
    assert "used or has expired" in problems(server.join(late), 403)[""]
    assert len(server.get("/devices")) == 1


def test_a_device_has_one_site_and_at_most_a_foremans_rights(server):
    server.add_user("chief", {"ufa-1": "supervisor", "other": "supervisor"}, is_admin=True)
    tablet = server.device("chief")
    me = ok(tablet.get("/session"))["me"]
    assert (me["is_admin"], me["may_create_sites"]) == (False, False)
    for given, acting in [("supervisor", "foreman"), ("lab", "lab"), ("viewer", "viewer")]:
        ok(server["admin"].put(f"{SITE}/people/{server.ids['chief']}", json={"role": given}), 204)
        assert [(site["code"], site["role"]) for site in ok(tablet.get("/sites"))["sites"]] == [("ufa-1", acting)]


def test_a_device_knows_no_credential_but_its_own(server):
    tablet = server.device("foreman")
    own, token = ok(server["foreman"].get("/account/credentials"))
    assert ok(tablet.get("/account/credentials")) == [own | {"kind": "device", "current": True}]
    assert tablet.delete(f"/account/credentials/{token['id']}").status_code == 404
    assert server["supervisor"].delete(f"{SITE}/devices/{token['id']}").status_code == 404
    ok(tablet.delete("/session"), 204)
    assert server.get("/devices") == []


def test_contact_is_noted_every_few_minutes_until_the_device_expires(server):
    tablet = server.device("foreman")
    for step, noted in [(4, 0), (2, 6), (4, 6)]:
        server.clock.advance(minutes=step)
        ok(tablet.get(SITE))
        assert datetime.fromisoformat(server.get("/devices")[0]["last_seen_at"]) == START + timedelta(minutes=noted)
    server.clock.advance(days=364)
    ok(tablet.get(SITE))
    server.clock.advance(days=1)
    assert tablet.get(SITE).status_code == 401
    assert ok(server.browser("supervisor").get(f"{SITE}/devices")) == []


def test_a_revoked_device_is_out_and_the_others_stay(server):
    lost, kept = server.device("foreman"), server.device("foreman")
    ok(server["supervisor"].delete(f"{SITE}/devices/{server.get('/devices')[0]['id']}"), 204)
    assert (lost.get(SITE).status_code, kept.get(SITE).status_code) == (401, 200)


def test_leaving_a_site_ends_devices_and_invitations_there_for_good(server):
    server.add_user("roamer", {"ufa-1": "foreman", "other": "foreman"})
    tablet, secret, elsewhere = server.device("roamer"), server.invite("roamer"), server.anonymous()
    invited = ok(server["stranger"].post("/sites/other/invitations", json={"user_id": server.ids["roamer"]}), 201)
    ok(elsewhere.post("/join", json={"secret": invited["url"].partition("#")[2], "label": "Другой"}))
    ok(server["supervisor"].delete(f"{SITE}/people/{server.ids['roamer']}"), 204)
    ok(server["supervisor"].post(f"{SITE}/people", json={"login": "roamer", "role": "foreman"}), 201)
    assert (tablet.get(SITE).status_code, server.join(secret).status_code) == (401, 403)
    assert (elsewhere.get("/sites/other").status_code, server["roamer"].get(SITE).status_code) == (200, 200)


def test_a_new_password_ends_devices_and_invitations(server):
    tablet, secret = server.device("foreman"), server.invite("foreman")
    reset = f"{SITE}/people/{server.ids['foreman']}/password"
    ok(server["supervisor"].put(reset, json={"password": NEW_PASSWORD}), 204)
    assert (tablet.get(SITE).status_code, server.join(secret).status_code) == (401, 403)


def test_an_invitation_from_a_demo_opens_nothing_real(server):
    secret = server.invite("foreman")
    server.sql("UPDATE account SET is_demo = true WHERE login = 'foreman'")
    assert server.join(secret).status_code == 403
