"""The devices that joined a site."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, update
from sqlalchemy.exc import OperationalError
from sqlmodel import Session, col, select

from api.errors import NotFoundError
from api.services.identity.credentials import Bearer
from api.services.plumbing.host import Host
from models.tables import CredentialRow, UserRow

NOTE_CONTACT_EVERY = timedelta(minutes=5)


@dataclass(frozen=True)
class Device:
    id: int
    label: str
    person: str
    created_at: datetime
    last_seen_at: datetime
    expires_at: datetime


def listed(db: Session, site_id: int, now: datetime) -> list[Device]:
    rows = select(CredentialRow, UserRow.name).join(UserRow).order_by(col(CredentialRow.id))
    return [
        Device(row.id, row.label, name, row.created_at, row.last_seen_at or row.created_at, row.expires_at)
        for row, name in db.exec(rows.where(CredentialRow.site_id == site_id, CredentialRow.expires_at > now))
    ]


def revoke(db: Session, site_id: int, device_id: int) -> None:
    if not db.exec(delete(CredentialRow).filter_by(site_id=site_id, id=device_id)).rowcount:
        raise NotFoundError("на объекте нет такого устройства", "the site has no such device")


def note_contact(installation: Host, bearer: Bearer) -> None:
    now = installation.now()
    if bearer.last_seen_at and now - bearer.last_seen_at >= NOTE_CONTACT_EVERY:
        # A full disk is no reason to refuse a device that only reads.
        with suppress(OperationalError), installation.database.write() as db:
            db.exec(update(CredentialRow).filter_by(id=bearer.credential_id).values(last_seen_at=now))
