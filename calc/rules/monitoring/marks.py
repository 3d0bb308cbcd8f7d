"""Rules for one mark."""

from collections.abc import Iterator
from decimal import Decimal

from calc.base.norms import PITS_GUIDE, PRODUCT_DEFAULT, SHALLOW_CODE, Limit, by_design, default
from calc.base.text import Text, written_day
from calc.base.units import days
from calc.engine.rule import Breach, NoDataError, lack_of, need, rule
from calc.engine.verdict import DEVIATION, NOTE, WARNING
from calc.kinds.buildings import STRUCTURES, Building, Level, LevelMissed, Visit
from calc.rules.monitoring.case import MarkCase, weighed
from calc.rules.monitoring.survey import Survey
from calc.rules.monitoring.track import Track, in_one_cycle


def by_structure(unit: str, **values: float) -> dict[str, Limit]:
    """A column of table 5.1."""
    return {name: default(value, unit, STRUCTURES[name].ru, STRUCTURES[name].en) for name, value in values.items()}


_SECOND_LEVEL = Text("Второй цикл нивелирования", "A second level")


def _ends(case: MarkCase) -> list[Level]:
    """The levels that the latest settlement rests on."""
    levels, resets = case.some(Level), case.track.resets
    if len(resets) == len(levels) - 1:
        raise NoDataError(_SECOND_LEVEL)
    return [levels[place] for place in (0, *resets, -1)]


def _need_whole_record(case: MarkCase) -> None:
    """What was measured can fail, but only a record with no gap and no doubt can pass."""
    if case.track.last_of_cycle(0) == len(case.track.levels) - 1:
        raise NoDataError(_SECOND_LEVEL)
    if lack := case.survey.unknown(case.newest):
        raise NoDataError(lack)


def _need_whole_settlement(case: MarkCase) -> None:
    _need_whole_record(case)
    if lack := case.unsettled:
        raise NoDataError(lack)


@rule(
    "mark.settlement",
    "Осадка",
    "Settlement",
    PITS_GUIDE.at("2.16"),
    rests_on=("building",),
    limit=default(
        80, "percent", "Предупреждать с доли предельной осадки", "Warn past this share of the limit", PRODUCT_DEFAULT
    ),
)
def settlement(case: MarkCase, limit: Limit) -> Breach | None:
    """The latest settlement is within 80 % of the building's limit. Past that is a warning, and past the limit a
    deviation. The limit comes from the design. A jump in the levels can raise it, but not lower it. Where first levels
    disagree, it is a deviation only by both. It is not passed on a mark that has a doubtful level, that was lost for
    over a day in all, that lacks the building's latest cycle, that was first levelled after others had settled, or that
    has risen from past the limit."""
    most = need(case.need_building(), "limit_settlement_mm")
    ends, (settled, at_worst) = _ends(case), case.bounds
    if settled != case.track.settlements[-1]:
        ends += [level for jump in case.survey.jumps for level in (jump.before, jump.level)]
    if settled > most:
        return Breach(
            DEVIATION,
            "Осадка {measured} мм превысила предельную, {limit} мм. Остановите работы рядом и вызовите проектировщика.",
            "The settlement of {measured} mm is over the limit of {limit} mm. Stop work nearby and call the designer.",
            measured=settled,
            limit=by_design(most, "mm"),
            on=ends,
            where=weighed(case.building),
        )
    near = limit.times(most / 100, "mm")
    if at_worst <= near.value:
        _need_whole_settlement(case)
        return None
    if at_worst != settled:
        return Breach(
            WARNING,
            "Исходные отметки расходятся: осадка от {least} до {measured} мм при предельной {most} мм. "
            "Исправьте неверную отметку и сообщите проектировщику.",
            "The first levels disagree: the settlement is {least} to {measured} mm, and the limit {most} mm. "
            "Correct the wrong level and tell the designer.",
            measured=at_worst,
            limit=near,
            on=[*ends, *(again for _, again in case.survey.retaken)],
            where=weighed(case.building),
            words={"least": settled, "most": most},
        )
    return Breach(
        WARNING,
        "Осадка {measured} мм больше {limit} мм и близка к предельной, {most} мм. "
        "Нивелируйте чаще и сообщите проектировщику.",
        "The settlement of {measured} mm is over {limit} mm, and near the limit of {most} mm. "
        "Level more often and tell the designer.",
        measured=settled,
        limit=near,
        on=ends,
        where=weighed(case.building),
        words={"most": most},
    )


