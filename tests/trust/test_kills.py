"""SIGKILL, while tablets write and while a file is imported."""

import os
import signal

import httpx2
import pytest

from tests.api.support import ok
from tests.trust.crew import assert_nothing_is_lost, office, tablets, writing
from tests.trust.machines import Machine
from tests.trust.survey import BUILDING, import_levels, imported, send_levels

TABLETS = 4
ENTRIES_BETWEEN_KILLS = 10
KILLS_AT_ANY_MOMENT = 2

BEFORE_THE_FILE_HAS_ITS_NAME = "os:fsync"
BEFORE_THE_COMMIT = "api.services.uploads.importing:log"
BEFORE_THE_ANSWER = "api.services.uploads.importing:take_in"


def dies_in(request, machine):
    with pytest.raises((httpx2.NetworkError, httpx2.RemoteProtocolError)):
        request(machine)
    assert machine.process.wait() == -signal.SIGKILL


def test_entries_are_there_once_and_an_import_is_whole_or_absent(settings):
    with office(settings, TABLETS, *BUILDING) as server, Machine(settings, token=server.tokens["admin"]) as machine:
        crew = tablets(server, TABLETS, machine)
        server.database.close()  # so that each start has to recover the database by itself

        machine.start(KILLED_AFTER=BEFORE_THE_COMMIT).ready()
        ok(send_levels(machine), 201)
        dies_in(import_levels, machine)
        machine.start(KILLED_AFTER=BEFORE_THE_ANSWER).ready()
        assert not imported(machine)
        dies_in(import_levels, machine)
        machine.start().ready()
        assert imported(machine)

        with writing(crew) as wait_for_more:
            for _ in range(KILLS_AT_ANY_MOMENT):
                wait_for_more(ENTRIES_BETWEEN_KILLS)
                machine.kill()
                machine.start().ready()
        ok(send_levels(machine), 201)
        assert ok(import_levels(machine))["upload"] is None  # its sender never heard, and tries again
        assert imported(machine)
        assert_nothing_is_lost(machine, settings, crew)


def test_a_file_that_was_being_written_does_not_pass_for_whole_and_is_cleared_away(sqlite):
    with (
        sqlite.fresh() as settings,
        office(settings, 0, *BUILDING) as server,
        Machine(settings, token=server.tokens["admin"]) as machine,
    ):
        folder = settings.data / "uploads" / "1"
        folder.mkdir(parents=True)
        machine.start(KILLED_AFTER=BEFORE_THE_FILE_HAS_ITS_NAME).ready()
        dies_in(send_levels, machine)
        [abandoned] = folder.iterdir()
        os.utime(abandoned, (0, 0))
        (being_written := folder / ".by-another-server.part").touch()

        machine.start().ready()
        assert import_levels(machine).status_code == 404
        assert list(folder.iterdir()) == [being_written]
