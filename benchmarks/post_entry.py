"""One entry stored and judged through HTTP, on a small site and on a large one."""

import time
from collections import defaultdict
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from benchmarks.harness import Target, figure, groundlog, note
from benchmarks.server import Client, serving
from benchmarks.sites import Layout, journal, past_journal, write_site
from calc.base.records import Json

SMALL, LARGE = 500, 5_000
POSTED_PITS_OF_EACH_TYPE = 10
WARM_UP = 20
MOST_SECONDS = 120

_UNBUILT_EVERY = 10
_ALL = "all"

Timings = dict[str, list[float]]
"""Milliseconds, by kind of entry."""


def run(layout: Layout) -> list[Target]:
    start = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=3)
    with ExitStack() as stack:
        root = Path(stack.enter_context(TemporaryDirectory(prefix="groundlog-bench-")))
        work = {size: prepare(root / str(size), layout, size, start) for size in (SMALL, LARGE)}
        clients = {size: stack.enter_context(serving(root / str(size))) for size in work}
        timings = _post_in_turns(clients, work)
    small, large = timings[SMALL], timings[LARGE]
    return [
        Target(f"Median, {SMALL} pits", median(small[_ALL]), 30, "ms"),
        figure("95th percentile", quantiles(small[_ALL], n=20)[-1], "ms"),
        figure("Concreting alone, median", median(small["concreting"]), "ms"),
        Target(f"Median on {LARGE:,} pits, to that on {SMALL}", median(large[_ALL]) / median(small[_ALL]), 1.5, "×"),
    ]


def prepare(data: Path, layout: Layout, size: int, start: datetime) -> list[Json]:
    """Store a site that is nine tenths built, and return the entries to post to it."""
    pits = list(islice(layout.pits(), size))
    # Scattered, so that each posted pit has finished neighbours on every side.
    unbuilt = pits[_UNBUILT_EVERY // 2 :: _UNBUILT_EVERY]
    codes = {pit["code"] for pit in unbuilt}
    file = data.with_suffix(".json")
    stored = write_site(file, pits, (e for pit in pits if pit["code"] not in codes for e in past_journal(pit)))
    groundlog("load", file, "--data", data)
    note(f"{size:,} pits with {stored:,} entries")

    plain, enlarged = ([pit for pit in unbuilt if ("stone_m3" in pit) is stone] for stone in (False, True))
    chosen = [pit for pool in (plain, enlarged) for pit in Random(0).sample(pool, POSTED_PITS_OF_EACH_TYPE)]
    # Both sites get the same seeds, so the same kinds in the same order; no stored pit has used them.
    entries = [entry for seed, pit in enumerate(chosen, LARGE) for entry in journal(pit, start, seed)]
    return sorted(entries, key=lambda entry: entry["at"])


def _post_in_turns(clients: dict[int, Client], work: dict[int, list[Json]]) -> dict[int, Timings]:
    """The sites take turns, and swap who goes first, so that the machine's noise falls on both alike."""
    timings: dict[int, Timings] = {size: defaultdict(list) for size in work}
    deadline = time.monotonic() + MOST_SECONDS
    for index in range(len(work[SMALL])):
        for size in (SMALL, LARGE) if index % 2 else (LARGE, SMALL):
            entry = work[size][index]
            elapsed_ms = clients[size].post(entry)
            if index >= WARM_UP:
                timings[size][_ALL].append(elapsed_ms)
                timings[size][entry["kind"]].append(elapsed_ms)
        if time.monotonic() > deadline:
            note(f"out of time after {index + 1} of {len(work[SMALL])} entries")
            break
    return timings
