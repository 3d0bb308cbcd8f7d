"""Runs the benchmarks. Exit status 1 if a target is missed."""

import argparse
import os
import platform
import sys

from benchmarks import check_file, post_entry, tablet
from benchmarks.sites import LAYOUTS

# `check` goes first: a child's peak memory counts from its parent's, which is still small.
BENCHMARKS = {"check": check_file.run, "entry": post_entry.run, "tablet": tablet.run}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", choices=BENCHMARKS, help="run one benchmark")
    parser.add_argument("--layout", choices=LAYOUTS, help="use one layout of pits")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} CPUs")
    all_met = True
    for name in [options.only] if options.only else BENCHMARKS:
        for layout in [options.layout] if options.layout else LAYOUTS:
            print(f"\n{name}, {layout} layout", flush=True)
            for target in BENCHMARKS[name](LAYOUTS[layout]):
                print(f"  {target}", flush=True)
                all_met &= target.met
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
