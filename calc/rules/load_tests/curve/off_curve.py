"""Steps that the curve leaves out as unloading or reloading, and that say it is too good."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Literal, NamedTuple

from calc.base.norms import Limits
from calc.base.units import ZERO
from calc.kinds.load_tests import LoadTest
from calc.rules.load_tests.curve.capacity import allowed_load, break_in, capacity_of, criterion
from calc.rules.load_tests.curve.record import Record, Step

_NEARLY = Decimal("0.9")
"""The share of a load that a jack still holds when it has only sagged."""


class Contradiction(NamedTuple):
    what: Literal["sank", "crept", "forgotten", "plunged"]
    step: Step
    capacity: Decimal
    """What the test would show if this step were believed."""


class _Aside(NamedTuple):
    step: Step
    place: int
    """That of the last loading step before it."""
    is_sag: bool
    """The load has stayed nearer to that step's than to the one before."""
    is_reloaded: bool
    """The load has risen again since that step."""


def contradictions(record: Record, test: LoadTest, limits: Limits) -> list[Contradiction]:
    """The weakest first. Sinking under a lighter load is always one; the rest, where the test would fail by them."""
    asides = list(_asides(record))
    shown = capacity_of(record, test, limits) if asides and not record.rises else None
    if shown is None:
        return []

    def fails(capacity: Decimal) -> bool:
        return allowed_load(capacity, test, limits, None) < test.design_load_kn

    found = [*_sank(record, asides, test, limits)]
    if not fails(shown.load) or (shown.basis == "max_load" and not record.stopped):
        others = (*_crept(record, asides, test, limits), *_forgotten(record, test, limits), *_plunged(record, asides))
        found += (one for one in others if one.capacity < shown.load and fails(one.capacity))
    return sorted(found, key=lambda one: one.capacity)


def _asides(record: Record) -> Iterator[_Aside]:
    place, floor, is_sag, is_reloaded = -1, ZERO, False, False
    for before, step in pairwise([None, *record.steps]):
        if step and step.loading:
            floor = ((record.curve[place].load if place >= 0 else ZERO) + step.load) / 2
            place, is_sag, is_reloaded = place + 1, True, False
        elif step and before and place >= 0:
            is_sag, is_reloaded = is_sag and step.load > floor, is_reloaded or step.load > before.load
            yield _Aside(step, place, is_sag, is_reloaded)


def _is_beyond(step: Step, settled: Decimal, limits: Limits) -> bool:
    """By more than a cycle of load adds."""
    added = max(limits["test.gauge_agreement.scatter"].value, settled * limits["test.off_curve"].value / 100)
    return step.settlement > settled + added


def _capacity(record: Record, curve: Sequence[Step], test: LoadTest, limits: Limits) -> Decimal:
    found = capacity_of(record.with_curve(curve), test, limits)
    return found.load if found else ZERO


def _sank(record: Record, asides: Sequence[_Aside], test: LoadTest, limits: Limits) -> Iterator[Contradiction]:
    """Deeper under a lighter load than under any heavier one before: a load was mistyped, or the ground gave way."""
    sunk: list[Step] = []
    deepest: dict[Decimal, Decimal] = {}
    for aside in asides:
        step, peak = aside.step, record.curve[aside.place]
        settled = max([peak.settlement, *(mm for load, mm in deepest.items() if load >= step.load)])
        has_sunk = step.load <= peak.load * _NEARLY and _is_beyond(step, settled, limits)
        if has_sunk and (not sunk or step.load > sunk[-1].load) and not _runs_on(record, aside, test, limits):
            sunk.append(step)
        deepest[step.load] = max(step.settlement, deepest.get(step.load, ZERO))
    if sunk:
        curve = [*(step for step in record.curve if step.load < sunk[0].load), *sunk]
        yield Contradiction("sank", sunk[0], _capacity(record, curve, test, limits))


def _runs_on(record: Record, aside: _Aside, test: LoadTest, limits: Limits) -> bool:
    """A foundation that gave way under an ordinary step goes on sinking while the load comes off."""
    curve, broke = record.curve[: aside.place + 1], break_in(record, test, limits)
    *earlier, last = (load - was for was, load in pairwise([ZERO, *(step.load for step in curve)]))
    gave_way = curve[-1].settlement >= criterion(test, limits) or (broke is not None and broke <= aside.place)
    return gave_way and not aside.is_reloaded and last <= 2 * max(earlier, default=ZERO)


def _crept(record: Record, asides: Sequence[_Aside], test: LoadTest, limits: Limits) -> Iterator[Contradiction]:
    """Past the criterion under about a loading step's own load: while the jack sagged, or on coming back to it."""
    wanted, worst = criterion(test, limits), dict[int, Step]()
    for step, place, is_sag, _ in asides:
        peak = record.curve[place]
        is_back = step.load > peak.load * _NEARLY and _is_beyond(step, peak.settlement, limits)
        if (is_sag or is_back) and step.settlement >= wanted and step.settlement > worst.get(place, peak).settlement:
            worst[place] = step
    for place, step in worst.items():
        curve = [*record.curve[:place], replace(record.curve[place], points=step.points)]
        yield Contradiction("crept", step, _capacity(record, curve, test, limits))


def _forgotten(record: Record, test: LoadTest, limits: Limits) -> Iterator[Contradiction]:
    """A report's step that fills a gap in the curve. Unloading goes on down, and keeps most of the settlement."""
    gaps = list(pairwise([(ZERO, ZERO), *((step.load, step.settlement) for step in record.curve)]))
    missed: dict[Decimal, Step] = {}
    for step, then in zip(record.steps, [*record.steps[1:], None], strict=True):
        for (low, least), (high, most) in () if step.loading or step.timed else gaps:
            if low < step.load < high and least <= step.settlement <= most:
                on_line = least + (most - least) * (step.load - low) / (high - low)
                goes_down = then is not None and then.load < step.load
                if not goes_down or 2 * step.settlement < on_line + record.curve[-1].settlement:
                    missed.setdefault(step.load, step)
    if missed:
        curve = sorted([*record.curve, *missed.values()], key=lambda step: step.load)
        capacity = _capacity(record, curve, test, limits)
        yield Contradiction("forgotten", missed[min(missed, key=lambda load: abs(load - capacity))], capacity)


def _plunged(record: Record, asides: Sequence[_Aside]) -> Iterator[Contradiction]:
    """The curve puts a plunge on its highest step, though the last load to be added was a lighter one."""
    plunge = next((done for done in record.finishes if done.plunged), None)
    since = [a.step for a in asides if a.place == record.plunged_at]
    before = [step for step in since if plunge and step.points[0].entry.order < plunge.order]
    if raised := [step for was, step in pairwise(before) if step.load > was.load]:
        held = max((step.load for step in record.curve if step.load < raised[-1].load), default=ZERO)
        yield Contradiction("plunged", raised[-1], held)
