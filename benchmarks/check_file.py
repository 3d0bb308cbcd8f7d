"""`groundlog check --format json` of 100,000 entries, from the start of the process to its exit."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import GROUNDLOG, Target, environment, note
from benchmarks.sites import Layout, past_journal, write_site
from calc.base.records import Json

ENTRIES = 100_000
RUNS = 3

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float


def run(layout: Layout) -> list[Target]:
    with TemporaryDirectory(prefix="groundlog-bench-") as folder:
        site, output = Path(folder, "site.json"), Path(folder, "report.json")
        pits = _enough_pits(layout)
        entries = write_site(site, pits, islice((entry for pit in pits for entry in past_journal(pit)), ENTRIES))
        costs = [_check(site, output) for _ in range(RUNS)]
        report = json.loads(output.read_bytes())
        size_mb = site.stat().st_size / 1e6
    if len(report["results"]) != len(pits):
        raise RuntimeError(f"{len(report['results'])} of {len(pits)} pits were judged")
    note(f"{entries:,} entries on {len(pits):,} pits, {size_mb:.0f} MB; {len(report['findings'])} findings")
    for cost in costs:
        note(f"{cost.wall_s:.2f} s, of which CPU {cost.cpu_s:.2f} s; peak {cost.peak_mb:.0f} MB")
    return [
        Target("Time, median", median(cost.wall_s for cost in costs), 10, "s"),
        Target("Peak memory", max(cost.peak_mb for cost in costs), 500, "MB"),
    ]


def _enough_pits(layout: Layout) -> list[Json]:
    pits: list[Json] = []
    supply, entries = layout.pits(), 0
    while entries < ENTRIES:
        pits.append(next(supply))
        entries += len(past_journal(pits[-1]))
    return pits


def _check(site: Path, output: Path) -> Cost:
    with output.open("wb") as sink:
        started = time.perf_counter()
        child = subprocess.Popen([GROUNDLOG, "check", site, "--format", "json"], stdout=sink, env=environment())
        _, status, usage = os.wait4(child.pid, 0)  # unlike `wait`, it tells this one child's use of resources
        wall_s = time.perf_counter() - started
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        raise subprocess.CalledProcessError(child.returncode, child.args)
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_BYTES / 1e6)
