"""Rules for the instruments and their readings."""

from collections.abc import Iterator
from dataclasses import replace

from calc.base.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text
from calc.engine.rule import Breach, NoDataError, lack_of, rule
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.load_tests import LoadTest, Reading, ReportedStep
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.curve.dials import FINE, LAG, NOTICED, RESET_GAP, SCATTER, Slip
from calc.rules.load_tests.wording import in_kn
from calc.rules.shared.bounds import at_least, out_of_bounds


def is_read(case: LoadTestCase) -> bool:
    """A test that comes as a report has no readings to judge."""
    return bool(case.all(Reading)) or not case.all(ReportedStep)


def require_sound(doubt: Text | None) -> None:
    """A doubtful instrument passes nothing."""
    if doubt:
        raise NoDataError(Text("Верные отсчёты: {doubt}", "Sound readings: {doubt}").format(doubt=doubt))


def _gauges_read(reading: Reading) -> int:
    return len(reading.gauges_mm) - len(reading.missed)


@rule(
    "test.gauges",
    "Число приборов",
    "Number of gauges",
    PITS_GUIDE.at("5.8"),
    limit=default(2, "", "Наименьшее число приборов", "Fewest gauges"),
    rests_on=(),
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


@rule(
    "test.gauge_missing",
    "Полнота отсчётов",
    "Complete readings",
    PRODUCT_DEFAULT,
    when=is_read,
    reset=RESET_GAP,
    rests_on=(),
)
def gauge_missing(case: LoadTestCase, reset: Limit) -> Iterator[Breach]:
    """Every reading has each gauge of the zero reading, and a reset follows a reading under the same load within 30
    min. Otherwise a warning. A gauge given as null is taken to have moved as the others did, and a list of another
    length is left out. Capacity and stability cannot pass after such a list or such a reset, nor with a gauge that
    missed two readings in a row, or the last one under the highest load."""
    readings = case.some(Reading)
    if left_out := case.record.left_out:
        yield Breach(
            WARNING,
            "Отсчёт при {load} кН не учтён: приборов в нём — {count}, а в нулевом — {first}. Исправьте запись.",
            "A reading at {load} kN is left out: gauges in it, {count}; in the zero reading, {first}. "
            "Correct the entry.",
            on=left_out,
            words={"load": left_out[0].load, "count": _gauges_read(left_out[0]), "first": len(readings[0].gauges_mm)},
        )
    gaps: dict[int, list[Reading]] = {}
    for reading in reversed(readings):
        if reading.missed and len(reading.gauges_mm) == len(readings[0].gauges_mm):
            for number in reading.missed:
                gaps.setdefault(number, []).append(reading)
    for number, missed in gaps.items():
        yield Breach(
            WARNING,
            "При {load} кН нет отсчёта по прибору {gauge}; осадка взята по остальным. Проверьте прибор.",
            "At {load} kN gauge {gauge} has no reading; the settlement follows the others. Check the gauge.",
            on=missed,
            words={"load": missed[0].load, "gauge": number},
            where=number,
        )
    for point in case.record.blind_resets:
        yield Breach(
            WARNING,
            "При {load} кН приборы переставлены без отсчёта перед этим, и осадка занижена. Внесите этот отсчёт.",
            "At {load} kN the gauges were reset with no reading just before, so the settlement is understated. "
            "Enter that reading.",
            also=[reset],
            on=[point.entry],
            words={"load": point.entry.load},
        )


@rule("test.zero_reading", "Нулевой отсчёт", "Zero reading", PRODUCT_DEFAULT, when=is_read, rests_on=())
def zero_reading(case: LoadTestCase) -> Breach | None:
    """The first reading is taken with no load, as settlement counts from it. Otherwise a warning, and capacity and
    stability cannot pass."""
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
    rests_on=("gauge_sign",),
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
        where="rise",
    )


