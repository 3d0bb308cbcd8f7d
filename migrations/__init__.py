"""Alembic migrations: the only way that a schema is made."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import text

from models.database import Database, UnusableDataError

_ADVISORY_LOCK = 0x67726F756E64


def upgrade(database: Database) -> None:
    """Bring the schema up to date in one transaction. Servers that start together take turns."""
    with database.write() as db:
        connection = db.connection()
        if connection.dialect.name == "postgresql":
            connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _ADVISORY_LOCK})
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if unknown := set(MigrationContext.configure(connection).get_current_heads()) - known:
            raise UnusableDataError(
                f"the database was made by a newer Groundlog (schema {', '.join(unknown)}); upgrade this one"
            )
        command.upgrade(config, "head")
