"""Runs `groundlog read` on every file in ../shared/samples, and checks it against its right result.

The public files are parsed again here, in the plainest way and with none of Groundlog's code.
"""

import csv
import json
import math
import re
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples"
Row = dict[str, Any]


@dataclass
class Case:
    path: Path
    kind: str
    rows: list[Row] = field(default_factory=list)
    refusal: str | None = None
    """Words that the cause must hold."""
    flags: tuple[str, ...] = ()
    stated: Row | None = None
    """A row that the samples' README gives."""
    count: int | None = None
    """As the README gives it."""


def lines(path: Path) -> list[str]:
    return path.read_text("latin-1").split("\n")


def gsi(path: Path) -> list[Row]:
    per_metre = {"0": 1e3, "6": 1e4, "8": 1e5}
    found = (re.match(r"\*?11....\+0*(\S+) .*\b83\.\..(.)([-+]\d+)", line) for line in lines(path))
    return [{"element": row[1], "height_m": int(row[3]) / per_metre[row[2]]} for row in found if row]


def dini(path: Path) -> list[Row]:
    kept = (line for line in lines(path) if line[95:97] == "Z " and "#####" not in line)
    return [{"element": line[21:29].strip(), "height_m": float(line[97:112])} for line in kept]


def ags(path: Path, name: str) -> list[dict[str, str]]:
    rows = list(csv.reader(lines(path)))
    headings, *rest = rows[rows.index(["GROUP", name]) + 1 :]
    end = next((index for index, row in enumerate(rest) if row[:1] == ["GROUP"]), len(rest))
    return [dict(zip(headings, row, strict=True)) for row in rest[:end] if row[:1] == ["DATA"]]


def cores(path: Path) -> list[Row]:
    return [{"element": row["LOCA_ID"], "strength_mpa": float(row["RUCS_UCS"])} for row in ags(path, "RUCS")]


def plates(path: Path) -> list[Row]:
    return [
        {
            "element": row["LOCA_ID"],
            "load_kn": float(row["PLTT_LOAD"]),
            "gauges_mm": [float(row[f"PLTT_SET{gauge}"]) for gauge in (1, 2, 3)],
        }
        for row in ags(path, "PLTT")
    ]


def sounding(path: Path) -> list[Row]:
    void = -999999
    records = [[float(cell) for cell in line.split(";")[:10]] for line in lines(path) if line[:1].isdigit()]
    return [{"points": [[r[9], r[1], None if r[3] == void else r[3] * 1000] for r in records if r[1] != void]}]


def curves(path: Path) -> list[Row]:
    rows = [
        {
            "element": f"{row['dataset']}/{row['curve']}",
            "load_kn": float(row["load"]),
            "settlement_mm": float(row["settlement_mm"]),
        }
        for row in csv.DictReader(lines(path))
    ]
    assert len({row["element"] for row in rows}) == 789
    return rows


def cases() -> list[Case]:
    def public(name: str, kind: str, parse: Callable[[Path], list[Row]], **more: Any) -> Case:
        return Case(SAMPLES / "public" / name, kind, parse(SAMPLES / "public" / name), **more)

    made = json.loads((SAMPLES / "made" / "expected.json").read_text("utf-8"))
    return [
        *(
            Case(SAMPLES / "made" / name, about["kind"], about.get("rows", []), "unit" if "refused" in about else None)
            for name, about in made.items()
        ),
        public("level-bf.gsi", "levels", gsi, stated={"element": "L3", "height_m": -0.8375}),
        public("level-bffb.gsi", "levels", gsi),
        public("level-gsi16.gsi", "levels", gsi),
        Case(SAMPLES / "public" / "total-station.gsi", "levels", refusal="not a levelling file"),
        public("dini.dat", "levels", dini, stated={"element": "3.1", "height_m": 1.21187}),
        public("dini-repeats.dat", "levels", dini),
        public("cores.ags", "specimens", cores, count=35),
        public("plate-tests.ags", "load-test", plates, count=199),
        public("sounding.gef", "soundings", sounding),
        # Its loads are in kN or kPa with nothing to say which, so it must ask. The flag only lets the figures through.
        Case(SAMPLES / "public" / "load-curves.csv", "load-test", refusal="unit"),
        public("load-curves.csv", "load-test", curves, flags=("--unit", "load=kN")),
    ]


def same(wanted: Any, got: Any) -> bool:
    if isinstance(wanted, list):
        return isinstance(got, list) and len(wanted) == len(got) and all(map(same, wanted, got))
    if isinstance(wanted, int | float) and isinstance(got, int | float):
        # expected.json rounds converted strengths to four places; heights must be exact.
        return math.isclose(wanted, got, abs_tol=1e-9) or wanted == round(got, 4) != round(wanted, 3)
    return bool(wanted == got)


def matches(wanted: Row, got: Row) -> bool:
    return all(got.get(k, "").startswith(v) if k == "at" else same(v, got.get(k)) for k, v in wanted.items())


def fault_of(case: Case) -> str | None:
    command = ["groundlog", "read", str(case.path), "--kind", case.kind, *case.flags]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60, check=False)
    if run.returncode != (2 if case.refusal else 0) or (case.refusal or "") not in run.stderr:
        return f"exit {run.returncode}: {run.stderr[:500]}"
    if case.refusal:
        return None
    (printed,) = json.loads(run.stdout).values()
    left = [row for row in printed if row.get("kind") != "level_missed"]
    if not case.rows or len(left) != len(case.rows) or case.count not in (None, len(left)):
        return f"{len(left)} rows, not {case.count or len(case.rows)}"
    if case.stated and not any(matches(case.stated, row) for row in left):
        return f"lacks {case.stated}"
    for wanted in case.rows:
        index = next((index for index, row in enumerate(left) if matches(wanted, row)), None)
        if index is None:
            return f"lacks {str(wanted)[:300]}"
        del left[index]
    return None


def main() -> int:
    known = cases()
    with ThreadPoolExecutor(2) as pool:
        faults = list(pool.map(fault_of, known))
    for case, fault in zip(known, faults, strict=True):
        print(f"{case.path.name}: {fault or ('refused, rightly' if case.refusal else f'{len(case.rows)} right')}")
    files = {path for path in SAMPLES.rglob("*") if path.is_file() and path.name not in ("README.md", "expected.json")}
    unchecked = sorted(files - {case.path for case in known})
    for path in unchecked:
        print(f"{path.name}: no right result is known for it here")
    return int(any(faults) or bool(unchecked))


if __name__ == "__main__":
    sys.exit(main())
