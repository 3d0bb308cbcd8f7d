"""A site with twenty rigs at work, each on a patch of its own, and the entries that their tablets send."""

from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path

from benchmarks.harness import groundlog
from benchmarks.sites import PITS_IN_A_ROW, Layout, crew_for, past_journal, write_site
from calc.base.records import Json

RIGS = 20

_PATCH_ROWS, _PATCH_COLUMNS = 4, 5
_PATCHES_ACROSS = PITS_IN_A_ROW // _PATCH_COLUMNS
_WORKED = RIGS * _PATCH_ROWS * _PATCH_COLUMNS
_BUILT_BEFORE = PITS_IN_A_ROW  # so that the outermost rigs have finished neighbours
_SHIFT_EVERY = timedelta(days=4)  # so the last shift's concrete has cured
_POUR_AFTER, _SHIFT_TAKES = timedelta(hours=8), timedelta(hours=10)


def store_site(data: Path, layout: Layout, size: int) -> int:
    """All is built but the rigs' patches. Returns the number of entries."""
    pits = list(islice(layout.pits(), size))
    built = pits[:_BUILT_BEFORE] + pits[_BUILT_BEFORE + _WORKED :]
    file = data.with_suffix(".json")
    stored = write_site(file, pits, (entry for pit in built for entry in past_journal(pit)))
    groundlog("load", file, "--data", data)
    return stored


def journals(layout: Layout) -> list[list[Json]]:
    """Each rig's. In a shift it builds one column of its patch, which is then poured; the last shift has just ended."""
    pits = list(islice(layout.pits(), _BUILT_BEFORE, _BUILT_BEFORE + _WORKED))
    last_shift = datetime.now(UTC).replace(microsecond=0) - _SHIFT_TAKES
    every: list[list[Json]] = [[] for _ in range(RIGS)]
    for rig, entries in enumerate(every):
        down, across = divmod(rig, _PATCHES_ACROSS)
        corner = down * _PATCH_ROWS * PITS_IN_A_ROW + across * _PATCH_COLUMNS
        for shift in range(_PATCH_COLUMNS):
            column = pits[corner + shift :: PITS_IN_A_ROW][:_PATCH_ROWS]
            entries += _shift(column, last_shift - (_PATCH_COLUMNS - 1 - shift) * _SHIFT_EVERY)
    return every


def _shift(pits: list[Json], start: datetime) -> list[Json]:
    crew = crew_for(pits, start)
    for pit in pits:
        crew.set_out(pit)
        crew.build(pit)
    crew.clock = start + _POUR_AFTER
    for pit in pits:
        crew.pour(pit)
    return crew.entries
