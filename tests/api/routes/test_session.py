from functools import partial

from api.services.identity import accounts, passwords
from tests.api.support import NEW_PASSWORD, PASSWORD, SITE, ok, problems, together

COOKIE = "groundlog_session"


def login_of(client):
    me = ok(client.get("/session"))["me"]
    return me and me["login"]


def test_a_password_is_salted_and_hashed_at_the_cost_that_rfc_9106_recommends():
    first, second = passwords.hashed(PASSWORD), passwords.hashed(PASSWORD)
    assert first.startswith("$argon2id$v=19$m=65536,t=3,p=4$")
    assert first != second


def test_signing_in_sets_a_cookie_that_scripts_cannot_read(server):
    plain, secure = server.sign_in(" Foreman "), server.sign_in("foreman", origin="https://localhost")
    me = ok(plain)["me"]
    assert (me["login"], me["name"], me["is_admin"], me["may_create_sites"]) == ("foreman", "Foreman", False, False)
    flags = [set(response.headers["set-cookie"].split("; ")[1:]) for response in (plain, secure)]
    assert flags[0] == {"HttpOnly", "Max-Age=2592000", "Path=/", "SameSite=lax"}
    assert flags[1] == flags[0] | {"Secure"}


def test_no_secret_is_stored(server):
    cookie = server.browser("foreman").cookies[COOKIE]
    stored = str(server.everything())
    assert not [secret for secret in (PASSWORD, cookie, server.tokens["foreman"]) if secret in stored]
    assert all(hashed.startswith("$argon2id$") for (hashed,) in server.sql("SELECT password_hash FROM account"))


def test_a_wrong_password_and_an_unknown_login_get_one_answer(server):
    wrong, unknown = server.sign_in("foreman", NEW_PASSWORD), server.sign_in("nobody", "decoy")
    assert problems(wrong, 401) == problems(unknown, 401)
    assert "set-cookie" not in wrong.headers


def test_there_is_no_account_until_someone_makes_one(bare):
    assert bare.sql("SELECT * FROM account") == []
    assert bare.sign_in("admin", "admin").status_code == 401
    assert ok(bare.anonymous().get("/session")) == {"me": None, "demo": False}


def test_a_session_lasts_30_days_and_a_token_a_year(server):
    browser = server.browser("foreman")
    for span, expected in [
        ({"days": 30, "seconds": -1}, ("foreman", "foreman")),
        ({"seconds": 1}, (None, "foreman")),
        ({"days": 335}, (None, None)),
    ]:
        server.clock.advance(**span)
        assert (login_of(browser), login_of(server["foreman"])) == expected
    refused = browser.get(SITE)
    assert (refused.status_code, refused.headers["www-authenticate"]) == (401, "Bearer")


def test_signing_out_ends_that_session_on_the_server(server):
    leaving, staying, copy = server.browser("foreman"), server.browser("foreman"), server.anonymous()
    copy.cookies.update(leaving.cookies)
    assert login_of(copy) == "foreman"
    ok(leaving.delete("/session"), 204)
    assert (login_of(copy), login_of(staying)) == (None, "foreman")


def test_a_cookie_is_no_token_and_a_token_no_cookie(server):
    browser, with_token_as_cookie = server.browser("foreman"), server.anonymous()
    with_token_as_cookie.cookies[COOKIE] = server.tokens["foreman"]
    assert login_of(with_token_as_cookie) is None
    assert login_of(server.with_token(browser.cookies[COOKIE])) is None


def test_a_csrf_token_fits_only_its_own_session(server):
    mine, other = server.browser("foreman"), server.browser("foreman")
    for token in (other.headers["X-CSRF-Token"], "", "щ".encode()):
        assert list(problems(mine.delete("/session", headers={"X-CSRF-Token": token}), 403)) == ["X-CSRF-Token"]
    assert ok(mine.get("/session"))["me"]["csrf_token"] == mine.headers["X-CSRF-Token"]


