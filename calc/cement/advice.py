"""What a mixer's crew should do now, and the stretch that comes next."""

import math
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.bounds import broken
from calc.cement.case import FLUIDS, MixedCase, PileCase, StripCase, litres
from calc.cement.checks import around
from calc.cement.links import TRIAL_STRIPS
from calc.cement.piles import flow_band, lean_metres
from calc.cement.rates import ascent_bounds, withdrawal_is_limited
from calc.cement.season import out_of_season
from calc.kinds.cement import Mixing, MixingDone, Pile, StripRun
from calc.records import Json
from calc.text import Text, listed, rounded
from calc.units import ZERO, plain
from calc.verdict import Advice, Finding, first_deviation

Findings = Mapping[str, Finding]

_RATES = ("pile.rotation", "pile.speed", "pile.feed", "pile.withdrawal", "strip.speed")
_SET_UP = ("cement.frozen_ground", "strip.augers", "strip.cross_slope")
_STRIP_STRETCH_M = 2
_LEFT = {"water": Text("{n} л воды", "{n} L of water"), "grout": Text("{n} л раствора", "{n} L of grout")}


def volume_band(case: MixedCase[Any], fluid: str) -> tuple[Decimal, Decimal] | None:
    design = case.design_m3(fluid)
    if design is None:
        return None
    low, high = around(design, case.limits[f"{case.design.type}.{fluid}_volume"], "m3")
    return low.value, high.value


def _still_to_pump(case: MixedCase[Any]) -> Text | None:
    short = [
        _LEFT[fluid].format(n=rounded(((case.design_m3(fluid) or ZERO) - case.pumped_m3(fluid)) * 1000))
        for fluid in FLUIDS
        if (band := volume_band(case, fluid)) and case.pumped_m3(fluid) < band[0]
    ]
    return Text("Осталось подать {left}", "Still to pump: {left}").format(left=listed(short)) if short else None


def _heading_down(case: PileCase) -> bool:
    """Down to the toe, then up to the surface."""
    moves = [stretch for stretch in case.all(Mixing) if stretch.travel]
    if not moves or not moves[-1].to_m:
        return True
    at_toe = moves[-1].to_m >= case.design.length_m - case.limits["pile.depth"].value
    return moves[-1].to_m > moves[-1].from_m and not at_toe


def next_mixing(case: PileCase) -> Json:
    stretches, down = case.all(Mixing), _heading_down(case)
    here = stretches[-1].to_m if stretches else ZERO
    stops = [ZERO, *case.metres]
    slack = case.limits["pile.depth"].value
    if down:
        there = next((stop for stop in stops if stop > here + slack), case.design.length_m)
    else:
        there = next((stop for stop in reversed(stops) if stop < here - slack), ZERO)
    alike = (case.descents if down else case.ascents) or stretches
    draft: Json = {"kind": Mixing.kind, "from_m": plain(here), "to_m": plain(there)}
    # A rotation that would break a limit is left blank, so that the crew reads the real one off the rig.
    if alike and not broken(alike[-1].rpm, case.rpm_band if down else ascent_bounds(case)[0]):
        draft["rpm"] = plain(alike[-1].rpm)
    return draft


def next_run(case: StripCase) -> Json:
    """On in the same direction, and from the strip's end, back to what was missed."""
    last = next((run for run in reversed(case.stretches) if run.travel), None)
    here, end = ZERO, case.design.length_m
    if last and last.to_m < last.from_m and last.to_m:
        here, end = last.to_m, ZERO
    elif last and last.from_m < last.to_m < end:
        here = last.to_m
    elif case.unmixed:
        here, end = case.unmixed[0]
    stride = last.travel if last else _STRIP_STRETCH_M
    return {"kind": StripRun.kind, "from_m": plain(here), "to_m": plain(min(max(end, here - stride), here + stride))}


def advise(case: PileCase | StripCase, findings: Findings) -> Advice:
    if case.all(MixingDone):
        ready = (
            Text("Свая готова", "The pile is done")
            if isinstance(case.design, Pile)
            else Text("Лента готова", "The strip is done")
        )
        return first_deviation(Text("Готово, есть отклонения", "Done, with deviations"), findings) or Advice(
            "done", ready
        )
    if not case.stretches:
        return (
            first_deviation(Text("Не начинайте", "Do not start"), findings)
            or _too_late(case)
            or _awaits_trial(case)
            or Advice("go", Text("Можно начинать", "You may start"), _still_to_pump(case))
        )
    if halt := first_deviation(Text("Остановите работу", "Stop work"), findings, *_SET_UP):
        return halt
    step = _pile_under_way(case) if isinstance(case, PileCase) else _strip_under_way(case)
    if (fault := _overflow(case) or _off_rate(case, findings)) is None:
        return step
    if step.tone != "stop":
        return fault
    return replace(
        fault, detail=Text("{step}. {fault}", "{step}. {fault}").format(step=step.headline, fault=fault.detail)
    )


