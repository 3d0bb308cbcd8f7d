"""What the commands share: their options, their way in to the data, and how they fail."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Annotated, NoReturn, ParamSpec

import typer
from alembic.util import CommandError
from pydantic import ValidationError
from sqlalchemy.exc import DBAPIError

from api.readers.json_text import read_json
from api.services.installation import Installation
from api.settings import Settings
from calc.problems import InputError
from calc.site import SiteFile, read_site_file

P = ParamSpec("P")

UNUSABLE = 2
_MOST_PROBLEMS = 50

DataOption = Annotated[
    Path | None, typer.Option("--data", metavar="DIR", help="The data folder.", show_default="groundlog-data")
]
SiteArgument = Annotated[Path, typer.Argument(metavar="SITE.json", help="A site file.")]


def fail(message: str) -> NoReturn:
    typer.echo(f"error: {message}", err=True)
    raise typer.Exit(UNUSABLE)


def clear_errors(command: Callable[P, None]) -> Callable[P, None]:
    """Turn whatever a user can cause into a message and exit status 2."""

    @wraps(command)
    def run(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            command(*args, **kwargs)
        except InputError as error:
            lines = str(error).splitlines()
            more = [f"and {len(lines) - _MOST_PROBLEMS} more"] if len(lines) > _MOST_PROBLEMS else []
            fail("\nerror: ".join(lines[:_MOST_PROBLEMS] + more))
        except BrokenPipeError:
            raise
        except OSError as error:
            fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        except DBAPIError as error:
            fail(f"the database cannot be used: {error.orig}")
        except CommandError as error:
            fail(f"the database was made by a newer Groundlog ({error})")

    return run


def site_file(path: Path) -> SiteFile:
    return read_site_file(read_json(path.read_bytes()))


def settings_for(data: Path | None) -> Settings:
    try:
        return Settings(data=data) if data else Settings()
    except ValidationError as error:
        fail("; ".join(f"GROUNDLOG_{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors()))


@contextmanager
def opened(data: Path | None, *, create: bool) -> Iterator[Installation]:
    """A command that only reads must not turn a mistyped folder into an empty database."""
    settings = settings_for(data)
    if not (create or settings.database_url or settings.database_file.is_file()):
        fail(f"--data: there is no database in {settings.data}")
    installation = Installation.open(settings)
    try:
        yield installation
    finally:
        installation.database.close()
