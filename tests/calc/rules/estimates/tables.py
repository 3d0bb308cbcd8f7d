"""The estimates' lines in the rulebook's tables."""

from tests.calc.rules.estimates.records import block, mixed, pile, pile_profile, pit, profile, soft_loam, stoned
from tests.calc.rules.shallow.records import driven

CLAUSES = {"2.15, 2.25, 2.32": "pit.capacity", "3.7": "pile.capacity", "6.2.1": "block.capacity"}
STRICTER = {}
TESTED_APART = {"block.capacity.rest"}
WITHOUT_LIMITS = {
    "pit.capacity": [profile(), pit(800), *stoned(0.5)],
    "pile.capacity": [pile_profile(), pile(200), *mixed()],
    "block.capacity": [profile(soft_loam()), block(300), driven()],
}
