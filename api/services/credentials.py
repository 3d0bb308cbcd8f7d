"""Sessions and API tokens: random secrets that expire, can be revoked, and are stored only as digests."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import delete
from sqlmodel import Session, col, select

from api.errors import NotFoundError
from api.services.installation import Installation
from models.tables import CredentialRow, UserRow

Kind = Literal["session", "token"]

COMMAND_LINE = "command line"
"""The login of the administrator that `groundlog token` speaks for. It has no password."""


@dataclass(frozen=True)
class Bearer:
    user: UserRow
    credential_id: int
    secret: str

    @property
    def csrf_token(self) -> str:
        return csrf_token(self.secret)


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


def csrf_token(secret: str) -> str:
    return digest(f"csrf:{secret}")


def issue(db: Session, installation: Installation, user: UserRow, kind: Kind, label: str) -> str:
    secret, now = new_secret(), installation.now()
    days = installation.settings.session_days if kind == "session" else installation.settings.token_days
    db.exec(delete(CredentialRow).where(col(CredentialRow.user_id) == user.id, col(CredentialRow.expires_at) <= now))
    expiry = now + timedelta(days=days)
    db.add(
        CredentialRow(user_id=user.id, kind=kind, digest=digest(secret), label=label, created_at=now, expires_at=expiry)
    )
    return secret


def issue_for_command_line(db: Session, installation: Installation) -> str:
    user = db.exec(select(UserRow).where(UserRow.login == COMMAND_LINE)).first()
    if user is None:
        user = UserRow(login=COMMAND_LINE, name="API", is_admin=True)
        db.add(user)
        db.flush()
    return issue(db, installation, user, "token", "groundlog token")


def bearer_of(db: Session, installation: Installation, kind: Kind, secret: str) -> Bearer | None:
    found = db.exec(
        select(UserRow, CredentialRow.id)
        .join(CredentialRow)
        .where(CredentialRow.digest == digest(secret), CredentialRow.kind == kind)
        .where(CredentialRow.expires_at > installation.now())
    ).first()
    if found is None or (found[0].is_demo and not installation.demo):
        return None
    return Bearer(*found, secret)


def listed(db: Session, bearer: Bearer, now: datetime) -> list[CredentialView]:
    return [
        CredentialView(row.id, row.kind, row.label, row.created_at, row.expires_at, row.id == bearer.credential_id)
        for row in _managed_by(db, bearer.user)
        if row.expires_at > now
    ]


def revoke(db: Session, user: UserRow, credential_id: int) -> None:
    for row in _managed_by(db, user):
        if row.id == credential_id:
            db.delete(row)
            return
    raise NotFoundError("такого входа или токена нет", "there is no such session or token")


def revoke_all(db: Session, user: UserRow, keep: int | None = None) -> None:
    db.exec(delete(CredentialRow).where(col(CredentialRow.user_id) == user.id, col(CredentialRow.id) != (keep or 0)))


def _managed_by(db: Session, user: UserRow) -> list[CredentialRow]:
    """A user's own; an administrator also answers for the command line's."""
    logins = [user.login, COMMAND_LINE] if user.is_admin else [user.login]
    rows = select(CredentialRow).join(UserRow).where(col(UserRow.login).in_(logins))
    return list(db.exec(rows.order_by(col(CredentialRow.id).desc())))
