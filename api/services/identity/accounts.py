"""Accounts, and the one-time link that makes an administrator."""

from datetime import timedelta

from sqlalchemy import delete
from sqlmodel import Session, col, select

from api.errors import ConflictError, ForbiddenError
from api.services.identity import credentials, passwords
from api.services.plumbing.host import Host
from calc.base.problems import quoted
from models.tables import AdminLinkRow, UserRow

LINK_LIFE = timedelta(hours=24)


def find(db: Session, login: str) -> UserRow | None:
    return db.exec(select(UserRow).where(UserRow.login == login)).first()


def create(db: Session, installation: Host, login: str, name: str, password_hash: str | None) -> UserRow:
    """Whoever is made during a demo exists only there."""
    if login == credentials.COMMAND_LINE or find(db, login):
        raise ConflictError("логин {login} уже занят", "the login {login} is taken", place="login", login=quoted(login))
    user = UserRow(login=login, name=name, password_hash=password_hash, is_demo=installation.demo)
    db.add(user)
    db.flush()
    return user


def set_password(db: Session, user: UserRow, password_hash: str, keep_credential: int | None = None) -> None:
    """Whatever the old password opened is closed."""
    db.get_one(UserRow, user.id).password_hash = password_hash
    credentials.revoke_all(db, user, keep_credential)
    passwords.forgive_guesses(db, user.login)


def real_people(db: Session) -> list[UserRow]:
    """Those who can sign in, or join with a device, outside a demo."""
    return list(db.exec(select(UserRow).where(UserRow.login != credentials.COMMAND_LINE, ~col(UserRow.is_demo))))


def new_admin_link(db: Session, installation: Host) -> str:
    """Any earlier link stops working."""
    secret = credentials.new_secret()
    db.exec(delete(AdminLinkRow))
    db.add(AdminLinkRow(digest=credentials.digest(secret), expires_at=installation.now() + LINK_LIFE))
    return secret


def use_admin_link(db: Session, installation: Host, secret: str, login: str, name: str, password: str) -> UserRow:
    """Make an administrator. An existing login gets the new password, which is how a lost one is recovered."""
    live = col(AdminLinkRow.expires_at) > installation.now()
    if not db.exec(delete(AdminLinkRow).filter_by(digest=credentials.digest(secret)).where(live)).rowcount:
        raise ForbiddenError(
            "ссылка уже использована или устарела; новую даёт команда groundlog admin-link",
            "the link is used or has expired; groundlog admin-link prints a new one",
        )
    existing = None if login == credentials.COMMAND_LINE else find(db, login)
    user = existing or create(db, installation, login, name, None)
    user.name, user.is_admin, user.is_demo = name, True, installation.demo
    set_password(db, user, passwords.hashed(password))
    return user
