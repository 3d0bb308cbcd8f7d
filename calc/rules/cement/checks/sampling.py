"""Rules for how much of the site's soil-cement is cored."""

import math
from dataclasses import replace
from decimal import Decimal

from calc.base.norms import CEMENT_GUIDE, Limit, default
from calc.base.units import ZERO
from calc.engine.case import Case
from calc.engine.rule import Breach, rule
from calc.engine.verdict import WARNING
from calc.kinds.base import WholeSite
from calc.kinds.cement import Strip
from calc.rules.cement.links import SITE_PILES, SITE_STRIPS


@rule(
    "core.sampling",
    "Число свай с кернами",
    "Piles cored",
    CEMENT_GUIDE.at("8.4.5"),
    when=lambda case: any(state.finished for _, state in case.linked(SITE_PILES)),
    limit=default(4, "", "Свай с кернами", "Piles cored"),
    piles=default(100, "", "На каждые начатые", "For each group begun of"),
)
def piles_cored(case: Case[WholeSite], limit: Limit, piles: Limit) -> Breach | None:
    """Of the finished piles, four per hundred begun have a core, taken or tested: 101 need eight, and fewer than four
    need all. Otherwise a warning, on the site. A pile that is mixed and then cut, capped or cored is finished."""
    finished = [state for _, state in case.linked(SITE_PILES) if state.finished]
    needed = min(len(finished), math.ceil(limit.value * math.ceil(len(finished) / piles.value)))
    cored = sum(bool(state.places) for state in finished)
    if cored >= needed:
        return None
    return Breach(
        WARNING,
        "Готовых свай — {finished}, из них с кернами {measured}, а нужно {limit}. Опробуйте ещё {more}.",
        "Finished piles: {finished}; with a core: {measured} of the {limit} needed. Core {more} more.",
        measured=cored,
        limit=replace(limit, value=Decimal(needed)),
        also=[piles],
        words={"finished": len(finished), "more": needed - cored},
    )


def _parts_cored(strip: Strip, places: frozenset[Decimal | None], interval: Decimal) -> int:
    """Of the strip's equal parts, none longer than the interval. A core on the border of two counts for either, and
    cores with no chainage count for one."""
    parts, cored, free = math.ceil(strip.length_m / interval), 0, 0
    for place in sorted(place for place in places if place is not None):
        along = min(place, strip.length_m) * parts / strip.length_m
        if (part := max(free, math.ceil(along) - 1)) <= min(int(along), parts - 1):
            cored, free = cored + 1, part + 1
    return cored or len(places)


@rule(
    "strip.sampling",
    "Керны из лент",
    "Strips cored",
    CEMENT_GUIDE.at("8.4.5"),
    when=lambda case: any(state.finished and not strip.trial for strip, state in case.linked(SITE_STRIPS)),
    limit=default(50, "m", "Длина ленты на одно место отбора", "Length of strip for each place cored"),
)
def strips_cored(case: Case[WholeSite], limit: Limit) -> Breach | None:
    """The finished working strips are cored in one place for each 50 m begun; cores from the same 50 m of a strip are
    one place. Otherwise a warning, on the site."""
    finished = [(strip, state) for strip, state in case.linked(SITE_STRIPS) if state.finished and not strip.trial]
    length = sum((strip.length_m for strip, _ in finished), ZERO)
    needed = math.ceil(length / limit.value)
    cored = sum(_parts_cored(strip, state.places, limit.value) for strip, state in finished)
    if cored >= needed:
        return None
    return Breach(
        WARNING,
        "На {length} м готовых лент мест отбора кернов — {measured}, а нужно {limit}. Отберите недостающие.",
        "Places cored in {length} m of finished strips: {measured} of the {limit} needed. "
        "Core the lengths that have none.",
        measured=cored,
        limit=replace(limit, value=Decimal(needed), unit=""),
        words={"length": length},
    )
