"""Rules for the strength of soil-cement."""

from decimal import Decimal
from itertools import pairwise

from calc.case import Case
from calc.kinds.cement import Pile, SoilCement, Strip
from calc.kinds.lab import Piece, Specimen
from calc.lab.specimens import Reduced, in_wrong_unit, made_at, pending, tested_in_time, without_factor
from calc.norms import CEMENT_GUIDE, PRODUCT_DEFAULT, Limit, default, value_of
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.units import MPA_PER_KGF_CM2, ZERO, days
from calc.verdict import DEVIATION, WARNING

CoreCase = Case[SoilCement]


def grade_mpa(case: CoreCase) -> Decimal:
    return case.design.grade * MPA_PER_KGF_CM2


def _tabled(case: CoreCase, specimen: Specimen) -> Limit | None:
    return case.limits.get(f"core.size_factor.{specimen.shape}_{specimen.size_mm.normalize():f}")


def results_of(case: CoreCase) -> list[Reduced]:
    return [
        Reduced.of(specimen, value_of(_tabled(case, specimen)), grade_mpa(case), case.limits["core.unit"])
        for specimen in case.all(Specimen)
    ]


def is_final(case: CoreCase, specimen: Specimen) -> bool:
    return not specimen.steamed and specimen.age_days >= case.limits["core.strength.age"].value


def age_factor(case: CoreCase, specimen: Specimen) -> Decimal:
    young = specimen.age_days <= case.limits["core.strength.early_age"].value
    forecast = young and not specimen.steamed and not is_final(case, specimen)
    return case.limits["core.strength.early"].value if forecast else Decimal(1)


def needed(case: CoreCase, specimen: Specimen) -> Limit:
    return case.limits["core.steamed" if specimen.steamed else "core.strength"].times(grade_mpa(case), "mpa")


def counted(case: CoreCase, result: Reduced) -> Decimal:
    return result.strength * age_factor(case, result.specimen)


def _weak(case: CoreCase, results: list[Reduced]) -> list[Reduced]:
    """The weakest first."""
    short = [result for result in results if counted(case, result) < needed(case, result.specimen).value]
    return sorted(short, key=lambda result: counted(case, result))


def _table_used(case: CoreCase, result: Reduced) -> list[Limit]:
    limit = None if result.specimen.size_factor else _tabled(case, result.specimen)
    return [limit] if limit else []


def _tested(case: CoreCase) -> bool:
    return bool(case.all(Specimen))


def _sampled(case: CoreCase) -> bool:
    return bool(case.all(Piece))


@rule(
    "core.size_factor",
    "Переходный коэффициент",
    "Size factor",
    CEMENT_GUIDE.at("5.4"),
    when=_tested,
    cylinder_50=default(0.7, "", "Цилиндр 50 × 50 мм", "Cylinder of 50 × 50 mm"),
    cube_70=default(0.75, "", "Куб 70 мм", "Cube of 70 mm"),
    cube_100=default(0.8, "", "Куб 100 мм", "Cube of 100 mm"),
    cube_150=default(1, "", "Куб 150 мм", "Cube of 150 mm"),
)
def size_factor(case: CoreCase, **_: Limit) -> Breach | None:
    """Each specimen has a factor to a 150 mm cube: the lab's own, or the table's. Otherwise a warning, and it is not
    judged."""
    return without_factor(results_of(case))


@rule(
    "core.unit",
    "Единицы прочности",
    "Unit of the strength",
    PRODUCT_DEFAULT,
    when=_tested,
    limit=default(4, "", "Правдоподобная прочность, в марках", "Believable strength, in grades"),
)
def unit(case: CoreCase, limit: Limit) -> Breach | None:
    """No specimen is over four times the grade, as one in kgf/cm² taken for MPa would be. Otherwise a warning, and it
    is not judged."""
    return in_wrong_unit(results_of(case), grade_mpa(case), limit)


@rule(
    "core.strength",
    "Прочность цементогрунта",
    "Strength of the soil-cement",
    CEMENT_GUIDE.at("8.4.7, 5.6"),
    when=_sampled,
    limit=default(1, "", "Наименьшая прочность, в долях марки", "Least strength, as a share of the grade"),
    age=default(90, "days", "Марочный возраст", "Age of the final test"),
    early=default(1.5, "", "Множитель для раннего испытания", "Factor for an early test"),
    early_age=default(28, "days", "Раннее: в возрасте не более", "Early: at an age of up to"),
)
def strength(case: CoreCase, limit: Limit, age: Limit, early: Limit, early_age: Limit) -> Breach | None:
    """Each normally cured specimen reaches the grade, which is in kgf/cm². At 28 days or less, 1.5 times its strength
    counts; later, the strength itself. Short at 90 days or more is a deviation, and earlier a warning. An early result
    is preliminary, and cannot pass."""
    normal = [result for result in results_of(case) if not result.specimen.steamed]
    judged = [result for result in normal if result.counts]
    if weak := _weak(case, judged):
        worst = next((result for result in weak if is_final(case, result.specimen)), weak[0])
        final, forecast = is_final(case, worst.specimen), age_factor(case, worst.specimen) != 1
        # Else the lab meets a figure that it never wrote.
        converted = Text(", в пересчёте к кубу 150 мм", ", as a 150 mm cube") if worst.factor != 1 else ""
        remedy = Text("Сообщите проектировщику.", "Tell the designer.")
        if not final:
            remedy = Text(
                "Решает испытание в марочном возрасте; проверьте дозировку.",
                "The final test decides; check the batching.",
            )
        return Breach(
            DEVIATION if final else WARNING,
            "Образец {label} в {age} сут{gives}: {measured} МПа, а марка М{grade} требует {limit} МПа. " + remedy.ru,
            "Specimen {label} at {age} days{gives}: {measured} MPa, but grade M{grade} needs {limit} MPa. " + remedy.en,
            measured=counted(case, worst),
            limit=needed(case, worst.specimen),
            also=[age, *_table_used(case, worst), *([] if final else [early, early_age])],
            on=[result.specimen for result in weak],
            words={
                "label": worst.specimen.label,
                "age": worst.specimen.age_days,
                "gives": Text(", прогноз", ", forecast") if forecast else converted,
                "grade": case.design.grade,
            },
        )
    if len(judged) < len(normal):
        raise NoDataError(
            Text("Оценка всех образцов: см. предупреждение", "A result for every specimen: see the warning")
        )
    if not any(is_final(case, result.specimen) for result in judged):
        raise NoDataError(_final_test(age))
    return None