def _heaves(track: Track, limit: Limit) -> Iterator[tuple[Decimal, Level, Level]]:
    """The peak of each rise past the limit, with its foot and its top. A rise is over once half the limit is left."""
    spells: list[list[int]] = []
    rises = track.rises(limit.value / 2)
    for place in rises:
        if place - 1 not in rises:
            spells.append([])
        spells[-1].append(place)
    for spell in spells:
        top = max(spell, key=lambda place: rises[place][0])
        rise, foot = rises[top]
        if rise > limit.value:
            yield rise, track.levels[foot], track.levels[top]


def _sure_heaves(survey: Survey, track: Track, limit: Limit) -> list[tuple[Decimal, Level, Level]]:
    """Where first levels disagree, by the one that shows the less."""
    return list(_heaves(survey.least_risen(track), limit)) if track.greatest_rise > limit.value else []


@rule(
    "mark.heave",
    "Подъём",
    "Heave",
    SHALLOW_CODE.at("5.2.2"),
    None,
    rests_on=("building",),
    **by_structure("mm", panel=25, masonry=25, reinforced_masonry=35, timber_strip=50, timber_posts=50),
)
def heave(case: MarkCase, **limits: Limit) -> Iterator[Breach]:
    """The greatest rise, from the lowest level before it, is within table 5.1 for the building's structure. Otherwise a
    deviation, which stays after the thaw; another winter's heave is another fault. It is not passed on a mark
    that has a doubtful level, was lost, or lacks the latest cycle."""
    if (structure := case.need_building().structure) is None:
        raise NoDataError(lack_of(Building, "structure"))
    ends, limit, survey = _ends(case), limits[structure], case.survey
    heaves = _sure_heaves(survey, survey.believed, limit) or _sure_heaves(survey, survey.doubted, limit)
    for number, (rise, foot, top) in enumerate(heaves, 1):
        yield Breach(
            DEVIATION,
            "Марка поднялась на {measured} мм при допуске {limit} мм. "
            "Утеплите основание, отведите воду и вызовите проектировщика.",
            "The mark rose {measured} mm; {limit} mm is allowed. Insulate and drain the ground, and call the designer.",
            measured=rise,
            limit=limit,
            on=[foot, top],
            basis=ends,
            where=[number, *weighed(case.building)],
            brief=Text("подъём на {measured} мм к {day}", "a rise of {measured} mm by {day}"),
            words={"day": written_day(case.site_time(top.at))},
        )
    _need_whole_record(case)


@rule(
    "mark.jump",
    "Скачок отметки",
    "Jump in the levels",
    PRODUCT_DEFAULT,
    rests_on=(),
    limit=default(30, "mm", "Наибольшее смещение между отметками подряд", "Largest move from one level to the next"),
    fall=default(2, "mm", "Добавка за каждые сутки между ними: вниз", "Added for each day between them: downwards"),
    rise=default(1.5, "mm", "То же вверх", "The same upwards"),
    settled=default(0.3, "mm", "То же вверх, если марка уже осела", "The same upwards, once the mark has settled"),
    highest=default(80, "mm", "Наибольший подъём за любой срок", "Largest rise over any time"),
)
def jump(case: MarkCase, **_: Limit) -> Iterator[Breach]:
    """From one level to the next, a mark sinks no more than 30 mm and 2 mm for each day; it rises no more than 30 mm
    and 1.5 mm for each day (0.3 mm, once it has settled), and 80 mm at most. Otherwise a warning to check the level. If
    the next level comes back, the stray one is not judged. Any other jump is judged both as real and as a slip."""
    _ends(case)
    for found in case.survey.jumps:
        yield Breach(
            WARNING,
            "Отметка от {day} на {measured} мм {way} предыдущей, а правдоподобно до {limit} мм. "
            "Проверьте её и исправьте; если марку заменили, укажите это.",
            "The level of {day} is {measured} mm {way} the one before; up to {limit} mm is believable. "
            "Check it and correct it; if the mark was replaced, say so.",
            measured=abs(found.settlement),
            limit=found.allowed,
            on=[found.before, found.level],
            where=found.level.height_m,
            words={
                "day": written_day(case.site_time(found.level.at)),
                "way": Text("ниже", "below") if found.settlement > 0 else Text("выше", "above"),
            },
        )


