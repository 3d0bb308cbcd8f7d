"""Rules for one mark."""

from calc.kinds.buildings import STRUCTURES, Building, Level, LevelMissed, Visit
from calc.monitoring.case import MarkCase
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, SHALLOW_CODE, Limit, by_design, default
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.units import days
from calc.verdict import DEVIATION, NOTE, WARNING


def by_structure(unit: str, **values: float) -> dict[str, Limit]:
    """A column of table 5.1."""
    return {name: default(value, unit, STRUCTURES[name].ru, STRUCTURES[name].en) for name, value in values.items()}


def _ends(case: MarkCase) -> list[Level]:
    """The levels that the latest settlement rests on."""
    first, *later = case.some(Level)
    if all(level.reset for level in later):
        raise NoDataError(Text("Второй цикл нивелирования", "A second level"))
    return [first, *(level for level in later if level.reset), later[-1]]


@rule(
    "mark.settlement",
    "Осадка",
    "Settlement",
    PITS_GUIDE.at("2.16"),
    limit=default(
        80, "percent", "Предупреждать с доли предельной осадки", "Warn past this share of the limit", PRODUCT_DEFAULT
    ),
)
def settlement(case: MarkCase, limit: Limit) -> Breach | None:
    """The latest settlement is within 80 % of the building's limit. Past that is a warning, and past the limit a
    deviation. The limit comes from the design."""
    most = need(case.need_building(), "limit_settlement_mm")
    ends, settled = _ends(case), case.track.settlements[-1]
    if settled > most:
        return Breach(
            DEVIATION,
            "Осадка {measured} мм превысила предельную, {limit} мм. Остановите работы рядом и вызовите проектировщика.",
            "The settlement of {measured} mm is over the limit of {limit} mm. Stop work nearby and call the designer.",
            measured=settled,
            limit=by_design(most, "mm"),
            on=ends,
        )
    near = limit.times(most / 100, "mm")
    if settled <= near.value:
        return None
    return Breach(
        WARNING,
        "Осадка {measured} мм больше {limit} мм и близка к предельной, {most} мм. "
        "Нивелируйте чаще и сообщите проектировщику.",
        "The settlement of {measured} mm is over {limit} mm, and near the limit of {most} mm. "
        "Level more often and tell the designer.",
        measured=settled,
        limit=near,
        on=ends,
        words={"most": most},
    )


@rule(
    "mark.heave",
    "Подъём",
    "Heave",
    SHALLOW_CODE.at("5.2.2"),
    None,
    rests_on=None,
    **by_structure("mm", panel=25, masonry=25, reinforced_masonry=35, timber_strip=50, timber_posts=50),
)
def heave(case: MarkCase, **limits: Limit) -> Breach | None:
    """The latest rise is within table 5.1 for the building's structure. Otherwise a deviation."""
    if (structure := case.need_building().structure) is None:
        raise NoDataError(lack_of(Building, "structure"))
    ends, rise = _ends(case), -case.track.settlements[-1]
    if rise <= limits[structure].value:
        return None
    return Breach(
        DEVIATION,
        "Марка поднялась на {measured} мм при допуске {limit} мм. "
        "Утеплите основание, отведите воду и вызовите проектировщика.",
        "The mark rose {measured} mm; {limit} mm is allowed. Insulate and drain the ground, and call the designer.",
        measured=rise,
        limit=limits[structure],
        on=ends,
    )


