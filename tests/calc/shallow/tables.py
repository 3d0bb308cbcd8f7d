"""This part of the tables that `test_rulebook` and `test_catalogue` hold the rulebook to."""

STRICTER = {}
TESTED_APART = set()
WITHOUT_LIMITS = {}
CLAUSES = {}
