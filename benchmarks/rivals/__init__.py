"""Two servers that only store, to measure Groundlog against: Datasette, and the least that FastAPI can do."""

import json
import secrets
import sqlite3
import subprocess
import sys
import venv
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from benchmarks.crowd import Door
from benchmarks.harness import LOOPBACK
from benchmarks.rigs import RIGS
from benchmarks.server import fetch, free_port, listening

DATASETTE = "datasette==1.0a41"
DURABLE = {"journal_mode": "wal", "synchronous": 2}
"""What SQLite answers when each commit is flushed to disk; 2 is FULL."""

_PLUGINS = Path(__file__).with_name("datasette_plugins")


@contextmanager
def datasette(file: Path, fields: Collection[str]) -> Iterator[Door]:
    """With default settings, in an environment of its own beside the file. It stores a field in a column."""
    environment = file.with_suffix(".venv")
    venv.create(environment, with_pip=True)
    python = environment / "bin" / "python"
    _output(python, "-m", "pip", "install", "-qq", "--disable-pip-version-check", DATASETTE)
    _create(file, [field for field in fields if field != "id"])
    port, secret = free_port(), ("--secret", secrets.token_hex())
    program: list[str | Path] = [python, "-m", "datasette"]
    token = _output(*program, "create-token", "root", *secret)
    options = ("--root", "--host", LOOPBACK, "--port", str(port), "--plugins-dir", _PLUGINS)
    with listening([*program, "serve", file, *secret, *options], port, "/durability") as pid:
        _check_durable(port)
        yield Door(pid, port, f"/{file.stem}/entry/-/insert", "rows", [token] * RIGS)


@contextmanager
def bare(file: Path) -> Iterator[Door]:
    _create(file, ["payload"])
    port = free_port()
    with listening([sys.executable, "-m", f"{__name__}.bare", file, str(port)], port, "/durability") as pid:
        _check_durable(port)
        yield Door(pid, port, "/entries", "entries", ["unchecked"] * RIGS)


def stored_ids(file: Path) -> set[str]:
    with closing(sqlite3.connect(file)) as db:
        return {entry_id for (entry_id,) in db.execute("SELECT id FROM entry")}


def _create(file: Path, columns: list[str]) -> None:
    with closing(sqlite3.connect(file)) as db:
        db.execute("PRAGMA journal_mode=WAL")
        db.execute(f"CREATE TABLE entry (id TEXT PRIMARY KEY, {', '.join(columns)})")


def _check_durable(port: int) -> None:
    if (found := json.loads(fetch(port, "/durability"))) != DURABLE:
        raise RuntimeError(f"a rival's commits are not durable: {found}")


def _output(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, timeout=300).stdout.strip()
