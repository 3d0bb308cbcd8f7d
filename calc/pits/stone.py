"""Rules for ramming stone into an enlarged base."""

from decimal import Decimal

from calc.kinds.pits import Portion, Setup, StoneDone, TampingDone
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, Limits, default, in_order
from calc.pits.case import PitCase, has_stone
from calc.pits.story import Run, Step
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.units import hours, in_hours
from calc.verdict import DEVIATION, NOTE, WARNING, Severity


@rule(
    "stone.portion_height",
    "Высота порции",
    "Portion height",
    PITS_GUIDE.at("6.19"),
    when=has_stone,
    min=default(0.6, "m", "Наименьшая высота засыпки", "Lowest fill"),
    max=default(1.2, "m", "Наибольшая высота засыпки", "Highest fill"),
)
def portion_height(case: PitCase, min: Limit, max: Limit) -> Breach | None:
    """Each portion fills the pit by a height within the range. Otherwise a warning."""
    outside = [portion for portion in case.some(Portion) if not min.value <= portion.fill_m <= max.value]
    if not outside:
        return None
    *_, worst = sorted(outside, key=lambda portion: abs(2 * portion.fill_m - min.value - max.value))
    return Breach(
        WARNING,
        "Порция {number} заполнила котлован на {measured} м, а нужно {low}–{high} м. Измените объём порций.",
        "Portion {number} filled the pit by {measured} m; it should be {low}–{high} m. Change the portion size.",
        measured=worst.fill_m,
        limit=min if worst.fill_m < min.value else max,
        on=outside,
        words={"number": worst.number, "low": min.value, "high": max.value},
    )


@rule(
    "stone.portion_order",
    "Очерёдность порций",
    "Order of portions",
    PITS_GUIDE.at("6.19"),
    when=has_stone,
    limit=default(0.05, "m", "Допустимый недобор до отметки", "How far short of the ramming level"),
)
def portion_order(case: PitCase, limit: Limit) -> Breach | None:
    """A portion after the first goes in only once the bottom is back at the ramming level, within the limit, or
    below it. Otherwise a deviation."""
    case.some(Portion)
    level = case.design.ramming_level_m
    early = [filling for filling in case.story.fillings[1:] if level - filling.onto.depth > limit.value]
    if not early:
        return None
    worst = min(early, key=lambda filling: filling.onto.depth)
    short = level - worst.onto.depth
    return Breach(
        DEVIATION,
        "Порцию {number} засыпали, когда до отметки оставалось {measured_cm} см. Втрамбовывайте каждую до отметки.",
        "Portion {number} went in with {measured_cm} cm still to ram. Ram each portion down to the level first.",
        measured=short,
        limit=limit,
        on=[entry for filling in early for entry in (filling.onto.left_by, filling.portion) if entry],
        words={"number": worst.portion.number},
    )


@rule("stone.portion_record", "Учёт порций", "Record of portions", PRODUCT_DEFAULT, when=has_stone)
def portion_record(case: PitCase) -> Breach | None:
    """Each portion is logged once, before its readings. Otherwise a warning: the volume may be miscounted."""
    if unlogged := [reading for run in case.story.unlogged for reading in run.readings]:
        number = unlogged[0].portion
        if late := [portion for portion in case.all(Portion) if portion.number == number]:
            ru = "Засыпка порции {number} записана позже её замеров. Исправьте время засыпки."
            en = "Portion {number} is dated after its own readings. Correct its time."
        else:
            ru = "Есть замеры по порции {number}, но её засыпка не записана. Внесите её с настоящим временем засыпки."
            en = "Portion {number} has readings, but is not logged. Log it with the time it went in."
        return Breach(WARNING, ru, en, on=[*unlogged, *late], words={"number": number})
    numbers = [portion.number for portion in case.some(Portion)]
    if repeated := [portion for portion in case.all(Portion) if numbers.count(portion.number) > 1]:
        return Breach(
            WARNING,
            "Порция {number} записана не один раз, и учтена каждая запись. Отмените лишнюю или исправьте номер.",
            "Portion {number} is logged more than once, and each one counts. Withdraw one, or correct its number.",
            on=repeated,
            words={"number": repeated[0].number},
        )
    return None


