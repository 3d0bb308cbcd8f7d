"""An excavation's case in words, its cross-section, and its bays."""

from collections.abc import Iterator
from decimal import Decimal

from calc.base.records import Json
from calc.base.sheet import DEPTH, Chart, Sheet, drawn, guide, points, quantity, series
from calc.base.text import Text, listed, rounded_limit
from calc.base.units import ZERO, in_hours, plain
from calc.kinds.excavations import BayClosed, BayOpened, SheetWall
from calc.rules.excavation.situation import ExcavationCase

_DRAWN_FLOOR_M = 6
_DRAWN_FOOTING_M = Decimal("1.2")
_LATIN = {"а": "a", "б": "b", "в": "c", "г": "d", "д": "e"}


def illustrate_excavation(case: ExcavationCase) -> Sheet:
    return Sheet(remarks=list(_remarks(case)), charts=drawn(_section(case), _bays(case)), drafts=[_next_bay(case)])


def _remarks(case: ExcavationCase) -> Iterator[Text]:
    letters = [case.depth_case] if not case.wet else ["в", *([case.depth_case] if case.below_footing > 0 else [])]
    level = (
        Text("на {m} м ниже", "{m} m below")
        if case.below_footing > 0
        else Text("на {m} м выше", "{m} m above")
        if case.below_footing < 0
        else Text("на уровне", "level with")
    )
    yield Text(
        "Случай 5.2 {letters}: дно {level} подошвы{water}.",
        "Case 5.2 {letters}: the floor is {level} the footing's base{water}.",
    ).format(
        letters=listed(Text(f"«{letter}»", f"({_LATIN[letter]})") for letter in letters),
        level=level.format(m=abs(case.below_footing)),
        water=Text(" и не выше подземных вод", ", and not above the water") if case.wet else "",
    )
    if demands := case.demands:
        measures = listed((demand.measure for demand in demands), "; ")
        yield Text("Нужные меры: {measures}.", "It needs: {measures}.").format(measures=measures)
    if case.design.water_depth_m is None:
        yield Text(
            "Уровень подземных вод не задан: если дно не выше него, нужны шпунт и захватки.",
            "The water level is not given: unless the floor is above it, sheet piles and bays are needed.",
        )
    elif case.wet:
        least = rounded_limit(case.least_sheet.value, None)
        yield Text("Шпунт не короче {m} м.", "Sheet piles must be at least {m} m long.").format(m=least)
    elif not demands:
        yield Text("Специальных мероприятий не нужно.", "It needs no special measures.")


def _section(case: ExcavationCase) -> Chart:
    dig = case.design
    edge, base = dig.distance_m, dig.footing_depth_m
    footing = [(-_DRAWN_FOOTING_M, ZERO), (-_DRAWN_FOOTING_M, base), (ZERO, base), (ZERO, ZERO)]
    lines = [
        series(
            Text("Котлован", "Excavation"),
            [(ZERO, ZERO), (edge, ZERO), (edge, dig.depth_m), (edge + _DRAWN_FLOOR_M, dig.depth_m)],
            style="outline",
        ),
        series(Text("Фундамент здания", "The building's footing"), footing, style="outline"),
    ]
    lengths = [
        length for length in (dig.sheet_length_m, *(wall.sheet_length_m for wall in case.all(SheetWall))) if length
    ]
    short = bool(lengths) and case.wet and lengths[-1] < case.least_sheet.value
    if lengths:
        lines.append(series(Text("Шпунт", "Sheet piles"), [(edge, ZERO), (edge, lengths[-1])]))
    if dig.water_depth_m is not None and dig.water_depth_m <= 3 * dig.depth_m:
        water = [(-_DRAWN_FOOTING_M, dig.water_depth_m), (edge + _DRAWN_FLOOR_M, dig.water_depth_m)]
        lines.append(series(Text("Подземные воды", "Ground water"), water, style="dashed"))
    free = base - case.limits["dig.measures.above"].value
    free = free if dig.water_depth_m is None else min(free, dig.water_depth_m)
    guides = [guide("y", Text("Без мероприятий — выше", "No measures above this"), free)]
    if case.wet:
        guides.append(guide("y", Text("Низ шпунта не выше", "Sheet piles reach at least"), case.least_sheet.value))
    across = quantity("От фундамента", "From the footing", "m")
    return Chart(
        Text("Разрез", "Cross-section"),
        across,
        DEPTH,
        lines,
        guides,
        downwards=True,
        flagged=points([(edge, lengths[-1])] if short else []),
    )


def _bays(case: ExcavationCase) -> Chart:
    longest = case.limits["dig.bay_time"].value
    held = {bay.opened.ref for bay in case.near_bays if case.held_to_bays}
    spans = [
        (Decimal(n), in_hours((bay.closed.at if bay.closed else case.as_of) - bay.opened.at), bay)
        for n, bay in enumerate(case.bays, 1)
    ]
    return Chart(
        Text("Сроки захваток", "Time for each bay"),
        quantity("Захватка", "Bay"),
        quantity("Открыта", "Open for", "h"),
        [
            series(Text("Засыпана", "Backfilled"), [(n, wait) for n, wait, bay in spans if bay.closed], style="bars"),
            series(
                Text("Открыта", "Still open"), [(n, wait) for n, wait, bay in spans if not bay.closed], style="bars"
            ),
        ],
        [guide("y", Text("Не более {h} ч", "At most {h} h").format(h=longest), longest)],
        flagged=points((n, wait) for n, wait, bay in spans if wait > longest and bay.opened.ref in held),
        names=[(float(n), bay.opened.bay) for n, _, bay in spans],
    )


def _next_bay(case: ExcavationCase) -> Json:
    if still_open := [bay for bay in case.bays if bay.closed is None]:
        return {"kind": BayClosed.kind, "bay": still_open[0].opened.bay}
    numbers = [int(bay.opened.bay) for bay in case.bays if bay.opened.bay.isdecimal()]
    draft: Json = {"kind": BayOpened.kind, "bay": str(max(numbers, default=len(case.bays)) + 1)}
    return draft | ({"length_m": plain(case.bays[-1].opened.length_m)} if case.bays else {})
