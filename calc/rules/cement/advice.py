"""What a mixer's crew should do now, and the stretch that comes next."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from calc.base.records import Json
from calc.base.text import Text, listed, rounded
from calc.base.units import ZERO, plain
from calc.engine.faults import are_within, read_faults
from calc.engine.rule import Breach, NoDataError
from calc.engine.verdict import DEVIATION, Advice, Finding, first_deviation
from calc.kinds.cement import Mixing, Pile, StripRun, StripSetup
from calc.rules.cement.case import FLUIDS, MixedCase, PileCase, StripCase, litres
from calc.rules.cement.checks.rates import ascent_bounds, withdrawal_is_limited
from calc.rules.cement.checks.season import in_frozen_ground, out_of_season, setup_kind
from calc.rules.cement.checks.strips import GRADE_TRACK, SET_AUGERS, auger_bounds
from calc.rules.cement.flow import flow_band, lean_metres
from calc.rules.cement.links import TRIAL_STRIPS
from calc.rules.cement.tolerances import around
from calc.rules.shared.bounds import at_most, broken, in_latest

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


def _is_decided(findings: Findings, rule: str) -> bool:
    return rule in findings and findings[rule].decision is not None


def _still_to_pump(case: MixedCase[Any], findings: Findings) -> Text | None:
    short = [
        (fluid, (case.design_m3(fluid) or ZERO) - case.pumped_m3(fluid))
        for fluid in FLUIDS
        if (band := volume_band(case, fluid)) and case.pumped_m3(fluid) < band[0]
        if not _is_decided(findings, f"{case.design.type}.{fluid}_volume")
    ]
    return _left_to_pump(*short) if short else None


@lru_cache(256)
def _left_to_pump(*short: tuple[str, Decimal]) -> Text:
    """Like piles go through the same figures."""
    left = listed(_LEFT[fluid].format(n=rounded(m3 * 1000)) for fluid, m3 in short)
    return Text("Осталось подать {left}", "Still to pump: {left}").format(left=left)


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
    alike = (case.drilled if down else case.ascents) or stretches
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
    elif case.missed_lengths:
        here, end = case.missed_lengths[0]
    stride = last.travel if last else _STRIP_STRETCH_M
    return {"kind": StripRun.kind, "from_m": plain(here), "to_m": plain(min(max(end, here - stride), here + stride))}


def advise(case: PileCase | StripCase, findings: Findings) -> Advice:
    if case.course.is_ended and not _is_being_mended(case, findings):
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
            or Advice("go", Text("Можно начинать", "You may start"), _still_to_pump(case, findings))
        )
    if isinstance(case, PileCase) and case.has_set:
        return Advice(
            "fix",
            Text("Смесь схватилась", "The mix has set"),
            Text("Новый проход не поможет. Запишите окончание", "Another pass will not help. Log the finish"),
        )
    if halt := _badly_set_up(case, findings):
        return halt
    step = _next_step(case, findings) or Advice(
        "stop",
        Text("Свая пройдена", "The pile is mixed")
        if isinstance(case, PileCase)
        else Text("Лента пройдена", "The strip is mixed"),
        Text("Запишите окончание", "Log the finish"),
    )
    if (fault := _overflow(case, findings) or _uncounted(case, findings) or _off_rate(case, findings)) is None:
        return step
    if step.tone != "stop":
        return fault
    return replace(
        fault, detail=Text("{step}. {fault}", "{step}. {fault}").format(step=step.headline, fault=fault.detail)
    )


def _is_being_mended(case: PileCase | StripCase, findings: Findings) -> bool:
    """The mixer went back in after the finish, and has more to do."""
    return case.course.is_resumed and not case.has_set and _next_step(case, findings) is not None


def _next_step(case: PileCase | StripCase, findings: Findings) -> Advice | None:
    """By the reading in which most was pumped, so that nobody is told to add what may be in already."""
    fullest = case.other_readings[-1] if case.course.replays else case
    return _pile_under_way(fullest, findings) if isinstance(fullest, PileCase) else _strip_under_way(fullest, findings)


def _badly_set_up(case: MixedCase[Any], findings: Findings) -> Advice | None:
    """What the next stretch would be made under, unless the supervisor has allowed it."""
    for rule, breach in _faults_as_set(case):
        if not (_is_decided(findings, rule) and are_within(breach.faults(), read_faults(findings[rule].facts))):
            return Advice("fix", Text("Остановите работу", "Stop work"), breach.filled(Text(breach.ru, breach.en)))
    return None


def _faults_as_set(case: MixedCase[Any]) -> Iterator[tuple[str, Breach]]:
    with suppress(NoDataError):
        if breach := in_frozen_ground(case.stated(setup_kind(case), "ground_frozen")):
            yield "cement.frozen_ground", breach
    if not (setups := case.all(StripSetup)):
        return
    slope = {"cross_slope": at_most(case.limits["strip.cross_slope"])}
    for rule, remedy, bounds in (
        ("strip.augers", SET_AUGERS, auger_bounds(case.limits)),
        ("strip.cross_slope", GRADE_TRACK, slope),
    ):
        with suppress(NoDataError):
            if breach := in_latest(setups, DEVIATION, remedy, **bounds):
                yield rule, breach


def _overflow(case: MixedCase[Any], findings: Findings) -> Advice | None:
    """Until a stretch shows that the flow is off."""
    for fluid in FLUIDS:
        band, pumped = volume_band(case, fluid), case.pumped_m3(fluid)
        if _is_decided(findings, f"{case.design.type}.{fluid}_volume"):
            continue
        if band and pumped > band[1] and litres(case.stretches[-1], fluid):
            over = _LEFT[fluid].format(n=rounded((pumped - (case.design_m3(fluid) or ZERO)) * 1000))
            return Advice(
                "fix",
                Text("Перекройте подачу", "Shut off the flow"),
                Text("Сверх проекта: {over}", "Over the design: {over}").format(over=over),
            )
    return None


def _uncounted(case: MixedCase[Any], findings: Findings) -> Advice | None:
    """Else the crew would not know why its last stretch changed nothing."""
    course = case.course
    if course.replays and not _is_decided(findings, "cement.repeated_stretch"):
        question = Text("Повтор или второй проход?", "A repeat, or a second pass?")
        return Advice("fix", question, findings["cement.repeated_stretch"].message)
    for rule, skipped in (("cement.repeated_stretch", course.repeats), ("cement.set_mix", course.in_set_mix)):
        if skipped and skipped[-1].order > case.stretches[-1].order and not _is_decided(findings, rule):
            return Advice("fix", Text("Ход не учтён", "The stretch does not count"), findings[rule].message)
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


def _pile_under_way(case: PileCase, findings: Findings) -> Advice | None:
    here, length, left = case.stretches[-1].to_m, case.design.length_m, _still_to_pump(case, findings)
    # A pile that is accepted short has its toe where it got to.
    toe = min(length, case.furthest) if _is_decided(findings, "pile.depth") else length
    deep_enough = toe - case.limits["pile.depth"].value
    if here >= deep_enough:
        return Advice(
            "stop", Text("Глубина достигнута: поднимайте", "Depth reached: come up"), _on_the_way_up(case, left)
        )
    if _heading_down(case) and (here or not case.descents):
        return Advice("go", Text("Вниз: осталось {m} м", "Down: {m} m to go").format(m=toe - here), left)
    if here:
        return Advice("go", Text("Вверх: осталось {m} м", "Up: {m} m to go").format(m=here), left)
    left = left or _lean_length(case, findings)
    too_few = case.passes < case.band("pile.passes", case.design.soil)[0].value
    if left or case.furthest < deep_enough or (too_few and not _is_decided(findings, "pile.passes")):
        return Advice("go", Text("Нужен ещё проход", "Another pass is needed"), left)
    return None


def _on_the_way_up(case: PileCase, left: Text | None) -> Text | None:
    if not withdrawal_is_limited(case):
        return left
    rates = Text("Не менее {rpm} об/мин, не более {feed} мм/об", "At least {rpm} rpm, at most {feed} mm a turn").format(
        rpm=case.limits["pile.withdrawal.rpm"].value, feed=case.limits["pile.withdrawal.feed"].value
    )
    return listed([rates, left], ". ") if left else rates


def _lean_length(case: MixedCase[Any], findings: Findings) -> Text | None:
    """The totals are right, but the finish would show this length starved."""
    for fluid in () if _is_decided(findings, f"{case.design.type}.starved") else reversed(FLUIDS):
        if (band := flow_band(case, fluid)) and (lean := lean_metres(case, fluid)):
            top, bottom, flow, _ = lean[0]
            lacking = _LEFT[fluid].format(n=math.ceil((band[0].value - flow) * (bottom - top)))
            return Text("Добавьте {lacking} {place}", "Add {lacking} {place}").format(
                place=case.place.format(a=top, b=bottom), lacking=lacking
            )
    return None


def _strip_under_way(case: StripCase, findings: Findings) -> Advice | None:
    left = _still_to_pump(case, findings)
    if case.missed_lengths and not _is_decided(findings, "strip.length"):
        return Advice("go", Text("Осталось {m} м", "{m} m to go").format(m=case.to_go), left)
    if left := left or _lean_length(case, findings):
        return Advice("fix", Text("Лента пройдена, объёма не хватает", "The strip is mixed, but short of volume"), left)
    return None
