"""Water and grout, metre by metre."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from calc.base.norms import Limit, in_order
from calc.base.text import Text
from calc.base.units import ZERO, snapped
from calc.engine.rule import Breach, NoDataError, need
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.base import Entry
from calc.kinds.cement import Stretch
from calc.rules.cement.case import FLUIDS, Band, MixedCase, StripCase, litres
from calc.rules.cement.tolerances import FLUID_NAMES, SETTLE_FIRST, around, in_lower_case
from calc.rules.shared.bounds import at_least, out_of_bounds


class Metre(NamedTuple):
    top: Decimal
    bottom: Decimal
    litres_per_m: Decimal
    stretches: list[Stretch]


def by_metre(case: MixedCase[Any], fluid: str) -> list[Metre]:
    """A stretch's volume is spread evenly along it."""
    stops = case.metres
    totals = [ZERO for _ in stops[1:]]
    through: list[list[Stretch]] = [[] for _ in totals]
    for stretch in case.stretches:
        if not (volume := litres(stretch, fluid)):
            continue
        upper, lower = case.pumped_along(stretch)
        if upper == lower:
            spot = min(bisect_right(stops, upper), len(totals)) - 1
            shares = {spot: Decimal(1)} if stops[0] <= upper <= stops[-1] else {}
        else:
            crossed = range(max(bisect_right(stops, upper) - 1, 0), min(bisect_left(stops, lower), len(totals)))
            shares = {n: (min(lower, stops[n + 1]) - max(upper, stops[n])) / (lower - upper) for n in crossed}
        for n, share in shares.items():
            totals[n] += volume * share
            through[n].append(stretch)
    return [
        Metre(top, bottom, snapped(total / (bottom - top)), stretches)
        for (top, bottom), total, stretches in zip(pairwise(stops), totals, through, strict=True)
    ]


def _tolerances(case: MixedCase[Any]) -> tuple[Limit, Limit]:
    name = f"{case.design.type}.starved"
    return in_order(case.limits[name], case.limits[f"{name}.deviation"])


def _band(case: MixedCase[Any], fluid: str, tolerance: Limit) -> Band | None:
    if not (design := case.design_m3(fluid)):
        return None
    return _around_flow(design * 1000 / (case.metres[-1] - case.metres[0]), tolerance)


@lru_cache(256)
def _around_flow(litres_per_m: Decimal, tolerance: Limit) -> Band:
    low, high = around(litres_per_m, tolerance, "l_m")
    return replace(low, value=snapped(low.value)), replace(high, value=snapped(high.value))


def flow_band(case: MixedCase[Any], fluid: str) -> Band | None:
    """In litres a metre."""
    return _band(case, fluid, _tolerances(case)[0])


def lean_metres(case: MixedCase[Any], fluid: str) -> list[Metre]:
    """The leanest first. None is known to be lean while nothing has been metered."""
    if (band := flow_band(case, fluid)) is None or not case.metered(fluid):
        return []
    lean = [metre for metre in by_metre(case, fluid) if metre.litres_per_m < band[0].value]
    return sorted(_of_a_strip(case, lean) if isinstance(case, StripCase) else lean, key=attrgetter("litres_per_m"))


def _of_a_strip(case: StripCase, lean: list[Metre]) -> list[Metre]:
    """Neighbours with one flow make one length. What was never mixed is another fault."""
    missed, found = case.missed_lengths, list[Metre]()
    for metre in lean:
        if any(start < metre.bottom and metre.top < end for start, end in missed):
            continue
        if found and (found[-1].bottom, found[-1].litres_per_m) == (metre.top, metre.litres_per_m):
            found[-1].stretches.extend(metre.stretches)
            found[-1] = found[-1]._replace(bottom=metre.bottom)
        else:
            found.append(metre)
    return found


def is_starved(case: MixedCase[Any], fluid: str, metre: Metre) -> bool:
    """Leaner than the scatter of the flow explains."""
    band = _band(case, fluid, _tolerances(case)[1])
    return band is not None and metre.litres_per_m < band[0].value


def starved_lengths(case: MixedCase[Any], done: type[Entry], stretch: Limit) -> Iterator[Breach | None]:
    """`stretch` is the longest over which a metered volume can pass."""
    if not case.design.water_m3:
        need(case.design, "grout_m3")
    end = case.end(done)
    case.some(case.travel)
    bands = {fluid: band for fluid in reversed(FLUIDS) if (band := flow_band(case, fluid))}
    lean = [(fluid, metre) for fluid in bands for metre in lean_metres(case, fluid)]
    basis = _as_first_released(case, lean, end)
    for fluid, metre in lean:
        if breach := _shortfall(case, fluid, metre, bands[fluid][0], end):
            yield replace(breach, basis=basis)
    coarse = False
    for fluid in bands:
        metered = [case.pumped_along(travel) for travel in case.stretches if litres(travel, fluid)]
        coarse |= not metered or any(lower - max(upper, case.metres[0]) > stretch.value for upper, lower in metered)
    need(case.design, "grout_m3")
    if coarse:
        raise NoDataError(
            Text("Показания счётчиков не реже чем через {m} м", "Meter readings every {m} m or less").format(
                m=stretch.value
            )
        )


def _as_first_released(case: MixedCase[Any], lean: list[tuple[str, Metre]], end: Entry) -> list[Entry]:
    """Version 0.1.0 told of the first lean fluid alone, so its decisions do not cover a metre starved of the other."""
    if any(fluid != lean[0][0] and is_starved(case, fluid, metre) for fluid, metre in lean):
        return []
    told = [stretch for fluid, metre in lean if fluid == lean[0][0] for stretch in metre.stretches]
    return list({entry.ref: entry for entry in (*told, end)}.values())


def _shortfall(case: MixedCase[Any], fluid: str, metre: Metre, least: Limit, end: Entry) -> Breach | None:
    what = Text("{fluid} {place}", "{fluid} {place}").format(
        fluid=FLUID_NAMES[fluid], place=case.place.format(a=metre.top, b=metre.bottom)
    )
    remedy = Text(
        "Пока смесь свежая, пройдите участок ещё раз с подачей; иначе отберите из него керн.",
        "While the mix is fresh, pass through again, pumping; after that, core that length.",
    )
    if case.has_set:
        remedy = Text("Смесь схватилась: отберите керн из этого участка.", "The mix has set: core that length.")
    elif case.course.replays:
        remedy = SETTLE_FIRST
    severity = DEVIATION if is_starved(case, fluid, metre) else WARNING
    on = [*metre.stretches, end]
    breach = out_of_bounds(severity, what, metre.litres_per_m, at_least(least), remedy, on, (fluid, metre.top))
    if breach is None:
        return None
    brief = Text("{aside}: {measured}{unit} из {limit}", "{aside}: {measured}{unit} of {limit}")
    words = {**breach.words, "aside": in_lower_case(what)}
    return replace(breach, also=_tolerances(case)[1:], brief=brief, words=words)
