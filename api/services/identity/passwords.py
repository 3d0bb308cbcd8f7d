"""Passwords: how they are kept, and how fast they may be guessed."""

import math
import threading
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from pwdlib import PasswordHash
from sqlalchemy import delete
from sqlmodel import Session, col, select

from api.errors import ThrottledError
from api.services.plumbing.host import Host
from calc.base.fields import Name, Words
from calc.base.problems import unfit
from models.tables import GuessRow, UserRow

SHORTEST = 8
WINDOW = timedelta(minutes=15)
GUESSES_AT_LOGIN_FROM_ADDRESS = 5
GUESSES_AT_LOGIN = 20
GUESSES_FROM_ADDRESS = 50

_ARGON2 = PasswordHash.recommended()
_HASHING = threading.Semaphore(2)  # each hash takes 64 MB


class Login(Name):
    def read(self, raw: object, unit: str) -> str:
        return super().read(raw, unit).casefold()


@dataclass(frozen=True)
class NewPassword(Words):
    longest: int = 200

    def read(self, raw: object, unit: str) -> str:
        password = super().read(raw, unit)
        if len(password) < SHORTEST:
            raise unfit("нужно не менее {n} знаков", "must have at least {n} characters", n=SHORTEST)
        return password


def hashed(password: str) -> str:
    with _HASHING:
        return _ARGON2.hash(password)


def owner_of(installation: Host, login: str, password: str, address: str) -> UserRow | None:
    """The user whose password this is. The guess is counted first, so that parallel guesses count too."""
    with installation.database.write() as db:
        _count_guess(db, login, address, installation.now())
        user = db.exec(select(UserRow).where(UserRow.login == login)).first()
    # An unknown login takes as long to refuse as a wrong password.
    known = (user and user.password_hash) or _decoy()
    with _HASHING:
        right = _ARGON2.verify(password, known)
    if not (right and user and user.password_hash) or (user.is_demo and not installation.demo):
        return None
    with installation.database.write() as db:
        db.exec(delete(GuessRow).filter_by(login=login, address=address))
    return user


def changed_since(db: Session, checked: UserRow) -> bool:
    """A check is slow, and a reset that lands during it must still shut the old password out."""
    return db.get_one(UserRow, checked.id, with_for_update=True).password_hash != checked.password_hash


def forgive_guesses(db: Session, login: str) -> None:
    db.exec(delete(GuessRow).filter_by(login=login))


@cache
def _decoy() -> str:
    return hashed("decoy")


def _count_guess(db: Session, login: str, address: str, now: datetime) -> None:
    if db.connection().dialect.name == "postgresql":
        db.connection().exec_driver_sql("LOCK TABLE guess IN EXCLUSIVE MODE")
    db.exec(delete(GuessRow).where(col(GuessRow.at) <= now - WINDOW))
    guesses = db.exec(select(GuessRow).where((GuessRow.login == login) | (GuessRow.address == address))).all()
    for most, times in (
        (GUESSES_AT_LOGIN_FROM_ADDRESS, [g.at for g in guesses if g.login == login and g.address == address]),
        (GUESSES_AT_LOGIN, [g.at for g in guesses if g.login == login]),
        (GUESSES_FROM_ADDRESS, [g.at for g in guesses if g.address == address]),
    ):
        if len(times) >= most:
            seconds = math.ceil((min(times) + WINDOW - now).total_seconds())
            error = ThrottledError(
                "слишком много попыток; повторите через {n} мин",
                "too many tries; try again in {n} min",
                n=math.ceil(seconds / 60),
            )
            error.headers["Retry-After"] = str(seconds)
            raise error
    db.add(GuessRow(login=login, address=address, at=now))
