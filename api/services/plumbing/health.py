"""Whether the database answers, in good time and with the schema that this version knows."""

import asyncio
import logging
import threading
from concurrent.futures import Future
from functools import cache
from pathlib import Path
from weakref import WeakKeyDictionary

from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlmodel import select

import migrations
from api.errors import UnavailableError, database_down
from models.database import Database
from models.tables import SiteRow

PATIENCE_SECONDS = 3

_probes: WeakKeyDictionary[Database, Future[UnavailableError | None]] = WeakKeyDictionary()
_log = logging.getLogger("groundlog.health")


async def check(database: Database) -> None:
    """Those who ask at once share one probe, in a thread of its own: a hung database may hold all of the server's."""
    probe = _probes.get(database)
    if probe is None or probe.done():
        probe = _probes[database] = Future()
        threading.Thread(target=lambda: probe.set_result(_trouble_with(database)), name="health", daemon=True).start()
    await asyncio.wait([asyncio.wrap_future(probe)], timeout=PATIENCE_SECONDS)
    if not probe.done():
        _log.error("The database did not answer in %s s", PATIENCE_SECONDS)
        raise UnavailableError("база данных не отвечает", "the database does not answer")
    if trouble := probe.result():
        raise trouble


def _trouble_with(database: Database) -> UnavailableError | None:
    try:
        with database.spare_connection() as connection:
            schema = MigrationContext.configure(connection).get_current_revision()
            if schema == _own_schema():
                connection.execute(select(SiteRow.id).limit(1)).all()
                return None
    except Exception as error:
        _log.error("The database failed: %s", getattr(error, "orig", error))
        return database_down()
    _log.error("The database has schema %s, and this version needs %s", schema, _own_schema())
    return UnavailableError(
        "схема базы данных не подходит к этой версии сервера", "the database's schema does not suit this version"
    )


@cache
def _own_schema() -> str | None:
    return ScriptDirectory(Path(migrations.__file__).parent).get_current_head()