@rule(
    "mark.rate",
    "Скорость осадки",
    "Rate of settlement",
    PRODUCT_DEFAULT,
    limit=default(2, "mm", "Разница, которую ещё объясняет точность", "Difference that levelling error still explains"),
    days=default(14, "days", "Самый короткий период для скорости", "Shortest period for a rate"),
)
def rate(case: MarkCase, limit: Limit, days: Limit) -> Breach | None:
    """The settlement is not speeding up: in the last period of two weeks or more, it went no more than 2 mm further
    than the rate of the period before would have taken it. Otherwise a warning."""
    if case.excess is None:
        raise NoDataError(
            Text("Три цикла через {n} сут и более", "Three levels, {n} days or more apart").format(n=days.value)
        )
    if case.excess <= limit.value:
        return None
    latest, before = case.periods
    return Breach(
        WARNING,
        "Осадка ускоряется: {now} мм/мес после {then} мм/мес. Найдите причину и нивелируйте чаще.",
        "The settlement is speeding up: {now} mm a month, after {then}. Find the cause, and level more often.",
        measured=case.excess,
        limit=limit,
        also=[days],
        on=[before.since, latest.since, latest.until],
        words={"now": round(latest.rate, 1), "then": round(before.rate, 1)},
    )


@rule(
    "mark.forecast",
    "Прогноз осадки",
    "Forecast of the settlement",
    PRODUCT_DEFAULT,
    when=lambda case: case.forecast is not None,
    levels=default(6, "", "Наименьшее число циклов", "Fewest levels"),
    least=default(5, "mm", "Наименьшая осадка", "Least settlement"),
    share=default(60, "percent", "Наименьшая уже прошедшая доля", "Least share that has already come"),
    misfit=default(1, "mm", "Наибольшее среднее расхождение с кривой", "Largest mean misfit of the curve"),
)
def forecast(case: MarkCase, **limits: Limit) -> Breach | None:
    """The forecast of the final settlement is within the building's limit. Otherwise a warning. It is the end of the
    hyperbola s = t / (a + b·t), fitted by least squares of t/s on t. None is made unless there are six levels, 5 mm and
    60 % of it have come, the curve fits within 1 mm, and the settlement is not speeding up."""
    most = need(case.need_building(), "limit_settlement_mm")
    if case.forecast is None or case.forecast.final <= most:
        return None
    return Breach(
        WARNING,
        "По прогнозу осадка дойдёт до {measured} мм при предельной {limit} мм. Сообщите проектировщику заранее.",
        "The forecast of the final settlement is {measured} mm; the limit is {limit} mm. "
        "Tell the designer in good time.",
        measured=case.forecast.final,
        limit=by_design(most, "mm"),
        also=limits.values(),
        on=_ends(case),
    )


@rule("mark.missed", "Марка не снята", "Level missed", PRODUCT_DEFAULT, when=lambda case: bool(case.all(LevelMissed)))
def missed(case: MarkCase) -> Breach | None:
    """The mark was levelled in its latest cycle. Otherwise a note: its verdicts rest on an older level."""
    last = case.latest(Visit)
    if not isinstance(last, LevelMissed):
        return None
    return Breach(
        NOTE,
        "В последнем цикле марка не снята ({reason}). Восстановите её или доступ к ней.",
        "The mark was missed in the last cycle ({reason}). Restore it, or the access to it.",
        on=[last],
        words={"reason": last.reason},
    )


@rule(
    "mark.overdue",
    "Срок нивелирования",
    "Levelling due",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.building and case.building.cycle_days),
    limit=default(3, "days", "Предупреждать о просрочке более", "Warn when later by over"),
)
def overdue(case: MarkCase, limit: Limit) -> Breach | None:
    """Where the building's design gives an interval, the next cycle falls due after it; three days later it is a
    warning."""
    interval = need(case.need_building(), "cycle_days")
    last = (case.all(Visit) or case.some(Level))[-1]
    due = last.at + days(interval)
    if not case.is_past(due + days(limit.value)):
        raise NoDataError(Text("Цикл нивелирования", "Levelling cycle"), due)
    return Breach(
        WARNING,
        "Цикл нужен каждые {interval} сут и просрочен более чем на {limit} сут. Выполните нивелирование.",
        "The {interval}-day cycle is more than {limit} days late. Level the mark.",
        limit=limit,
        on=[last],
        words={"interval": interval},
    )
