"""Connections and transactions."""

import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import islice
from typing import TypeVar

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlmodel import Session

T = TypeVar("T")

_BUSY_SECONDS = 60
_MOST_PARAMETERS = 900


class UnusableDataError(Exception):
    """What is stored cannot be read by this version. No request is to blame."""


class Database:
    def __init__(self, url: str | URL) -> None:
        url = make_url(url)
        self._writer: Engine
        self._turn: AbstractContextManager[object]
        if url.get_backend_name() == "sqlite":
            self.engine = _sqlite_engine(url)
            self._reader = self.engine
            self._writer = self.engine.execution_options(begin="BEGIN IMMEDIATE")
            # SQLite's own wait for the write lock polls, so under load a thread could starve.
            self._turn = threading.Lock()
        else:
            self.engine = create_engine(url.set(drivername="postgresql+psycopg"), pool_pre_ping=True, pool_size=10)
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
            self._writer = self.engine
            self._turn = nullcontext()

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view."""
        with Session(self._reader) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """All or nothing, and on disk when the block ends."""
        with self._turn, Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield session

    def close(self) -> None:
        self.engine.dispose()


def in_chunks(values: Iterable[T]) -> Iterator[list[T]]:
    """Lists short enough for one IN clause."""
    remaining = iter(values)
    while chunk := list(islice(remaining, _MOST_PARAMETERS)):
        yield chunk


@contextmanager
def lenient_text(db: Session) -> Iterator[None]:
    """SQLite can hold text that is not UTF-8, which its driver would refuse to read."""
    driver = db.connection().connection.driver_connection
    if not isinstance(driver, sqlite3.Connection):
        yield
        return
    driver.text_factory = lambda data: data.decode(errors="replace")
    try:
        yield
    finally:
        driver.text_factory = str


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS}, pool_size=10, max_overflow=-1)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None  # the driver would begin late, and not at all for reads
        _switch_to_wal(connection)
        for pragma in ("synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """Unlike other statements, this one fails at once if another process is making the same file."""
    give_up = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.02)
