"""Which of a pit's entries are work."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from calc.course import Course, Part
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.pits import Blows, Closing, Portion, StoneDone, Tamping, TampingDone
from calc.units import ZERO


class PitCourse(Course):
    WORK = (Blows, Portion)
    DONE = (TampingDone, StoneDone)
    COVER = (Closing,)

    def __init__(self, standing: Sequence[Entry], *, trusting: bool = False) -> None:
        self._reading: Blows | None = None
        self._reached = ZERO
        """The depth that a "done" must pass to be work."""
        self._pit_depth: Decimal | None = None
        """Known once stone has gone in."""
        super().__init__(standing, trusting=trusting)

    def part_of(self, entry: Entry) -> Part:
        if isinstance(entry, Blows):
            return Part.WORK if self._was_struck(entry) else Part.REMARK
        if isinstance(entry, Portion):
            self._begin_stone()
        elif isinstance(entry, TampingDone):
            return self._part_of_done(entry)
        return super().part_of(entry)

    def _was_struck(self, reading: Blows) -> bool:
        """A zero reading shows no blow, and nor does one that is only logged again."""
        before, self._reading = self._reading, reading
        if not reading.total_blows:
            return False
        is_same_blow = before and (before.portion, before.total_blows) == (reading.portion, reading.total_blows)
        if before and is_same_blow and before.depth == reading.depth:
            return False
        if reading.portion:
            self._begin_stone()
        self._reached = max(reading.depth, self._pit_depth or ZERO)
        return True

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
