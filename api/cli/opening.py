"""A command's way in to the database."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from pydantic import ValidationError
from sqlalchemy.exc import DBAPIError

from api.cli.common import fail
from api.services.installation import Installation
from api.settings import Settings
from models.database import UnusableDataError


def settings_for(data: Path | None, *, create: bool) -> Settings:
    """A command that only reads must not turn a mistyped folder into an empty database."""
    try:
        settings = Settings(data=data) if data else Settings()
    except ValidationError as error:
        fail("; ".join(f"GROUNDLOG_{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors()))
    if not (create or settings.database_url or settings.database_file.is_file()):
        fail(f"--data: there is no database in {settings.data}")
    return settings


@contextmanager
def opened(data: Path | None, *, create: bool) -> Iterator[Installation]:
    with opened_with(settings_for(data, create=create)) as installation:
        yield installation


@contextmanager
def opened_with(settings: Settings, *, demo: bool = False) -> Iterator[Installation]:
    with database_failures():
        installation = Installation.open(settings, demo=demo)
        with closing(installation.database):
            yield installation


@contextmanager
def database_failures() -> Iterator[None]:
    try:
        yield
    except DBAPIError as error:
        fail(f"the database cannot be used: {error.orig}")
    except UnusableDataError as error:
        fail(str(error))
