"""A surveyor's file, and its way into the journal."""

from tests.api.support import SITE, ok, sha256, table
from tests.trust.crew import journal

MARKS, CYCLES = 20, 20

BUILDING = [
    {"type": "building", "code": "B-1", "limit_settlement_mm": 15},
    *({"type": "mark", "code": f"M-{n}", "building": "B-1", "x_m": 6 * n, "y_m": 500} for n in range(MARKS)),
]
LEVELS = table(
    "Марка;Дата;Отметка, м",
    *(f"M-{n};{1 + day:02}.05.2026;100,{500 - day}" for day in range(CYCLES) for n in range(MARKS)),
)


def send_levels(machine):
    return machine.api.post(f"{SITE}/files", content=LEVELS)


def import_levels(machine):
    return machine.api.post(f"{SITE}/uploads", json={"file": sha256(LEVELS), "name": "марки.csv"})


def imported(machine):
    """Whether the file is in: every level, its line among the uploads, and the original. Else none of them may be."""
    levels = sum(line["kind"] == "level" for line in journal(machine))
    uploads = len(ok(machine.api.get(f"{SITE}/uploads"))["uploads"])
    original = machine.api.get(f"{SITE}/files/{sha256(LEVELS)}").content == LEVELS
    assert (levels, uploads, original) in [(0, 0, False), (MARKS * CYCLES, 1, True)]
    return original
