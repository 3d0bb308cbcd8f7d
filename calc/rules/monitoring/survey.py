"""What a mark's levels can be trusted to tell."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from calc.base.norms import Limit, Limits
from calc.base.text import Text, written_day
from calc.base.units import ZERO, days, in_days
from calc.engine.links import SiteTime
from calc.kinds.base import Entry
from calc.kinds.buildings import Level, LevelMissed
from calc.rules.monitoring.track import LONGEST_CYCLE, Track, in_one_cycle


@dataclass(frozen=True)
class Jump:
    before: Level
    level: Level
    settlement: Decimal
    allowed: Limit
    is_lone: bool
    """The levels on either side agree, so this one alone is wrong."""
    came_back: bool


def is_of_a_later_cycle(other: Level, own: Level, site_time: SiteTime, limits: Limits) -> bool:
    """A cycle with no name may take a few days."""
    if other.at <= own.at or in_one_cycle(own, other, site_time, LONGEST_CYCLE):
        return False
    if own.cycle and other.cycle:
        return site_time(other.at).date() > site_time(own.at).date()
    return other.at - own.at > days(limits["mark.overdue"].value)


class Survey:
    def __init__(self, code: str, visits: Sequence[Entry], site_time: SiteTime, limits: Limits) -> None:
        self.code = code
        self.track = Track([visit for visit in visits if type(visit) is Level], site_time)
        """Every level, as it was logged."""
        self._missed = visits[-1] if visits and isinstance(visits[-1], LevelMissed) else None
        self._site_time = site_time
        self._limits = limits
        self._noise = limits["mark.rate"].value
        self.idle_resets = self._idle_resets() if self.track.resets else []
        """Levels that say again that the mark was replaced, though it stands about where it stood."""
        self._counted = self._count()
        self.jumps = self._find_jumps()
        self.believed = self._believe() if self.jumps else self._counted
        self.doubted = self._doubt() if self.jumps else self._counted
        levels = self.believed.levels
        self.retaken = [(levels[start], levels[again]) for start, again in self.believed.retakes(self._noise)]
        """Each level that the count starts from and that another of its day gainsays, with that other."""

    def _idle_resets(self) -> list[Level]:
        levels, lost = self.track.levels, set(self.track.lost)
        first = next(place for place, level in enumerate(levels) if level.reset)
        moves = {
            place: levels[place - 1].height_m - levels[place].height_m
            for place in self.track.resets
            if place > first and (levels[place - 1].reset or place not in lost)
        }
        near = {place: move for place, move in moves.items() if 0 < abs(move) * 1000 <= self._limits["mark.jump"].value}
        return [levels[place] for place in near] if abs(sum(near.values(), ZERO)) * 1000 > self._noise else []

    def _count(self) -> Track:
        """Without the levels that were taken again in their cycle, where they could pass for a jump or a heave."""
        track = self.track
        if track.moves_within(self._limits["mark.jump"].value, self._noise):
            return track
        return self._without(track, {n for n in range(1, len(track.levels)) if self._is_superseded(n)})

    def _is_superseded(self, place: int) -> bool:
        """Not by a second reading that is itself the stray one."""
        if any(level.reset for level in self.track.levels[place : place + 2]) or not self.track.is_repeated(place):
            return False
        before, own, again = self.track.settlements[place - 1 : place + 2]
        return abs(again - own) <= self._limits["mark.jump"].value or abs(again - before) <= abs(own - before)

    def _without(self, track: Track, places: Collection[int]) -> Track:
        if not places:
            return track
        return Track([level for place, level in enumerate(track.levels) if place not in places], self._site_time)

    def _find_jumps(self) -> list[Jump]:
        track, highest = self._counted, self._limits["mark.jump.highest"]
        most = min(self._limits["mark.jump"].value, highest.value)
        if track.moves_within(most, most):
            return []
        levels, settled = track.levels, track.settlements
        found: list[Jump] = []
        before = 0
        for place in range(1, len(levels)):
            move = settled[place] - settled[before]
            in_time, allowed = self._allowed(move, levels[before], levels[place], settled[before])
            ahead = [later - settled[before] for later in settled[place + 1 : place + 3]]
            came_back = bool(ahead) and abs(ahead[0]) <= abs(move) / 2
            is_lone = came_back and abs(move) > in_time.value
            if move > 0 and not is_lone and len(ahead) == 2 and max(map(abs, ahead)) <= move / 10:
                # It had time to sink so far, but not to rise again; and two later levels agree.
                _, back = self._allowed(-move, levels[place], levels[place + 1], settled[place])
                if is_lone := move - ahead[0] > back.value:
                    allowed = back
            if is_lone or abs(move) > allowed.value:
                found.append(Jump(levels[before], levels[place], move, allowed, is_lone, came_back))
            if not is_lone:
                before = place
        return found

    def _allowed(self, move: Decimal, before: Level, level: Level, settled: Decimal) -> tuple[Limit, Limit]:
        """What the time between them allows; and the same, held to what a mark that has `settled` so far may rise."""
        at_once, between = self._limits["mark.jump"], in_days(level.at - before.at)

        def at_rate(name: str) -> Limit:
            daily = self._limits[f"mark.jump.{name}"]
            size = at_once.value + round(daily.value * between, 1)
            return replace(at_once, value=size, reason=at_once.reason or daily.reason)

        if move >= 0:
            return at_rate("fall"), at_rate("fall")
        bounds = [at_rate("rise"), self._limits["mark.jump.highest"]]
        if settled > self._noise:
            bounds.append(at_rate("settled"))
        return bounds[0], min(bounds, key=lambda bound: bound.value)

    def _believe(self) -> Track:
        """Every jump is taken as real, unless the next level came back."""
        lone = [jump.level for jump in self.jumps if jump.is_lone]
        return self._without(self._counted, [self._counted.levels.index(level) for level in lone])

    def _doubt(self) -> Track:
        """No lasting jump is taken as real: the count goes on over it, as over a replaced mark."""
        if not (jumped := {jump.level.arrival for jump in self.jumps if not jump.came_back}):
            return self.believed
        levels = [replace(level, reset=True) if level.arrival in jumped else level for level in self.believed.levels]
        return Track(levels, self._site_time)

    def both_ways(self, track: Track) -> list[Track]:
        """Counted from the first of such levels, and from the last. A record of one day is taken as it stands."""
        retakes = track.retakes(self._noise) if self.retaken else []
        if not retakes or retakes == [(0, len(track.levels) - 1)]:
            return [track]
        levels = list(track.levels)
        for start, again in reversed(retakes):
            levels[start : again + 1] = [replace(levels[again], reset=levels[start].reset)]
        later = {place for start, again in retakes for place in range(start + 1, again + 1)}
        return [self._without(track, later), Track(levels, self._site_time)]

    def least_risen(self, track: Track) -> Track:
        return min(self.both_ways(track), key=lambda way: way.greatest_rise)

    def unknown(self, newest: Level | None, *, by_cycles: bool = False) -> Text | None:
        """What keeps these levels from passing anything. `newest` is the last on any mark of the building. What is
        judged `by_cycles` starts from a cycle's last level, and does not need the very first."""
        levels = self.track.levels
        if self.jumps or self.idle_resets or self.retaken:
            retaken = [first for first, _ in self.retaken if not (by_cycles and first is levels[0])]
            for level in (*(jump.level for jump in self.jumps), *self.idle_resets, *retaken):
                return self._lack("Проверка отметки марки {code} от {day}", "A check of {code}'s level of {day}", level)
        if self.track.lost:
            return self._lack(
                "Осадка марки {code} за время утраты, до {day}",
                "The settlement of {code} while it was lost, until {day}",
                levels[self.track.lost[0]],
            )
        return self.outdated(newest)

    def outdated(self, newest: Level | None) -> Text | None:
        if not self.track.levels:
            return None
        last = self.track.levels[-1]
        if self._missed and not in_one_cycle(last, self._missed, self._site_time):
            later: Entry = self._missed
        elif newest and is_of_a_later_cycle(newest, last, self._site_time, self._limits):
            later = newest
        else:
            return None
        return self._lack("Отметка марки {code} в цикле {day}", "A level of {code} in the cycle of {day}", later)

    def _lack(self, ru: str, en: str, entry: Entry) -> Text:
        return Text(ru, en).format(code=self.code, day=written_day(self._site_time(entry.at)))


class Visits(tuple[Entry, ...]):
    """A mark's entries, as a link shows them. The mark and its building share what is worked out from them."""

    _survey: Survey | None = None

    def survey(self, code: str, site_time: SiteTime, limits: Limits) -> Survey:
        self._survey = self._survey or Survey(code, self, site_time, limits)
        return self._survey
