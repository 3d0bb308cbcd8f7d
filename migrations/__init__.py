"""Alembic migrations: the only way that a schema is made."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import text

from models.database import Database

_ADVISORY_LOCK = 0x67726F756E64


def upgrade(database: Database) -> None:
    """Bring the schema up to date in one transaction. Servers that start together take turns."""
    with database.write() as db:
        connection = db.connection()
        if connection.dialect.name == "postgresql":
            connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _ADVISORY_LOCK})
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
        command.upgrade(config, "head")
