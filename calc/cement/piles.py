"""Rules for a pile's place, depth, volumes and head."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from calc.bounds import at_least, in_each, out_of_bounds
from calc.cement.case import FLUIDS, Band, PileCase, litres
from calc.cement.checks import FLUID_NAMES, around, total_volume
from calc.kinds.cement import Capping, HeadCut, Mixing, PileDone, PileSetup
from calc.norms import CEMENT_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.pits.case import offset_past
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.units import ZERO, hours, in_hours, snapped
from calc.verdict import DEVIATION, WARNING


@rule(
    "pile.setting_out",
    "Разбивка оси",
    "Setting out",
    CEMENT_GUIDE.at("6.16"),
    limit=default(5, "cm", "Наибольшее отклонение оси", "Largest offset of the axis"),
)
def setting_out(case: PileCase, limit: Limit) -> Breach | None:
    """In the latest setting out, the axis is within the limit of its design place. Otherwise a deviation."""
    surveys = [setup for setup in case.some(PileSetup) if (setup.offset_x_cm, setup.offset_y_cm) != (None, None)]
    marked = (surveys or case.some(PileSetup))[-1]
    if (offset := offset_past(marked, limit.value)) is None:
        return None
    return Breach(
        DEVIATION,
        "Ось разбита в {measured} см от проектной при допуске {limit} см. Повторите разбивку.",
        "The axis is marked {measured} cm from its design place; {limit} cm is allowed. Set it out again.",
        measured=offset,
        limit=limit,
        on=[marked],
    )


@rule(
    "pile.depth",
    "Глубина сваи",
    "Depth of the pile",
    CEMENT_GUIDE.at("8.3"),
    limit=default(0.05, "m", "Допуск на глубину", "Tolerance on the depth", PRODUCT_DEFAULT),
)
def depth(case: PileCase, limit: Limit) -> Breach | None:
    """The finished pile's deepest point is within the tolerance of its length. Short is a deviation, long a warning."""
    done = case.latest(PileDone)
    deepest = max(case.some(Mixing), key=lambda stretch: max(stretch.from_m, stretch.to_m))
    excess = case.furthest - case.design.length_m
    if abs(excess) <= limit.value:
        return None
    if excess < 0:
        ru, en = (
            "короче проектной на {measured_cm} см при допуске {limit_cm} см. Добурите её.",
            "{measured_cm} cm short; {limit_cm} cm is allowed. Drill it to depth.",
        )
    else:
        ru = "длиннее проектной на {measured_cm} см при допуске {limit_cm} см. Проверьте, хватило ли раствора."
        en = "{measured_cm} cm long; {limit_cm} cm is allowed. Check that it had enough grout."
    return Breach(
        DEVIATION if excess < 0 else WARNING,
        f"Свая {ru}",
        f"The pile is {en}",
        measured=abs(excess),
        limit=limit,
        on=[deepest, done],
    )


@rule(
    "pile.water_volume",
    "Объём воды",
    "Volume of water",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Допуск на объём", "Tolerance on the volume"),
)
def water_volume(case: PileCase, limit: Limit) -> Breach | None:
    """The finished pile's water is within 5 % of the design. Otherwise a deviation."""
    return total_volume(case, "water", PileDone, Mixing, limit)


@rule(
    "pile.grout_volume",
    "Объём раствора",
    "Volume of grout",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Допуск на объём", "Tolerance on the volume"),
)
def grout_volume(case: PileCase, limit: Limit) -> Breach | None:
    """The finished pile's grout is within 5 % of the design. Otherwise a deviation."""
    return total_volume(case, "grout", PileDone, Mixing, limit)


class Metre(NamedTuple):
    top: Decimal
    bottom: Decimal
    litres_per_m: Decimal
    stretches: list[Mixing]


def _within(case: PileCase, stretch: Mixing) -> tuple[Decimal, Decimal]:
    """The part of a stretch in which the pump ran: below the starter pit, and above the toe."""
    top, *_, toe = case.metres
    upper, lower = sorted((stretch.from_m, stretch.to_m))
    return (upper, lower) if lower <= top and upper < top else (min(max(upper, top), toe), min(lower, toe))


def by_metre(case: PileCase, fluid: str) -> list[Metre]:
    """A stretch's volume is spread evenly along it."""
    metered = [(s, *_within(case, s), volume) for s in case.all(Mixing) if (volume := litres(s, fluid))]
    found = []
    for top, bottom in pairwise(case.metres):
        total, stretches = ZERO, []
        for stretch, upper, lower, volume in metered:
            if upper == lower:
                share = Decimal(top <= upper < bottom or upper == bottom == case.design.length_m)
            else:
                share = max(ZERO, min(lower, bottom) - max(upper, top)) / (lower - upper)
            total += volume * share
            stretches += [stretch] if share else []
        found.append(Metre(top, bottom, snapped(total / (bottom - top)), stretches))
    return found


def flow_band(case: PileCase, fluid: str) -> Band | None:
    """In litres a metre."""
    if not (design := case.design_m3(fluid)):
        return None
    top, *_, toe = case.metres
    low, high = around(design * 1000 / (toe - top), case.limits["pile.starved"], "l_m")
    return replace(low, value=snapped(low.value)), replace(high, value=snapped(high.value))


