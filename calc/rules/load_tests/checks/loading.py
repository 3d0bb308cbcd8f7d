"""Rules for how the load is put on and taken off."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from calc.base.norms import CEMENT_GUIDE, PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text
from calc.base.units import ZERO, in_minutes, minutes, snapped
from calc.engine.rule import Breach, NoDataError, lack_of, rule
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.load_tests import Reading
from calc.rules.load_tests.case import LoadTestCase, on_pile, on_pit
from calc.rules.load_tests.checks.gauges import require_sound
from calc.rules.load_tests.curve.steps import DRIFT, Step
from calc.rules.load_tests.wording import in_kn


def loading_steps(case: LoadTestCase) -> list[Step]:
    if not case.record.curve:
        raise NoDataError(Text("Ступень нагрузки", "A loading step"))
    return case.record.curve


def increments(curve: list[Step]) -> list[Decimal]:
    return [load - before for before, load in pairwise([ZERO, *(step.load for step in curve)])]


@rule(
    "test.stabilisation",
    "Стабилизация осадки",
    "Stabilisation",
    PITS_GUIDE.at("5.12"),
    limit=default(0.1, "mm", "Наибольшая осадка за последний срок", "Most movement over the last window"),
    minutes=default(60, "min", "Этот срок (ускоренный метод — 15)", "That window (15 for the fast method)"),
    level=default(0.5, "mm", "Осадка при нивелировании", "Movement, by level"),
    level_minutes=default(300, "min", "Срок при нивелировании", "Window, by level"),
    interval=default(30, "min", "Таймер между отсчётами", "Timer between readings", PRODUCT_DEFAULT),
    drift=DRIFT,
    rests_on=("instrument",),
)
def stabilisation(case: LoadTestCase, **_: Limit) -> Breach | None:
    """Each timed loading step was held for 60 min or more, and moved no more than 0.1 mm either way in its last 60 min;
    by level, 5 h and 0.5 mm. Otherwise a deviation. The step in progress, and steps from a break on, are exempt.
    Readings within 2 % of a step's first load are of that step. An hour that spans a reset was not observed, and a step
    with one reading fails only if the entries around it leave it too little time. Doubtful gauges can fail, but not
    pass. For the fast method of Gotman and Shemenkov, a site sets the window to 15 min. The timer is advice, and is not
    judged."""
    if faults := [_unstable(case, step) for step in case.unstable]:
        return replace(faults[0], others=faults[1:])
    if not case.held_steps:
        raise NoDataError(Text("Законченная ступень с отсчётами", "A finished loading step with readings"))
    require_sound(case.doubt)
    if unseen := [step for step in case.held_steps if not case.is_stable(case.record.as_finished(step) or step)]:
        words = Text(
            "Отсчёты за последние {window} мин, без перестановки приборов, при {loads} кН",
            "Readings over the last {window} min, with no reset, at {loads} kN",
        )
        raise NoDataError(words.format(window=case.stability[1].value, loads=in_kn(unseen)))
    return None


def _unstable(case: LoadTestCase, step: Step) -> Breach:
    most, window = case.stability
    change = step.change_over(minutes(window.value))
    if not step.held and len(step.timed) > 1:
        ru = "У отсчётов ступени {load} кН одно время, и по соседним записям она не выдержана {limit} мин"
        en = "The readings at {load} kN all have one time, and by the times around it was not held for {limit} min"
    elif not step.held:
        ru = "На ступени {load} кН один отсчёт, и по времени соседних записей она не выдержана {limit} мин"
        en = "The step of {load} kN has one reading, and by the times around it was not held for {limit} min"
    elif change is None:
        ru = "Ступень {load} кН выдержана {measured} мин из {limit}"
        en = "The step of {load} kN was held for {measured} min of {limit}"
    else:
        ru = "На ступени {load} кН осадка за последние {window} мин — {measured} мм при допуске {limit} мм"
        en = "At {load} kN the foundation moved {measured} mm in the last {window} min; {limit} mm is allowed"
    brief = Text("{load} кН — {measured} мм", "{load} kN moved {measured} mm")
    if change is None:
        brief = Text("{load} кН — {measured} мин", "{load} kN was read for {measured} min")
    return Breach(
        DEVIATION,
        ru + ". Держите каждую ступень до стабилизации, иначе результат будет завышен.",
        en + ". Hold each step until it is stable, or the result will be overstated.",
        measured=in_minutes(step.held) if change is None else change,
        limit=window if change is None else most,
        also=[case.limits["test.stabilisation.drift"]] if change is None else [window],
        on=[step.timed[-1].entry],
        words={"load": step.load, "window": window.value},
        where=step.points[0].entry.load,
        brief=brief,
    )


@rule(
    "test.step_size",
    "Величина ступени",
    "Size of a step",
    PITS_GUIDE.at("5.12"),
    when=on_pit,
    limit=default(
        0.2, "", "Наибольшая ступень, в долях проектной нагрузки", "Largest step, as a share of the design load"
    ),
    rests_on=("design_load_kn",),
)
def step_size(case: LoadTestCase, limit: Limit) -> Iterator[Breach]:
    """In a pit's test, each loading step adds no more than 0.2 of the design load, the jack's drift aside. Otherwise a
    warning."""
    most = limit.times(case.design.design_load_kn, "kn")
    curve = loading_steps(case)
    floors = [ZERO, *(max(step.loads) for step in curve)]
    for step, added, floor in zip(curve, increments(curve), floors, strict=False):
        if min(step.loads) - floor > most.value:
            yield Breach(
                WARNING,
                "Ступень добавила {measured} кН, а нужно не более {limit} кН. Грузите меньшими ступенями.",
                "A step added {measured} kN; it should add {limit} kN at most. Load in smaller steps.",
                measured=added,
                limit=most,
                on=[step.points[0].entry],
                words={"load": step.load},
                where=step.points[0].entry.load,
                brief=Text("{measured} кН, до {load} кН", "{measured} kN, up to {load} kN"),
            )


@rule(
    "test.max_load",
    "Наибольшая нагрузка",
    "Highest load",
    PITS_GUIDE.at("5.12"),
    when=on_pit,
    limit=default(1.25, "", "Наименьшая нагрузка, в долях проектной", "Least test load, in design loads"),
    rests_on=("design_load_kn",),
)
def max_load(case: LoadTestCase, limit: Limit) -> Breach | None:
    """A pit's finished test reached 1.25 times the design load, or a break. Otherwise a deviation."""
    done, last = case.stop(), loading_steps(case)[-1]
    least = limit.times(case.design.design_load_kn, "kn")
    if is_taken_far_enough(case):
        case.finish()
        return None
    return Breach(
        DEVIATION,
        "Испытание доведено до {measured} кН, а нужно не менее {limit} кН. " + _going_on(case).ru,
        "The test was taken to {measured} kN, but {limit} kN is needed. " + _going_on(case).en,
        measured=max(last.loads),
        limit=least,
        on=[last.points[-1].entry, done],
    )


