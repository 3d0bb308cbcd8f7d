"""A test's readings, turned into settlements and steps."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from calc.kinds.base import Entry
from calc.kinds.load_tests import LoadTest, LoadTestDone, Reading, ReportedStep, UnderLoad
from calc.units import ZERO, in_minutes, snapped


class Point(NamedTuple):
    entry: UnderLoad
    settlement: Decimal
    travels: tuple[Decimal, ...] = ()
    """How far each gauge has moved since the zero reading."""


@dataclass(frozen=True)
class Step:
    load: Decimal
    points: list[Point]
    loading: bool
    """Its load is higher than any before it."""
    ended: bool

    @property
    def settlement(self) -> Decimal:
        return self.points[-1].settlement

    @property
    def timed(self) -> list[Point]:
        return [point for point in self.points if point.travels]

    @property
    def held(self) -> timedelta:
        timed = self.timed
        return timed[-1].entry.at - timed[0].entry.at if timed else timedelta()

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


class Record:
    def __init__(self, test: LoadTest, entries: Sequence[Entry]) -> None:
        self.points: list[Point] = []
        self.left_out: list[Reading] = []
        """Readings with another number of gauges than the zero reading: nobody knows which gauge is which."""
        gauges = _Gauges(test.gauge_sign or 1)
        for entry in entries:
            if isinstance(entry, ReportedStep):
                self.points.append(Point(entry, entry.settlement_mm))
            elif isinstance(entry, Reading):
                if travels := gauges.follow(entry):
                    self.points.append(Point(entry, sum(travels, ZERO) / len(travels), travels))
                else:
                    self.left_out.append(entry)
        self.done = next((entry for entry in reversed(entries) if isinstance(entry, LoadTestDone)), None)
        self.steps = self._steps()
        self.curve = [step for step in self.steps if step.loading]
        if self.done and self._goes_on_after(self.done):
            self.done = None

    @property
    def rises(self) -> bool:
        """Under its highest load the foundation seems to stand higher than it began."""
        return bool(self.curve) and self.curve[-1].settlement < 0

    @property
    def doubtful(self) -> bool:
        """Its readings can show a failure, but never a pass."""
        return self.rises or bool(self.left_out)

    def _goes_on_after(self, done: LoadTestDone) -> bool:
        """Loading that is taken up again needs a finish of its own. Unloading does not."""
        timed = self.curve[-1].timed if self.curve else []
        return bool(timed) and timed[-1].entry.order > done.order and not done.plunged

    def _steps(self) -> list[Step]:
        groups = [(load, list(points)) for load, points in groupby(self.points, attrgetter("entry.load"))]
        steps, highest = [], ZERO
        for index, (load, points) in enumerate(groups, 1):
            last = points[-1].entry
            closed = isinstance(last, ReportedStep) or (self.done is not None and self.done.order > last.order)
            steps.append(Step(load, points, loading=load > highest, ended=closed or index < len(groups)))
            highest = max(highest, load)
        return steps


class _Gauges:
    """Follows each gauge from the zero reading, through a reset and past a reading that it missed."""

    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._zeros: list[Decimal | None] = []
        self._travels: tuple[Decimal, ...] = ()

    def follow(self, reading: Reading) -> tuple[Decimal, ...] | None:
        dials = reading.gauges_mm
        if not self._travels:
            self._travels = (ZERO,) * len(dials)
        if len(dials) != len(self._travels):
            return None
        if reading.reset or not self._zeros:
            self._zeros = [None] * len(dials)
        read = [
            None if dial is None or zero is None else self._sign * (dial - zero)
            for dial, zero in zip(dials, self._zeros, strict=True)
        ]
        moves = [now - before for now, before in zip(read, self._travels, strict=True) if now is not None]
        if not moves and any(zero is not None for zero in self._zeros):
            return None
        # A gauge that was not read is taken to have moved as the others did.
        usual = sum(moves, ZERO) / len(moves) if 0 < len(moves) < len(dials) else ZERO
        self._travels = tuple(
            before + usual if now is None else now for now, before in zip(read, self._travels, strict=True)
        )
        for index, dial in enumerate(dials):
            if dial is not None and self._zeros[index] is None:
                self._zeros[index] = dial - self._sign * self._travels[index]
        return self._travels
