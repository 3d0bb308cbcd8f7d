import json
from dataclasses import replace

import pytest

from api.errors import ForbiddenError
from api.services.notices import addresses
from tests.api.receivers import ADDRESSES, Smtp, add, adding, listed, receiving
from tests.api.support import ok, on_one_database, problems

HOOK = "json://127.0.0.1/hook"


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


def try_out(server, address):
    return ok(server["admin"].post(f"{ADDRESSES}/{address['id']}/test"))


def test_addresses_are_listed_without_their_secrets_and_removed(server):
    add(server, "mailtos://me:SECRET@mail.test?smtp=smtp.mail.test&from=me@mail.test&to=you@mail.test", site="ufa-1")
    add(server, "tgram://123456789:SECRET/-1001")
    last = add(server, "jsons://me:SECRET@hooks.test:8443/SECRET?-key=SECRET", language="ru")
    assert [(address["masked_url"], address["site"]) for address in listed(server)] == [
        ("mailtos://…@smtp.mail.test/you@mail.test", "ufa-1"),
        ("tgram://…/-1001", None),
        ("jsons://hooks.test:8443/…", None),
    ]
    assert "SECRET" not in json.dumps([last, listed(server)])
    ok(server["admin"].delete(f"{ADDRESSES}/{last['id']}"), 204)
    assert len(listed(server)) == 2
    problems(server["admin"].delete(f"{ADDRESSES}/{last['id']}"), 404)
    problems(server["admin"].post(f"{ADDRESSES}/{last['id']}/test"), 404)


@on_one_database
def test_a_url_that_notices_cannot_go_to_is_refused(server):
    causes = {
        "syslog://": "must start with",
        "http://127.0.0.1/hook": "must start with",
        f"{HOOK} {HOOK}": "a space",
        f"{HOOK}?format=markdown": "not supported",
        "tgram://123456789:abc/1?template=notes.json": "not supported",
        "json://": "cannot be read",
        "json://127.0.0.1:99999/": "cannot be read",
        "tgram://123456789:": "cannot be read",
        "tgram://123456789:abc": "exactly one",
        "mailto://mail.test?from=a@mail.test&to=b@mail.test,c@mail.test": "exactly one",
    }
    for url, cause in causes.items():
        assert cause in problems(adding(server, url), 422)["url"], url
    assert list(problems(adding(server, HOOK, site="nowhere"), 404)) == ["site"]
    assert listed(server) == []


@on_one_database
def test_an_address_cannot_be_set_to_hear_the_same_twice(server):
    add(server, HOOK, site="ufa-1")
    add(server, HOOK, site="other")
    problems(adding(server, HOOK, site="ufa-1"), 409)
    problems(adding(server, HOOK), 409)


@on_one_database
def test_the_demo_takes_no_address_and_sends_nothing(server):
    demo = replace(server.installation, demo=True)
    with receiving() as hook:
        with pytest.raises(ForbiddenError):
            addresses.add(demo, hook.url, "Демо", "ru", None)
        with pytest.raises(ForbiddenError):
            addresses.try_out(demo, add(server, hook.url)["id"])
        assert hook.got == []


def test_a_test_message_tells_how_it_went(server):
    with receiving() as hook:
        address = add(server, f"{hook.url}?-key=a%26b", language="ru")
        for hook.status in (500, 302):
            assert str(hook.status) in try_out(server, address)["error"]["ru"]
        assert "302" in listed(server)[0]["last_error"]["en"]
        hook.status = 200
        assert try_out(server, address) == {"delivered": True, "error": None}
        assert (hook.got[-1]["title"], hook.got[-1]["path"]) == ("Groundlog: проверка", "/hook?key=a%26b")
        assert listed(server)[0]["last_error"] is None
    assert "cannot be reached" in try_out(server, address)["error"]["en"]


@on_one_database
def test_a_letter_is_plain_text_and_a_wrong_password_is_named(server):
    with receiving(Smtp) as mail:
        login, query = "me%40mail.test:p%40%2F%26ss", "smtp=127.0.0.1&from=me@mail.test&to=you@mail.test"
        address = add(server, f"mailto://{login}@{mail.host}?{query}", language="ru")
        assert "login or password" in try_out(server, address)["error"]["en"]
        mail.login = ("me@mail.test", "p@/&ss")
        assert try_out(server, address)["delivered"]
        secure = add(server, f"mailtos://{login}@{mail.host}?{query}&mode=starttls")
        assert "encryption" in try_out(server, secure)["error"]["en"]
    [letter] = mail.got
    assert (letter["To"], letter["Subject"]) == ("you@mail.test", "Groundlog: проверка")
    assert letter.get_content_type() == "text/plain"
