"""`groundlog serve` and `groundlog demo`."""

import os
import signal
import socket
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from api.cli.common import DataOption, fail
from api.cli.opening import opened, opened_with
from api.cli.storage import admin_url
from api.services import accounts
from api.services.demo import prepare
from api.services.installation import Installation
from api.settings import Settings

LOOPBACK = "127.0.0.1"

PortOption = Annotated[int, typer.Option(min=1, max=65535)]


def serve(
    data: DataOption = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 lets the site's tablets in.")] = LOOPBACK,
    port: PortOption = 8000,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Processes; more than one suits PostgreSQL.")] = 1,
) -> None:
    """Run the server. Until there is an administrator, it prints a one-time link that makes one."""
    _check_free(host, port)
    address = f"http://{LOOPBACK if host in ('0.0.0.0', '::') else f'[{host}]' if ':' in host else host}:{port}"
    with opened(data, create=True) as here:
        here.catch_up_with_rules()
        with here.database.write() as db:
            has_admin = any(user.is_admin for user in accounts.real_people(db))
            secret = None if has_admin else accounts.new_admin_link(db, here)
        typer.echo(f"Groundlog is at {address}")
        if secret:
            typer.echo(f"Create the administrator with this one-time link:\n{admin_url(address, secret)}")
        _run(here, host, port, workers)


def demo(
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the demo here.", show_default="a temporary folder")
    ] = None,
    port: PortOption = 8000,
) -> None:
    """Serve a synthetic site to this machine only, with a way in as each role."""
    _check_free(LOOPBACK, port)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # so that the temporary folder is removed
    with ExitStack() as stack:
        folder = data or Path(stack.enter_context(TemporaryDirectory(prefix="groundlog-demo-")))
        # Built with no look at the environment: a demo must never open the company's database.
        here = stack.enter_context(opened_with(Settings.model_construct(data=folder), demo=True))
        prepare(here)
        here.catch_up_with_rules()
        typer.echo(f"The demo, with synthetic data, is at http://{LOOPBACK}:{port}  (Ctrl+C stops it)")
        _run(here, LOOPBACK, port, workers=1)


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, UnicodeError, TypeError) as error:
        fail(f"cannot listen on {host}:{port} ({getattr(error, 'strerror', error)}); change --host or --port")


def _run(here: Installation, host: str, port: int, workers: int) -> None:
    # Imported here, so that `--help` starts without the web stack.
    import uvicorn

    from api.app import create_app

    if workers == 1:
        uvicorn.run(create_app(here), host=host, port=port, log_level="warning")
    else:
        os.environ["GROUNDLOG_DATA"] = str(here.settings.data)
        uvicorn.run("api.app:worker_app", factory=True, host=host, port=port, workers=workers, log_level="warning")
