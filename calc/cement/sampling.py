"""Rules for how much of the site's soil-cement is cored."""

import math
from dataclasses import replace
from decimal import Decimal

from calc.case import Case
from calc.cement.links import SITE_PILES, SITE_STRIPS
from calc.kinds.base import WholeSite
from calc.norms import CEMENT_GUIDE, Limit, default
from calc.rule import Breach, rule
from calc.units import ZERO
from calc.verdict import WARNING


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
    need all. Otherwise a warning, on the site."""
    finished = [state for _, state in case.linked(SITE_PILES) if state.finished]
    needed = min(len(finished), math.ceil(limit.value * math.ceil(len(finished) / piles.value)))
    cored = sum(bool(state.places) for state in finished)
    if cored >= needed:
        return None
    return Breach(
        WARNING,
        "Готовых свай — {finished}, из них с кернами {measured}, а нужно {limit}. Отберите керны из недостающих.",
        "Finished piles: {finished}; with a core: {measured} of the {limit} needed. Core the rest.",
        measured=cored,
        limit=replace(limit, value=Decimal(needed)),
        also=[piles],
        words={"finished": len(finished)},
    )


@rule(
    "strip.sampling",
    "Керны из лент",
    "Strips cored",
    CEMENT_GUIDE.at("8.4.5"),
    when=lambda case: any(state.finished and not strip.trial for strip, state in case.linked(SITE_STRIPS)),
    limit=default(50, "m", "Длина ленты на одно место отбора", "Length of strip for each place cored"),
)
def strips_cored(case: Case[WholeSite], limit: Limit) -> Breach | None:
    """The finished working strips are cored in one place for each 50 m begun. Otherwise a warning, on the site."""
    finished = [(strip, state) for strip, state in case.linked(SITE_STRIPS) if state.finished and not strip.trial]
    length = sum((strip.length_m for strip, _ in finished), ZERO)
    needed = math.ceil(length / limit.value)
    cored = sum(len(state.places - {None}) or len(state.places) for _, state in finished)
    if cored >= needed:
        return None
    return Breach(
        WARNING,
        "На {length} м готовых лент мест отбора кернов — {measured}, а нужно {limit}. Отберите недостающие.",
        "Places cored in {length} m of finished strips: {measured} of the {limit} needed. Core the rest.",
        measured=cored,
        limit=replace(limit, value=Decimal(needed), unit=""),
        words={"length": length},
    )
