"""Rules for the instruments and their readings."""

from itertools import pairwise

from calc.bounds import at_least, out_of_bounds
from calc.kinds.load_tests import LoadTest, Reading, ReportedStep
from calc.load_tests.case import LoadTestCase
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.text import Text
from calc.units import ZERO
from calc.verdict import DEVIATION, WARNING


def is_read(case: LoadTestCase) -> bool:
    """A test that comes as a report has no readings to judge."""
    return bool(case.all(Reading)) or not case.all(ReportedStep)


def _gauges_read(reading: Reading) -> int:
    return len(reading.gauges_mm) - reading.gauges_mm.count(None)


@rule(
    "test.gauges",
    "Число приборов",
    "Number of gauges",
    PITS_GUIDE.at("5.8"),
    limit=default(2, "", "Наименьшее число приборов", "Fewest gauges"),
)
def gauges(case: LoadTestCase, limit: Limit) -> Breach | None:
    """Every reading has two gauges or more. Otherwise a deviation."""
    few = [reading for reading in case.some(Reading) if _gauges_read(reading) < limit.value]
    if not few:
        return None
    return Breach(
        DEVIATION,
        "Приборов в отсчёте — {measured}, а нужно не менее {limit}. Меряйте осадку с противоположных сторон.",
        "Gauges in a reading: {measured}, but {limit} are needed. Read the settlement on opposite sides.",
        measured=min(map(_gauges_read, few)),
        limit=limit,
        on=few,
    )


@rule("test.gauge_missing", "Полнота отсчётов", "Complete readings", PRODUCT_DEFAULT, when=is_read)
def gauge_missing(case: LoadTestCase) -> Breach | None:
    """Every reading has each gauge of the zero reading. Otherwise a warning. A gauge given as null is taken to have
    moved as the others did. A list of another length is left out, and the capacity then cannot pass."""
    readings = case.some(Reading)
    if left_out := case.record.left_out:
        return Breach(
            WARNING,
            "Отсчёт при {load} кН не учтён: приборов в нём — {count}, а в нулевом — {first}. Исправьте запись.",
            "A reading at {load} kN is left out: gauges in it, {count}; in the zero reading, {first}. "
            "Correct the entry.",
            on=left_out,
            words={"load": left_out[0].load, "count": _gauges_read(left_out[0]), "first": len(readings[0].gauges_mm)},
        )
    if gaps := [reading for reading in readings if None in reading.gauges_mm]:
        return Breach(
            WARNING,
            "При {load} кН нет отсчёта по прибору {gauge}; осадка взята по остальным. Проверьте прибор.",
            "At {load} kN gauge {gauge} has no reading; the settlement follows the others. Check the gauge.",
            on=gaps,
            words={"load": gaps[-1].load, "gauge": gaps[-1].gauges_mm.index(None) + 1},
        )
    return None


@rule("test.zero_reading", "Нулевой отсчёт", "Zero reading", PRODUCT_DEFAULT, when=is_read)
def zero_reading(case: LoadTestCase) -> Breach | None:
    """The first reading is taken with no load, as settlement counts from it. Otherwise a warning."""
    first = case.some(Reading)[0]
    if not first.load:
        return None
    return Breach(
        WARNING,
        "Первый отсчёт снят при {load} кН, поэтому осадка занижена. Внесите отсчёт, снятый до загрузки.",
        "The first reading is at {load} kN, so the settlement is understated. Enter the one taken before loading.",
        on=[first],
        words={"load": first.load},
    )


@rule(
    "test.direction",
    "Знак осадки",
    "Direction of the settlement",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.record.curve),
)
def direction(case: LoadTestCase) -> Breach | None:
    """Under its highest load the foundation is no higher than it began. Otherwise a warning, and the capacity cannot
    pass: most often the dials count down."""
    if not case.record.rises:
        return None
    last = case.record.curve[-1]
    return Breach(
        WARNING,
        "По отсчётам фундамент под нагрузкой поднялся на {rise} мм. Укажите в проекте испытания, что отсчёты убывают, "
        "или исправьте знак.",
        "By the readings, the foundation rose {rise} mm under load. Say in the test's design that readings count down, "
        "or correct the sign.",
        on=[last.points[-1].entry],
        words={"rise": -last.settlement},
    )


@rule(
    "test.gauge_agreement",
    "Согласие приборов",
    "Gauges agree",
    PRODUCT_DEFAULT,
    when=is_read,
    limit=default(
        0.3,
        "mm",
        "Осадка за ступень, которую должен заметить каждый прибор",
        "Settlement in a step that each gauge must show",
    ),
)
def gauge_agreement(case: LoadTestCase, limit: Limit) -> Breach | None:
    """Where the other gauges settle by the limit or more in a loading step, no gauge stands still or runs against
    them. Otherwise a warning."""
    ends = [(step, timed[-1]) for step in case.record.steps if (timed := step.timed)]
    if not any(step.loading and len(point.travels) > 1 for step, point in ends[1:]):
        raise NoDataError(Text("Ступень с отсчётами по двум приборам", "A loading step read on two gauges"))
    faults = []
    for (_, before), (step, after) in pairwise(ends):
        moves = [now - then for now, then in zip(after.travels, before.travels, strict=True)]
        for number, move in enumerate(moves if step.loading and len(moves) > 1 else (), 1):
            others = (sum(moves, ZERO) - move) / (len(moves) - 1)
            if move <= 0 < others and others >= limit.value:
                faults.append((number, move, others, after.entry))
    if not faults:
        return None
    number, move, others, entry = faults[-1]
    return Breach(
        WARNING,
        "При {load} кН прибор {gauge} {fault}, а остальные показали {measured} мм. "
        "Проверьте прибор и реперную систему.",
        "At {load} kN gauge {gauge} {fault}, while the others showed {measured} mm. Check it and the reference beams.",
        measured=others,
        limit=limit,
        on=[fault[3] for fault in faults],
        words={
            "load": entry.load,
            "gauge": number,
            "fault": Text("пошёл в обратную сторону", "ran the other way") if move else Text("стоял", "stood still"),
        },
    )


@rule(
    "test.levelling",
    "Замер нивелиром",
    "Reading by level",
    PITS_GUIDE.at("5.8"),
    when=lambda case: case.design.instrument == "level",
    limit=default(20, "mm", "Наименьшая ожидаемая осадка", "Least expected settlement"),
)
def levelling(case: LoadTestCase, limit: Limit) -> Breach | None:
    """A level is used only where 20 mm or more is expected, or was reached. Otherwise a deviation."""
    if any(step.settlement >= limit.value for step in case.record.curve):
        return None
    if (expected := case.design.expected_settlement_mm) is None:
        raise NoDataError(lack_of(LoadTest, "expected_settlement_mm"))
    what = Text("Ожидаемая осадка", "The expected settlement")
    return out_of_bounds(DEVIATION, what, expected, at_least(limit), Text("Меряйте прогибомерами.", "Use gauges."))
