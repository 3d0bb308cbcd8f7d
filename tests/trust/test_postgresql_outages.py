"""PostgreSQL crashes, hangs or goes missing under a server that is never restarted."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from api.settings import Settings
from tests.api.receivers import ADDRESSES, receiving
from tests.api.support import SITE, done, ok, pit, problems, site_file
from tests.trust.crew import assert_nothing_is_lost, office, tablets, writing
from tests.trust.machines import Machine, own_postgresql, until

TABLETS = 4
CRASHES = 2
ENTRIES_BETWEEN_CRASHES = 10
MORE_THAN_THE_SERVERS_THREADS = 50
NOT_AVAILABLE = "the database is not available; try again later"


@pytest.fixture(scope="module")
def postgres():
    with own_postgresql() as own:
        yield own


@pytest.fixture(scope="module")
def server(postgres, tmp_path_factory):
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        connection.execute("CREATE DATABASE journal")
    url = postgres.url.replace("/postgres?", "/journal?")
    with office(Settings(data=tmp_path_factory.mktemp("data"), database_url=url), TABLETS) as opened:
        yield opened


@pytest.fixture(scope="module")
def machine(server):
    with Machine(server.installation.settings, token=server.tokens["admin"]) as serving:
        yield serving.start().ready()


def test_entries_and_notices_come_through_a_crash_once(postgres, server, machine):
    def raise_a_deviation(code):
        hook.called.clear()
        ok(machine.api.post("/sites/quiet/entries", json={"entries": [done(2.7, element=code)]}))
        until(hook.called.is_set, "the notice")

    def all_recorded():
        return ok(machine.api.get(ADDRESSES))[0]["pending"] == 0

    codes = [f"Q-{n}" for n in range(CRASHES + 1)]
    server.load(site_file(code="quiet", elements=[pit(code, 50 * n) for n, code in enumerate(codes)]))
    crew = tablets(server, TABLETS, machine)
    with receiving() as hook:
        ok(machine.api.post(ADDRESSES, json={"url": hook.url, "label": "1", "language": "en", "site": "quiet"}), 201)
        with writing(crew) as wait_for_more:
            for code in codes[:CRASHES]:
                wait_for_more(ENTRIES_BETWEEN_CRASHES)
                hook.answering.clear()
                raise_a_deviation(code)
                seen = len(machine.stderr)
                with postgres.crashed():
                    hook.answering.set()  # the notice is delivered, and there is nowhere to record it
                    assert problems(machine.health(), 503) == {"": NOT_AVAILABLE}
                    assert problems(machine.api.get(f"{SITE}/findings"), 503) == {"": NOT_AVAILABLE}
                    until(lambda n=seen: "record a sending" in "".join(machine.stderr[n:]), "the worker to fail")
                ok(machine.health())
                until(all_recorded, "the sending to be recorded")
        raise_a_deviation(codes[-1])
        until(all_recorded, "the sending to be recorded")
    assert [[code for code in codes if code in got["message"]] for got in hook.got] == [[code] for code in codes]
    assert {cause for tablet in crew for cause in tablet.refusals} == {NOT_AVAILABLE}
    assert_nothing_is_lost(machine, server.installation.settings, crew)
    assert machine.logged(status=500) == []


def test_health_answers_while_a_hung_database_holds_every_thread(postgres, machine):
    with ThreadPoolExecutor(MORE_THAN_THE_SERVERS_THREADS) as pool, postgres.hung():
        waiting = [pool.submit(machine.api.get, f"{SITE}/uploads") for _ in range(MORE_THAN_THE_SERVERS_THREADS)]
        assert problems(machine.health(), 503) == {"": "the database does not answer"}
    assert {request.result().status_code for request in waiting} <= {200, 503}
    machine.ready()


def test_health_fails_for_as_long_as_the_database_is_missing(postgres, machine):
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        connection.execute("ALTER DATABASE journal ALLOW_CONNECTIONS false")
        connection.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = 'journal'")
        connection.execute("ALTER DATABASE journal RENAME TO elsewhere")
        try:
            assert problems(machine.health(), 503) == {"": NOT_AVAILABLE}
        finally:
            connection.execute("ALTER DATABASE elsewhere RENAME TO journal")
            connection.execute("ALTER DATABASE journal ALLOW_CONNECTIONS true")
    ok(machine.health())
