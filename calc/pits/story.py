"""A pit's entries replayed in order: where the bottom went, blow by blow."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.pits import Blows, Closing, Pit, Portion, Setup, StoneDone, Tamping, TampingDone
from calc.units import ZERO


class Stage(StrEnum):
    PLANNED = "planned"
    SET_UP = "set_up"
    TAMPING = "tamping"
    STONE = "stone"
    READY = "ready"
    CONCRETED = "concreted"


class Step(NamedTuple):
    """From one reading, or from the start of a run, to the next reading."""

    blows: int
    lowering: Decimal
    reading: Blows
    previous: Entry | None

    @property
    def in_order(self) -> bool:
        return self.blows > 0 and self.lowering >= 0

    @property
    def per_blow(self) -> Decimal:
        return self.lowering / self.blows

    @property
    def entries(self) -> list[Entry]:
        return [self.previous, self.reading] if self.previous else [self.reading]


@dataclass(slots=True)
class Run:
    """The blows on the pit itself, or on one portion of stone."""

    start_depth: Decimal | None
    """Unknown for readings of a portion that was not logged."""
    portion: Portion | None = None
    readings: list[Blows] = field(default_factory=list)

    def steps(self, readings: Iterable[Blows] | None = None) -> list[Step]:
        steps = []
        count, depth = 0, self.start_depth
        previous: Entry | None = self.portion
        for reading in self.readings if readings is None else readings:
            reached = reading.depth
            if depth is not None:
                steps.append(Step(reading.total_blows - count, reached - depth, reading, previous))
            count, depth, previous = reading.total_blows, reached, reading
        return steps


class Bottom(NamedTuple):
    depth: Decimal
    left_by: Entry | None


@dataclass(frozen=True, slots=True)
class Filling:
    portion: Portion
    onto: Bottom
    run: Run


class Story:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.bottom = Bottom(ZERO, None)
        self.own = Run(ZERO)
        self.fillings: list[Filling] = []
        self.unlogged: list[Run] = []
        runs: dict[int | None, Run] = {None: self.own}
        for entry in entries:
            if isinstance(entry, Blows):
                if entry.portion not in runs:
                    runs[entry.portion] = Run(None)
                    self.unlogged.append(runs[entry.portion])
                runs[entry.portion].readings.append(entry)
                self.bottom = Bottom(entry.depth, entry)
            elif isinstance(entry, TampingDone):
                self.bottom = Bottom(entry.depth, entry)
            elif isinstance(entry, Portion):
                filled = max(ZERO, self.bottom.depth - entry.fill_m)
                runs[entry.number] = Run(filled, entry)
                self.fillings.append(Filling(entry, self.bottom, runs[entry.number]))
                self.bottom = Bottom(filled, entry)

    @cached_property
    def own_steps(self) -> list[Step]:
        return self.own.steps()

    @property
    def all_steps(self) -> list[Step]:
        on_stone = [*(filling.run for filling in self.fillings), *self.unlogged]
        return self.own_steps + [step for run in on_stone for step in run.steps()]

    @property
    def total_blows(self) -> int:
        return self.own.readings[-1].total_blows if self.own.readings else 0

    @property
    def stone_m3(self) -> Decimal:
        return sum((filling.portion.volume_m3 for filling in self.fillings), ZERO)

    def until(self, last: Entry) -> "Story":
        """The bottom, the runs and the stone as they were just after that entry."""
        cut = bisect_right(self.entries, last.order, key=IN_ORDER)
        moved_on = any(isinstance(entry, Tamping | Portion) for entry in self.entries[cut:])
        return Story(self.entries[:cut]) if moved_on else self

    def stage(self, pit: Pit) -> Stage:
        if any(isinstance(entry, Closing) for entry in self.entries):
            return Stage.CONCRETED
        for entry in reversed(self.entries):
            match entry:
                case Blows(portion=None):
                    return Stage.TAMPING
                case Blows() | Portion():
                    return Stage.STONE
                case TampingDone():
                    return Stage.STONE if pit.enlarged and not self._has(StoneDone) else Stage.READY
                case StoneDone():
                    return Stage.READY
        return Stage.SET_UP if self._has(Setup) else Stage.PLANNED

    def _has(self, kind: type[Entry]) -> bool:
        return any(isinstance(entry, kind) for entry in self.entries)
