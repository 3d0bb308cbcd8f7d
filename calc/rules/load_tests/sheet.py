"""A test's charts, its loading plan, and the next reading."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import pairwise

from calc.base.records import Json
from calc.base.sheet import (
    SETTLEMENT,
    TIME,
    Chart,
    Figure,
    Row,
    Sheet,
    State,
    Table,
    drawn,
    figure,
    guide,
    points,
    quantity,
    row,
    series,
)
from calc.base.text import Text, rounded
from calc.base.units import KN_PER_TF, ZERO, in_minutes, minutes, plain, snapped
from calc.kinds.load_tests import LOAD_FIELDS, Reading, kn_per
from calc.rules.load_tests.advice import drop_kn, is_loaded_enough, next_load, step_kn
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.curve.capacity import criterion
from calc.rules.load_tests.curve.record import Step
from calc.rules.load_tests.wording import remarks

_LOAD = quantity("Нагрузка", "Load", "kn")
_TENTH, _FINEST = Decimal("0.1"), Decimal("0.000001")
_MOST_PLANNED = 40


def illustrate_test(case: LoadTestCase) -> Sheet:
    return Sheet(list(_figures(case)), list(remarks(case)), _charts(case), [_steps(case)], [_next_reading(case)])


def _figures(case: LoadTestCase) -> Iterator[Figure]:
    record = case.record
    if record.steps and not record.done:
        yield figure("load", _LOAD.label, record.steps[-1].load, "kn")
        yield figure("settlement", Text("Осадка", "Settlement"), record.steps[-1].settlement, "mm")
    if case.capacity and (record.done or case.has_failed) and not record.rises:
        yield figure("capacity", Text("Несущая способность", "Capacity"), case.capacity.load, "kn")
        allowed, needed = case.allowed(case.capacity.load), case.design.design_load_kn
        unproven = allowed >= needed and (case.doubt or case.shaft_unknown or case.shaft_doubt)
        yield figure(
            "allowed", Text("Допускаемая нагрузка", "Allowed load"), allowed, "kn", None if unproven else needed
        )


def _charts(case: LoadTestCase) -> list[Chart]:
    record, wanted = case.record, criterion(case.design, case.limits)
    limit = guide("y", Text("Критерий {mm} мм", "Criterion {mm} mm").format(mm=rounded(wanted)), wanted)
    design = guide("x", Text("Проектная", "Design load"), case.design.design_load_kn)
    cycles = [[(a.load, a.settlement), (b.load, b.settlement)] for a, b in pairwise(record.steps) if not b.loading]
    broke = [] if case.broke_at is None else [record.curve[case.broke_at]]
    by_load = Chart(
        Text("Осадка от нагрузки", "Settlement against load"),
        _LOAD,
        SETTLEMENT,
        [
            series(
                Text("Загрузка", "Loading"), [(ZERO, ZERO), *((step.load, step.settlement) for step in record.curve)]
            ),
            series(Text("Разгрузка", "Unloading"), *cycles, style="dashed"),
        ],
        [limit, design],
        downwards=True,
        flagged=points((step.load, step.settlement) for step in (*case.unstable, *broke)),
    )
    timed = [(point.entry.at, point.settlement) for point in record.points if point.travels]
    by_time = Chart(
        Text("Осадка во времени", "Settlement against time"),
        TIME,
        SETTLEMENT,
        [series(Text("Осадка", "Settlement"), timed)],
        [limit],
        downwards=True,
        flagged=points((step.timed[-1].entry.at, step.timed[-1].settlement) for step in case.unstable),
    )
    return drawn(by_load, by_time)


def _steps(case: LoadTestCase) -> Table:
    _, window = case.stability
    last = Text("За последние {n} мин", "In the last {n} min").format(n=window.value)
    columns = [
        _LOAD,
        quantity("Нагрузка", "Load", "tf"),
        quantity("Осадка", "Settlement", "mm"),
        quantity("Выдержка", "Held", "min"),
        quantity(last.ru, last.en, "mm"),
    ]
    planned = [row(rounded(load), round(load / KN_PER_TF, 1), None, None, None, state="open") for load in _plan(case)]
    taken = [_step_row(case, step) for step in case.record.steps if step.load or step is not case.record.steps[0]]
    return Table(Text("Ступени и план загрузки", "Steps, and the loading plan"), columns, taken + planned)


def _step_row(case: LoadTestCase, step: Step) -> Row:
    most, window = case.stability
    change = step.change_over(minutes(window.value))
    state: State | None = None
    if step.loading and step.timed:
        is_proven = case.is_stable(step) and not case.record.doubtful
        state = "failed" if case.is_unstable(step) else "passed" if is_proven else None
    return row(
        rounded(step.load),
        round(step.load / KN_PER_TF, 1),
        round(step.settlement, 2),
        int(in_minutes(step.held)) if step.timed else None,
        None if change is None else rounded(change, most.value),
        state=state,
    )


def _plan(case: LoadTestCase) -> list[Decimal]:
    """The loads still to come: up in steps to the test load, and down in double steps.

    Only its settlement ends the test of a pile that is not on firm ground, so that plan is left open at the top."""
    if case.record.done:
        return []
    test, enough = case.design, is_loaded_enough(case)
    target = test.design_load_kn * case.limits["test.pile_extent.firm" if test.on_pile else "test.max_load"].value
    shaft = case.shaft_kn if test.on_pile else None
    loads: list[Decimal] = []
    load = case.record.steps[-1].load if case.record.steps else ZERO
    while not enough and len(loads) < _MOST_PLANNED:
        loads.append(load := load + step_kn(case))
        if (load >= target or (shaft and load >= shaft)) and not case.needs_more_than(load):
            enough = not test.on_pile or test.firm_ground or bool(shaft and load >= shaft)
            break
    while enough and load > 0 and len(loads) < _MOST_PLANNED:
        loads.append(load := max(ZERO, load - drop_kn(case)))
    return loads


def _next_reading(case: LoadTestCase) -> Json:
    """The next load in each unit."""
    last = case.all(Reading)[-1] if case.all(Reading) else None
    area = (last and last.ram_area_cm2) or case.design.ram_area_cm2
    step = case.record.steps[-1] if case.record.steps else None
    wanted, present = next_load(case), step.load if step else ZERO
    held = step.points[-1].entry if step and wanted == present else None
    draft: Json = {"kind": Reading.kind, **({"ram_area_cm2": plain(area)} if area else {})}
    for name in LOAD_FIELDS:
        if worth := kn_per(name, area):
            given = getattr(held, name, None) or ZERO
            draft[name] = plain(given if given * worth == wanted else _on_the_dial(wanted / worth, present / worth))
    return draft


def _on_the_dial(wanted: Decimal, present: Decimal) -> Decimal:
    """Rounded towards the present load, so that a step is never too large: to tenths, or finer where a tenth is much
    of the step."""
    grain = _TENTH
    while grain > _FINEST and 0 < abs(wanted - present) < grain * 10:
        grain /= 10
    return snapped(wanted).quantize(grain, ROUND_FLOOR if wanted > present else ROUND_CEILING)
