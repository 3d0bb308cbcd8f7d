"""The estimates' lines in the rulebook's tables."""

CLAUSES = {"2.15, 2.25, 2.32": "pit.capacity", "3.7": "pile.capacity", "6.2.1": "block.capacity"}
STRICTER = {}
TESTED_APART = ("block.capacity.rest",)
WITHOUT_LIMITS = {}
