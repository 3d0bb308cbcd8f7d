"""A limit on the size of the server's files stands in for a full disk."""

import sqlite3
from contextlib import closing

from tests.api.support import PASSWORD, SITE, image, ok, photo, problems, sha256
from tests.trust.crew import assert_nothing_is_lost, command, journal, office, tablets, writing
from tests.trust.machines import Machine, until
from tests.trust.survey import BUILDING, LEVELS, import_levels, imported, send_levels

TABLETS = 4
BALLAST_BYTES = 4_300_000
"""Just over the size at which SQLite moves its log into the database, so that each in turn meets the limit."""
JPEG = image()
PHOTO = f"{SITE}/photos/{sha256(JPEG)}"
DISK_IS_FULL = "the server's disk is full or not available; try again later"


def test_writes_are_put_off_reads_go_on_and_room_is_all_that_it_takes_to_recover(sqlite):
    with (
        sqlite.fresh() as settings,
        office(settings, TABLETS, *BUILDING) as server,
        Machine(settings, token=server.tokens["admin"]) as machine,
    ):
        api, crew = machine.api, tablets(server, TABLETS, machine)
        server.database.close()
        with closing(sqlite3.connect(settings.database_file)) as connection:
            connection.execute(f"CREATE TABLE ballast AS SELECT zeroblob({BALLAST_BYTES})")
        machine.start().ready()
        ok(api.post(f"{SITE}/entries", json={"entries": [photo(JPEG)]}))
        ok(send_levels(machine), 201)
        ok(api.post(f"{SITE}/files/{sha256(LEVELS)}/preview", json={}))

        with writing(crew) as wait_for_more:
            with machine.files_limited_to(settings.database_file.stat().st_size):
                until(lambda: all(tablet.refusals for tablet in crew), "the disk to fill")
                assert problems(import_levels(machine), 503) == {"": DISK_IS_FULL}

                with machine.files_limited_to(100):
                    before, files = journal(machine), set(settings.data.rglob("*/*/*"))
                    for answer in (
                        api.put(PHOTO, content=JPEG),
                        api.post(f"{SITE}/files", content=LEVELS + b"\r\n"),
                        api.post("/session", json={"login": "admin", "password": PASSWORD}),
                    ):
                        assert problems(answer, 503) == {"": DISK_IS_FULL}
                        assert answer.headers["Retry-After"] == "60"
                    assert (journal(machine), set(settings.data.rglob("*/*/*"))) == (before, files)
                    assert not imported(machine)
                    for path in ("/findings", "/elements", "/uploads", ""):
                        ok(api.get(SITE + path))
                    ok(machine.health())
                    assert "intact" in command(settings, "verify")
            wait_for_more(TABLETS)

        assert {cause for tablet in crew for cause in tablet.refusals} == {DISK_IS_FULL}
        ok(api.put(PHOTO, content=JPEG), 204)
        ok(import_levels(machine))
        assert (api.get(PHOTO).content, imported(machine)) == (JPEG, True)
        assert_nothing_is_lost(machine, settings, crew)
        assert machine.logged(event="disk", level="error")
        assert machine.logged(event="database", level="error")
