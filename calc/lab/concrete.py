"""Rules for the strength of a pit's concrete."""

from decimal import Decimal

from calc.bounds import at_least, out_of_bounds
from calc.case import Case
from calc.kinds.lab import Piece, Sampling, Specimen
from calc.kinds.pits import Concreting, Loading, Pit, Precast
from calc.lab.cubes import Cubes
from calc.lab.specimens import in_wrong_unit, pending, tested_in_time, without_factor
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.text import Text
from calc.verdict import DEVIATION


def cubes_of(case: Case[Pit]) -> Cubes:
    return Cubes(case.design, case.history.standing, case.limits)


def _tested(case: Case[Pit]) -> bool:
    return bool(case.all(Specimen))


def _with_design(case: Case[Pit]) -> Cubes:
    case.some(Specimen)
    cubes = cubes_of(case)
    if cubes.design_mpa is None:
        raise NoDataError(lack_of(Pit, "concrete_strength_mpa"))
    return cubes


@rule("concrete.size_factor", "Переходный коэффициент", "Size factor", PRODUCT_DEFAULT, when=_tested)
def size_factor(case: Case[Pit]) -> Breach | None:
    """A specimen of concrete that is not a 150 mm cube has the lab's size factor. Otherwise a warning, and it is not
    judged."""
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
    "concrete.strength",
    "Прочность бетона",
    "Strength of the concrete",
    PITS_GUIDE.at("6.26"),
    when=lambda case: bool(case.all(Piece)),
    limit=default(100, "percent", "Наименьшая доля проектной прочности", "Least share of the design strength"),
    age=default(28, "days", "Проектный возраст", "Design age", PRODUCT_DEFAULT),
)
def strength(case: Case[Pit], limit: Limit, age: Limit) -> Breach | None:
    """Each series of cubes, those of one age, has at 28 days or more a mean that reaches the design strength, or with
    none that of the grade poured. Otherwise a deviation. A younger series can pass but not fail."""
    cubes = _with_design(case)
    if weak := [series for series in cubes.series if series.age_days >= age.value and series.percent < limit.value]:
        worst = min(weak, key=lambda series: series.mean)
        return Breach(
            DEVIATION,
            "Кубы в {age} сут: в среднем {measured} МПа, а нужно {limit} МПа. Сообщите проектировщику.",
            "The cubes at {age} days have a mean of {measured} MPa, but {limit} MPa is needed. Tell the designer.",
            measured=worst.mean,
            limit=limit.times((cubes.design_mpa or 0) / Decimal(100), "mpa"),
            also=[age],
            on=[cube for series in weak for cube in series.specimens],
            words={"age": worst.age_days},
        )
    if not all(result.counts for result in cubes.results):
        raise NoDataError(
            Text("Оценка всех образцов: см. предупреждение", "A result for every specimen: see the warning")
        )
    if not any(series.percent >= limit.value for series in cubes.series):
        raise NoDataError(Text("Испытание в {n} сут", "The test at {n} days").format(n=age.value))
    return None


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
    limit=default(70, "percent", "Наименьшая доля проектной прочности", "Least share of the design strength"),
)
def loading(case: Case[Pit], limit: Limit) -> Breach | None:
    """By the day on which building on it begins, the latest series of cubes, steamed ones aside, has shown 70 % of the
    design strength. Otherwise a deviation. Clause 8.5 of the shallow code asks the same."""
    begun = case.some(Loading)[0]
    if (cubes := _with_design(case).latest_by(begun.at, case.site_time)) is None:
        raise NoDataError(Text("Кубы, испытанные до начала монтажа", "Cubes tested before building began"))
    what = Text("Прочность кубов от проектной", "Cube strength, of the design")
    remedy = Text("Остановите монтаж до набора прочности.", "Stop building on it until it has gained strength.")
    return out_of_bounds(DEVIATION, what, cubes.percent, at_least(limit), remedy, [*cubes.specimens, begun])
