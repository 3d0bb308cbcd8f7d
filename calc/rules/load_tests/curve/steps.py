"""Readings in steps: a jack drifts and is topped up, and that makes no new step."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from calc.base.norms import PRODUCT_DEFAULT, default
from calc.base.units import in_minutes, snapped
from calc.kinds.base import Entry
from calc.kinds.load_tests import Reading, UnderLoad

DRIFT = default(2, "percent", "Уход нагрузки в пределах ступени", "Drift of the load within a step", PRODUCT_DEFAULT)


class Point(NamedTuple):
    entry: UnderLoad
    settlement: Decimal
    travels: tuple[Decimal, ...] = ()
    """How far each gauge has moved since the zero reading."""

    @property
    def is_reset(self) -> bool:
        return isinstance(self.entry, Reading) and self.entry.reset


@dataclass(frozen=True)
class Step:
    load: Decimal
    points: list[Point]
    loading: bool
    """Its load is higher than any before it."""
    ended: bool
    before: Point | None = None
    """The last of the step before."""
    ended_by: Entry | None = None
    """The next load, or the finish."""

    @cached_property
    def settlement(self) -> Decimal:
        """Its last reading's. A report's figure that is greater is not undone by logging the step again."""
        reported = (point for point in self.points if not point.travels)
        return max(point.settlement for point in (*self.timed[-1:], *reported))

    @cached_property
    def timed(self) -> list[Point]:
        return [point for point in self.points if point.travels]

    @cached_property
    def loads(self) -> set[Decimal]:
        return {point.entry.load for point in self.points}

    @property
    def held(self) -> timedelta:
        timed = self.timed
        return timed[-1].entry.at - timed[0].entry.at if timed else timedelta()

    @cached_property
    def watched(self) -> timedelta:
        """For how long it has been held since the gauges were last reset."""
        reset = next((point for point in reversed(self.timed) if point.is_reset), None)
        return self.timed[-1].entry.at - reset.entry.at if reset else self.held

    def change_over(self, window: timedelta) -> Decimal | None:
        """The movement either way over the last `window`. Nothing if it was held for less: it is never scaled up."""
        timed = self.timed
        if not timed or self.held < window:
            return None
        since = timed[-1].entry.at - window
        index = bisect_right(timed, since, key=lambda point: point.entry.at) - 1
        then = timed[index].settlement
        if past := since - timed[index].entry.at:
            gap = timed[index + 1].entry.at - timed[index].entry.at
            then += (timed[index + 1].settlement - then) * in_minutes(past) / in_minutes(gap)
        return snapped(abs(timed[-1].settlement - then))


def is_same_load(one: Decimal, other: Decimal, drift_percent: Decimal = DRIFT.value) -> bool:
    """The share is of the greater, so that 98 kN and then 100 are one step, as 100 and then 98 are."""
    return one == other or abs(one - other) * 100 <= drift_percent * max(one, other)


def by_load(points: Iterable[Point], drift_percent: Decimal) -> Iterator[tuple[Decimal, list[Point]]]:
    """A step's load is its first, unless the jack was topped up to one that was then read more often.

    A report's steps are finished ones, so two of them are one only at the very same load."""
    group: list[Point] = []
    counts: Counter[Decimal] = Counter()
    first = held = Decimal(0)
    for point in points:
        load = point.entry.load
        if group and load != held:
            drift = drift_percent if point.travels or group[-1].travels else Decimal(0)
            if not (is_same_load(load, first, drift) or is_same_load(load, held, drift)):
                yield held, group
                group = []
        if not group:
            first, held, counts = load, load, Counter()
        group.append(point)
        counts[load] += 1
        if load != held and load >= first and counts[load] > counts[held]:
            held = load
    if group:
        yield held, group
