"""What a mixer's crew should do now, and the stretch that comes next."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calc.cement.case import FLUIDS, MixedCase, PileCase, StripCase
from calc.cement.checks import around
from calc.cement.links import TRIAL_STRIPS
from calc.kinds.cement import Mixing, MixingDone, Pile, StripRun
from calc.records import Json
from calc.text import Text, listed, rounded
from calc.units import ZERO, plain
from calc.verdict import DEVIATION, Advice, Finding, first_deviation

Findings = Mapping[str, Finding]

_RATES = ("pile.rotation", "pile.speed", "pile.feed", "pile.withdrawal", "strip.speed")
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
    return {"kind": Mixing.kind, "from_m": plain(here), "to_m": plain(there)} | (
        {"rpm": plain(alike[-1].rpm)} if alike else {}
    )


def next_run(case: StripCase) -> Json:
    here = case.stretches[-1].to_m if case.stretches else ZERO
    stride = (case.stretches[-1].travel if case.stretches else 0) or _STRIP_STRETCH_M
    return {
        "kind": StripRun.kind,
        "from_m": plain(here),
        "to_m": plain(max(here, min(here + stride, case.design.length_m))),
    }


def advise(case: MixedCase[Any], findings: Findings) -> Advice:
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
            or _awaits_trial(case)
            or Advice("go", Text("Можно начинать", "You may start"), _still_to_pump(case))
        )
    for fluid in FLUIDS:
        if (band := volume_band(case, fluid)) and case.pumped_m3(fluid) > band[1]:
            over = _LEFT[fluid].format(n=rounded((case.pumped_m3(fluid) - (case.design_m3(fluid) or ZERO)) * 1000))
            return Advice(
                "fix",
                Text("Перекройте подачу", "Shut off the flow"),
                Text("Сверх проекта: {over}", "Over the design: {over}").format(over=over),
            )
    for name in _RATES:
        if (finding := findings.get(name)) and case.stretches[-1].ref in finding.entries:
            headline = Text("{rate}: вне допуска", "{rate}: out of range").format(rate=finding.title)
            return Advice("fix" if finding.severity is DEVIATION else "wait", headline, finding.message)
    return _pile_under_way(case) if isinstance(case, PileCase) else _strip_under_way(case)


def _awaits_trial(case: MixedCase[Any]) -> Advice | None:
    if isinstance(case, StripCase) and not case.design.trial and not any(done for _, done in case.linked(TRIAL_STRIPS)):
        return Advice("fix", Text("Сначала пробная лента", "A trial strip comes first"))
    return None


def _pile_under_way(case: PileCase) -> Advice:
    here, length, left = case.stretches[-1].to_m, case.design.length_m, _still_to_pump(case)
    if here and _heading_down(case):
        return Advice("go", Text("Вниз: осталось {m} м", "Down: {m} m to go").format(m=length - here), left)
    if here >= length - case.limits["pile.depth"].value:
        return Advice("stop", Text("Глубина достигнута: поднимайте", "Depth reached: come up"), left)
    if here:
        return Advice("go", Text("Вверх: осталось {m} м", "Up: {m} m to go").format(m=here), left)
    short = case.furthest < length - case.limits["pile.depth"].value
    if left or short or case.passes < case.band("pile.passes", case.design.soil)[0].value:
        return Advice("go", Text("Нужен ещё проход", "Another pass is needed"), left)
    return Advice("stop", Text("Свая пройдена", "The pile is mixed"), Text("Запишите окончание", "Log the finish"))


def _strip_under_way(case: MixedCase[Any]) -> Advice:
    to_go, left = case.design.length_m - case.furthest, _still_to_pump(case)
    if to_go > 0:
        return Advice("go", Text("Осталось {m} м", "{m} m to go").format(m=to_go), left)
    if left:
        return Advice("fix", Text("Лента пройдена, объёма не хватает", "The strip is mixed, but short of volume"), left)
    return Advice("stop", Text("Лента пройдена", "The strip is mixed"), Text("Запишите окончание", "Log the finish"))
