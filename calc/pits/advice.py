"""What the crew should do now, in one line."""

import math
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal

from calc.acceptance import accepted
from calc.kinds.pits import Blows
from calc.pits.case import PitCase
from calc.pits.foundation import delay_limits, open_since
from calc.pits.neighbours import alternating_with, pours_in_reach
from calc.pits.stone import last_working_step, refusal_in, winter_gap_limits
from calc.pits.story import Run, Stage
from calc.pits.tamping import sinks_too_fast
from calc.text import Text, rounded
from calc.units import ZERO, hours
from calc.verdict import NOTE, Advice, Finding, first_deviation

Findings = Mapping[str, Finding]

# Deviations that each further blow makes worse. The rest are about what is past, and wait for acceptance.
_HARM_GOES_ON = (
    "pit.building_distance",
    "pit.crane_capacity",
    "shallow.crane",
    "pit.spacing",
    "pit.tamper_offset",
    "pit.tamper_rotation",
    "pit.walls",
)
_SOIL_UNREADY = ("pit.moisture", "pit.frost", "pit.thawed_patch")


def advise(case: PitCase, findings: Findings) -> Advice:
    match case.story.stage(case.design):
        case Stage.PLANNED | Stage.SET_UP:
            return _before_tamping(case, findings)
        case Stage.TAMPING:
            return _while_tamping(case, findings)
        case Stage.STONE:
            return _while_ramming(case, findings)
        case Stage.READY:
            return _before_concrete(case, findings)
        case Stage.CONCRETED:
            return first_deviation(Text("Готов, есть отклонения", "Built, with deviations"), findings) or Advice(
                "done", Text("Фундамент готов", "The foundation is built")
            )


def _before_tamping(case: PitCase, findings: Findings) -> Advice:
    depth = Text("Проектная глубина {cm} см", "Design depth {cm} cm").format(cm=_cm(case.design.depth_m))
    return (
        first_deviation(Text("Не начинайте", "Do not start"), findings)
        or _wait(case, findings)
        or Advice("go", Text("Можно начинать", "You may start"), depth)
    )


def _wait(case: PitCase, findings: Findings) -> Advice | None:
    """Whether a blow struck now would harm a neighbour."""
    waits = _curing_nearby(case)
    out_of_turn = findings.get("pit.alternate_order")
    for other, _, closings in () if out_of_turn and out_of_turn.decision else alternating_with(case):
        if not closings:
            detail = Text("Сначала забетонируйте соседний {code}", "Concrete its neighbour {code} first")
            return Advice("wait", Text("Ждите: через один", "Wait: alternate pits"), detail.format(code=other.code))
        waits.append((closings[-1].at + hours(case.limits["pit.alternate_order.hours"].value), other.code))
    until, code = max(waits, default=(case.as_of, ""))
    if case.has_come(until):
        return None
    detail = Text("Твердеет бетон в {code}", "The concrete in {code} is curing").format(code=code)
    return Advice("wait", Text("Ждите: рядом свежий бетон", "Wait: fresh concrete nearby"), detail, until)


def _curing_nearby(case: PitCase) -> list[tuple[datetime, str]]:
    """A pour dated ahead counts too: the other tablet's clock may be fast."""
    curing = hours(case.limits["pit.fresh_concrete.hours"].value)
    fresh_since = case.as_of - curing
    return [(pour.at + curing, other.code) for other, pour in pours_in_reach(case, lambda p: p.at > fresh_since)]


def _while_tamping(case: PitCase, findings: Findings) -> Advice:
    step = case.story.own_steps[-1]
    left = case.design.depth_m - case.story.bottom.depth
    tolerance = case.limits["pit.depth"].value
    if left < -tolerance:
        return _too_deep(-left)
    if not step.in_order:
        return _CHECK_READING
    too_fast = sinks_too_fast(step, case.limits["pit.blow_penetration"].times(case.design.depth_m, "m"))
    if left <= tolerance:
        last_blow = Text("Дайте последний удар с 1 м и запишите окончание", "Give a last blow from 1 m; log the finish")
        detail = _LOG_FINISH if step.reading.finishing else last_blow
        return Advice("stop", Text("Стоп: глубина достигнута", "Stop: depth reached"), detail)
    if wait := _wait(case, findings):
        return wait
    if too_fast:
        headline = Text("Слишком много за удар: уменьшите высоту", "Too much per blow: lower the drop")
        return Advice("fix", headline, _to_go(left, None))
    return _fix_first(left, findings, *_SOIL_UNREADY) or _keep_going(case.story.own, left, tolerance, findings)


def _fix_first(left: Decimal, findings: Findings, *rules: str) -> Advice | None:
    """The headline keeps the distance, since the supervisor may have let the work go on."""
    headline = Text("Есть отклонение; осталось {cm} см", "Deviation; {cm} cm to go").format(cm=_cm(left))
    return first_deviation(headline, findings, *_HARM_GOES_ON, *rules)