def test_a_write_must_come_from_our_own_page(server):
    def status(headers):
        return server["foreman"].post(f"{SITE}/entries", json={"entries": []}, headers=headers).status_code

    ours = [{}, {"Origin": "http://localhost"}, {"Sec-Fetch-Site": "same-origin", "Origin": "https://proxy.example"}]
    foreign = [{"Origin": origin} for origin in ("null", "http://localhost:81", "http://localhost.example", "http://[")]
    foreign += [{"Sec-Fetch-Site": site} for site in ("cross-site", "same-site")]
    assert list(map(status, ours)) == [200] * 3
    assert list(map(status, foreign)) == [403] * 6


def test_five_wrong_guesses_shut_that_address_out_for_15_minutes(server):
    assert [server.sign_in("foreman", "wrong").status_code for _ in range(5)] == [401] * 5
    server.clock.advance(minutes=5)
    throttled = server.sign_in("foreman")
    assert problems(throttled, 429) == {"": "too many tries; try again in 10 min"}
    assert throttled.headers["retry-after"] == "600"
    assert server.sign_in("lab").is_success
    assert server.sign_in("foreman", address="192.0.2.2").is_success
    assert server.sign_in("foreman").status_code == 429
    server.clock.advance(minutes=10)
    assert server.sign_in("foreman").is_success


def test_parallel_guesses_count_too(server):
    answers = together(*[partial(server.sign_in, "foreman", "wrong")] * 8)
    assert sorted(answer.status_code for answer in answers) == [401] * 5 + [429] * 3


def test_changing_the_address_or_the_login_does_not_escape_the_throttle(server):
    at_one_login = [server.sign_in("foreman", "wrong", address=f"198.51.100.{n}").status_code for n in range(21)]
    from_one_address = [server.sign_in(f"login-{n}", "wrong").status_code for n in range(51)]
    assert at_one_login == [401] * 20 + [429]
    assert from_one_address == [401] * 50 + [429]


def test_right_passwords_are_never_throttled(server):
    tries = ["wrong"] * 4 + [PASSWORD] * 6 + ["wrong"]
    assert [server.sign_in("foreman", password).status_code for password in tries] == [401] * 4 + [200] * 6 + [401]


def test_a_reset_during_the_check_shuts_the_old_password_out(server, monkeypatch):
    def reset_meanwhile(*_):
        server.sql("UPDATE account SET password_hash = 'another' WHERE login = 'foreman'")
        return True

    monkeypatch.setattr(passwords._ARGON2, "verify", reset_meanwhile)
    assert server.sign_in("foreman").status_code == 401


def new_link(server):
    with server.database.write() as db:
        return accounts.new_admin_link(db, server.installation)


def use_link(server, secret, login="chief", **fields):
    form = {"secret": secret, "login": login, "name": "Администратор", "password": NEW_PASSWORD} | fields
    return server.anonymous().post("/administrator", json=form)


def test_the_administrators_link_works_once(bare):
    secret = new_link(bare)
    assert secret not in str(bare.everything())
    assert "at least 8" in problems(use_link(bare, secret, password="1234567"), 422)["password"]
    assert "taken" in problems(use_link(bare, secret, "command line"), 409)["login"]
    answers = together(*(partial(use_link, bare, secret, login) for login in ("chief", "deputy", "third")))
    assert sorted(answer.status_code for answer in answers) == [201, 403, 403]
    [(login,)] = bare.sql("SELECT login FROM account")
    assert ok(bare.sign_in(login, NEW_PASSWORD))["me"]["is_admin"]


def test_a_link_ends_with_a_newer_one_or_after_a_day(bare):
    older, newer = new_link(bare), new_link(bare)
    assert "groundlog admin-link" in problems(use_link(bare, older), 403)[""]
    bare.clock.advance(hours=24)
    assert use_link(bare, newer).status_code == 403


def test_a_link_recovers_a_lost_password(server):
    ok(use_link(server, new_link(server), "admin"), 201)
    assert login_of(server["admin"]) is None
    assert (server.sign_in("admin").status_code, server.sign_in("admin", NEW_PASSWORD).status_code) == (401, 200)
