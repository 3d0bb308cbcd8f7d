"""The `groundlog` command."""

import io
import sys
from collections.abc import Callable

import typer

from api.cli import checking, serving, storage
from api.cli.common import clear_errors

app = typer.Typer(
    help="Field journal and quality control for foundation work.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

_COMMANDS: tuple[Callable[..., None], ...] = (
    serving.demo,
    serving.serve,
    checking.check,
    storage.load,
    storage.dump,
    storage.verify,
    storage.rebuild,
    storage.token,
    storage.admin_link,
)
for command in _COMMANDS:
    app.command()(clear_errors(command))


def main() -> None:
    # Redirected output is UTF-8 everywhere; a legacy code page could not hold every note.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    app()