@rule(
    "stone.volume",
    "Объём щебня",
    "Stone volume",
    PITS_GUIDE.at("6.21"),
    when=lambda case: case.design.enlarged,
    limit=default(1, "", "Наименьший объём, в долях проектного", "Least volume, as a share of the design"),
)
def volume(case: PitCase, limit: Limit) -> Breach | None:
    """When the stone is done, the portions add up to the design volume or more. Otherwise a deviation, refusal or
    no refusal."""
    done = case.latest(StoneDone)
    story = case.story.until(done)
    least = limit.times(need(case.design, "stone_m3"), "m3")
    if story.stone_m3 >= least.value:
        return None
    return Breach(
        DEVIATION,
        "Втрамбовано {measured} м³ из {limit} м³. Добавьте щебень и снова запишите окончание.",
        "Only {measured} m³ of {limit} m³ is rammed in. Add stone, then log the finish again.",
        measured=story.stone_m3,
        limit=least,
        on=[*(filling.portion for filling in story.fillings), done],
    )


def last_working_step(run: Run) -> Step | None:
    """Finishing blows are left out: a light blow would fake a refusal."""
    steps = run.steps(reading for reading in run.readings if not reading.finishing)
    return steps[-1] if steps and steps[-1].in_order else None


def refusal_in(step: Step, limits: Limits) -> Severity | None:
    """How the journal marks a refusal at this step; nothing if it is no refusal."""
    drop = step.reading.drop_m
    if step.reading.total_blows < limits["stone.refusal.blows"].value:
        return None
    if drop is not None and drop < limits["stone.refusal.drop"].value:
        return None
    sure, doubtful = in_order(limits["stone.refusal"], limits["stone.refusal.warning"])
    lowering_cm = step.lowering * 100
    if lowering_cm < sure.value * step.blows:
        return NOTE
    has_band = sure.reason is None or doubtful.reason is not None
    return WARNING if has_band and lowering_cm < doubtful.value * step.blows else None


@rule(
    "stone.refusal",
    "Отказ",
    "Refusal",
    PITS_GUIDE.at("6.21"),
    when=has_stone,
    limit=default(3, "cm", "Отказ: понижение за удар менее", "Refusal: lowering per blow less than"),
    warning=default(4, "cm", "Отказ с предупреждением: менее", "Refusal with a warning: less than"),
    blows=default(12, "", "Наименьшее число ударов по порции", "Least blows on the portion"),
    drop=default(3, "m", "Наименьшая высота сбрасывания", "Lowest drop that shows refusal", PITS_GUIDE.at("6.20")),
    level=default(0.05, "m", "Допустимый недобор до отметки", "How far short of the ramming level"),
)
def refusal(case: PitCase, limit: Limit, warning: Limit, blows: Limit, drop: Limit, level: Limit) -> Breach | None:
    """When the stone is done, the bottom is at the ramming level, within the limit, or below it. The last portion
    may stop short at refusal, judged by its last two working readings: under 3 cm a blow is a note, and under 4 cm
    a warning. A site that sets its own threshold has no warning band. Anything else is a deviation."""
    done = case.latest(StoneDone)
    story = case.story.until(done)
    if not story.fillings:
        raise NoDataError(lack_of(Portion))
    short: Decimal = case.design.ramming_level_m - story.bottom.depth
    if short <= level.value:
        return None
    step = last_working_step(story.fillings[-1].run)
    severity = refusal_in(step, case.limits) if step else None
    if step is None or severity is None:
        return Breach(
            DEVIATION,
            "Последней порции осталось {measured_cm} см до отметки, и отказа нет. Трамбуйте до отметки или до отказа.",
            "The last portion is {measured_cm} cm short of the level, with no refusal. Ram to the level or to refusal.",
            measured=short,
            limit=level,
            also=[limit, warning, blows, drop] if step else [],
            on=[*(step.entries if step else [story.fillings[-1].portion]), done],
        )
    if severity is NOTE:
        ru, en = "Это отмечается в примечании журнала.", "The journal's remarks must say so."
    else:
        ru, en = "Это на границе отказа: дайте ещё несколько ударов.", "That is borderline: give a few more blows."
    return Breach(
        severity,
        "Отказ: {measured} см за удар, ударов — {blows}, до отметки осталось {cm} см. " + ru,
        "Refusal: {measured} cm a blow after {blows} blows, {cm} cm short of the level. " + en,
        measured=step.per_blow * 100,
        limit=in_order(limit, warning)[0],
        also=[warning, blows, drop] if severity is WARNING else [blows, drop],
        on=[*step.entries, done],
        words={"blows": step.reading.total_blows, "cm": short * 100},
    )


