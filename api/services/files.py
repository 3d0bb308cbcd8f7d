"""Private files that are whole and on disk, or not there at all."""

import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from api.errors import UnavailableError

_log = logging.getLogger("groundlog")


def write_durably(path: Path, content: bytes) -> None:
    _make_folder(path.parent)
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".part")
    part = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
    sync_folder(path.parent)


def sync_folder(folder: Path) -> None:
    """A new name is on disk only when its folder is. Windows cannot open a folder to ask for that."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        sync_folder(folder.parent)


@contextmanager
def disk_failures() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        _log.error("The data folder failed: %s", error)
        refusal = UnavailableError(
            "диск сервера заполнен или недоступен; повторите позже",
            "the server's disk is full or not available; try again later",
        )
        refusal.headers["Retry-After"] = "60"
        raise refusal from error
