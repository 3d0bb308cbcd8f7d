"""The journals of a thousand pits as PDF, made while a tablet saves."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import Target, groundlog, in_column
from benchmarks.server import serving
from benchmarks.sites import LAYOUTS, SITE_CODE, journal, padded, past_journal, write_site

PITS, ENTRIES_EACH, UNBUILT = 1000, 100, 50
LIMIT_S, MOST_SLOWING = 10, 2
_IDLE_SAVES, _SAVE_EVERY_S = 20, 0.1


def run() -> list[Target]:
    every = list(islice(LAYOUTS["grid"].pits(), PITS + UNBUILT))
    start = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=3)
    fresh = (entry for seed, pit in enumerate(every[PITS:], PITS) for entry in journal(pit, start, seed))
    targets = []
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        file, data = Path(folder) / "site.json", Path(folder) / "data"
        write_site(file, every, (entry for pit in every[:PITS] for entry in padded(past_journal(pit), ENTRIES_EACH)))
        groundlog("load", file, "--data", data)
        with serving(data) as tablet, ThreadPoolExecutor(1) as pool:

            def save() -> float:
                time.sleep(_SAVE_EVERY_S)
                return tablet.post(next(fresh))

            idle = median(save() for _ in range(_IDLE_SAVES))
            for name in ("tamping", "stone"):
                with tablet.another(120) as office:
                    making = pool.submit(office.time_of, f"/sites/{SITE_CODE}/documents/{name}-journal")
                    saves = [save() for _ in iter(making.done, True)]
                made = Target("Time", making.result() / 1000, LIMIT_S, "s")
                slowed = Target("A save meanwhile, to the idle server's", median(saves) / idle, MOST_SLOWING, "×")
                targets += in_column(name.title(), [made, slowed])
    return targets
