"""`groundlog backup` and `groundlog restore`."""

import signal
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC
from pathlib import Path
from typing import Annotated

import typer

from api.cli.common import DataOption, fail
from api.cli.opening import database_failures, settings_for
from api.cli.storage import report
from api.services.backups import restoring
from api.services.backups.archive import Manifest
from api.services.backups.making import back_up
from api.services.installation import system_time
from models.database import Database

_COUNTED = {"site": "sites", "entry": "journal lines", "account": "accounts"}
_FILES = {"photos": "photos", "uploads": "uploaded files", "acts": "files of acts", "https": "HTTPS files"}


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file, outside the data folder.")],
    data: DataOption = None,
) -> None:
    """Write the database and every attached file into one file. It is safe beside a running server."""
    settings = settings_for(data, create=False)
    if file.resolve().is_relative_to(settings.data.resolve()):
        fail(f"{file}: it would be lost with the data folder; name a file outside {settings.data}")
    if not file.parent.is_dir():
        fail(f"{file}: there is no folder {file.parent}")
    # Not `opened`, which would upgrade the database under a server of an earlier release.
    with _tidy_when_stopped(), database_failures(), closing(Database(settings.url)) as database:
        manifest = back_up(database, settings.data, file, system_time())
    typer.echo(f"Wrote {file}, {file.stat().st_size / 1e6:.2f} MB\n{_contents(manifest)}")


def restore(file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.")], data: DataOption = None) -> None:
    """Restore a backup into an empty folder, and with GROUNDLOG_DATABASE_URL into an empty PostgreSQL."""
    settings = settings_for(data, create=True)
    with _tidy_when_stopped(), database_failures():
        restored = restoring.restore(file, settings, system_time())
    made_at = f"{restored.manifest.made_at.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
    target = f"PostgreSQL and {settings.data}" if settings.database_url else settings.data
    typer.echo(f"Restored the backup of {made_at} into {target}\n{_contents(restored.manifest)}")
    typer.echo(
        "Tablets send again what they logged after it. Any later design changes, decisions, acceptances, uploads, "
        "new people and revoked access must be redone."
    )
    report(restored.audits)


def _contents(manifest: Manifest) -> str:
    counts = {title: manifest.rows_in(table) for table, title in _COUNTED.items()}
    counts |= {title: sum(name.startswith(f"{folder}/") for name in manifest.files) for folder, title in _FILES.items()}
    return ", ".join(f"{title}: {count}" for title, count in counts.items())


@contextmanager
def _tidy_when_stopped() -> Iterator[None]:
    """By default this signal ends the process at once, and would leave the unfinished files."""
    usual = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)
