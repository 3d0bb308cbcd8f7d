"""What a test has shown, as other elements see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from calc.base.norms import Limits
from calc.kinds.base import Entry
from calc.kinds.load_tests import LoadTest
from calc.rules.load_tests.curve.capacity import capacity_of
from calc.rules.load_tests.curve.record import record_of


@dataclass(frozen=True)
class Outcome:
    load: Decimal
    """Its capacity."""
    basis: str
    is_proven: bool
    """The test is finished, and its readings can be believed. Otherwise the capacity may yet be less."""
    on: tuple[Entry, ...]

    @property
    def is_lower_bound(self) -> bool:
        return self.basis == "max_load"


def outcome_of(test: LoadTest, entries: Sequence[Entry], limits: Limits) -> Outcome | None:
    """Nothing until it is finished, or the criterion or a break has settled it. A planned test is no test."""
    record = record_of(test, entries, limits)
    capacity = capacity_of(record, test, limits)
    if capacity is None or (capacity.basis == "max_load" and not record.stopped):
        return None
    on = (*(step.points[-1].entry for step in capacity.rests_on[-2:]), *filter(None, [record.stopped]))
    return Outcome(capacity.load, capacity.basis, record.done is not None and not record.doubtful, on)
