"""Rules for the strength of a pit's concrete."""

from collections.abc import Iterator
from decimal import Decimal

from calc.base.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.base.text import Text
from calc.base.units import ZERO, in_days, snapped
from calc.engine.case import Case
from calc.engine.rule import Breach, NoDataError, lack_of, rule, together
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.lab import Piece, Sampling, Specimen
from calc.kinds.pits import Concreting, Loading, Pit, Precast
from calc.rules.lab.cubes import Cubes, Series
from calc.rules.lab.specimens import AT_BEST, UNJUDGED, in_wrong_unit, misdated, pending, tested_in_time, without_factor
from calc.rules.shared.bounds import at_least, out_of_bounds

_NO_CUBES = Text("Контрольные кубы", "Control cubes")


def cubes_of(case: Case[Pit]) -> Cubes:
    return Cubes(case.design, case.history.standing, case.limits)


def _tested(case: Case[Pit]) -> bool:
    return bool(case.all(Specimen))


def _with_design(case: Case[Pit]) -> Cubes:
    if not case.all(Specimen):
        raise NoDataError(_NO_CUBES)
    cubes = cubes_of(case)
    if cubes.design_mpa is None:
        raise NoDataError(lack_of(Pit, "concrete_strength_mpa"))
    return cubes


@rule("concrete.size_factor", "Переходный коэффициент", "Size factor", PRODUCT_DEFAULT, when=_tested)
def size_factor(case: Case[Pit]) -> Breach | None:
    """A specimen of concrete that is not a 150 mm cube has the lab's size factor. Otherwise a warning: it cannot
    pass, and fails only if the largest factor that a lab may give, 3, would not save its series."""
    return without_factor(cubes_of(case).results)


@rule(
    "concrete.unit",
    "Единицы прочности",
    "Unit of the strength",
    PRODUCT_DEFAULT,
    when=_tested,
    limit=default(4, "", "Правдоподобная прочность, в проектных", "Believable strength, in design strengths"),
)
def unit(case: Case[Pit], limit: Limit) -> Breach | None:
    """No cube is over four times the design strength. Otherwise a warning, and it is not judged."""
    cubes = _with_design(case)
    return in_wrong_unit(cubes.results, cubes.design_mpa, limit) if cubes.design_mpa else None


@rule(
    "concrete.age",
    "Возраст кубов",
    "Age of the cubes",
    PRODUCT_DEFAULT,
    when=_tested,
    limit=default(2, "days", "Наибольшее расхождение с датами", "Largest disagreement with the dates"),
)
def stated_age(case: Case[Pit], limit: Limit) -> Iterator[Breach]:
    """Within two days, a cube's stated age is no more than the concrete had when the result was entered, and no less
    than when the specimen was taken. Otherwise a warning."""
    yield from misdated(case, cubes_of(case).results, limit)


@rule(
    "concrete.strength",
    "Прочность бетона",
    "Strength of the concrete",
    PITS_GUIDE.at("6.26"),
    when=lambda case: bool(case.all(Concreting) or case.all(Piece)),
    rests_on=("concrete_strength_mpa",),
    limit=default(100, "percent", "Наименьшая доля проектной прочности", "Least share of the design strength"),
    age=default(28, "days", "Проектный возраст", "Design age", PRODUCT_DEFAULT),
    early=default(
        85,
        "percent",
        "Ранние кубы: доля обычной для их возраста прочности",
        "Early cubes: share of what is usual at their age",
        PRODUCT_DEFAULT,
    ),
)
def strength(case: Case[Pit], limit: Limit, age: Limit, early: Limit) -> Breach | None:
    """Each series of cubes, those of one age, has at 28 days or more a mean that reaches the design strength, or with
    none that of the grade or class poured. Otherwise a deviation. A younger series can pass but not fail: the oldest is
    a warning if it is under 85 % of what is usual at n days, lg n / lg 28 of the design. A pit that is concreted and
    has no cubes is not checked."""
    cubes = _with_design(case)
    needed = limit.times((cubes.design_mpa or ZERO) / 100, "mpa")
    # A series fails by its judged cubes, or else by all of them at their best.
    every = {_kin(series): series for series in cubes.at_best}
    every |= {_kin(series): series for series in cubes.series if series.mean < every[_kin(series)].mean}
    finals = [series for series in every.values() if series.age_days >= age.value]
    if breach := together(_weak(cubes, series, needed, age) for series in finals if series.percent < limit.value):
        return breach
    # A series that fell short later outweighs one that reached the strength early.
    eldest = max((series.age_days for series in every.values()), default=ZERO)
    has_reached = any(series.percent >= limit.value and series.age_days == eldest for series in cubes.series)
    if every and not has_reached:
        oldest = max(every.values(), key=lambda series: (series.age_days, -series.mean))
        if oldest.age_days < age.value and oldest.mean < (least := _lagging_below(case, cubes, oldest)).value:
            return Breach(
                WARNING,
                "Кубы в {age} сут{gives}: в среднем {measured} МПа, а в этом возрасте ждут от {limit} МПа. "
                "Бетон может не набрать прочность: не нагружайте его до испытания в проектном возрасте.",
                "The cubes at {age} days{gives} have a mean of {measured} MPa, where {limit} MPa is expected by then. "
                "The concrete may fall short: do not load it before the test at the design age.",
                measured=oldest.mean,
                limit=least,
                also=[limit, age],
                on=oldest.specimens,
                words=_words(cubes, oldest),
            )
    if not all(result.counts for result in cubes.results):
        raise NoDataError(UNJUDGED)
    if not has_reached:
        raise NoDataError(Text("Испытание в {n} сут", "The test at {n} days").format(n=age.value))
    return None