def _final_test(age: Limit) -> Text:
    return Text("Испытание в {n} сут", "The test at {n} days").format(n=age.value)


@rule(
    "core.steamed",
    "Прочность после пропарки",
    "Strength after steaming",
    CEMENT_GUIDE.at("8.4.8"),
    when=lambda case: any(specimen.steamed for specimen in case.all(Specimen)),
    limit=default(0.5, "", "Наименьшая прочность, в долях марки", "Least strength, as a share of the grade"),
)
def steamed(case: CoreCase, limit: Limit) -> Breach | None:
    """Each steamed specimen reaches half the grade. Otherwise a deviation."""
    every = [result for result in results_of(case) if result.specimen.steamed]
    if not (weak := _weak(case, [result for result in every if result.counts])):
        if not all(result.counts for result in every):
            raise NoDataError(
                Text("Оценка всех образцов: см. предупреждение", "A result for every specimen: see the warning")
            )
        return None
    return Breach(
        DEVIATION,
        "Пропаренный образец {label}: {measured} МПа, а нужно не менее {limit} МПа. Проверьте дозировку цемента.",
        "Steamed specimen {label}: {measured} MPa, but {limit} MPa is needed. Check the dose of cement.",
        measured=weak[0].strength,
        limit=needed(case, weak[0].specimen),
        also=_table_used(case, weak[0]),
        on=[result.specimen for result in weak],
        words={"label": weak[0].specimen.label},
    )


@rule("core.saturated", "Водонасыщение образцов", "Specimens saturated", CEMENT_GUIDE.at("5.4"), when=_tested)
def saturated(case: CoreCase) -> Breach | None:
    """Specimens are tested saturated, as the grade is defined. Otherwise a warning."""
    if dry := [specimen for specimen in case.all(Specimen) if specimen.saturated is False]:
        return Breach(
            WARNING,
            "Образцы испытаны без водонасыщения, и прочность завышена. Испытайте водонасыщенные.",
            "Specimens were tested unsaturated, which overstates the strength. Test saturated ones.",
            on=dry,
        )
    for specimen in case.all(Specimen):
        need(specimen, "saturated")
    return None


@rule(
    "core.due",
    "Срок испытания образцов",
    "Specimens due",
    CEMENT_GUIDE.at("8.4.7"),
    when=_sampled,
    limit=default(7, "days", "Предупреждать о просрочке более", "Warn when later by over", PRODUCT_DEFAULT),
)
def due(case: CoreCase, limit: Limit) -> Breach | None:
    """A specimen that was taken falls due at its age, 90 days by default, or if steamed three days after its taking; a
    week later it is a warning. With early results alone, the 90-day test stays due."""
    age, specimens = case.limits["core.strength.age"], case.all(Specimen)
    waiting = pending(case, age.value)
    if waiting or any(is_final(case, specimen) for specimen in specimens):
        return tested_in_time(case, waiting, limit)
    born = made_at(case) or specimens[0].at - days(specimens[0].age_days)
    raise NoDataError(_final_test(age), born + days(age.value))


@rule(
    "core.spacing",
    "Шаг отбора кернов",
    "Spacing of the cores",
    CEMENT_GUIDE.at("8.4.4"),
    when=lambda case: isinstance(case.design, Pile | Strip) and any(piece.cored for piece in case.all(Piece)),
    limit=default(1, "m", "Наибольший шаг", "Widest spacing"),
)
def spacing(case: Case[Pile | Strip], limit: Limit) -> Breach | None:
    """From the surface to the toe, no length of over 1 m is without a core. Otherwise a warning."""
    cores = [piece for piece in case.all(Piece) if piece.cored]
    toe = case.design.length_m if isinstance(case.design, Pile) else case.design.depth_m
    depths = sorted({ZERO, toe, *(min(core.depth_m, toe) for core in cores if core.depth_m is not None)})
    top, bottom = max(pairwise(depths), key=lambda gap: gap[1] - gap[0])
    if bottom - top <= limit.value:
        return None
    if {core.label for core in cores} - {core.label for core in cores if core.depth_m is not None}:
        raise NoDataError(lack_of(Specimen, "depth_m"))
    return Breach(
        WARNING,
        "На глубине {top}–{bottom} м нет кернов: это {measured} м при шаге до {limit} м. Отберите их по всей длине.",
        "There is no core at {top}–{bottom} m: {measured} m, where they are {limit} m apart at most. "
        "Core the whole length.",
        measured=bottom - top,
        limit=limit,
        on=cores,
        words={"top": top, "bottom": bottom},
    )
