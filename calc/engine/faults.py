"""What a supervisor saw, in a form that can be held against what is there now.

A finding's `facts` are a fingerprint of the design values under it, and then each fault as `place:severity:size`:
`9c1d22ab7e01f3c4 3fa9c1d2:0:0.15 77b0e1aa:0:0.07`. The size is how far it is past its limit, and is left out for a wait
that still goes on.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from calc.base.records import fingerprint
from calc.base.units import ZERO

_FAULT = re.compile(r"([0-9a-f]{8}):(\d):(\d+(?:\.\d+)?)?", re.ASCII)
_MOST_WRITTEN = 100
_FINEST = Decimal("1e-9")


class Fault(NamedTuple):
    place: str
    rank: int
    """Its severity's: the lower, the graver."""
    size: Decimal | None

    @classmethod
    def at(cls, place: object, rank: int, size: Decimal | None) -> "Fault":
        return cls(fingerprint(place)[:8], rank, size and min(size, 1 / _FINEST).quantize(_FINEST))

    def __str__(self) -> str:
        return f"{self.place}:{self.rank}:{'' if self.size is None else f'{self.size.normalize():f}'}"

    def is_within(self, seen: "Fault") -> bool:
        """How long a wait may go on is not for its size to tell."""
        no_larger = seen.size is None or (self.size is not None and self.size <= seen.size)
        return self.rank >= seen.rank and no_larger


def write_facts(design: str, faults: Iterable[Fault]) -> str:
    """Past a hundred, the rest of the faults count as one, which must not change at all."""
    written = sorted({str(fault) for fault in faults})
    if rest := written[_MOST_WRITTEN:]:
        written[_MOST_WRITTEN:] = [str(Fault.at(rest, 0, ZERO))]
    return " ".join([design, *written])


def read_faults(facts: str) -> list[Fault]:
    """None, if they are not in that form."""
    matches = [_FAULT.fullmatch(word) for word in facts.split()[1:]]
    return [Fault(m[1], int(m[2]), Decimal(m[3]) if m[3] else None) for m in matches if m] if all(matches) else []


def covers(seen: str, now: str) -> bool:
    """The design is the same, and no fault is new or worse."""
    return seen.split()[:1] == now.split()[:1] and are_within(read_faults(now), read_faults(seen))


def are_within(now: Iterable[Fault], seen: Iterable[Fault]) -> bool:
    """Where one place has several faults, the gravest is held against the gravest, and so on down."""
    known = _by_place(seen)
    return all(
        len(faults) <= len(known[place]) and all(map(Fault.is_within, faults, known[place]))
        for place, faults in _by_place(now).items()
    )


def _by_place(faults: Iterable[Fault]) -> defaultdict[str, list[Fault]]:
    placed = defaultdict(list)
    for fault in sorted(set(faults), key=lambda fault: (fault.rank, fault.size is not None, -(fault.size or 0))):
        placed[fault.place].append(fault)
    return placed