def _overflow(case: MixedCase[Any]) -> Advice | None:
    """Until a stretch shows that the flow is off."""
    for fluid in FLUIDS:
        band, pumped = volume_band(case, fluid), case.pumped_m3(fluid)
        if band and pumped > band[1] and litres(case.stretches[-1], fluid):
            over = _LEFT[fluid].format(n=rounded((pumped - (case.design_m3(fluid) or ZERO)) * 1000))
            return Advice(
                "fix",
                Text("Перекройте подачу", "Shut off the flow"),
                Text("Сверх проекта: {over}", "Over the design: {over}").format(over=over),
            )
    return None


def _off_rate(case: MixedCase[Any], findings: Findings) -> Advice | None:
    for name in _RATES:
        if (finding := findings.get(name)) and not finding.decision and case.stretches[-1].ref in finding.entries:
            headline = Text("{rate}: вне допуска", "{rate}: out of range").format(rate=finding.title)
            return Advice("fix", headline, finding.message)
    return None


def _too_late(case: MixedCase[Any]) -> Advice | None:
    if not out_of_season(case):
        return None
    return Advice(
        "fix",
        Text("Не начинайте", "Do not start"),
        Text(
            "Цементогрунт не успеет затвердеть до мороза. Обратитесь к проектировщику.",
            "The soil-cement would not harden before the frost. Ask the designer.",
        ),
    )


def _awaits_trial(case: MixedCase[Any]) -> Advice | None:
    if isinstance(case, StripCase) and not case.design.trial and not any(done for _, done in case.linked(TRIAL_STRIPS)):
        return Advice("fix", Text("Сначала пробная лента", "A trial strip comes first"))
    return None


def _pile_under_way(case: PileCase) -> Advice:
    here, length, left = case.stretches[-1].to_m, case.design.length_m, _still_to_pump(case)
    if _heading_down(case) and (here or not case.descents):
        return Advice("go", Text("Вниз: осталось {m} м", "Down: {m} m to go").format(m=length - here), left)
    if here >= length - case.limits["pile.depth"].value:
        return Advice(
            "stop", Text("Глубина достигнута: поднимайте", "Depth reached: come up"), _on_the_way_up(case, left)
        )
    if here:
        return Advice("go", Text("Вверх: осталось {m} м", "Up: {m} m to go").format(m=here), left)
    short = case.furthest < length - case.limits["pile.depth"].value
    left = left or _lean_length(case)
    if left or short or case.passes < case.band("pile.passes", case.design.soil)[0].value:
        return Advice("go", Text("Нужен ещё проход", "Another pass is needed"), left)
    return Advice("stop", Text("Свая пройдена", "The pile is mixed"), Text("Запишите окончание", "Log the finish"))


def _on_the_way_up(case: PileCase, left: Text | None) -> Text | None:
    if not withdrawal_is_limited(case):
        return left
    rates = Text("Не менее {rpm} об/мин, не более {feed} мм/об", "At least {rpm} rpm, at most {feed} mm a turn").format(
        rpm=case.limits["pile.withdrawal.rpm"].value, feed=case.limits["pile.withdrawal.feed"].value
    )
    return listed([rates, left], ". ") if left else rates


def _lean_length(case: PileCase) -> Text | None:
    """The totals are right, but the finish would show this metre starved."""
    for fluid in reversed(FLUIDS):
        if (band := flow_band(case, fluid)) and (lean := lean_metres(case, fluid)):
            top, bottom, flow, _ = lean[0]
            lacking = _LEFT[fluid].format(n=math.ceil((band[0].value - flow) * (bottom - top)))
            return Text("На глубине {a}–{b} м добавьте {lacking}", "Add {lacking} at {a}–{b} m").format(
                a=top, b=bottom, lacking=lacking
            )
    return None


def _strip_under_way(case: StripCase) -> Advice:
    left = _still_to_pump(case)
    if case.to_go:
        return Advice("go", Text("Осталось {m} м", "{m} m to go").format(m=case.to_go), left)
    if left:
        return Advice("fix", Text("Лента пройдена, объёма не хватает", "The strip is mixed, but short of volume"), left)
    return Advice("stop", Text("Лента пройдена", "The strip is mixed"), Text("Запишите окончание", "Log the finish"))
