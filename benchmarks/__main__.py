"""Runs the benchmarks. Exit status 1 if a target is missed."""

import argparse
import os
import platform
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from benchmarks import (
    check_file,
    dashboard,
    journals,
    long_records,
    neighbours,
    post_entry,
    start,
    tablet,
    throughput,
    upload,
)
from benchmarks.harness import Target
from benchmarks.sites import LAYOUTS

# `check` goes first: a child's peak memory counts from its parent's, which is still small.
ON_PITS = {"check": check_file.run, "entry": post_entry.run, "throughput": throughput.run, "tablet": tablet.run}
OTHERS = {
    "start": start.run,
    "records": long_records.run,
    "upload": upload.run,
    "dashboard": dashboard.run,
    "journals": journals.run,
    "neighbours": neighbours.run,
}
BENCHMARKS = [*ON_PITS, *OTHERS]


def _runs(names: Iterable[str], layouts: list[str]) -> Iterator[tuple[str, Callable[[], list[Target]]]]:
    for name in names:
        if name in ON_PITS:
            yield from ((f"{name}, {layout} layout", partial(ON_PITS[name], LAYOUTS[layout])) for layout in layouts)
        else:
            yield name, OTHERS[name]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", choices=BENCHMARKS, help="run one benchmark")
    parser.add_argument("--layout", choices=LAYOUTS, help="use one layout of pits")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} CPUs")
    all_met = True
    layouts = [options.layout] if options.layout else list(LAYOUTS)
    for title, run in _runs([options.only] if options.only else BENCHMARKS, layouts):
        print(f"\n{title}", flush=True)
        for target in run():
            print(f"  {target}", flush=True)
            all_met &= target.met
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