def _going_on(case: LoadTestCase) -> Text:
    """The norms ask for the whole test whatever it shows, but the crew must not hope to mend a failure by it."""
    if case.has_failed_for_good:
        return Text(
            "Испытание уже не выдержано, и догрузка этого не изменит: спросите проектировщика, продолжать ли его.",
            "It has already failed, and more load will not change that: ask the designer whether to go on.",
        )
    return Text("Продолжите загрузку.", "Go on loading.")


def is_taken_far_enough(case: LoadTestCase) -> bool:
    test, curve = case.design, case.record.curve
    if not curve or case.broke_at is not None:
        return bool(curve)
    load = max(curve[-1].loads)
    if not test.on_pile:
        return load >= case.limits["test.max_load"].value * test.design_load_kn
    return (
        any(snapped(step.settlement) >= case.limits["test.pile_extent"].value for step in curve)
        or (case.shaft_kn is not None and load >= case.shaft_kn)
        or (test.firm_ground and load >= case.limits["test.pile_extent.firm"].value * test.design_load_kn)
    )


@rule(
    "test.pile_extent",
    "Полнота испытания сваи",
    "Extent of a pile's test",
    CEMENT_GUIDE.at("4.7"),
    when=on_pile,
    limit=default(40, "mm", "Наименьшая осадка", "Least settlement"),
    firm=default(1.5, "", "На прочном грунте: нагрузка, в долях проектной", "On firm ground: load, in design loads"),
    rests_on=("design_load_kn", "firm_ground", "material_capacity_kn"),
)
def pile_extent(case: LoadTestCase, limit: Limit, firm: Limit) -> Breach | None:
    """A pile's finished test reached a break, 40 mm, the shaft's own capacity, or on firm ground 1.5 times the design
    load. Otherwise a deviation."""
    done, last = case.stop(), loading_steps(case)[-1]
    if is_taken_far_enough(case):
        case.finish()
        return None
    enough = Text(" либо до {kn} кН", ", or else to {kn} kN").format(kn=firm.value * case.design.design_load_kn)
    return Breach(
        DEVIATION,
        "Свая осела на {measured} мм, а испытание ведут до срыва или до {limit} мм{enough}. " + _going_on(case).ru,
        "The pile settled {measured} mm, but a test goes on to a break or to {limit} mm{enough}. " + _going_on(case).en,
        measured=max(step.settlement for step in case.record.curve),
        limit=limit,
        also=[firm] if case.design.firm_ground else [],
        on=[last.points[-1].entry, done],
        words={"enough": enough if case.design.firm_ground else ""},
    )


