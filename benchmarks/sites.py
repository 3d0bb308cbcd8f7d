"""Large synthetic sites, with journals written by the demo's crew."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path

from api.demo_site.crew import Crew, Luck
from api.demo_site.design import ENLARGED, PLAIN
from calc.base.records import Json

SITE_CODE = "bench"
PITS_IN_A_ROW = 50

_FIRST_SHIFT = datetime(2020, 1, 1, 8, tzinfo=UTC)
_ROW_TAKES = timedelta(days=4)  # so its concrete has cured when the next row starts
_POUR_AFTER = timedelta(hours=2)
# Findings cost time too, so about one pit in twenty has one.
_MISHAPS = {7: Luck(overshoot_m=0.1), 23: Luck(walls="crumbling"), 41: Luck(top_error_mm=15), 52: Luck(typo_at_blow=6)}
_MISHAP_CYCLE = 60


@dataclass(frozen=True)
class Layout:
    """Rows of pits, plain and enlarged by turns. Each row is a section."""

    step_m: float
    between_rows_m: float
    enlarged: Json

    def pits(self) -> Iterator[Json]:
        for number in count():
            row, place = divmod(number, PITS_IN_A_ROW)
            where = {"section": str(row), "x_m": place * self.step_m, "y_m": row * self.between_rows_m}
            yield {"code": f"K-{number}", **(self.enlarged if row % 2 else PLAIN), **where}


LAYOUTS = {
    "grid": Layout(6, 12, ENLARGED),
    # Slimmer enlarged pits, or the design itself would break the spacing rule.
    "dense": Layout(2, 6, ENLARGED | {"top_width_m": 0.8, "mid_width_m": 0.6, "socket": False}),
}


def journal(pit: Json, start: datetime, seed: int) -> list[Json]:
    """From setting out to concrete, in under three hours."""
    crew = Crew(start, seed, {pit["code"]: _MISHAPS.get(seed % _MISHAP_CYCLE, Luck())})
    crew.set_out(pit)
    crew.build(pit)
    crew.clock = start + _POUR_AFTER
    crew.pour(pit)
    return crew.entries


def past_journal(pit: Json) -> list[Json]:
    """A whole row is tamped at once and then poured, so no blow falls near fresh concrete."""
    return journal(pit, _FIRST_SHIFT + int(pit["section"]) * _ROW_TAKES, seed=_number(pit))


def crew_for(pits: list[Json], start: datetime) -> Crew:
    """One that builds several pits, with the mishaps that `past_journal` gives them."""
    return Crew(start, _number(pits[0]), {p["code"]: _MISHAPS.get(_number(p) % _MISHAP_CYCLE, Luck()) for p in pits})


def _number(pit: Json) -> int:
    return int(pit["code"].removeprefix("K-"))


def write_site(path: Path, elements: list[Json], entries: Iterable[Json]) -> int:
    """Write entry by entry, to keep this process small. Returns how many there were."""
    head = {"format": 1, "site": {"code": SITE_CODE, "name": "Synthetic data"}, "elements": elements}
    written = 0
    with path.open("w", encoding="utf-8") as file:
        file.write(json.dumps(head, ensure_ascii=False).removesuffix("}") + ', "entries": [\n')
        for entry in entries:
            file.write((",\n" if written else "") + json.dumps(entry, ensure_ascii=False))
            written += 1
        file.write("\n]}\n")
    return written


def padded(entries: list[Json], count: int) -> Iterator[Json]:
    """A pit takes far fewer, so the rest are repeats of its setting-out, a second apart."""
    first = {name: value for name, value in entries[0].items() if name != "id"}
    for seconds in range(count - len(entries), 0, -1):
        yield first | {"at": (datetime.fromisoformat(first["at"]) - timedelta(seconds=seconds)).isoformat()}
    yield from entries
