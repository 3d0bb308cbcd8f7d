"""What was last stated. A blank says nothing, so each field keeps its value until another is given."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from calc.kinds.base import IN_ORDER, Entry

Kind = TypeVar("Kind", bound=Entry)


def statements(entries: Sequence[Kind], names: Collection[str]) -> list[Kind]:
    """Those that state any of the fields, each with its blanks among them filled in from the ones before.

    A plain flag has no blank, so it is never carried over: it belongs to the values that it came with.
    """
    found: list[Kind] = []
    for entry in entries:
        kind = type(entry)
        for name in names:
            if getattr(entry, name) is not getattr(kind, name, None):
                found.append(_filled(entry, found[-1], names) if found else entry)
                break
    return found


def _filled(entry: Kind, before: Kind, names: Collection[str]) -> Kind:
    carried = {n: value for n in names if getattr(entry, n) is None and (value := getattr(before, n)) is not None}
    return replace(entry, **carried) if carried else entry


def last_before(stated: Sequence[Kind], later: Entry | None) -> Kind | None:
    """With no later entry, the last of all."""
    count = bisect_left(stated, later.order, key=IN_ORDER) if later else len(stated)
    return stated[count - 1] if count else None


def worked_under(stated: Sequence[Kind], work: Sequence[Entry]) -> list[Kind]:
    """Those that some of the work was done under; before any work, the last."""
    if not work:
        return list(stated[-1:])
    if len(stated) == 1:
        return [stated[0]] if stated[0].order <= work[-1].order else []
    done_before = [*(bisect_left(work, entry.order, key=IN_ORDER) for entry in stated), len(work)]
    return [entry for n, entry in enumerate(stated) if done_before[n + 1] > done_before[n]]
