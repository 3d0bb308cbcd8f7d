"""What the dials tell, and where they cannot be believed."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Literal, NamedTuple

from calc.base.norms import default
from calc.base.units import ZERO
from calc.kinds.load_tests import Reading
from calc.rules.load_tests.curve.steps import Point, Step

NOTICED = default(
    0.3,
    "mm",
    "Осадка за ступень, которую должен заметить каждый прибор",
    "Settlement in a step that each gauge must show",
)
SCATTER = default(
    1, "mm", "Наибольший откат под нагрузкой; шаг нивелира", "Most fall-back under load; a level's least step"
)
FINE = default(0.1, "mm", "Осадка за ступень, которую прибор может не заметить", "Settlement that a gauge may miss")
LAG = default(20, "", "Прибор стоит, если отстал во столько раз", "A gauge stands if it lags by this many times")
_FLICKER_MM = Decimal("0.02")
RESET_GAP = default(30, "min", "Наибольший перерыв перед перестановкой", "Longest gap before a reset")


class Gauges:
    """Follows each gauge from the zero reading, through a reset and past a reading that it missed."""

    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._zeros: list[Decimal | None] = []
        self._travels: tuple[Decimal, ...] = ()

    def follow(self, reading: Reading, settled: Decimal = ZERO) -> tuple[Decimal, ...] | None:
        """`settled` is how far the foundation is known to have gone before the first reading."""
        dials = reading.gauges_mm
        if not self._travels:
            self._travels = (settled,) * len(dials)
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


class Slip(NamedTuple):
    what: Literal["stood", "reversed", "all_stood", "fell_back"]
    point: Point
    gauge: int | None = None
    """Its number, where one gauge is at fault."""
    mm: Decimal = ZERO
    """What the others showed meanwhile, or how far they all fell back."""


def disagreements(steps: Sequence[Step], noticed: Decimal, lag: Decimal, *, by_level: bool) -> Iterator[Slip]:
    """Gauges that stood or ran against the others: over a loading step, or up to its end from any earlier reading."""
    before: Point | None = None
    still_since: list[Point] = []
    for step in steps:
        if not step.timed:
            continue
        last = step.timed[-1]
        still_since = [
            _still_since(step, index, still_since[index] if still_since and step.loading else None, by_level)
            for index in range(len(last.travels))
        ]
        for index, since in enumerate(still_since if step.loading and len(still_since) > 1 else ()):
            for start in filter(None, (before, since)):
                moves = [now - then for now, then in zip(last.travels, start.travels, strict=True)]
                others = (sum(moves, ZERO) - moves[index]) / (len(moves) - 1)
                if moves[index] * lag <= others and others > 0 and others >= noticed:
                    yield Slip("reversed" if moves[index] < 0 else "stood", last, index + 1, others)
                    break
        before = last


def _still_since(step: Step, index: int, earlier: Point | None, by_level: bool) -> Point:
    """The reading from which one gauge has only flickered. Two readings alike prove nothing, nor do any by a level."""
    timed = step.timed
    travel, start = timed[-1].travels[index], len(timed) - 1
    while start and abs(timed[start - 1].travels[index] - travel) <= _FLICKER_MM:
        start -= 1
    if not start and earlier and abs(earlier.travels[index] - travel) <= _FLICKER_MM:
        return earlier
    return timed[-1] if by_level or len({point.entry.at for point in timed[start:]}) < 3 else timed[start]


def standstills(curve: Sequence[Step], fine: Decimal) -> Iterator[Slip]:
    """Added load that moved no gauge. Beside a step that moved them by `fine` or less, it was too little to be read."""
    moves = [[], *map(_moves, curve), []]
    for step, earlier, own, later in zip(curve, moves, moves[1:], moves[2:], strict=False):
        if own and max(own) <= 0 and not any(point.is_reset for point in step.timed):
            beside = [sum(other, ZERO) / len(other) for other in (earlier, later) if other]
            if not (any(beside) and 0 <= min(beside) <= max(beside) <= fine):
                yield Slip("all_stood", step.timed[-1])


def stalls(curve: Sequence[Step], scatter: Decimal, lag: Decimal) -> Iterator[Slip]:
    """Steps, also of a report, that settled `lag` times less than the curve before them leads one to expect.

    Ground does not stiffen so. But a first step may be bedding in, and `scatter` may be lost in rounding: twice that
    midway through a report."""
    load = settled = rate = ZERO
    for place, step in enumerate(curve):
        expected, moved = rate * (step.load - load), step.settlement - settled
        is_bedded = place == 1 and (moved > 2 * _FLICKER_MM or step.load > lag * load)
        if moved * lag > expected or not rate or is_bedded or any(point.is_reset for point in step.timed):
            rate = max(ZERO, min(step.settlement / step.load, moved / (step.load - load)))
            load, settled = step.load, step.settlement
        elif expected > scatter * (1 if step.timed or step is curve[-1] else 2):
            yield Slip("all_stood", (step.timed or step.points)[-1])


def unmoved(curve: Sequence[Step], design_load: Decimal, fine: Decimal) -> Iterator[Slip]:
    """However stiff a foundation is, its design load moves it by more than a gauge may miss."""
    if curve and curve[-1].load >= design_load and max(step.settlement for step in curve) <= fine:
        yield Slip("all_stood", (curve[-1].timed or curve[-1].points)[-1])


def _moves(step: Step) -> list[Decimal]:
    if not (step.timed and step.before and step.before.travels):
        return []
    return [now - then for now, then in zip(step.timed[-1].travels, step.before.travels, strict=True)]


def fall_backs(steps: Sequence[Step], scatter: Decimal) -> Iterator[Slip]:
    """The foundation seems to rise while it is being loaded, as after a reset that nobody logged."""
    for step in steps:
        is_unloading = step.before is not None and step.load < step.before.entry.load
        for before, point in () if is_unloading else pairwise(_from_before(step)):
            if point.settlement < before.settlement and (rise := before.settlement - point.settlement) > scatter:
                yield Slip("fell_back", point, mm=rise)


def _from_before(step: Step) -> list[Point]:
    return [step.before, *step.timed] if step.before and step.before.travels else step.timed


def blind_resets(steps: Sequence[Step], longest_gap: timedelta) -> Iterator[Point]:
    """Resets that lose settlement, as load was added or time passed since the reading before."""
    for step in steps:
        for before, point in pairwise(_from_before(step)):
            if point.is_reset and step.load:
                is_loaded_since = before is step.before and point.entry.load > before.entry.load
                if is_loaded_since or (step.loading and point.entry.at - before.entry.at > longest_gap):
                    yield point


def dead_gauges(readings: Sequence[Reading]) -> list[int]:
    """The numbers of those that missed the last of these readings, or any two in a row."""
    pairs = pairwise([*readings, *readings[-1:]])
    return sorted({number for reading, then in pairs for number in reading.missed if number in then.missed})
