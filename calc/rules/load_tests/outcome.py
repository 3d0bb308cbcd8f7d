"""What a test has shown, as other elements see it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from calc.base.norms import Limits
from calc.kinds.base import Entry
from calc.kinds.load_tests import LoadTest
from calc.rules.load_tests.curve.capacity import Capacity, capacity_of
from calc.rules.load_tests.curve.off_curve import contradictions
from calc.rules.load_tests.curve.record import Record, record_of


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
    shown = [*filter(None, [capacity_of(record, test, limits)]), *_at_finishes(record, test, entries, limits)]
    capacity = min(shown, key=lambda one: one.load, default=None)
    if capacity is None or (capacity.basis == "max_load" and not record.stopped):
        return None
    on = (*(step.points[-1].entry for step in capacity.rests_on[-2:]), *filter(None, [record.stopped]))
    is_proven = record.done is not None and not record.doubtful and not contradictions(record, test, limits)
    return Outcome(capacity.load, capacity.basis, is_proven, on)


def _at_finishes(record: Record, test: LoadTest, entries: Sequence[Entry], limits: Limits) -> Iterator[Capacity]:
    """What the curve had shown when a step was finished, and then read again. Only more loading can undo a break."""
    for step in record.curve:
        finishes = (f.order for f in record.finishes if step.points[0].entry.order < f.order)
        counts = {sum(point.entry.order < order for point in step.points) for order in finishes}
        for count in sorted(counts - {len(step.points)}):
            earlier = [entry for entry in entries if entry.order < step.points[count].entry.order]
            then = capacity_of(record_of(test, earlier, limits), test, limits)
            if then and (then.basis == "settlement" or (then.basis == "break" and step is record.curve[-1])):
                yield then