def _lagging_below(case: Case[Pit], cubes: Cubes, young: Series) -> Limit:
    """Ordinary concrete gains strength with the logarithm of its age."""
    limits = case.limits
    usual = young.age_days.ln() / limits["concrete.strength.age"].value.ln() if young.age_days > 1 else ZERO
    final = (cubes.design_mpa or ZERO) * limits["concrete.strength"].value / 100
    return limits["concrete.strength.early"].times(snapped(final * usual / 100), "mpa")


def _kin(series: Series) -> tuple[Decimal, bool]:
    return series.age_days, series.specimens[0].steamed


def _words(cubes: Cubes, series: Series) -> dict[str, object]:
    at_best = Text("{at_best}", "{at_best},").format(at_best=AT_BEST)
    return {"age": series.age_days, "gives": "" if series in cubes.series else at_best}


def _weak(cubes: Cubes, series: Series, needed: Limit, age: Limit) -> Breach:
    return Breach(
        DEVIATION,
        "Кубы в {age} сут{gives}: в среднем {measured} МПа, а нужно {limit} МПа. Сообщите проектировщику.",
        "The cubes at {age} days{gives} have a mean of {measured} MPa, but {limit} MPa is needed. Tell the designer.",
        measured=series.mean,
        limit=needed,
        also=[age],
        on=series.specimens,
        words=_words(cubes, series),
        where=_kin(series),
        brief=Text("в {age} сут — {measured} МПа", "{measured} MPa at {age} days"),
    )


@rule(
    "concrete.due",
    "Срок испытания кубов",
    "Cubes due",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.all(Sampling)),
    limit=default(3, "days", "Предупреждать о просрочке более", "Warn when later by over"),
)
def due(case: Case[Pit], limit: Limit) -> Breach | None:
    """A cube that was taken falls due at its age, 28 days by default; three days later it is a warning."""
    return tested_in_time(case, pending(case, case.limits["concrete.strength.age"].value), limit)


@rule(
    "concrete.loading",
    "Прочность к началу монтажа",
    "Strength before building on",
    PITS_GUIDE.at("6.26"),
    when=lambda case: bool(case.all(Loading) and (case.all(Concreting) or not case.all(Precast))),
    rests_on=("concrete_strength_mpa",),
    limit=default(70, "percent", "Наименьшая доля проектной прочности", "Least share of the design strength"),
    age=default(7, "days", "Без кубов: наименьший возраст", "With no cubes: the least age", PRODUCT_DEFAULT),
)
def loading(case: Case[Pit], limit: Limit, age: Limit) -> Breach | None:
    """By the day on which building on it begins, the latest series of cubes, steamed ones aside, has shown 70 % of the
    design strength. Otherwise a deviation. Clause 8.5 of the shallow code asks the same. With no such cubes it is not
    checked, or a warning if the concrete is under 7 days old."""
    begun = case.some(Loading)[0]
    if cubes := cubes_of(case).latest_by(begun.at, case.site_time):
        what = Text("Прочность кубов от проектной", "Cube strength, of the design")
        remedy = Text("Остановите монтаж до набора прочности.", "Stop building on it until it has gained strength.")
        return out_of_bounds(DEVIATION, what, cubes.percent, at_least(limit), remedy, [*cubes.specimens, begun])
    for pour in case.all(Concreting)[:1]:
        if begun.order < pour.order:
            return Breach(
                WARNING,
                "Начало монтажа датировано раньше бетонирования. Проверьте даты и исправьте их.",
                "Building on it is dated before the pour. Check the dates and correct them.",
                on=[begun, pour],
            )
        what = Text("Возраст бетона к началу монтажа, без кубов", "Age of the concrete when built on, with no cubes")
        remedy = Text("Остановите монтаж и испытайте кубы.", "Stop building on it, and test the cubes.")
        if young := out_of_bounds(WARNING, what, in_days(begun.at - pour.at), at_least(age), remedy, [pour, begun]):
            return young
    _with_design(case)
    raise NoDataError(Text("Кубы, испытанные до начала монтажа", "Cubes tested before building began"))
