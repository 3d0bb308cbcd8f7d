"""Surfaces deadlines and sends notices while the server runs. Any number of these may share a database."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlmodel import select

from api.services.journal.findings import surface_deadlines
from api.services.notices import carrier, delivery
from api.services.notices.delivery import Claim
from api.services.plumbing.host import Host
from calc.base.text import Text
from models.tables import SiteRow

PERIOD_SECONDS = 30
_RECORD_AGAIN_SECONDS = 2
_GRACE_SECONDS = 8
"""Within the ten that Docker allows before it kills."""

_FAULT = Text("сбой при отправке", "sending failed")
_log = logging.getLogger("groundlog.notices")


class Worker:
    def __init__(self, here: Host) -> None:
        self._here = here
        self._stopping = threading.Event()
        self._sending: dict[threading.Thread, Claim] = {}

    def run(self, period: float) -> None:
        while not self._stopping.is_set():
            self.look_round()
            self._stopping.wait(period)

    def stop(self) -> None:
        self._stopping.set()

    def wait(self, seconds: float) -> None:
        """For the messages that are on their way."""
        end = time.monotonic() + seconds
        for thread in list(self._sending):
            thread.join(max(0, end - time.monotonic()))

    def look_round(self) -> None:
        """Each site and each address fails alone, and none is waited for."""
        database, now = self._here.database, self._here.now
        with _surviving("reach the database"):
            self._renew_leases()
            with database.read() as db:
                sites = db.exec(select(SiteRow.id, SiteRow.code)).all()
            for site_id, code in sites:
                with _surviving(f"check the deadlines of {code}"):
                    surface_deadlines(database, site_id, now())
            with database.read() as db:
                due, has_old = delivery.due(db, now()), delivery.has_old(db, now())
            for address_id in due:
                with _surviving(f"write to address {address_id}"):
                    self._start_sending(address_id)
            if has_old:
                with database.write() as db:
                    delivery.drop_old(db, now())

    def _renew_leases(self) -> None:
        self._sending = {thread: held for thread, held in self._sending.items() if thread.is_alive()}
        for held in self._sending.values():
            with self._here.database.write() as db:
                delivery.renew(db, held, self._here.now())

    def _start_sending(self, address_id: int) -> None:
        if self._stopping.is_set():
            return
        with self._here.database.write() as db:
            held = delivery.claim(db, address_id, self._here.now(), self._here.settings.public_url)
        if held:
            thread = threading.Thread(target=self._send, args=[held], name="notice", daemon=True)
            thread.start()
            self._sending[thread] = held

    def _send(self, held: Claim) -> None:
        cause: Text | None = _FAULT
        with _surviving(f"send to address {held.address_id}"):
            cause = carrier.send(held.url, held.message)
        if cause:
            _log.warning("A notice to address %s was not delivered: %s", held.address_id, cause.en)
        # Until this is recorded the message could go again, so an outage is waited out.
        while not self._recorded(held, cause) and not self._stopping.wait(_RECORD_AGAIN_SECONDS):
            pass

    def _recorded(self, held: Claim, cause: Text | None) -> bool:
        with _surviving("record a sending"):
            with self._here.database.write() as db:
                delivery.settle(db, held, cause, self._here.now())
            return True
        return False


@contextmanager
def _surviving(task: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        _log.error("Notices: could not %s: %r", task, getattr(error, "orig", error))


@contextmanager
def announcing(here: Host, period: float | None = None) -> Iterator[None]:
    """Runs a worker for the length of the block."""
    worker = Worker(here)
    thread = threading.Thread(
        target=worker.run, args=[PERIOD_SECONDS if period is None else period], name="notices", daemon=True
    )
    thread.start()
    try:
        yield
    finally:
        worker.stop()
        end = time.monotonic() + _GRACE_SECONDS
        thread.join(_GRACE_SECONDS)
        worker.wait(end - time.monotonic())
