"""Makes Datasette flush each commit, whatever its SQLite's default, and lets the benchmark see that it does."""

from collections.abc import Callable
from sqlite3 import Connection
from typing import Any

from datasette import Response, hookimpl  # type: ignore[import-not-found]

hook: Callable[[Callable[..., object]], object] = hookimpl


@hook
def prepare_connection(conn: Connection) -> None:
    conn.execute("PRAGMA synchronous=FULL")


@hook
def register_routes() -> list[tuple[str, object]]:
    return [("^/durability$", _durability)]


async def _durability(datasette: Any) -> Any:
    def ask(writer: Connection) -> dict[str, object]:
        return {name: writer.execute(f"PRAGMA {name}").fetchone()[0] for name in ("journal_mode", "synchronous")}

    return Response.json(await datasette.get_database().execute_write_fn(ask))