def winter_gap_limits(case: PitCase) -> tuple[Limit, Limit]:
    """The longest gap with no finding, and with no deviation."""
    return in_order(case.limits["stone.winter_gap"], case.limits["stone.winter_gap.deviation"])


@rule(
    "stone.winter_gap",
    "Перерыв перед щебнем зимой",
    "Winter gap before stone",
    PITS_GUIDE.at("6.34"),
    when=has_stone,
    limit=default(4, "h", "Перерыв без предупреждения", "Longest gap with no warning"),
    deviation=default(5, "h", "Перерыв без отклонения", "Longest gap with no deviation"),
)
def winter_gap(case: PitCase, **_: Limit) -> Breach | None:
    """With the air below 0 °C, the first portion follows the finished pit within 4 h; until it comes, it falls due.
    Later is a warning, and over 5 h a deviation."""
    if need(case.latest(Setup), "air_temp_c") >= 0:
        return None
    limit, deviation = winter_gap_limits(case)
    dones = case.some(TampingDone)
    if not case.all(Portion):
        raise NoDataError(Text("Первая порция щебня", "The first portion of stone"), dones[-1].at + hours(limit.value))
    first = case.all(Portion)[0]
    done = next((done for done in reversed(dones) if done.order < first.order), dones[0])
    gap = in_hours(first.at - done.at)
    if gap <= limit.value:
        return None
    late = gap > deviation.value
    return Breach(
        DEVIATION if late else WARNING,
        "В мороз щебень засыпали через {measured} ч после трамбования при сроке {limit} ч. Проверьте, талое ли дно.",
        "In frost, stone went in {measured} h after tamping; {limit} h is allowed. Check that the bottom is thawed.",
        measured=gap,
        limit=deviation if late else limit,
        on=[done, first],
    )


@rule(
    "stone.strength",
    "Прочность щебня",
    "Stone strength",
    PITS_GUIDE.at("6.17"),
    when=has_stone,
    limit=default(300, "kgf_cm2", "Наименьшая прочность", "Least strength"),
)
def strength(case: PitCase, limit: Limit) -> Breach | None:
    """The material of each portion is at least as strong as the limit. Otherwise a deviation."""
    portions = case.some(Portion)
    weak = [portion for portion in portions if (portion.strength_kgf_cm2 or limit.value) < limit.value]
    if not weak:
        for portion in portions:
            need(portion, "strength_kgf_cm2")
        return None
    return Breach(
        DEVIATION,
        "Прочность материала {measured} кгс/см², а нужно не менее {limit}. Замените материал.",
        "The material's strength is {measured} kgf/cm², but {limit} is needed. Change the material.",
        measured=min(need(portion, "strength_kgf_cm2") for portion in weak),
        limit=limit,
        on=weak,
    )
