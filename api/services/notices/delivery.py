"""Takes notices out of the outbox. A lease on the address keeps every other sender, on any server, away from them."""

import json
import secrets
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, delete, exists, update
from sqlmodel import Session, col, or_, select

from api.services.notices import wording
from api.services.notices.outbox import UPGRADE
from calc.base.text import Language, Text
from models.database import in_chunks
from models.notices import NoticeAddressRow, NoticeRow
from models.store import stored_site
from models.tables import SiteRow

LEASE = timedelta(minutes=5)
FIRST_DELAY = timedelta(minutes=1)
LONGEST_DELAY = timedelta(hours=1)
KEPT = timedelta(days=30)


@dataclass(frozen=True)
class Claim:
    address_id: int
    lease: str
    url: str = field(repr=False)
    failures: int
    notice_ids: list[int]
    message: wording.Message


def language_of(address: NoticeAddressRow) -> Language:
    return "ru" if address.language == "ru" else "en"


def stored_cause(cause: Text) -> str:
    return json.dumps([cause.ru, cause.en], ensure_ascii=False)


def _is_due(now: datetime) -> list[ColumnElement[bool]]:
    waits = (col(NoticeAddressRow.retry_at), col(NoticeAddressRow.leased_until))
    pending = exists().where(col(NoticeRow.address_id) == NoticeAddressRow.id, col(NoticeRow.sent_at).is_(None))
    return [pending, *(or_(until.is_(None), until <= now) for until in waits)]


def due(db: Session, now: datetime) -> list[int]:
    return list(db.exec(select(NoticeAddressRow.id).where(*_is_due(now)).order_by(col(NoticeAddressRow.id))))


def claim(db: Session, address_id: int, now: datetime, public_url: str | None) -> Claim | None:
    """All that waits for the address, as one message; nothing, if another sender came first."""
    lease = secrets.token_hex(16)
    taking = update(NoticeAddressRow).filter_by(id=address_id).where(*_is_due(now))
    if not db.exec(taking.values(lease=lease, leased_until=now + LEASE)).rowcount:
        return None
    address = db.get_one(NoticeAddressRow, address_id)
    # Named one by one: on PostgreSQL a lower id may commit while the message is on its way.
    waiting = select(NoticeRow.id).filter_by(address_id=address_id, sent_at=None)
    ids = list(db.exec(waiting.order_by(col(NoticeRow.id))))
    if not ids:  # sent by another while this one waited for the row
        address.lease = address.leased_until = None
        return None
    first = select(NoticeRow.site_id, NoticeRow.line).where(col(NoticeRow.id).in_(ids[: wording.MOST_LINES]))
    lines = db.exec(first.order_by(col(NoticeRow.id))).all()
    sites = {site_id: stored_site(db.get_one(SiteRow, site_id)) for site_id in {site_id for site_id, _ in lines}}
    upgraded = db.exec(waiting.where(col(NoticeRow.fingerprint).startswith(UPGRADE))).first() is not None
    message = wording.digest(lines, len(ids), sites, language_of(address), public_url, upgraded)
    return Claim(address_id, lease, address.url, address.failures, ids, message)


def renew(db: Session, held: Claim, now: datetime) -> None:
    db.exec(update(NoticeAddressRow).filter_by(id=held.address_id, lease=held.lease).values(leased_until=now + LEASE))


def settle(db: Session, held: Claim, cause: Text | None, now: datetime) -> None:
    """Record how the sending ended, and give the address up."""
    outcome: dict[str, object] = {"failures": 0, "last_error": None, "retry_at": None, "last_sent_at": now}
    if cause:
        delay = min(FIRST_DELAY * 2 ** min(held.failures, 10), LONGEST_DELAY)
        outcome = {"failures": held.failures + 1, "last_error": stored_cause(cause), "retry_at": now + delay}
    ours = update(NoticeAddressRow).filter_by(id=held.address_id, lease=held.lease)
    # With the lease gone the rows are another sender's, or the address was removed and SQLite has reused their ids.
    if db.exec(ours.values(outcome | {"lease": None, "leased_until": None})).rowcount and not cause:
        for chunk in in_chunks(held.notice_ids):
            db.exec(update(NoticeRow).where(col(NoticeRow.id).in_(chunk)).values(sent_at=now))


def has_old(db: Session, now: datetime) -> bool:
    return db.exec(select(NoticeRow.id).where(col(NoticeRow.sent_at) < now - KEPT).limit(1)).first() is not None


def drop_old(db: Session, now: datetime) -> None:
    db.exec(delete(NoticeRow).where(col(NoticeRow.sent_at) < now - KEPT))
