"""Walks one journal's hash chain, and says which lines break it.

Any stored value may be damaged, so none is trusted to have its column's type.
"""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from models import journal
from models.tables import SiteRow

Row = dict[str, Any]

_MOST_COMPARED = 20


def named(row: Row) -> str:
    return f"line {row['seq']} ({row['kind']}, {row['element'] or 'the site'}, id {row['id']})"


def hash_of(row: Row, previous_hash: str) -> str | None:
    """What a raw row's hash should be. Nothing, if its values are past reading."""
    try:
        times = {
            name: datetime.fromisoformat(str(row[name])).replace(tzinfo=UTC) for name in ("observed_at", "received_at")
        }
        return journal.chained(previous_hash, row | times)
    except (ValueError, TypeError):
        return None


@dataclass(frozen=True)
class _Suspect:
    """A line that does not follow from the one before it."""

    row: Row
    previous_hash: str


class Chain:
    def __init__(self, site: SiteRow) -> None:
        self._site = site
        self._last: Row = {"seq": 0, "hash": journal.first_hash(str(site.code))}
        self._found: list[str | _Suspect] = []

    def take(self, row: Row) -> bool:
        """Rows come in the order of their numbers. False for one that is no part of the journal."""
        if not isinstance(row["seq"], int) or row["seq"] <= self._last["seq"]:
            self._found.append(f"{named(row)} is outside the sequence")
            return False
        if row["seq"] > self._last["seq"] + 1:
            self._found.append(self._missing(row["seq"] - 1, row))
        elif not journal.follows(self._last["hash"], row):
            self._found.append(_Suspect(row, self._last["hash"]))
        self._last = row
        return True

    def faults(self) -> list[str]:
        suspects = [each for each in self._found if isinstance(each, _Suspect)]
        others = suspects if len(suspects) <= _MOST_COMPARED else []
        told = (each if isinstance(each, str) else _charge(each, others) for each in self._found)
        return [fault for fault in (*told, self._wrong_end()) if fault]

    def _wrong_end(self) -> str | None:
        seq, head_seq = self._last["seq"], self._site.head_seq
        if isinstance(head_seq, int) and seq < head_seq:
            return self._missing(head_seq, None)
        if seq != head_seq:
            return f"the journal ends at line {seq}, which is not the recorded head at line {head_seq}"
        if self._last["hash"] != self._site.head_hash:
            return f"{named(self._last) if seq else 'the start'} is not the recorded head of the journal"
        return None

    def _missing(self, last: int, following: Row | None) -> str:
        """What a removed line held is gone with it, so its neighbours say where to look."""
        first = self._last["seq"] + 1
        gap = f"line {first} is missing" if first == last else f"lines {first} to {last} are missing"
        after = [f"after {named(self._last)}"] if first > 1 else []
        before = [f"before {named(following)}"] if following else []
        return ", ".join([gap, *after, *before])


def _charge(suspect: _Suspect, suspects: list[_Suspect]) -> str | None:
    """Nothing for a sound line whose predecessor was moved, or had its hash spoilt: that one is named instead."""
    row, others = suspect.row, [other for other in suspects if other is not suspect]
    hashes = {
        known
        for other in suspects
        for known in (other.previous_hash, other.row["hash"], hash_of(other.row, other.previous_hash))
        if isinstance(known, str)
    }
    for seq in [row["seq"], *(other.row["seq"] for other in others)]:
        if any(journal.follows(known, row | {"seq": seq}) for known in hashes):
            return None if seq == row["seq"] else f"{named(row)} was moved from line {seq}"
    return f"{named(row)} was altered"
