"""Sessions, devices and API tokens: random secrets that expire, can be revoked, and are stored only as digests."""

import hashlib
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import bindparam, delete
from sqlmodel import Session, col, select

from api.errors import NotFoundError
from api.services.plumbing.host import Host
from models.prepared import Prepared
from models.tables import CredentialRow, InvitationRow, UserRow

Kind = Literal["session", "device", "token"]

COMMAND_LINE = "command line"
"""The login of the administrator that `groundlog token` speaks for. It has no password."""

_UNEXPIRED = Prepared(
    select(*(getattr(UserRow, name) for name in UserRow.model_fields))
    .add_columns(
        col(CredentialRow.id), col(CredentialRow.kind), col(CredentialRow.site_id), col(CredentialRow.last_seen_at)
    )
    .join(CredentialRow)
    .where(CredentialRow.digest == bindparam("digest"), CredentialRow.expires_at > bindparam("now"))
)


@dataclass(frozen=True)
class Bearer:
    user: UserRow
    credential_id: int
    secret: str
    site_id: int | None
    """The one site of a device."""
    last_seen_at: datetime | None

    @property
    def is_device(self) -> bool:
        return self.site_id is not None

    @property
    def is_admin(self) -> bool:
        return self.user.is_admin and not self.is_device

    @property
    def csrf_token(self) -> str:
        return digest(f"csrf:{self.secret}")


@dataclass(frozen=True)
class CredentialView:
    id: int
    kind: str
    label: str
    created_at: datetime
    expires_at: datetime
    current: bool


def new_secret() -> str:
    return secrets.token_hex(32)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def lifetime(installation: Host, kind: Kind) -> timedelta:
    return timedelta(days=installation.settings.session_days if kind == "session" else installation.settings.token_days)


def issue(db: Session, installation: Host, user: UserRow, kind: Kind, label: str, site_id: int | None = None) -> Bearer:
    secret, now = new_secret(), installation.now()
    db.exec(delete(CredentialRow).where(col(CredentialRow.user_id) == user.id, col(CredentialRow.expires_at) <= now))
    row = CredentialRow(
        user_id=user.id,
        kind=kind,
        digest=digest(secret),
        label=label,
        created_at=now,
        expires_at=now + lifetime(installation, kind),
        site_id=site_id,
        last_seen_at=now if kind == "device" else None,
    )
    db.add(row)
    db.flush()
    return Bearer(user, row.id, secret, row.site_id, row.last_seen_at)


def issue_for_command_line(db: Session, installation: Host) -> str:
    user = db.exec(select(UserRow).where(UserRow.login == COMMAND_LINE)).first()
    if user is None:
        user = UserRow(login=COMMAND_LINE, name="API", is_admin=True)
        db.add(user)
        db.flush()
    return issue(db, installation, user, "token", "groundlog token").secret


def bearer_of(db: Session, installation: Host, kinds: Collection[Kind], secret: str) -> Bearer | None:
    for *person, credential_id, kind, site_id, last_seen_at in _UNEXPIRED.rows(
        db, digest=digest(secret), now=installation.now()
    ):
        user = UserRow(**dict(zip(UserRow.model_fields, person, strict=True)))
        if kind in kinds and (installation.demo or not user.is_demo):
            return Bearer(user, credential_id, secret, site_id, last_seen_at)
    return None


def listed(db: Session, bearer: Bearer, now: datetime) -> list[CredentialView]:
    return [
        CredentialView(row.id, row.kind, row.label, row.created_at, row.expires_at, row.id == bearer.credential_id)
        for row in _managed_by(db, bearer)
        if row.expires_at > now
    ]


def revoke(db: Session, bearer: Bearer, credential_id: int) -> None:
    for row in _managed_by(db, bearer):
        if row.id == credential_id:
            db.delete(row)
            return
    raise NotFoundError("такого входа или токена нет", "there is no such session or token")


def revoke_all(db: Session, user: UserRow, keep: int | None = None) -> None:
    db.exec(delete(CredentialRow).where(col(CredentialRow.user_id) == user.id, col(CredentialRow.id) != (keep or 0)))
    db.exec(delete(InvitationRow).filter_by(user_id=user.id))


def _managed_by(db: Session, bearer: Bearer) -> list[CredentialRow]:
    """A user's own; an administrator also answers for the command line's, and a device only for itself."""
    logins = [bearer.user.login, COMMAND_LINE] if bearer.is_admin else [bearer.user.login]
    rows = select(CredentialRow).join(UserRow).where(col(UserRow.login).in_(logins))
    if bearer.is_device:
        rows = rows.where(CredentialRow.id == bearer.credential_id)
    return list(db.exec(rows.order_by(col(CredentialRow.id).desc())))
