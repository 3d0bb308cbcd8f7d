"""The soil's moisture as winter begins, from the one found by a survey."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Choice, Count
from calc.base.norms import SHALLOW_CODE
from calc.base.problems import unfit
from calc.base.records import check_one_of
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed, within
from calc.calculators.shallow import tables
from calc.calculators.soil import MOISTURE
from calc.calculators.terms import Term, least, term, total
from calc.calculators.working import Working

_TOWNS = {
    "dubna": Text("Дубна", "Dubna"),
    "yegoryevsk": Text("Егорьевск", "Yegoryevsk"),
    "kashira": Text("Кашира", "Kashira"),
    "klin": Text("Клин", "Klin"),
    "mozhaysk": Text("Можайск", "Mozhaysk"),
    "naro_fominsk": Text("Наро-Фоминск", "Naro-Fominsk"),
    "sergiyev_posad": Text("Сергиев Посад", "Sergiyev Posad"),
    "serebryanye_prudy": Text("Серебряные Пруды", "Serebryanye Prudy"),
    "serpukhov": Text("Серпухов", "Serpukhov"),
    "solnechnogorsk": Text("Солнечногорск", "Solnechnogorsk"),
}
_MONTH_DAYS = 30
_WINTER_BEGINS = 10
"""In months from the new year: Moscow region's five months of frost are November to March."""


@dataclass(frozen=True, kw_only=True)
class Survey:
    moisture: Annotated[
        Term,
        replace(MOISTURE, ru="Влажность при изысканиях, доли", en="Moisture as surveyed, a fraction", symbol="W_п"),
    ]
    town: Annotated[str | None, Choice("Районный центр Московской области", "Town in Moscow region", _TOWNS)] = None
    survey_month: Annotated[int | None, Count("Месяц изысканий", "Month of the survey", (1, 12), (6, 10))] = None
    survey_day: Annotated[int, Count("Число месяца", "Day of the month", (1, 31))] = 1
    period_days: Annotated[
        Term | None,
        Given(
            "Период: супесь 15–30, суглинок 60, глина 90",
            "Period: sandy loam 15–30, loam 60, clay 90",
            (1, 90),
            (15, 90),
            symbol="t_e",
        ),
    ] = None
    filtration_m_day: Annotated[
        Term | None, Given("Или коэффициент фильтрации", "Or the permeability", (1e-7, 100), (0.001, 0.5), symbol="K")
    ] = None
    frost_depth_m: Annotated[
        Term,
        Given(
            "Нормативная глубина промерзания",
            "Normative frost depth",
            (0.1, 5),
            (1, 2),
            symbol="d_fn",
            assumed=1.5,
            rare=True,
        ),
    ]
    survey_rain_mm: Annotated[
        Term | None,
        Given(
            "Вне области: осадки перед изысканиями",
            "Elsewhere: rain before the survey",
            (1, 2000),
            (20, 300),
            symbol="Ω_e",
        ),
    ] = None
    autumn_rain_mm: Annotated[
        Term | None,
        Given(
            "Осадки за такой же срок перед зимой",
            "Rain in as long a time before winter",
            (1, 2000),
            (20, 300),
            symbol="Ω_ос",
        ),
    ] = None


@calculator(
    "prewinter-moisture",
    "Предзимняя влажность",
    "Pre-winter moisture",
    SHALLOW_CODE.at("appendix 1"),
    {"moisture": 0.22, "town": "klin", "survey_month": 7, "survey_day": 1, "period_days": 60},
)
def prewinter_moisture(given: Survey, work: Working) -> None:
    """The surveyed moisture, scaled by the rain before winter over the rain before the survey."""
    check_one_of(given, "town", "survey_rain_mm")
    if given.town:
        check_one_of(given, "town", "autumn_rain_mm")
        before_survey, before_winter = _rains(given, work, tables.PRECIPITATION_MM[given.town])
    else:
        before_survey = needed(given.survey_rain_mm, "survey_rain_mm", "без районного центра", "without a town")
        before_winter = needed(given.autumn_rain_mm, "autumn_rain_mm", "без районного центра", "without a town")
    expression = given.moisture * before_winter / before_survey
    moisture = work.step(
        "W", "Предзимняя влажность", "Pre-winter moisture", expression, "", "appendix 1 (1)", "prewinter_moisture"
    )
    within(moisture, *MOISTURE.possible, "appendix 1 (1)", "moisture")
    if moisture.amount < given.moisture.amount:
        work.remark(
            "По формуле грунт к зиме суше, чем при изысканиях; в запас можно оставить измеренную влажность.",
            "The formula makes the soil drier by winter than it was surveyed; keeping the measured moisture is safer.",
        )


def _rains(given: Survey, work: Working, monthly: tuple[int, ...]) -> tuple[Term, Term]:
    if given.survey_month is None or not 6 <= given.survey_month <= _WINTER_BEGINS:
        raise unfit(
            "нужен месяц летне-осенних изысканий (прил. 1): от 6 до 10",
            "must be the month of a summer or autumn survey (appendix 1): from 6 to 10",
            place="survey_month",
        )
    surveyed = given.survey_month - 1 + (given.survey_day - 1) / _MONTH_DAYS
    months, clause = _period(given, work).value / _MONTH_DAYS, "appendix 1, table"
    return (
        work.step(
            "Ω_e", "Осадки перед изысканиями", "Rain before the survey", _rain(monthly, surveyed, months), "mm", clause
        ),
        work.step(
            "Ω_ос", "Осадки перед зимой", "Rain before winter", _rain(monthly, _WINTER_BEGINS, months), "mm", clause
        ),
    )


def _period(given: Survey, work: Working) -> Term:
    check_one_of(given, "period_days", "filtration_m_day")
    if given.filtration_m_day is None:
        return needed(given.period_days, "period_days", "без коэффициента фильтрации", "without the permeability")
    soaking = least(given.frost_depth_m / given.filtration_m_day, 90)
    return work.step("t_e", "Расчётный период", "The period", soaking, "days", "appendix 1 (2)", "period_days")


def _rain(monthly: tuple[int, ...], end: float, months: float) -> Term:
    """Over so many months up to `end`, which is in months from the new year."""
    start = round(end - months, 9)
    shares = ((month, min(end, month + 1) - max(start, month)) for month in range(math.floor(start), math.ceil(end)))
    return total(
        term(monthly[month], "mm") if share == 1 else share * term(monthly[month], "mm") for month, share in shares
    )