@rule(
    "mark.rate",
    "Скорость осадки",
    "Rate of settlement",
    PRODUCT_DEFAULT,
    rests_on=("building",),
    limit=default(2, "mm", "Разница, которую ещё объясняет точность", "Difference that levelling error still explains"),
    days=default(14, "days", "Самый короткий период для скорости", "Shortest period for a rate"),
)
def rate(case: MarkCase, limit: Limit, days: Limit) -> Breach | None:
    """The settlement is not speeding up: in the last period of two weeks or more, it went no more than 2 mm further
    than the rate of the period before would have taken it. Otherwise a warning. No period spans a jump or the time that
    the mark was lost. After a heave, only what takes the mark below its lowest level is settlement."""
    if case.excess is None:
        raise NoDataError(
            Text("Три цикла через {n} сут и более", "Three levels, {n} days or more apart").format(n=days.value)
        )
    if case.excess <= limit.value:
        if lack := case.survey.outdated(case.newest):
            raise NoDataError(lack)
        return None
    latest, before = case.sinking
    return Breach(
        WARNING,
        "Осадка ускоряется: {now} мм/мес после {then} мм/мес. Найдите причину и нивелируйте чаще.",
        "The settlement is speeding up: {now} mm a month, after {then}. Find the cause, and level more often.",
        measured=case.excess,
        limit=limit,
        also=[days],
        on=[before.since, latest.since, latest.until],
        where=weighed(case.building),
        words={"now": round(latest.rate, 1), "then": round(before.rate, 1)},
    )


@rule(
    "mark.forecast",
    "Прогноз осадки",
    "Forecast of the settlement",
    PRODUCT_DEFAULT,
    when=lambda case: case.forecast is not None,
    rests_on=("building",),
    levels=default(6, "", "Наименьшее число циклов", "Fewest levels"),
    least=default(5, "mm", "Наименьшая осадка", "Least settlement"),
    share=default(60, "percent", "Наименьшая уже прошедшая доля", "Least share that has already come"),
    misfit=default(1, "mm", "Наибольшее среднее расхождение с кривой", "Largest mean misfit of the curve"),
)
def forecast(case: MarkCase, **limits: Limit) -> Breach | None:
    """The forecast of the final settlement is within the building's limit. Otherwise a warning. It is the end of the
    hyperbola s = t / (a + b·t), fitted by least squares of t/s on t. None is made unless there are six levels, 5 mm and
    60 % of it have come, the curve fits within 1 mm, the levels have no jump, and the settlement is not speeding up."""
    most = need(case.need_building(), "limit_settlement_mm")
    if case.forecast is None or case.forecast.final <= most:
        _need_whole_settlement(case)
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
        where=weighed(case.building),
    )


@rule(
    "mark.missed",
    "Марка не снята",
    "Level missed",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.all(LevelMissed)),
    rests_on=(),
)
def missed(case: MarkCase) -> Breach | None:
    """The mark was levelled in its latest cycle. Otherwise a note: its old levels can fail, but not pass."""
    last, levels = case.some(Visit)[-1], case.track.levels
    if not isinstance(last, LevelMissed) or (levels and in_one_cycle(levels[-1], last, case.site_time)):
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
    rests_on=(),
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
        where=last.at,
        words={"interval": interval},
    )
