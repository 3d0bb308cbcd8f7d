"""What the crew at a test should do now, and under what load."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal

from calc.base.text import Text, rounded
from calc.base.units import ZERO, in_minutes, minutes
from calc.engine.rule import rules_in
from calc.engine.verdict import Advice, Finding, first_deviation
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.checks import gauges, preparation
from calc.rules.load_tests.checks.loading import increments, is_taken_far_enough
from calc.rules.load_tests.curve.record import Step

Findings = Mapping[str, Finding]

_BEFORE_LOADING = [rule.id for rule in (*rules_in(preparation), gauges.gauges, gauges.levelling)]
_CHECK = Text("Проверьте отсчёты", "Check the readings")
_LOG_FINISH = Text("Запишите окончание", "Log the finish")


def step_kn(case: LoadTestCase) -> Decimal:
    return case.limits["test.step_size"].value * case.design.design_load_kn


def drop_kn(case: LoadTestCase) -> Decimal:
    return case.limits["test.unloading"].value * max(increments(case.record.curve), default=step_kn(case))


def is_loaded_enough(case: LoadTestCase) -> bool:
    """A large safety factor can call for more load than the norm's least."""
    return is_taken_far_enough(case) and not case.needs_more_than(case.record.curve[-1].load)


def next_load(case: LoadTestCase) -> Decimal:
    """The load of the next reading, if the advice is followed."""
    if not case.record.steps:
        return ZERO
    step = case.record.steps[-1]
    if _is_unloading(case):
        return max(ZERO, step.load - drop_kn(case)) if case.has_come(_rested(case, step)) else step.load
    if case.broke_at is None and step.loading and step.timed and not case.is_stable(step):
        return step.load
    return max(ZERO, step.load - drop_kn(case)) if is_loaded_enough(case) else step.load + step_kn(case)


def advise(case: LoadTestCase, findings: Findings) -> Advice:
    record = case.record
    if record.done:
        return _finished(case, findings)
    if not record.curve:
        if doubt := _undecided_doubt(case, findings):
            return Advice("fix", _CHECK, doubt.message)
        first = Text("Дайте первую ступень: {kn} кН", "Add the first step: {kn} kN").format(kn=rounded(step_kn(case)))
        return first_deviation(Text("Не начинайте", "Do not start"), findings, *_BEFORE_LOADING) or Advice(
            "go", first if record.points else Text("Снимите нулевой отсчёт", "Take the zero reading")
        )
    next_step = _next_step(case)
    is_coming_down = case.broke_at is not None or _is_unloading(case)
    if (record.rises or not is_coming_down) and (doubt := _undecided_doubt(case, findings)):
        return Advice("fix", _CHECK, doubt.message, next_step.until)
    return next_step if is_coming_down else _with_deviation(case, next_step, findings)


def _undecided_doubt(case: LoadTestCase, findings: Findings) -> Finding | None:
    """The warning for whose sake the test could not pass, however it went on."""
    record = case.record
    causes = {
        "test.direction": record.rises,
        "test.zero_reading": record.late_zero,
        "test.gauge_missing": record.left_out or record.dead_gauges or record.blind_resets,
        "test.gauge_agreement": record.slips,
        "test.off_curve": case.contradictions,
    }
    found = (findings.get(name) for name, cause in causes.items() if cause)
    return next((finding for finding in found if finding and not finding.decision), None)


def _with_deviation(case: LoadTestCase, advice: Advice, findings: Findings) -> Advice:
    """The test is still to be taken to its end, but not as if all were well. Going on mends an early finish."""
    rules = [*(["test.capacity"] if case.has_failed_for_good else []), "test.stabilisation", *_BEFORE_LOADING]
    finding = next((findings[name] for name in rules if name in findings and findings[name].is_open), None)
    if finding is None:
        return advice
    detail = Text("{step}. {fault}", "{step}. {fault}").format(step=advice.detail, fault=finding.message)
    tone = "fix" if advice.tone == "go" else advice.tone
    return Advice(tone, advice.headline, detail if advice.detail else finding.message, advice.until)


