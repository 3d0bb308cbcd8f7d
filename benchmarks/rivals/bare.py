"""The ceiling: FastAPI and one sqlite3 insert, with no sign-in and no checks. Arguments: the file and the port."""

import json
import sqlite3
import sys
import threading
from typing import Any

import uvicorn
from fastapi import FastAPI

from benchmarks.harness import LOOPBACK


def application(file: str) -> FastAPI:
    app, turn = FastAPI(), threading.Lock()
    db = sqlite3.connect(file, check_same_thread=False)
    db.execute("PRAGMA synchronous=FULL")

    @app.post("/entries")
    def insert(body: dict[str, Any]) -> int:
        rows = [(entry["id"], json.dumps(entry)) for entry in body["entries"]]
        with turn, db:
            return db.executemany("INSERT INTO entry VALUES (?, ?)", rows).rowcount

    @app.get("/durability")
    def durability() -> dict[str, Any]:
        return {name: db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("journal_mode", "synchronous")}

    return app


if __name__ == "__main__":
    uvicorn.run(application(sys.argv[1]), host=LOOPBACK, port=int(sys.argv[2]), log_level="warning")
