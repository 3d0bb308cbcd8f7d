"""One backup for a running server, in a process of its own: it takes no memory from the server, and can be stopped."""

import json
import os
import signal
import subprocess
import sys
from contextlib import closing
from datetime import datetime

from api.errors import UnavailableError
from api.services.backups.shelf import FAILURES, BusyError, Shelf, cause_of
from api.settings import Settings
from models.database import Database

_SETTINGS = {"data", "database_url", "backup_dir", "backup_hours", "backup_keep"}
_FAILED, _BUSY = 2, 3


class Job:
    def __init__(self, settings: Settings, occasion: str, now: datetime) -> None:
        # Not among the arguments, where anyone could read the database's password.
        self._order = json.dumps([settings.model_dump(mode="json", include=_SETTINGS), occasion, now.isoformat()])
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )

    def result(self) -> str:
        """Waits for the new file's path, which is empty if none was due after all."""
        made, complaint = self._process.communicate(self._order)
        if (status := self._process.returncode) == _BUSY:
            raise BusyError
        if status:
            cause = complaint.strip().rpartition("\n")[2] or f"exit status {status}"
            raise UnavailableError("копия не сделана: {cause}", "the backup failed: {cause}", cause=cause)
        return made.strip()

    def stop(self) -> None:
        self._process.terminate()


def _work() -> int:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))  # so that the unfinished file is removed
    if sys.platform != "win32":
        os.nice(10)
    values, occasion, now = json.load(sys.stdin)
    settings = Settings(**values)
    try:
        with closing(Database(settings.url)) as database:
            print(Shelf(settings).add(database, occasion, datetime.fromisoformat(now)) or "")
    except BusyError:
        return _BUSY
    except FAILURES as error:
        print(cause_of(error), file=sys.stderr)
        return _FAILED
    return 0


if __name__ == "__main__":
    sys.exit(_work())