def _next_step(case: LoadTestCase) -> Advice:
    record = case.record
    step, load = record.steps[-1], next_load(case)
    words = {"kn": rounded(load)}
    unload = Text("Разгрузите до {kn} кН", "Unload to {kn} kN").format(**words)
    if _is_unloading(case):
        if not step.load:
            return Advice("stop", Text("Разгрузка окончена", "Fully unloaded"), _LOG_FINISH)
        if load == step.load:
            return Advice(
                "wait", Text("Разгрузка: выдержите ступень", "Unloading: hold this step"), None, _rested(case, step)
            )
        return Advice("go", unload)
    if case.broke_at is not None:
        headline = Text("Срыв при {kn} кН: не догружайте", "A break at {kn} kN: add no more")
        return Advice("stop", headline.format(kn=rounded(record.curve[case.broke_at].load)), unload)
    if load == step.load:
        return _hold(case, step)
    if load < step.load:
        return Advice("stop", Text("Стабильно: нагрузка достаточна", "Stable: the load is enough"), unload)
    headline = Text("Стабильно: дайте следующую ступень", "Stable: add the next step")
    again = Text("Повторная загрузка: дайте следующую ступень", "Reloading: add the next step")
    return Advice("go", headline if step.loading else again, Text("До {kn} кН", "To {kn} kN").format(**words))


def _is_unloading(case: LoadTestCase) -> bool:
    """A jack that merely loses some pressure, or a cycle midway, is not the final unloading."""
    steps = case.record.steps
    return len(steps) > 1 and steps[-1].load < steps[-2].load and is_loaded_enough(case)


def _rested(case: LoadTestCase, step: Step) -> datetime:
    return step.points[0].entry.at + minutes(case.limits["test.unloading.minutes"].value)


def _hold(case: LoadTestCase, step: Step) -> Advice:
    most, window = case.stability
    change = step.change_over(minutes(window.value))
    due = step.timed[-1].entry.at + minutes(min(case.limits["test.stabilisation.interval"].value, window.value))
    if change is None or step.watched < minutes(window.value):
        headline = Text("Держите: {held} мин из {window}", "Hold: {held} min of {window}")
        words = {"held": int(in_minutes(step.watched)), "window": window.value}
        watched_enough = step.timed[-1].entry.at - step.watched + minutes(window.value)
        return Advice("wait", headline.format(**words), None, min(due, watched_enough))
    as_gauged = round(change, 2)
    span = Text("последний час", "the last hour")
    if window.value != 60:
        span = Text("последние {n} мин", "the last {n} min").format(n=window.value)
    headline = Text("Держите: {mm} мм за {span}", "Hold: {mm} mm in {span}").format(
        mm=as_gauged if as_gauged > most.value else rounded(change, most.value), span=span
    )
    return Advice(
        "wait", headline, Text("Нужно не более {mm} мм", "{mm} mm at most is stable").format(mm=most.value), due
    )


def _finished(case: LoadTestCase, findings: Findings) -> Advice:
    headline = Text("Испытание окончено", "The test is done")
    if fix := first_deviation(Text("Окончено, есть отклонения", "Done, with deviations"), findings):
        return fix
    if case.capacity is None or case.doubt:
        return Advice("fix", headline, Text("По этим отсчётам результата нет", "These readings give no result"))
    allowed = rounded(case.allowed(case.capacity.load), case.design.design_load_kn)
    if case.shaft_unknown:
        lack = Text(
            "По грунту допускается {kn} кН. Укажите сваю или несущую способность ствола",
            "The ground allows {kn} kN. Name the pile, or give the shaft's own capacity",
        )
        return Advice("fix", headline, lack.format(kn=allowed))
    if case.shaft_doubt:
        return Advice("fix", headline, Text("Не хватает: {what}", "Still needed: {what}").format(what=case.shaft_doubt))
    return Advice(
        "done", headline, Text("Допускаемая нагрузка {kn} кН", "The allowed load is {kn} kN").format(kn=allowed)
    )
