"""The choice of names, and the page that shows them. The interfaces are made up, and nothing listens."""

from dataclasses import replace

import ifaddr
import pytest
from fastapi.testclient import TestClient

from api.app import trust_app
from api.cli.listening import Binding, over_http, over_https
from calc.base.problems import InputError
from tests.api.support import running

ON_ALL = Binding("0.0.0.0", "0.0.0.0", 8000)
ON_LOOPBACK = Binding("127.0.0.1", "127.0.0.1", 8000)


@pytest.fixture
def here(sqlite):
    with sqlite.fresh() as settings, running(settings) as server:
        yield server.installation


@pytest.fixture(autouse=True)
def interfaces(monkeypatch):
    found = ["127.0.0.1", "172.17.0.1", "169.254.3.4", "192.168.1.10", ("fe80::1", 0, 2), ("2001:db8::7", 0, 0)]
    monkeypatch.setattr("socket.gethostname", lambda: "Office-PC")
    monkeypatch.setattr(
        "ifaddr.get_adapters", lambda: [ifaddr.Adapter("if", "if", [ifaddr.IP(ip, 24, "if") for ip in found])]
    )
    return found


def test_tablets_are_sent_to_the_likeliest_address():
    bindings = [ON_ALL, Binding("::", "::", 8000), Binding("site.lan", "192.0.2.7", 8000), ON_LOOPBACK]
    assert [over_http(binding).lan_host for binding in bindings] == ["192.168.1.10", "2001:db8::7", "192.0.2.7", None]


def test_a_first_start_names_the_machine_and_prefers_a_given_name(here):
    listening, _ = over_https(here, ON_ALL, ["Site.lan"], 8001)
    own = {"localhost", "127.0.0.1", "::1", "office-pc", "192.168.1.10", "172.17.0.1"}
    assert (set(listening.authority.names), listening.lan_host) == (own | {"site.lan"}, "site.lan")
    assert over_https(here, ON_LOOPBACK, ["site.lan"], 8001)[0].lan_host is None


def test_an_address_outside_the_authority_is_never_offered(here, interfaces, capsys):
    first, _ = over_https(here, ON_ALL, [], 8001)
    assert (first.lan_host, capsys.readouterr().err) == ("192.168.1.10", "")
    interfaces[:] = ["192.168.1.11"]
    later, _ = over_https(here, ON_ALL, [], 8001)
    assert (later.lan_host, later.authority) == (None, first.authority)
    assert capsys.readouterr().err.startswith("warning: tablets cannot use 192.168.1.11:")
    with pytest.raises(InputError, match=r"but not 192\.168\.1\.11"):
        over_https(here, Binding("192.168.1.11", "192.168.1.11", 8000), [], 8001)


def test_the_trust_page_speaks_both_languages_and_links_only_to_a_certified_name(here):
    listening, _ = over_https(here, ON_ALL, [], 8001)
    client = TestClient(trust_app(replace(here, listening=listening)), base_url="http://office-pc:8001")
    russian = client.get("/", headers={"User-Agent": "Android"}).text
    assert "Доверие сертификатам" in russian
    assert "<details open><summary>Android" in russian
    assert 'href="https://office-pc:8000/"' in russian
    assert listening.authority.fingerprint.replace(":", " ") in " ".join(russian.split())
    english = client.get("/trust", headers={"Accept-Language": "en-GB", "User-Agent": "iPad", "Host": "a.example"}).text
    assert "Certificate Trust Settings" in english
    assert "<details open><summary>iPad" in english
    assert 'href="https://192.168.1.10:8000/"' in english
    assert '<html lang="ru">' in client.get("/trust?lang=ru", headers={"Accept-Language": "en"}).text
