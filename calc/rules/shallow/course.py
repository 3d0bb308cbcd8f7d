"""Which entries of a house's foundation, and of a driven block, are work."""

from collections.abc import Sequence
from decimal import Decimal

from calc.base.units import ZERO
from calc.engine.course import Course, Part
from calc.kinds.base import Entry
from calc.kinds.shallow import Backfill, BlockDriven, CushionLayer, FootingPlaced


class FootingCourse(Course):
    """The foundation covers its cushion. Where nobody logged it, the backfill shows that it is there."""

    WORK = (CushionLayer,)
    COVER = (FootingPlaced, Backfill)

    def __init__(self, standing: Sequence[Entry], *, trusting: bool = False) -> None:
        self._thickness: dict[int, Decimal] = {}
        super().__init__(standing, trusting=trusting)

    def part_of(self, entry: Entry) -> Part:
        if isinstance(entry, CushionLayer):
            if self._thickness.get(entry.layer) == entry.thickness_cm:
                return Part.REMARK
            self._thickness[entry.layer] = entry.thickness_cm
        return super().part_of(entry)


class BlockCourse(Course):
    """Only a greater depth is driving."""

    WORK = (BlockDriven,)

    def __init__(self, standing: Sequence[Entry], *, trusting: bool = False) -> None:
        self._reached = ZERO
        super().__init__(standing, trusting=trusting)

    def part_of(self, entry: Entry) -> Part:
        if isinstance(entry, BlockDriven) and entry.depth_m > self._reached:
            self._reached = entry.depth_m
            return Part.WORK
        return Part.REMARK
