"""Private files that are whole and on disk, or not there at all."""

import logging
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from api.errors import UnavailableError, disk_full

_ABANDONED_AFTER_S = 3600
_log = logging.getLogger("groundlog.disk")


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


def drop_abandoned_parts(data_folder: Path) -> None:
    """What a killed server was writing. A recent part may be another server's."""
    for part in data_folder.glob("*/*/.*.part"):
        with suppress(OSError):
            if time.time() - part.stat().st_mtime > _ABANDONED_AFTER_S:
                part.unlink()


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
        raise logged_disk_failure(error) from error


def logged_disk_failure(error: OSError) -> UnavailableError:
    _log.error("A file or a folder failed: %s", error, exc_info=error)
    return disk_full()
