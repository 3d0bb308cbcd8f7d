"""Every request that the dashboard makes, on a large site that is being written to."""

import time
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from benchmarks.harness import Target, groundlog
from benchmarks.server import serving
from benchmarks.sites import LAYOUTS, SITE_CODE, journal, padded, past_journal, write_site

PITS, ENTRIES = 5_000, 500_000
ROUNDS = 40
LIMIT_MS = 300

_SITE = f"/sites/{SITE_CODE}"
_ROUTES = ["/sites", _SITE, f"{_SITE}/elements", f"{_SITE}/findings", f"{_SITE}/element?element=K-77"]


def run(pits: int = PITS, entries: int = ENTRIES) -> list[Target]:
    *built, last = every = list(islice(LAYOUTS["grid"].pits(), pits))
    fresh = journal(last, datetime.now(UTC).replace(microsecond=0) - timedelta(hours=3), seed=pits)
    timings: dict[str, list[float]] = {route: [] for route in _ROUTES}
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        file, data = Path(folder) / "site.json", Path(folder) / "data"
        each = -(-entries // len(built))
        stored = write_site(file, every, (entry for pit in built for entry in padded(past_journal(pit), each)))
        started = time.monotonic()
        groundlog("load", file, "--data", data)
        print(f"  {pits:,} pits with {stored:,} entries, loaded in {time.monotonic() - started:.0f} s", flush=True)
        with serving(data) as client:
            for turn in range(ROUNDS):
                if turn < len(fresh):
                    client.post(fresh[turn])
                for route in _ROUTES:
                    timings[route].append(client.time_of(route))
    for route, taken in timings.items():
        print(f"  median, {route}: {median(taken):.0f} ms")
    return [
        Target(f"95th percentile, {route}", quantiles(taken, n=20)[-1], LIMIT_MS, "ms")
        for route, taken in timings.items()
    ]