def unloadings(case: LoadTestCase) -> list[tuple[Step, Step]]:
    """Each step that took load off, with the one before it."""
    return [(before, step) for before, step in pairwise(case.record.steps) if step.load < before.load]


@rule(
    "test.unloading",
    "Разгрузка",
    "Unloading",
    PITS_GUIDE.at("5.13"),
    when=on_pit,
    limit=default(2, "", "Ступень разгрузки, в ступенях загрузки", "Unloading step, in loading steps"),
    minutes=default(60, "min", "Наименьший интервал", "Least time between steps"),
    rests_on=(),
)
def unloading(case: LoadTestCase, limit: Limit, minutes: Limit) -> Iterator[Breach]:
    """A pit is unloaded in steps of no more than twice the largest loading step, an hour or more apart. Otherwise a
    warning."""
    drops = unloadings(case)
    if not drops:
        raise NoDataError(Text("Ступени разгрузки", "Unloading steps"))
    most = limit.times(max(increments(case.record.curve)), "kn")
    for before, step in drops:
        if min(before.loads) - max(step.loads) > most.value:
            yield Breach(
                WARNING,
                "За раз снято {measured} кН, а нужно не более {limit} кН. Разгружайте удвоенными ступенями.",
                "{measured} kN came off at once; it should be {limit} kN at most. Unload in double steps.",
                measured=before.load - step.load,
                limit=most,
                on=[step.points[0].entry],
                where=step.points[0].entry.load,
            )
    in_a_row = [(first, second) for (_, first), (before, second) in pairwise(drops) if before is first]
    timed = [
        (first.timed[0].entry, second.timed[0].entry) for first, second in in_a_row if first.timed and second.timed
    ]
    for earlier, later in timed:
        if (gap := in_minutes(later.at - earlier.at)) < minutes.value:
            yield Breach(
                WARNING,
                "Между ступенями разгрузки прошло {measured} мин, а нужно не менее {limit} мин. Выдерживайте каждую.",
                "Unloading steps were {measured} min apart; they should be {limit} min or more. Hold each one.",
                measured=gap,
                limit=minutes,
                on=[later],
                where=later.load,
            )
    if len(timed) < len(in_a_row):
        raise NoDataError(lack_of(Reading))
