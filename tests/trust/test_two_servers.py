"""Two servers on one PostgreSQL and one data folder."""

import re
from contextlib import ExitStack
from functools import partial

import psycopg

from migrations import _ADVISORY_LOCK
from tests.api.receivers import ADDRESSES, receiving
from tests.api.support import SITE, image, ok, photo, sha256, together
from tests.trust.crew import assert_nothing_is_lost, journal, office, tablets
from tests.trust.machines import Machine, until

TABLETS = 200
READINGS_BEFORE_THE_LAST = 1
RECEIVERS = 3
JPEG = image()


def start_at_one_moment(machines, url):
    """Both are held at the door of the empty database, and let go together."""
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        for machine in machines:
            machine.start()
        held = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()"
        until(lambda: connection.execute(held).rowcount == len(machines), "both to want the schema")
    for machine in machines:
        machine.ready()


def a_days_work(tablet):
    for log in [tablet.log_blows] * READINGS_BEFORE_THE_LAST + [tablet.log_too_deep]:
        log()
        until(tablet.send, "a receipt")
        until(tablet.fetch, "the journal")
        assert tablet.cursor >= max(tablet.acknowledged.values())  # what one server confirmed, the other shows


def test_no_cursor_misses_an_entry_and_no_notice_goes_twice(postgresql):
    with ExitStack() as stack:
        settings = stack.enter_context(postgresql.fresh(migrated=False))
        hooks = [stack.enter_context(receiving()) for _ in range(RECEIVERS)]
        one, other = machines = [stack.enter_context(Machine(settings)) for _ in range(2)]
        start_at_one_moment(machines, settings.database_url)
        server = stack.enter_context(office(settings, TABLETS))
        for machine in machines:
            machine.api.headers["Authorization"] = f"Bearer {server.tokens['admin']}"
        for hook in hooks:
            ok(one.api.post(ADDRESSES, json={"url": hook.url, "label": "1", "language": "en"}), 201)

        ok(one.api.post(f"{SITE}/entries", json={"entries": [photo(JPEG)]}))
        ok(one.api.put(f"{SITE}/photos/{sha256(JPEG)}", content=JPEG), 204)
        assert other.api.get(f"{SITE}/photos/{sha256(JPEG)}").content == JPEG

        crew = tablets(server, TABLETS, one, other)
        joined_at = crew[0].cursor
        together(*(partial(a_days_work, tablet) for tablet in crew))
        lines = [(line["seq"], line["hash"]) for line in journal(other)[joined_at:]]
        assert len(lines) == TABLETS * (READINGS_BEFORE_THE_LAST + 1)
        for tablet in crew:
            until(tablet.fetch, "the journal")
            assert tablet.fetched == lines

        until(lambda: not any(address["pending"] for address in ok(other.api.get(ADDRESSES))), "the notices")
        assert_nothing_is_lost(one, settings, crew)
        deviations = ok(one.api.get(f"{SITE}/findings", params={"severity": "deviation"}))["findings"]
        for machine in machines:
            machine.stop()
            assert machine.logged(method="POST", route="/sites/{code}/entries", status=200)
            assert machine.logged(level="error") == []

    for hook in hooks:
        # A long message names its first findings and counts the rest; its title counts them all.
        assert sum(int(got["title"].rpartition(" ")[2]) for got in hook.got) == len(deviations)
        named = [line for got in hook.got for line in re.findall("^• .*", got["message"], re.M)]
        assert len(named) == len(set(named)) > 0
