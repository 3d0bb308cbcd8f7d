"""The capacity that a load-settlement curve shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from calc.base.norms import Limit, Limits
from calc.base.units import ZERO, snapped
from calc.calculators.pits.criterion import clay_criterion
from calc.engine.rule import need
from calc.kinds.load_tests import LoadTest
from calc.rules.load_tests.curve.record import Record, Step


@dataclass(frozen=True)
class Capacity:
    load: Decimal
    basis: Literal["settlement", "break", "max_load"]
    rests_on: list[Step]
    """The loading steps up to the one that decides it."""


def limit_of(limits: Limits, part: str) -> Limit:
    return limits[f"test.capacity.{part}"]


def xi(test: LoadTest, limits: Limits) -> Limit:
    """The share of the building's limit of settlement that a pit's test may reach, clause 5.15."""
    wide = test.enlarged or need(test, "mid_width_m") > limit_of(limits, "wide").value
    large = test.layout == "strip_fragment" or (wide and test.layout != "strip_member")
    return limit_of(limits, "xi_large" if large else "xi")


def criterion(test: LoadTest, limits: Limits) -> Decimal:
    """The settlement, in mm, at which the capacity is read off the curve."""
    if test.method == "pit_clay":
        tabled = clay_criterion(need(test, "base_resistance_mpa"), need(test, "stone_ratio"))
        return tabled * limit_of(limits, "clay").value
    if test.on_pile:
        return need(test, "psi") * need(test, "limit_settlement_mm")
    return min(xi(test, limits).value * need(test, "limit_settlement_mm"), limit_of(limits, "cap").value)


def break_in(record: Record, test: LoadTest, limits: Limits) -> int | None:
    """The place, among the loading steps, of the one at which the ground gave way."""
    curve = [(ZERO, ZERO), *((step.load, step.settlement) for step in record.curve)]
    if record.plunged_at is not None:
        del curve[record.plunged_at + 2 :]
    rises = [(load - was, snapped(settled - stood)) for (was, stood), (load, settled) in pairwise(curve)]
    times = limit_of(limits, "pile_jump" if test.on_pile else "jump").value
    start_limit = limit_of(limits, "pile_jump_start" if test.on_pile else "jump_start").value

    def steeper(step: int, than: int) -> bool:
        own, bound = rises[step][1] * rises[than][0], times * rises[than][1] * rises[step][0]
        excess = round(own - bound, 6)
        return excess >= 0 if test.on_pile else excess > 0

    for index in range(1, len(rises)):
        start = snapped(curve[index][1])
        early = start <= start_limit if test.on_pile else start < start_limit
        moved = rises[index - 1][1] > 0 and rises[index][1] >= limit_of(limits, "least_jump").value
        if early and moved and steeper(index, index - 1) and not record.is_understated(record.curve[index - 1]):
            later = range(index + 1, len(rises))
            if len(later) < 2 or (index >= 2 and all(steeper(step, index - 1) for step in later)):
                return index
    return record.plunged_at


def capacity_of(record: Record, test: LoadTest, limits: Limits) -> Capacity | None:
    """The least of three loads, never extrapolated; on a tie, the first. Nothing before the first loading step."""
    curve = record.curve
    if not curve:
        return None
    found = [_at_settlement(curve, criterion(test, limits))]
    if (broke := break_in(record, test, limits)) is not None:
        found.append(Capacity(curve[broke - 1].load if broke else ZERO, "break", curve[: broke + 1]))
    found.append(Capacity(curve[-1].load, "max_load", curve))
    return min((capacity for capacity in found if capacity), key=lambda capacity: capacity.load)


def _at_settlement(curve: Sequence[Step], wanted: Decimal) -> Capacity | None:
    load = settlement = ZERO
    for count, step in enumerate(curve, 1):
        if snapped(step.settlement) >= wanted:
            share = (wanted - settlement) / (step.settlement - settlement) if wanted > settlement else 0
            return Capacity(round(load + (step.load - load) * share, 9), "settlement", list(curve[:count]))
        load, settlement = step.load, step.settlement
    return None


def safety_factor(test: LoadTest, limits: Limits) -> Decimal:
    if test.method == "pit":
        return Decimal(1)
    return test.gamma_g or limit_of(limits, "pile_gamma_g" if test.on_pile else "clay_gamma_g").value


def allowed_load(capacity: Decimal, test: LoadTest, limits: Limits, shaft_kn: Decimal | None) -> Decimal:
    if test.on_pile:
        capacity *= test.gamma_c or 1
        capacity = capacity if shaft_kn is None else min(capacity, shaft_kn)
    return capacity / safety_factor(test, limits)
