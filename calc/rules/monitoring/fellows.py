"""What a mark learns from the other marks of its building."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from calc.base.norms import Limits
from calc.base.units import ZERO, days
from calc.engine.links import SiteTime
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.buildings import Level
from calc.rules.monitoring.survey import Visits, is_of_a_later_cycle
from calc.rules.monitoring.track import LONGEST_CYCLE


def last_measured(entries: Sequence[Entry]) -> Level | None:
    """The last level that shows a cycle: a mark may be set, or set again, between cycles."""
    for place in range(len(entries) - 1, 0, -1):
        if isinstance(level := entries[place], Level) and not level.reset:
            return level if _first_level(entries) is not level else None
    return None


def newest_of(records: Iterable[Sequence[Entry]]) -> Level | None:
    return max(filter(None, map(last_measured, records)), key=IN_ORDER, default=None)


def _first_level(entries: Iterable[Entry]) -> Level | None:
    for entry in entries:
        if isinstance(entry, Level):
            return entry
    return None


class Fellows:
    """The marks of one building, with their visits by code."""

    def __init__(self, visits: Mapping[str, Visits], site_time: SiteTime, limits: Limits) -> None:
        self._visits, self._site_time, self._limits = visits, site_time, limits
        self.newest = newest_of(visits.values())
        self._firsts = {code: first for code, own in visits.items() if (first := _first_level(own))}
        self._one_cycle = days(limits["mark.overdue"].value)
        begun = min((first.at for first in self._firsts.values()), default=None)
        self._late = {code for code, first in self._firsts.items() if begun and first.at - begun > self._one_cycle}
        self._head_starts: dict[tuple[date, str | None], Decimal] = {}

    def head_start(self, code: str) -> Decimal:
        """The most that a mark of an earlier cycle had settled by the day of this one's first level."""
        if code not in self._late:
            return ZERO
        first = self._firsts[code]
        key = self._site_time(first.at).date(), first.cycle
        if key not in self._head_starts:
            self._head_starts[key] = round(max([ZERO, *self._settlements_on(*key)]), 1)
        return self._head_starts[key]

    def _settlements_on(self, day: date, cycle: str | None) -> Iterable[Decimal]:
        for code, first in self._firsts.items():
            one_cycle = LONGEST_CYCLE if cycle and cycle == first.cycle else self._one_cycle
            if day - self._site_time(first.at).date() > one_cycle:
                yield self._visits[code].survey(code, self._site_time, self._limits).believed.settlement_on(day)

    def seen_from(self, code: str) -> tuple[date | None, Decimal]:
        """All that a mark's verdict takes from the rest: the day of a cycle that it lacks, and their head start."""
        last, newest = _first_level(reversed(self._visits[code])), self.newest
        if last and newest and is_of_a_later_cycle(newest, last, self._site_time, self._limits):
            return self._site_time(newest.at).date(), self.head_start(code)
        return None, self.head_start(code)