@rule(
    "test.gauge_agreement",
    "Согласие приборов",
    "Gauges agree",
    PRODUCT_DEFAULT,
    when=lambda case: is_read(case) or bool(case.record.slips),
    limit=NOTICED,
    lag=LAG,
    fine=FINE,
    scatter=SCATTER,
    rests_on=("instrument", "gauge_sign"),
)
def gauge_agreement(case: LoadTestCase, limit: Limit, lag: Limit, fine: Limit, scatter: Limit) -> Breach | None:
    """While the other gauges settle by the limit or more under loading, no gauge runs against them, or stands: moves a
    twentieth as far, or less. Added load moves some gauge, unless the steps beside it settle by 0.1 mm or less (by
    level, 1 mm), which may be too little to read. Where the curve so far leads one to expect over 1 mm more, the
    settlement grows by over a twentieth of that, and by the design load it is over 0.1 mm: these two hold for a report
    as well. Under loading, the settlement never falls back by over 1 mm. Otherwise a warning, and capacity and
    stability cannot pass."""
    alike: dict[object, list[Slip]] = {}
    for slip in sorted(case.record.slips, key=lambda slip: (bool(slip.gauge), slip.point.entry.order, slip.gauge or 0)):
        alike[slip.gauge or slip.what] = [*alike.pop(slip.gauge or slip.what, ()), slip]
    if faults := [_slipped(slips, limit, lag, fine, scatter) for slips in reversed(alike.values())]:
        return replace(faults[0], others=faults[1:])
    ends = [(step, step.timed[-1]) for step in case.record.steps if step.timed]
    if not any(step.loading and len(point.travels) > 1 for step, point in ends[1:]):
        raise NoDataError(Text("Ступень с отсчётами по двум приборам", "A loading step read on two gauges"))
    return None


def _slipped(slips: list[Slip], limit: Limit, lag: Limit, fine: Limit, scatter: Limit) -> Breach:
    """All the slips of one gauge, or of one kind, told by the last."""
    last = slips[-1]
    ru = (
        "При {load} кН прибор {gauge} {fault}, а остальные показали {measured} мм. Проверьте прибор и реперную систему."
    )
    en = "At {load} kN gauge {gauge} {fault}, while the others showed {measured} mm. Check it and the reference beams."
    if last.what == "all_stood":
        ru = "При {loads} кН осадка почти не росла с нагрузкой. Проверьте ход приборов, реперную систему и записи."
        en = "At {loads} kN the added load hardly moved the gauges. Check their travel, the beams and the entries."
    elif last.what == "fell_back":
        ru = "При {load} кН осадка убыла на {measured} мм. Исправьте отсчёт или отметьте, что приборы переставлены."
        en = "At {load} kN the settlement fell back {measured} mm. Correct the reading, or mark the gauges as reset."
    backwards = Text("пошёл в обратную сторону", "ran the other way")
    return Breach(
        WARNING,
        ru,
        en,
        measured=last.mm or None,
        limit=limit if last.gauge else scatter if last.mm else None,
        also=[fine, lag] if last.what == "all_stood" else [lag] if last.what == "stood" else [],
        on=[slip.point.entry for slip in slips],
        words={
            "load": last.point.entry.load,
            "loads": in_kn(slip.point.entry for slip in slips),
            "gauge": last.gauge,
            "fault": backwards if last.what == "reversed" else Text("стоял", "stood still"),
        },
        where=last.gauge or last.what,
    )


@rule(
    "test.levelling",
    "Замер нивелиром",
    "Reading by level",
    PITS_GUIDE.at("5.8"),
    when=lambda case: case.design.instrument == "level",
    limit=default(20, "mm", "Наименьшая ожидаемая осадка", "Least expected settlement"),
    rests_on=("instrument", "expected_settlement_mm"),
)
def levelling(case: LoadTestCase, limit: Limit) -> Breach | None:
    """A level is used only where 20 mm or more is expected, or was reached. Otherwise a deviation."""
    if any(step.settlement >= limit.value for step in case.record.curve):
        return None
    if (expected := case.design.expected_settlement_mm) is None:
        raise NoDataError(lack_of(LoadTest, "expected_settlement_mm"))
    what = Text("Ожидаемая осадка", "The expected settlement")
    return out_of_bounds(DEVIATION, what, expected, at_least(limit), Text("Меряйте прогибомерами.", "Use gauges."))
