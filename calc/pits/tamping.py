"""Rules for punching the pit."""

from calc.kinds.pits import Blows, TampingDone
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.pits.case import PitCase, offset_past
from calc.pits.story import Step
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.verdict import DEVIATION, WARNING


@rule(
    "pit.depth",
    "Глубина котлована",
    "Pit depth",
    PITS_GUIDE.at("6.12"),
    limit=default(0.05, "m", "Допуск на глубину", "Depth tolerance"),
)
def depth(case: PitCase, limit: Limit) -> Breach | None:
    """The latest finished depth is within the tolerance of the design, and the bottom is now no further below it,
    so that overshoot shows at once. Otherwise a deviation."""
    bottom = case.story.bottom
    overshoot = bottom.depth - case.deepest_allowed
    misses = [(overshoot, bottom.left_by)] if overshoot > limit.value else []
    for done in case.all(TampingDone)[-1:] if misses else [case.latest(TampingDone)]:
        if abs(done.depth - case.design.depth_m) > limit.value:
            misses.append((done.depth - case.design.depth_m, done))
    if not misses:
        return None
    error = max((error for error, _ in misses), key=abs)
    if error > 0 and case.story.fillings and not any(isinstance(entry, TampingDone) for _, entry in misses):
        ru = "Щебень втрамбован на {measured_cm} см ниже отметки при допуске {limit_cm} см. Досыпьте порцию."
        en = "The stone is rammed {measured_cm} cm below the level; {limit_cm} cm is allowed. Add a portion."
    elif error > 0:
        ru = "Дно на {measured_cm} см ниже проектного при допуске {limit_cm} см. Остановитесь и сообщите технадзору."
        en = "The bottom is {measured_cm} cm below the design; {limit_cm} cm is allowed. Stop and tell the supervisor."
    else:
        ru = "Дно на {measured_cm} см выше проектного при допуске {limit_cm} см. Дотрамбуйте и запишите новую глубину."
        en = "The bottom is {measured_cm} cm above the design; {limit_cm} cm is allowed. Tamp on and log the new depth."
    return Breach(
        DEVIATION,
        ru,
        en,
        measured=abs(error),
        limit=limit,
        on=[entry for _, entry in misses if entry],
        basis=[] if error > 0 else None,
    )


def sinks_too_fast(step: Step, most_per_blow: Limit) -> bool:
    return step.in_order and step.lowering > most_per_blow.value * step.blows


@rule(
    "pit.blow_penetration",
    "Понижение за удар",
    "Lowering per blow",
    PITS_GUIDE.at("6.11"),
    limit=default(0.15, "", "Наибольшее понижение, в долях глубины", "Most lowering, as a share of the depth"),
    blows=default(2, "", "Ударов между замерами, чтобы судить", "Blows between readings, to judge by", PRODUCT_DEFAULT),
)
def blow_penetration(case: PitCase, limit: Limit, blows: Limit) -> Breach | None:
    """Between readings of the pit itself, the bottom sinks no more per blow than a share of the design depth.
    Otherwise a deviation. A mean over more than two blows can fail, but cannot pass."""
    most = limit.times(case.design.depth_m, "m")
    steps = case.story.own_steps
    if too_fast := [step for step in steps if sinks_too_fast(step, most)]:
        worst = max(step.per_blow for step in too_fast)
        return Breach(
            DEVIATION,
            "Дно уходило на {measured_cm} см за удар, допускается {limit_cm} см. Уменьшите высоту сбрасывания.",
            "The bottom sank {measured_cm} cm a blow; {limit_cm} cm is allowed. Lower the drop.",
            measured=worst,
            limit=most,
            on=[entry for step in too_fast for entry in step.entries],
        )
    if not steps:
        raise NoDataError(lack_of(Blows))
    if any(not step.in_order or step.blows > blows.value for step in steps):
        missing = Text(
            "Замеры по порядку, ударов между ними не более {n}", "Readings in order, at most {n} blows apart"
        )
        raise NoDataError(missing.format(n=blows.value))
    return None


@rule("pit.reading_order", "Порядок замеров", "Order of readings", PRODUCT_DEFAULT)
def reading_order(case: PitCase) -> Breach | None:
    """Within the pit or a portion, the count rises and the depth does not lessen. Otherwise a warning."""
    case.some(Blows)
    backward = [step for step in case.story.all_steps if not step.in_order]
    if not backward:
        return None
    return Breach(
        WARNING,
        "На замере после удара {count} счёт не вырос или глубина уменьшилась. Проверьте его и исправьте.",
        "At the reading after blow {count}, the count did not rise or the depth lessened. Check it and correct it.",
        on=[entry for step in backward for entry in step.entries],
        words={"count": backward[0].reading.total_blows},
    )


