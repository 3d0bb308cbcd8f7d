"""Which of a mixer's stretches count, and what ends a pile, a strip or a mix for slabs."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from operator import attrgetter

from calc.base.units import ZERO, minutes
from calc.engine.course import Course, Part
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.cement import Capping, HeadCut, MixingDone, Stretch
from calc.kinds.lab import Piece, Specimen
from calc.kinds.slabs import Moulding, SlabMix

Span = tuple[Decimal, Decimal]

SETTING_HOURS = 12

# Passes follow one another within minutes. The same figures after a longer pause may be the journal typed up again.
_PAUSE = timedelta(hours=2)

_VALUES = attrgetter("from_m", "to_m", "minutes", "water_l", "grout_l", "water_meter_l", "grout_meter_l")


def span_of(stretch: Stretch) -> Span:
    return min(stretch.from_m, stretch.to_m), max(stretch.from_m, stretch.to_m)


def joined(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that touch made one."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def gaps_in(length: Decimal, stretches: Iterable[Stretch]) -> list[Span]:
    """The lengths that no stretch went through, in either direction."""
    reached, gaps = ZERO, []
    for start, end in [*joined(span_of(stretch) for stretch in stretches if stretch.travel), (length, length)]:
        if reached < min(start, length):
            gaps.append((reached, min(start, length)))
        reached = end
    return gaps


def _begun_at(stretch: Stretch) -> datetime:
    return stretch.at - minutes(stretch.minutes)


def _is_twin(one: Stretch, other: Stretch) -> bool:
    return bool(_VALUES(one) == _VALUES(other)) and getattr(one, "rpm", None) == getattr(other, "rpm", None)


def _jumps(stretch: Stretch, last: Stretch) -> bool:
    """The way to its start is not logged. One that adds no volume is believed all the same."""
    return stretch.from_m != last.to_m and bool(stretch.water_l or stretch.grout_l)


def _is_double(stretch: Stretch, last: Stretch) -> bool:
    """The last one over again, with no way back to its start or no time for itself."""
    is_same = stretch.from_m == last.from_m and _is_twin(stretch, last)
    return is_same and (_jumps(stretch, last) or _begun_at(stretch) < last.at)


class MixedCourse(Course):
    """A pile's. A stretch in mix that has set is taken like one that is dated after the cover."""

    WORK = (Stretch,)
    DONE = (MixingDone,)
    COVER = (HeadCut, Capping)

    def __init__(
        self,
        standing: Sequence[Entry],
        *,
        trusting: bool = False,
        setting: timedelta = timedelta(hours=SETTING_HOURS),
        believed: int = 0,
    ) -> None:
        """So many of the `replays` are `believed` to be passes."""
        self.setting = setting
        self.stretches: list[Stretch] = []
        """Those that count."""
        self.repeats: list[Stretch] = []
        """Those that are taken as logged twice."""
        self.replays: list[list[Stretch]] = []
        """The runs of stretches that may as well be further passes."""
        self.in_set_mix: list[Stretch] = []
        self.trusting = trusting
        self._believed = believed
        self._is_retyping = False
        self._is_replaying = False
        self._last_done: MixingDone | None = None
        self._travelled: list[Stretch] = []
        self._cores: list[Piece] = []
        super().__init__(standing, trusting=trusting)
        if self.in_set_mix and not trusting:
            self.left_out = sorted([*self.left_out, *self.in_set_mix], key=IN_ORDER)
        if uncounted := {entry.arrival for entry in (*self.left_out, *self.repeats)}:
            self.entries = [entry for entry in standing if entry.arrival not in uncounted]

    def part_of(self, entry: Entry) -> Part:
        if not isinstance(entry, Stretch):
            if isinstance(entry, Piece) and entry.cored:
                self._cores.append(entry)
            elif isinstance(entry, MixingDone):
                self._last_done = entry
            return super().part_of(entry)
        if self._is_repeat(entry):
            self.repeats.append(entry)
            return Part.REMARK
        if not self.cover and self._meets_set_mix(entry):
            self.in_set_mix.append(entry)
            if not self.trusting:
                return Part.REMARK
        if self.trusting or not self.cover:
            self.stretches.append(entry)
        return Part.WORK

    def _is_repeat(self, stretch: Stretch) -> bool:
        """It plainly is, straight after its twin, or when it is too late for a pass."""
        if self._travelled and _is_double(stretch, self._travelled[-1]):
            return True
        goes_on, self._is_replaying = self._is_replaying, False
        is_suspect = bool(self._travelled) and self._is_suspect(stretch, goes_on)
        self._travelled.append(stretch)
        if not is_suspect:
            return False
        if self.cover or self._meets_set_mix(stretch):
            self._is_retyping = True
            return True
        if not goes_on or _is_twin(stretch, self.replays[-1][0]):
            self.replays.append([])
        self.replays[-1].append(stretch)
        self._is_replaying = True
        return len(self.replays) > self._believed

    def _is_suspect(self, stretch: Stretch, goes_on: bool) -> bool:
        """It has the figures of an earlier one, and either no way back to its start, or a place in a journal that
        began all over again after a "done" or a pause."""
        last = self._travelled[-1]
        if self._follows_a_break(stretch, last):
            self._is_retyping = _is_twin(stretch, self._travelled[0])
        if not (goes_on or self._is_retyping or _jumps(stretch, last)):
            return False
        return any(_is_twin(stretch, earlier) for earlier in self._travelled)

    def _follows_a_break(self, stretch: Stretch, last: Stretch) -> bool:
        if self._last_done and self._last_done.order > last.order:
            return True
        return stretch.at - last.at > _PAUSE and _begun_at(stretch) - last.at > _PAUSE

    def _meets_set_mix(self, stretch: Stretch) -> bool:
        """The mixer comes down through the whole pile, whichever length it is after."""
        if not self.stretches or stretch.at - self.stretches[-1].at <= self.setting:
            return False
        return _begun_at(stretch) - self.stretches[-1].at > self.setting

    @property
    def is_ended(self) -> bool:
        return bool(self.finishes or self.cover) or self._is_cored

    @property
    def _is_cored(self) -> bool:
        """Only hardened work gives a core. A sample that is taken sooner is of the fresh mix, whatever it is called."""
        if not (self.stretches and self._cores):
            return False
        last = self.stretches[-1]
        return any(
            core.order > last.order and (isinstance(core, Specimen) or core.at - last.at > self.setting)
            for core in self._cores
        )

    @property
    def end(self) -> Entry | None:
        return self.last_before(None) if self.is_ended else None


class StripCourse(MixedCourse):
    """A strip may take days, so only a stretch that lies mostly in what has set comes too late."""

    def __init__(
        self,
        standing: Sequence[Entry],
        *,
        trusting: bool = False,
        setting: timedelta = timedelta(hours=SETTING_HOURS),
        believed: int = 0,
    ) -> None:
        self._hard: list[Span] = []
        self._hardened = 0
        super().__init__(standing, trusting=trusting, setting=setting, believed=believed)

    def _meets_set_mix(self, stretch: Stretch) -> bool:
        begun = _begun_at(stretch)
        while self._hardened < len(self.stretches) and begun - self.stretches[self._hardened].at > self.setting:
            self._hard = joined([*self._hard, span_of(self.stretches[self._hardened])])
            self._hardened += 1
        start, end = span_of(stretch)
        if start == end:
            # At the edge of what has set, the augers are being sunk to go on.
            return any(low < start < high for low, high in self._hard)
        return 2 * sum(max(ZERO, min(end, high) - max(start, low)) for low, high in self._hard) > end - start


class SlabCourse(Course):
    """Each mix is finished by the first moulding after it."""

    WORK = (SlabMix,)
    DONE = (Moulding,)