def lean_metres(case: PileCase, fluid: str) -> list[Metre]:
    """The leanest first. None is known to be lean while nothing has been metered."""
    if (band := flow_band(case, fluid)) is None or not case.pumped_m3(fluid):
        return []
    lean = (metre for metre in by_metre(case, fluid) if metre.litres_per_m < band[0].value)
    return sorted(lean, key=lambda metre: metre.litres_per_m)


@rule(
    "pile.starved",
    "Расход по длине",
    "Flow along the pile",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Наибольшая нехватка на метре", "Largest shortfall in a metre"),
    stretch=default(
        1.5, "m", "Самый длинный ход, который может пройти проверку", "Longest stretch that can pass", PRODUCT_DEFAULT
    ),
)
def starved(case: PileCase, limit: Limit, stretch: Limit) -> Breach | None:
    """Below the starter pit, each metre of the finished pile got its even share of grout and water, less 5 %. Otherwise
    a deviation. A volume metered over a stretch of more than 1.5 m can fail but not pass."""
    if not case.design.water_m3:
        need(case.design, "grout_m3")
    done, stretches = case.latest(PileDone), case.some(Mixing)
    coarse = False
    for fluid in reversed(FLUIDS):
        if (band := flow_band(case, fluid)) is None:
            continue
        if lean := lean_metres(case, fluid):
            what = Text("{fluid} на глубине {a}–{b} м", "{fluid} at {a}–{b} m").format(
                fluid=FLUID_NAMES[fluid], a=lean[0].top, b=lean[0].bottom
            )
            remedy = Text(
                "Пока смесь свежая, пройдите участок ещё раз с подачей; иначе отберите из него керн.",
                "While the mix is fresh, pass through again, pumping; after that, core that length.",
            )
            on = [*(travel for metre in lean for travel in metre.stretches), done]
            return out_of_bounds(DEVIATION, what, lean[0].litres_per_m, at_least(band[0]), remedy, on)
        metered = [_within(case, travel) for travel in stretches if litres(travel, fluid)]
        coarse |= not metered or any(lower - max(upper, case.metres[0]) > stretch.value for upper, lower in metered)
    need(case.design, "grout_m3")
    if coarse:
        raise NoDataError(Text("Показания счётчиков через каждый метр", "Meter readings for each metre"))
    return None


@rule(
    "pile.water_cement",
    "В/Ц раствора",
    "Water/cement ratio",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Допуск на В/Ц", "Tolerance on the ratio", PRODUCT_DEFAULT),
)
def water_cement(case: PileCase, limit: Limit) -> Breach | None:
    """Each measured water/cement ratio of the grout is within the tolerance of the design. Otherwise a deviation."""
    band = around(need(case.design, "water_cement"), limit, "")
    remedy = Text("Исправьте дозировку и отберите керны из этой сваи.", "Correct the batching, and core this pile.")
    return in_each(case.some(PileDone), DEVIATION, remedy, water_cement=band)


@rule(
    "pile.head_cut",
    "Срезка головы",
    "Head cut",
    CEMENT_GUIDE.at("6.7"),
    limit=default(20, "cm", "Наименьшая срезка", "Least cut"),
    hours_min=default(24, "h", "Не раньше (начало вторых суток)", "No sooner than (the second day begins)"),
    hours_max=default(72, "h", "Не позже (конец третьих суток)", "No later than (the third day ends)"),
)
def head_cut(case: PileCase, limit: Limit, hours_min: Limit, hours_max: Limit) -> Breach | None:
    """In all, 20 cm or more is cut off the head, or else a deviation; on the second or third day, or else a warning.
    It falls due once the pile is done."""
    finishes, cuts = case.all(PileDone), case.all(HeadCut)
    if not cuts:
        pending = finishes and not case.all(Capping)
        raise NoDataError(lack_of(HeadCut), finishes[-1].at + hours(hours_max.value) if pending else None)
    total = sum((cut.cut_cm for cut in cuts), ZERO)
    remedy = Text("Проверьте, нет ли в голове трещин.", "Check the head for cracks.")
    return out_of_bounds(
        DEVIATION, Text("Срезано", "Cut off"), total, at_least(limit), Text("Срежьте ещё.", "Cut off more."), cuts
    ) or out_of_bounds(
        WARNING,
        Text("От изготовления до срезки", "From mixing to the cut"),
        in_hours(cuts[0].at - case.latest(PileDone).at),
        (hours_min, hours_max),
        remedy,
        [*finishes[-1:], cuts[0]],
    )


@rule(
    "pile.capping",
    "Срок ростверка",
    "Time to the cap",
    CEMENT_GUIDE.at("6.24"),
    limit=default(144, "h", "Не раньше (начало седьмых суток)", "No sooner than (the seventh day begins)"),
)
def capping(case: PileCase, limit: Limit) -> Breach | None:
    """The cap is begun no sooner than the seventh day after the pile. Otherwise a deviation."""
    cap, done = case.some(Capping)[0], case.latest(PileDone)
    what = Text("От изготовления до ростверка", "From mixing to the cap")
    remedy = Text("Приостановите работы на этой свае.", "Stop work on this pile for now.")
    return out_of_bounds(DEVIATION, what, in_hours(cap.at - done.at), at_least(limit), remedy, [done, cap])
