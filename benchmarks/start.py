"""How soon a server with a large site answers, and how much memory it takes once its caches are full."""

import time
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import MOST_MEMORY_MB, Target, figure, groundlog, note, peak_memory_mb
from benchmarks.server import free_port, listening, serve_command, serving
from benchmarks.sites import LAYOUTS, SITE_CODE, past_journal, write_site

PITS, STARTS = 5_000, 5
LIMIT_S = 3

_OPENED_PITS = 2_500  # they have more entries than the server keeps parsed


def run() -> list[Target]:
    pits = list(islice(LAYOUTS["grid"].pits(), PITS))
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        file, data = Path(folder) / "site.json", Path(folder) / "data"
        stored = write_site(file, pits, (entry for pit in pits for entry in past_journal(pit)))
        groundlog("load", file, "--data", data)
        starts = [_seconds_to_start(data) for _ in range(STARTS)]
        note(f"{PITS:,} pits with {stored:,} entries")
        with serving(data) as client:
            at_start = peak_memory_mb(client.server_pid)
            for route in (*(f"element?element={pit['code']}" for pit in pits[:_OPENED_PITS]), "elements", "findings"):
                client.time_of(f"/sites/{SITE_CODE}/{route}")
            memory = peak_memory_mb(client.server_pid)
    return [
        figure("Start to the first answer, median", median(starts), "s"),
        Target("The slowest start", max(starts), LIMIT_S, "s"),
        figure("Memory at start", at_start, "MB"),
        Target("Peak memory with full caches", memory, MOST_MEMORY_MB, "MB"),
    ]


def _seconds_to_start(data: Path) -> float:
    port, started = free_port(), time.perf_counter()
    with listening(serve_command(data, port), port):
        return time.perf_counter() - started
