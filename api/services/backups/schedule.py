"""Makes a backup whenever one is due while the server runs. Any number of servers may share a data folder."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

from sqlmodel import select

from api.services.backups.job import Job
from api.services.backups.shelf import SCHEDULED, BusyError, Shelf, cause_of
from api.services.plumbing.host import Host
from models.tables import SiteRow

PERIOD_SECONDS = 30
RETRY_AFTER = timedelta(minutes=10)
_GRACE_SECONDS = 1

_log = logging.getLogger("groundlog")


class Scheduler:
    def __init__(self, here: Host) -> None:
        self._here = here
        self._stopping = threading.Event()
        self._job: Job | None = None
        self._failed_at: datetime | None = None

    def run(self, period: float) -> None:
        """It waits first, to leave the processor to a server that is starting."""
        while not self._stopping.wait(period):
            self.look_round()

    def stop(self) -> None:
        self._stopping.set()
        if self._job:
            self._job.stop()

    def look_round(self) -> None:
        now = self._here.now()
        if self._failed_at and abs(now - self._failed_at) < RETRY_AFTER:
            return
        try:
            if Shelf(self._here.settings).is_due(now) and self._has_sites():
                self._back_up(now)
        except Exception as error:
            self._failed_at = now
            if not self._stopping.is_set():
                _log.error("The scheduled backup will be tried again: %s", cause_of(error))

    def _has_sites(self) -> bool:
        with self._here.database.read() as db:
            return db.exec(select(SiteRow.id).limit(1)).first() is not None

    def _back_up(self, now: datetime) -> None:
        self._job = Job(self._here.settings, SCHEDULED, now)
        if self._stopping.is_set():
            self._job.stop()
        with suppress(BusyError):
            if made := self._job.result():
                _log.info("Made the backup %s", made)


@contextmanager
def scheduled_backups(here: Host, period: float = PERIOD_SECONDS) -> Iterator[None]:
    """Runs a scheduler for the length of the block. A backup that is under way at its end is given up."""
    scheduler = Scheduler(here)
    thread = threading.Thread(target=scheduler.run, args=[period], name="backups", daemon=True)
    thread.start()
    try:
        yield
    finally:
        scheduler.stop()
        thread.join(_GRACE_SECONDS)