def _while_ramming(case: PitCase, findings: Findings) -> Advice:
    story, pit = case.story, case.design
    missing = (pit.stone_m3 or ZERO) * case.limits["stone.volume"].value - story.stone_m3
    if story.unlogged:
        headline = Text("Проверьте запись порции", "Check the portion's entry")
        return Advice("fix", headline, findings["stone.portion_record"].message)
    if not story.fillings:
        headline = Text("Исправьте до засыпки щебня", "Fix this before the stone")
        first = Text("Засыпьте первую порцию", "Put in the first portion")
        return (
            first_deviation(headline, findings, "pit.depth", "pit.centre_offset", *_HARM_GOES_ON)
            or _wait(case, findings)
            or Advice("go", first, _stone_left(missing), _stone_due(case))
        )
    run = story.fillings[-1].run
    left = pit.ramming_level_m - story.bottom.depth
    overshoot = story.bottom.depth - case.deepest_allowed
    if (steps := run.steps()) and not steps[-1].in_order:
        return _CHECK_READING
    if overshoot > case.limits["pit.depth"].value:
        return _too_deep(overshoot, Text("Досыпьте порцию щебня", "Add a portion of stone"))
    tolerance = case.limits["stone.portion_order" if missing > 0 else "stone.refusal.level"].value
    if left <= tolerance and missing > 0:
        return Advice(
            "stop", Text("Стоп: засыпьте следующую порцию", "Stop: add the next portion"), _stone_left(missing)
        )
    if left <= tolerance:
        return Advice("stop", Text("Стоп: щебень втрамбован", "Stop: the stone is in"), _LOG_FINISH)
    refusal = _at_refusal(case, run, missing)
    if refusal and refusal.tone != "go":
        return refusal
    return _wait(case, findings) or _fix_first(left, findings) or refusal or _keep_going(run, left, tolerance, findings)


def _at_refusal(case: PitCase, run: Run, missing: Decimal) -> Advice | None:
    step = last_working_step(run)
    if step is None or (severity := refusal_in(step, case.limits)) is None:
        return None
    rate = Text("{cm} см за удар", "{cm} cm a blow").format(
        cm=rounded(step.per_blow * 100, case.limits["stone.refusal"].value)
    )
    if missing > 0:
        detail = Text("{left}. Сообщите технадзору", "{left}. Tell the supervisor").format(left=_stone_left(missing))
        return Advice("fix", Text("Отказ, но щебня не хватает", "Refusal, but stone is short"), detail)
    if severity is NOTE:
        return Advice("stop", Text("Отказ", "Refusal"), rate)
    return Advice("go", Text("Почти отказ: ещё два удара", "Near refusal: two more blows"), rate)


def _before_concrete(case: PitCase, findings: Findings) -> Advice:
    due = open_since(case).at + hours(delay_limits(case)[0].value)
    others = {rule: finding for rule, finding in findings.items() if rule != "pit.concreting_delay"}
    if fix := first_deviation(Text("Исправьте до бетонирования", "Fix this before concrete"), others):
        return fix
    if (late := findings.get("pit.concreting_delay")) and not late.decision:
        return Advice("fix", Text("Срок бетонирования вышел", "Concreting is overdue"), late.message)
    if accepted(case, "formation") and not accepted(case, "pits"):
        ask = Text("Позовите технадзор: бетонируют после приёмки", "Call the supervisor: concrete follows acceptance")
        return Advice("stop", Text("Готов к приёмке", "Ready for acceptance"), ask, due)
    detail = Text("Проверьте, талые ли дно и стенки", "Check that the bottom and walls are unfrozen")
    reminder = findings["pit.walls"].message if "pit.walls" in findings else detail if case.freezing else None
    return Advice("go", Text("Готов к бетонированию", "Ready for concrete"), reminder, due)


def _stone_due(case: PitCase) -> datetime | None:
    return open_since(case).at + hours(winter_gap_limits(case)[0].value) if case.freezing else None


def _keep_going(run: Run, left: Decimal, tolerance: Decimal, findings: Findings) -> Advice:
    step = last_working_step(run)
    per_blow = step.per_blow if step else ZERO
    detail = None
    if per_blow > left + tolerance:
        detail = Text("Полный удар даст перебор: уменьшите высоту", "A full blow would overshoot: lower the drop")
    elif run.readings and _flags(findings.get("pit.drop_height"), run.readings[-1]):
        detail = findings["pit.drop_height"].message
    return Advice("go", _to_go(left, math.ceil((left - tolerance) / per_blow) if per_blow else None), detail)


def _flags(finding: Finding | None, reading: Blows) -> bool:
    return finding is not None and reading.ref in finding.entries


def _to_go(left: Decimal, blows: int | None) -> Text:
    if blows is None or blows > 99:
        return Text("Осталось {cm} см", "{cm} cm to go").format(cm=_cm(left))
    noun = Text("удара" if blows % 10 == 1 and blows != 11 else "ударов", "blow" if blows == 1 else "blows")
    return Text("Осталось {cm} см, около {n} {noun}", "{cm} cm to go, about {n} {noun}").format(
        cm=_cm(left), n=blows, noun=noun
    )


def _too_deep(overshoot: Decimal, remedy: Text | None = None) -> Advice:
    check = Text(
        "Проверьте замер; если он верен, сообщите технадзору", "Check the reading; if it holds, tell the supervisor"
    )
    headline = Text("Стоп: перебор {cm} см", "Stop: {cm} cm too deep").format(cm=_cm(overshoot))
    return Advice("fix", headline, remedy or check)


def _stone_left(missing: Decimal) -> Text:
    return Text("Осталось {m3} м³ щебня", "{m3} m³ of stone to go").format(m3=rounded(missing))


def _cm(metres: Decimal) -> Decimal:
    return round(metres * 100, 1)


_LOG_FINISH = Text("Запишите окончание", "Log the finish")
_CHECK_READING = Advice(
    "fix",
    Text("Проверьте замер", "Check the reading"),
    Text("Счёт ударов не вырос или глубина уменьшилась", "The count did not rise, or the depth lessened"),
)
