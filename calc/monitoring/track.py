"""One mark's settlement over time."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from statistics import linear_regression

from calc.kinds.buildings import Level
from calc.links import SiteTime
from calc.units import ZERO, exact, in_days

MONTH_DAYS = 30
_MOST_FITTED = 12


@dataclass(frozen=True)
class Period:
    since: Level
    until: Level
    settlement: Decimal

    @property
    def days(self) -> Decimal:
        return in_days(self.until.at - self.since.at)

    @property
    def rate(self) -> Decimal:
        """In mm a month."""
        return self.settlement * MONTH_DAYS / self.days


@dataclass(frozen=True)
class Hyperbola:
    """s = t / (a + b·t), in mm and days since the first level."""

    start: datetime
    a: float
    b: float
    misfit: Decimal
    """The root mean square of what it misses the levels by."""

    @property
    def final(self) -> Decimal:
        return exact(1 / self.b)

    def at(self, moment: datetime) -> float:
        days = (moment - self.start) / timedelta(days=1)
        return days / (self.a + self.b * days)


class Track:
    """Settlement is in mm, positive downwards, from the mark's first height."""

    def __init__(self, levels: Sequence[Level], site_time: SiteTime) -> None:
        self.levels = levels
        self._site_time = site_time
        self.settlements: list[Decimal] = []
        origin = levels[0].height_m if levels else ZERO
        for level in levels:
            if level.reset and self.settlements:
                origin = level.height_m + self.settlements[-1] / 1000
            self.settlements.append((origin - level.height_m) * 1000)

    @cached_property
    def by_day(self) -> dict[date, int]:
        """The place of each site-time day's last level, in the order of the days."""
        return {self._site_time(level.at).date(): index for index, level in enumerate(self.levels)}

    def periods(self, shortest: timedelta) -> list[Period]:
        """The last two periods between levels, each as short as it may be; the latest first."""
        found: list[Period] = []
        end = len(self.levels) - 1
        while end > 0 and len(found) < 2:
            until = self.levels[end]
            start = bisect_right(self.levels, until.at - max(shortest, timedelta(hours=1)), key=attrgetter("at")) - 1
            if start >= 0:
                found.append(Period(self.levels[start], until, self.settlements[end] - self.settlements[start]))
            end = start
        return found

    def hyperbola(self) -> Hyperbola | None:
        """Fitted to a dozen levels spread over the whole record. Nothing, unless they settle towards a final value."""
        stride = max(1, math.ceil((len(self.levels) - 1) / _MOST_FITTED))
        start = self.levels[0].at
        fitted = [(self.levels[i].at, float(self.settlements[i])) for i in range(len(self.levels) - 1, 0, -stride)]
        days = [(moment - start) / timedelta(days=1) for moment, _ in fitted]
        if len(set(days)) < 3 or any(settlement <= 0 for _, settlement in fitted):
            return None
        b, a = linear_regression(days, [day / settlement for day, (_, settlement) in zip(days, fitted, strict=True)])
        if a <= 0 or b <= 1e-6:
            return None
        misses = [day / (a + b * day) - settlement for day, (_, settlement) in zip(days, fitted, strict=True)]
        return Hyperbola(start, a, b, exact(math.hypot(*misses) / math.sqrt(len(misses))))


def shared_days(*tracks: Track) -> tuple[date, date] | None:
    """The first and the last day on which they were all levelled, if those differ."""
    own, *others = (track.by_day for track in tracks)

    def shared(day: date) -> bool:
        return all(day in other for other in others)

    first, last = next(filter(shared, own), None), next(filter(shared, reversed(own)), None)
    return (first, last) if first and last and first != last else None
