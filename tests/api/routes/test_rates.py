"""The limit on requests, on a clock that stands still until the test moves it."""

import asyncio
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest
from starlette.datastructures import Headers

from api.routes import rates
from api.routes.rates import Allowances, RateLimit
from api.services.identity.credentials import bearer_of
from api.settings import Settings
from tests.api.support import SITE, blows, ok, on_one_database, problems

pytestmark = on_one_database


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(seconds=1e6)
    monkeypatch.setattr("api.routes.guard.RateLimit", partial(RateLimit, clock=lambda: clock.seconds))
    return clock


def allow(server, a_minute):
    settings = server.installation.settings.model_copy(update={"requests_a_minute": a_minute})
    server.installation = replace(server.installation, settings=settings)


def statuses(client, times):
    return [client.get("/session").status_code for _ in range(times)]


def test_one_request_too_many_is_told_when_to_come_back_and_stores_nothing(server, clock):
    allow(server, 3)
    assert statuses(server["foreman"], 3) == [200] * 3
    reading = blows()
    refused = server.send(reading)
    assert problems(refused, 429) == {"": "too many requests: the limit is 3 a minute; try again in 20 s"}
    assert (refused.headers["retry-after"], refused.headers["x-content-type-options"]) == ("20", "nosniff")
    clock.seconds += 19.5
    assert server.send(reading).headers["retry-after"] == "1"
    assert server.entries() == []
    clock.seconds += 0.5
    assert ok(server.send(reading))["outcomes"][0]["status"] == "stored"
    clock.seconds += 3600
    assert statuses(server["foreman"], 4) == [200, 200, 200, 429]


def test_behind_one_address_each_credential_counts_alone(server, clock):
    clients = [server.device("foreman"), server.device("foreman"), server.browser("lab"), server["lab"]]
    allow(server, 4)
    for client in (server.anonymous(), *clients, server.anonymous("192.0.2.2")):
        assert statuses(client, 5) == [200] * 4 + [429]


def test_invented_credentials_count_as_their_address_and_shut_out_no_tablet(server, clock, monkeypatch):
    tablet, looked_up = server.device("foreman"), []
    allow(server, 4)
    ok(tablet.get(SITE))
    monkeypatch.setattr(rates, "bearer_of", lambda *given: looked_up.append(given[-1]) or bearer_of(*given))
    invented = [{"Authorization": f"Bearer {n}"} if n % 2 else {"Cookie": f"groundlog_session={n}"} for n in range(9)]
    assert [server.anonymous().get(SITE, headers=sent).status_code for sent in invented] == [401] * 4 + [429] * 5
    assert looked_up == ["0", "1", "2"]
    assert statuses(server.anonymous(), 1) == [429]
    ok(tablet.get(SITE))


def test_a_revoked_credential_opens_nothing_and_soon_counts_as_its_address(server, clock):
    allow(server, 2)
    ok(server["lab"].delete("/session"), 204)
    assert server["lab"].get(SITE).status_code == 401
    clock.seconds += rates.RECHECK_S
    assert statuses(server.anonymous(), 2) + statuses(server["lab"], 1) == [200, 200, 429]


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("2001:db8::1", "2001:db8::ffff:2", True),
        ("2001:db8::1", "2001:db8:0:1::1", False),
        ("::ffff:192.0.2.1", "192.0.2.1", True),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
    ],
)
def test_an_ipv6_network_is_one_address(bare, clock, first, second, shared):
    allow(bare, 1)
    assert statuses(bare.anonymous(first), 1) + statuses(bare.anonymous(second), 1) == [200, 429 if shared else 200]


@pytest.mark.parametrize(("a_minute", "let_in"), [(0, 6500), (Settings().requests_a_minute, 6000)])
def test_the_default_lets_a_sync_of_5000_through_even_one_by_one_and_zero_is_no_limit(server, a_minute, let_in):
    allow(server, a_minute)
    limit = RateLimit(server.installation, clock=lambda: 1e6)
    headers = Headers({"authorization": f"Bearer {server.tokens['foreman']}"})

    async def objections():
        return [await limit.objection(headers, "192.0.2.1") for _ in range(6500)]

    assert asyncio.run(objections()).count(None) == let_in


def test_no_number_of_clients_grows_the_table_or_frees_a_busy_one(backend, monkeypatch):
    monkeypatch.setattr(rates, "MOST_CLIENTS", 100)
    allowances = Allowances(1)
    for number in range(1000):
        assert allowances.spend(f"client {number}", 0) == 0
        assert allowances.spend("busy", 0) == (60 if number else 0)
    assert len(allowances) == 100
