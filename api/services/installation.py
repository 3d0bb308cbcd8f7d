"""An open database with its settings and clock: all that a route or a command works with."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

import migrations
from api.services.addresses import Listening
from api.services.backups.shelf import back_up_before_upgrade
from api.services.findings import rebuild_outdated
from api.settings import Settings
from models.database import Database


def system_time() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Installation:
    settings: Settings
    database: Database
    now: Callable[[], datetime]
    demo: bool
    """Set only by the `demo` command, never by a variable."""
    listening: Listening | None = None
    """Set by the `serve` command."""

    @classmethod
    def open(
        cls, settings: Settings, *, now: Callable[[], datetime] = system_time, demo: bool = False
    ) -> "Installation":
        """Make the database, or back it up and upgrade it."""
        if not settings.database_url:
            settings.data.mkdir(parents=True, exist_ok=True, mode=0o700)
        database = Database(settings.url)
        try:
            migrations.upgrade(database, partial(back_up_before_upgrade, settings, database, now()))
        except Exception:
            database.close()
            raise
        return cls(settings, database, now, demo)

    def catch_up_with_rules(self) -> None:
        rebuild_outdated(self.database, self.now())
