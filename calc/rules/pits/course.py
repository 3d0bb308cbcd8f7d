"""Which of a pit's entries are work."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from calc.base.units import ZERO
from calc.engine.course import Course, Part
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.pits import Blows, Closing, Portion, StoneDone, Tamping, TampingDone

_PLACE = attrgetter("portion", "depth")
_LOAD = attrgetter("number", "volume_m3", "fill_m")


class PitCourse(Course):
    WORK = (Blows, Portion)
    DONE = (TampingDone, StoneDone)
    COVER = (Closing,)

    def __init__(self, standing: Sequence[Entry], *, trusting: bool = False) -> None:
        self._last: Blows | Portion | None = None
        self._reached = ZERO
        """The depth that a "done" must pass to be work."""
        self._pit_depth: Decimal | None = None
        """Known once stone has gone in."""
        super().__init__(standing, trusting=trusting)

    def part_of(self, entry: Entry) -> Part:
        if isinstance(entry, Blows):
            return Part.WORK if self._was_struck(entry) else Part.REMARK
        if isinstance(entry, Portion):
            if self._is_logged_again(entry):
                return Part.REMARK
            self._begin_stone()
        elif isinstance(entry, TampingDone):
            return self._part_of_done(entry)
        return super().part_of(entry)

    def _was_struck(self, reading: Blows) -> bool:
        """A zero reading shows no blow, and nor does one that is only logged again."""
        before, count = self._last, reading.total_blows
        if not count or (
            isinstance(before, Blows) and before.total_blows == count and _PLACE(before) == _PLACE(reading)
        ):
            return False
        self._last = reading
        if reading.portion:
            self._begin_stone()
        self._reached = reading.depth if self._pit_depth is None else max(reading.depth, self._pit_depth)
        return True

    def _is_logged_again(self, portion: Portion) -> bool:
        before, self._last = self._last, portion
        return isinstance(before, Portion) and _LOAD(before) == _LOAD(portion)

    def _begin_stone(self) -> None:
        if self._pit_depth is None:
            self._pit_depth = self._reached

    def _part_of_done(self, done: TampingDone) -> Part:
        """Under stone, one that repeats the pit's own depth says nothing of how far the stone was rammed."""
        if done.depth > self._reached:
            self._reached = done.depth
            return Part.WORK
        if self._pit_depth is not None:
            return Part.REMARK
        part = super().part_of(done)
        if part is Part.FINISH:
            self._reached = done.depth
        return part

    @cached_property
    def tamping(self) -> list[Tamping]:
        """What shows the tamper at work: readings and finishes, but no re-measurement."""
        acts = {entry.arrival: entry for entry in (*self.work, *self.finishes) if isinstance(entry, Tamping)}
        return sorted(acts.values(), key=IN_ORDER)
