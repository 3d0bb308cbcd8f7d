"""One mark's settlement over time."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from statistics import linear_regression

from calc.kinds.buildings import Level
from calc.links import SiteTime
from calc.units import ZERO, exact, in_days

MONTH_DAYS = 30
_MOST_FITTED = 12
_MM_IN_M = Decimal(1000)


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


class Days(Mapping[date, int]):
    """The place of each site-time day's last level, in the order of the days.

    Rules ask only for days near the ends of the record, so it looks them up and leaves the other levels undated."""

    def __init__(self, levels: Sequence[Level], site_time: SiteTime) -> None:
        self._levels = levels
        self._site_time = site_time
        self._places: dict[date, int | None] = {}

    def __getitem__(self, day: date) -> int:
        if day not in self._places:
            last = bisect_right(self._levels, day, key=self._day_of) - 1
            self._places[day] = last if last >= 0 and self._day_of(self._levels[last]) == day else None
        if (place := self._places[day]) is None:
            raise KeyError(day)
        return place

    def __iter__(self) -> Iterator[date]:
        return (day for day, _ in groupby(self._levels, self._day_of))

    def __reversed__(self) -> Iterator[date]:
        return (day for day, _ in groupby(reversed(self._levels), self._day_of))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _day_of(self, level: Level) -> date:
        return self._site_time(level.at).date()


class Track:
    """Settlement is in mm, positive downwards, from the mark's first height."""

    def __init__(self, levels: Sequence[Level], site_time: SiteTime) -> None:
        self.levels = levels
        self.by_day = Days(levels, site_time)
        self.settlements: list[Decimal] = []
        origin = levels[0].height_m if levels else ZERO
        for level in levels:
            if level.reset and self.settlements:
                origin = level.height_m + self.settlements[-1] / _MM_IN_M
            self.settlements.append((origin - level.height_m) * _MM_IN_M)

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
    own = tracks[0].by_day

    def shared(day: date) -> bool:
        return all(day in track.by_day for track in tracks)

    first, last = next(filter(shared, own), None), next(filter(shared, reversed(own)), None)
    return (first, last) if first and last and first != last else None
