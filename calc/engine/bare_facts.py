"""Decisions of version 0.1.0 hold a bare fingerprint of a finding's value, entries and other faults' names.

It cannot be read back, only made again. So a breach is put in each way in which that version may have put it.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import product
from typing import Any

from calc.base.records import fingerprint
from calc.base.text import Text
from calc.engine.case import Case
from calc.engine.rule import Breach
from calc.kinds.base import IN_ORDER


def bare_fingerprints(breach: Breach, case: Case[Any], missed: datetime | None) -> Iterator[str]:
    values = {one.quoted() for one in breach.each}  # it did not always quote the worst
    besides = [name.en if isinstance(name, Text) else name for name in breach.besides]
    briefs = [other.in_brief().en for other in breach.others if other.brief and other.where != breach.where]
    namings = {tuple(names) for names in (besides, briefs, sorted(set(briefs)))}
    for (measured, bound), basis, names in product(values, set(_bases(breach, case)), namings):
        yield fingerprint([breach.severity, None if breach.running_since or missed else measured, bound, basis, names])


def _bases(breach: Breach, case: Case[Any]) -> Iterator[tuple[str, ...]]:
    """It left out lesser faults, and cited the latest "done" or set-up where today's rules cite the one that counts."""
    if breach.basis is not None:
        yield tuple(sorted(entry.ref for entry in breach.basis))
        return
    course, latest = case.course, {type(entry): entry for entry in case.history.standing}
    gravest = replace(breach, others=[other for other in breach.others if other.severity is breach.severity])
    for entries in (breach.entries(), gravest.entries()):
        undone = [entry for entry in entries if not isinstance(entry, course.DONE)]
        ways = [
            entries,
            [entry if isinstance(entry, course.WORK) else latest.get(type(entry), entry) for entry in entries],
        ]
        ways += ([*undone, done] for done in latest.values() if isinstance(done, course.DONE))
        yield from (tuple(dict.fromkeys(entry.ref for entry in sorted(way, key=IN_ORDER))) for way in ways)
