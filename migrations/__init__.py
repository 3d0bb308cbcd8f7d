"""Alembic migrations: the only way that a schema is made."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, MetaData, NullPool, Table, create_engine, text

from models.database import Database, UnusableDataError

_ADVISORY_LOCK = 0x67726F756E64


def upgrade(database: Database, before: Callable[[str], object] = lambda revision: None) -> None:
    """Bring the schema up to date in one transaction. Servers that start together take turns.

    `before` is called with the revision that is about to be left. If it raises, nothing is changed.
    """
    with database.write() as db:
        connection = db.connection()
        take_turn(connection)
        revision = revision_of(connection)
        if revision == revisions()[-1]:
            return
        if revision:
            before(revision)
        migrate(connection)


def take_turn(connection: Connection) -> None:
    """Until the transaction ends. On SQLite, any writing transaction already has the database to itself."""
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _ADVISORY_LOCK})


def migrate(connection: Connection, revision: str = "head") -> None:
    command.upgrade(_config(connection), revision)


@cache
def revisions() -> list[str]:
    """The oldest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()][::-1]


def revision_of(connection: Connection) -> str | None:
    """Nothing, for an empty database."""
    heads = MigrationContext.configure(connection).get_current_heads()
    if unknown := set(heads) - set(revisions()):
        raise UnusableDataError(
            f"the database was made by a newer Groundlog (schema {', '.join(unknown)}); upgrade this one"
        )
    return heads[0] if heads else None


def tables_of(connection: Connection) -> list[Table]:
    """Each after those that it refers to."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != "alembic_version"]


@cache
def tables_at(revision: str) -> list[Table]:
    """As the migrations make them, and so without what another program has added to a database."""
    with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
        migrate(connection, revision)
        return tables_of(connection)


def _config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
