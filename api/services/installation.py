"""A host as a route or a command gets it: opened, upgraded, and judged by today's rules."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

import migrations
from api.services.backups.shelf import back_up_before_upgrade
from api.services.journal.findings import rebuild_outdated
from api.services.plumbing.host import Host
from api.settings import Settings
from models.database import Database


def system_time() -> datetime:
    return datetime.now(UTC)


class Installation(Host):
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