@rule(
    "pit.reading_interval",
    "Частота замеров",
    "Reading interval",
    PITS_GUIDE.at("4.5"),
    when=lambda case: case.design.trial,
    limit=default(2, "", "Наибольшее число ударов между замерами", "Most blows between readings"),
)
def reading_interval(case: PitCase, limit: Limit) -> Breach | None:
    """A trial pit is read after every two blows. Otherwise a warning."""
    if not case.story.own_steps:
        raise NoDataError(lack_of(Blows))
    sparse = [step for step in case.story.own_steps if step.blows > limit.value]
    if not sparse:
        return None
    return Breach(
        WARNING,
        "Ударов между замерами: {measured}, а на опытном котловане нужно не более {limit}. Замеряйте чаще.",
        "There were {measured} blows between readings; a trial pit allows {limit}. Read more often.",
        measured=max(step.blows for step in sparse),
        limit=limit,
        on=[entry for step in sparse for entry in step.entries],
    )


@rule(
    "pit.drop_height",
    "Высота сбрасывания",
    "Drop height",
    PITS_GUIDE.at("6.11, 6.20"),
    min=default(3, "m", "Наименьшая высота", "Lowest drop"),
    max=default(8, "m", "Наибольшая высота", "Highest drop"),
    stone_min=default(4, "m", "Наименьшая высота для щебня", "Lowest drop on stone"),
    stone_max=default(8, "m", "Наибольшая высота для щебня", "Highest drop on stone"),
)
def drop_height(case: PitCase, min: Limit, max: Limit, stone_min: Limit, stone_max: Limit) -> Breach | None:
    """Each drop is within its range; finishing blows are exempt. Where the walls crumble, stone may be rammed from
    as low as the pit itself. Otherwise a warning."""
    crumbling = any(done.walls in ("crumbling", "collapsed") for done in case.all(TampingDone)[-1:])
    if crumbling and min.value < stone_min.value:
        stone_min = min
    working = [reading for reading in case.all(Blows) if not reading.finishing]
    if not working:
        raise NoDataError(lack_of(Blows))
    outside: list[tuple[Blows, Limit]] = []
    for reading in working:
        low, high = (stone_min, stone_max) if reading.portion else (min, max)
        if reading.drop_m is not None and not low.value <= reading.drop_m <= high.value:
            outside.append((reading, low if reading.drop_m < low.value else high))
    if not outside:
        for reading in working:
            need(reading, "drop_m")
        return None
    *_, (worst, passed) = sorted(outside, key=lambda pair: abs(need(pair[0], "drop_m") - pair[1].value))
    if need(worst, "drop_m") < passed.value:
        ru = "Трамбовку сбрасывали с {measured} м, а нужно не ниже {limit} м. Поднимайте её выше."
        en = "The tamper fell from {measured} m; it should be at least {limit} m. Raise the drop."
    else:
        ru = "Трамбовку сбрасывали с {measured} м, а нужно не выше {limit} м. Уменьшите высоту."
        en = "The tamper fell from {measured} m; it should be at most {limit} m. Lower the drop."
    return Breach(WARNING, ru, en, measured=worst.drop_m, limit=passed, on=[reading for reading, _ in outside])


@rule(
    "pit.centre_offset",
    "Смещение центра котлована",
    "Pit off centre",
    PITS_GUIDE.at("6.14"),
    limit=default(
        0.1, "", "Наибольшее смещение, в долях ширины поверху", "Largest offset, as a share of the top width"
    ),
    socket=default(0.05, "", "То же при стакане под колонну", "The same with a column socket"),
)
def centre_offset(case: PitCase, limit: Limit, socket: Limit) -> Breach | None:
    """The finished pit's radial offset is within a share of its top width. Otherwise a deviation."""
    done = case.latest(TampingDone)
    allowed = (socket if case.design.socket else limit).times(case.design.top_width_m * 100, "cm")
    if (offset := offset_past(done, allowed.value)) is None:
        return None
    return Breach(
        DEVIATION,
        "Центр котлована смещён на {measured} см при допуске {limit} см. Подрежьте стенки и замерьте заново.",
        "The pit is {measured} cm off centre; {limit} cm is allowed. Trim the walls and measure again.",
        measured=offset,
        limit=allowed,
        on=[done],
    )


@rule("pit.walls", "Состояние стенок", "Pit walls", PITS_GUIDE.at("4.5, 6.16"))
def walls(case: PitCase) -> Breach | None:
    """The finished pit's walls are intact. Crumbling is a warning, and collapse a deviation."""
    done = case.latest(TampingDone)
    match done.walls:
        case "intact":
            return None
        case "crumbling":
            return Breach(
                WARNING,
                "Стенки осыпаются. Уберите рыхлый грунт со дна и стенок до бетонирования.",
                "The walls crumble. Clear loose soil from the bottom and walls before concreting.",
                on=[done],
            )
        case "collapsed":
            return Breach(
                DEVIATION,
                "Стенки обрушились. Не бетонируйте котлован; сообщите технадзору.",
                "The walls have collapsed. Do not concrete the pit; tell the supervisor.",
                on=[done],
            )
    raise NoDataError(lack_of(TampingDone, "walls"))
