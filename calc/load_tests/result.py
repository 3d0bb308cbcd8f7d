"""Rules for what a test shows, alone and beside others."""

from calc.kinds.load_tests import LoadTest
from calc.load_tests.capacity import criterion, limit_of, xi
from calc.load_tests.case import LoadTestCase
from calc.norms import CEMENT_GUIDE, PITS_GUIDE, PITS_PAPER, PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.text import Text
from calc.verdict import DEVIATION

_SOURCES = {"pit": None, "pit_clay": PITS_PAPER.at("table 2"), "pile": CEMENT_GUIDE.at("3.7")}


def _design_load(case: LoadTestCase) -> Limit:
    test = case.design
    return Limit(test.design_load_kn, "kn", Text("Проектная нагрузка", "Design load"), _SOURCES[test.method])


def _limits_in_play(case: LoadTestCase, basis: str) -> list[Limit]:
    """Those that had a say in the allowed load."""
    test = case.design
    names = [] if test.method == "pit" or test.gamma_g else ["pile_gamma_g" if test.on_pile else "clay_gamma_g"]
    share = []
    if basis == "break":
        names += ["least_jump", *(["pile_jump", "pile_jump_start"] if test.on_pile else ["jump", "jump_start"])]
    elif basis == "settlement" and test.method == "pit_clay":
        names.append("clay")
    elif basis == "settlement" and test.method == "pit":
        share.append(xi(test, case.limits))
        names += ["cap"] if criterion(test, case.limits) == limit_of(case.limits, "cap").value else ["wide"]
    return [*share, *(limit_of(case.limits, name) for name in names)]


@rule(
    "test.capacity",
    "Несущая способность",
    "Capacity",
    PITS_GUIDE.at("5.15, 5.16"),
    xi=default(0.2, "", "Коэффициент ξ", "Factor ξ"),
    xi_large=default(
        0.3, "", "То же для широкого, с уширением, для фрагмента", "The same if wide, enlarged or a fragment"
    ),
    wide=default(1.2, "m", "Широкий: в среднем сечении более", "Wide: a mid width over"),
    cap=default(40, "mm", "Наибольшая осадка Δ", "Largest criterion"),
    jump=default(3, "", "Срыв: круче предыдущей ступени более чем в", "A jump: steeper than the step before by over"),
    jump_start=default(30, "mm", "Срыв: с осадки менее", "A jump: starting from less than"),
    least_jump=default(1, "mm", "Срыв: осадка за ступень не менее", "A jump: settling at least", PRODUCT_DEFAULT),
    clay=default(1, "", "В глине: множитель к табл. 2", "In clay: factor on table 2", PITS_PAPER.at("table 2")),
    clay_gamma_g=default(1, "", "В глине: γg по умолчанию", "In clay: γg by default", PITS_GUIDE.at("2.15")),
    pile_jump=default(
        5, "", "Срыв сваи: круче не менее чем в", "A pile's jump: steeper by at least", CEMENT_GUIDE.at("4.7")
    ),
    pile_jump_start=default(
        20, "mm", "Срыв сваи: с осадки не более", "A pile's jump: starting from at most", CEMENT_GUIDE.at("4.9")
    ),
    pile_gamma_g=default(1.25, "", "Свая: γg по умолчанию", "A pile's γg by default", CEMENT_GUIDE.at("3.7")),
)
def capacity(case: LoadTestCase, **_: Limit) -> Breach | None:
    """The finished test's allowed load reaches the design load. Otherwise a deviation. The capacity is the least of the
    load at the criterion of settlement, the load of the step before a break, and the highest load. A break is the
    earliest jump that is one of the last two steps, or is the third or later with every later step as steep; with none,
    a test that plunged broke at its last step. A pile whose shaft's capacity is unknown can fail but not pass."""
    done = case.finish()
    if case.capacity is None:
        raise NoDataError(Text("Ступень нагрузки", "A loading step"))
    allowed = case.allowed(case.capacity.load)
    if allowed >= case.design.design_load_kn:
        if case.record.doubtful:
            raise NoDataError(Text("Верные отсчёты: см. предупреждение", "Sound readings: see the warning"))
        if case.shaft_unknown:
            raise NoDataError(lack_of(LoadTest, "material_capacity_kn"))
        return None
    if case.needs_more_than(case.capacity.load):
        ru, en = "Это нижняя граница: продолжите загрузку.", "That is a lower bound: go on loading."
    else:
        ru, en = "Передайте результат проектировщику.", "Send the result to the designer."
    return Breach(
        DEVIATION,
        "По испытанию допускается {measured} кН, а проектная нагрузка — {limit} кН. " + ru,
        "The test allows {measured} kN, but the design load is {limit} kN. " + en,
        measured=allowed,
        limit=_design_load(case),
        also=_limits_in_play(case, case.capacity.basis),
        on=[*(step.points[-1].entry for step in case.capacity.rests_on[-2:]), done],
    )


def _has_a_series_to_answer_to(case: LoadTestCase) -> bool:
    """A test that fails alone has its deviation already."""
    own = case.capacity if case.design.series and case.record.done else None
    return bool(case.design.series) and (own is None or case.allowed(own.load) >= case.design.design_load_kn)


@rule(
    "test.governing",
    "Однотипные испытания",
    "Like tests",
    PITS_GUIDE.at("5.17"),
    when=_has_a_series_to_answer_to,
)
def governing(case: LoadTestCase) -> Breach | None:
    """Among the finished tests of one series, the least capacity governs: a test that passes alone is a deviation if
    another's capacity would not carry its design load. From six tests on, the mean and the spread are shown too."""
    done, capacities = case.finish(), case.like_capacities
    if case.design.code not in capacities:
        raise NoDataError(Text("Ступень нагрузки", "A loading step"))
    weakest = min(capacities, key=lambda code: capacities[code].load)
    allowed, wanted = case.allowed(capacities[weakest].load), case.design.design_load_kn
    if allowed >= wanted:
        return None
    return Breach(
        DEVIATION,
        "В серии решает худшее испытание, {code}: допускается {measured} кН при проектных {limit} кН. Передайте "
        "результаты проектировщику.",
        "The weakest test of the series governs, {code}: it allows {measured} kN, against {limit} kN in the design. "
        "Send the results to the designer.",
        measured=allowed,
        limit=Limit(wanted, "kn", Text("Проектная нагрузка", "Design load")),
        also=_limits_in_play(case, capacities[weakest].basis),
        on=[done],
        words={"code": weakest},
    )
