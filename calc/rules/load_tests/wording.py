"""A test's result in words."""

import statistics
from collections.abc import Iterable, Iterator
from decimal import Decimal

from calc.base.text import Text, listed, rounded
from calc.kinds.load_tests import UnderLoad
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.curve.capacity import Capacity, criterion, xi
from calc.rules.load_tests.curve.steps import Step

_ENOUGH_FOR_STATISTICS = 6
_STRIP_FACTOR = Decimal("0.8")


def remarks(case: LoadTestCase) -> Iterator[Text]:
    yield _criterion(case)
    if case.record.rises:
        yield Text("По этим отсчётам результата нет.", "These readings give no result.")
    elif capacity := case.capacity:
        yield _basis(case, capacity)
        if case.doubt:
            yield _say("Результат не подтверждён: {doubt}.", "It is not confirmed: {doubt}.", doubt=case.doubt)
        if shaky := [step for step in capacity.rests_on if case.is_unstable(step)]:
            yield _say(
                "Результат опирается на невыдержанные ступени: {loads} кН.",
                "It rests on steps that were not stable: {loads} kN.",
                loads=in_kn(shaky),
            )
        yield from _allowed(case, capacity.load)
        yield from _series(case)
        yield from _pressure(case, min([capacity.load, *(like.load for like in case.like_capacities.values())]))


def in_kn(loaded: Iterable[Step | UnderLoad]) -> Text:
    return listed(_say("{kn}", "{kn}", kn=one.load) for one in loaded)


def _say(ru: str, en: str, **words: object) -> Text:
    return Text(ru, en).format(
        **{name: rounded(word) if isinstance(word, Decimal) else word for name, word in words.items()}
    )


def _criterion(case: LoadTestCase) -> Text:
    test = case.design
    words = {"mm": criterion(test, case.limits), "limit": test.limit_settlement_mm}
    if test.method == "pit_clay":
        return _say(
            "Критерий осадки {mm} мм — по табл. 2 Готмана и Шеменкова при {mpa} МПа и доле щебня {ratio}.",
            "The criterion is {mm} mm, from table 2 of Gotman and Shemenkov at {mpa} MPa and a stone ratio of {ratio}.",
            mpa=test.base_resistance_mpa,
            ratio=test.stone_ratio,
            **words,
        )
    share = test.psi if test.on_pile else xi(test, case.limits).value
    if share is not None and test.limit_settlement_mm is not None and share * test.limit_settlement_mm != words["mm"]:
        ru, en = "{share} × {limit} мм, но не более {mm} мм", "{share} × {limit} mm, but no more than {mm} mm"
    else:
        ru, en = "{share} × {limit} мм = {mm} мм", "{share} × {limit} mm = {mm} mm"
    return _say(f"Критерий осадки: {ru}.", f"The criterion of settlement is {en}.", share=share, **words)


def _basis(case: LoadTestCase, capacity: Capacity) -> Text:
    if capacity.basis == "settlement":
        ru, en = "при ней осадка достигает критерия", "the settlement reaches the criterion there"
    elif capacity.basis == "break":
        ru, en = "это ступень перед срывом при {broke} кН", "that is the step before the break at {broke} kN"
    else:
        ru = "это нижняя граница, так как ни критерий, ни срыв не достигнуты"
        en = "that is a lower bound, as neither the criterion nor a break was reached"
    return _say(
        "Несущая способность{yet} {kn} кН: " + ru + ".",
        "The capacity{yet} is {kn} kN: " + en + ".",
        yet="" if case.record.done else Text(" пока", " so far"),
        kn=capacity.load,
        broke=capacity.rests_on[-1].load,
    )


def _allowed(case: LoadTestCase, capacity: Decimal) -> Iterator[Text]:
    test = case.design
    words = {"kn": capacity, "gamma_g": case.gamma_g, "allowed": case.allowed(capacity)}
    if test.method == "pit_clay":
        yield _say(
            "Допускаемая нагрузка: {kn} / {gamma_g} = {allowed} кН. "
            "Метод даёт предельную нагрузку и не даёт коэффициента надёжности.",
            "The allowed load is {kn} / {gamma_g} = {allowed} kN. "
            "The method gives an ultimate load, and no safety factor.",
            **words,
        )
    elif test.on_pile and case.shaft_kn is not None:
        yield _say(
            "Допускаемая нагрузка: меньшее из {gamma_c} × {kn} по грунту и {shaft} по стволу, делённое на {gamma_g}, "
            "— {allowed} кН.",
            "The allowed load is the lesser of {gamma_c} × {kn} for the ground and {shaft} for the shaft, over "
            "{gamma_g}: {allowed} kN.",
            gamma_c=test.gamma_c or 1,
            shaft=case.shaft_kn,
            **words,
        )
    elif test.on_pile:
        yield _say(
            "Допускаемая нагрузка по грунту: {gamma_c} × {kn} / {gamma_g} = {allowed} кН. Ствол не проверен.",
            "The ground allows {gamma_c} × {kn} / {gamma_g} = {allowed} kN. The shaft is not checked.",
            gamma_c=test.gamma_c or 1,
            **words,
        )


def _series(case: LoadTestCase) -> Iterator[Text]:
    capacities = {code: capacity.load for code, capacity in case.like_capacities.items()}
    if len(capacities) > 1:
        weakest = min(capacities, key=capacities.__getitem__)
        yield _say(
            "Испытаний в серии — {n}; решает наименьший результат: {kn} кН ({code}).",
            "The series has {n} tests; the least governs: {kn} kN ({code}).",
            n=len(capacities),
            kn=capacities[weakest],
            code=weakest,
        )
    if len(capacities) >= _ENOUGH_FOR_STATISTICS:
        yield _say(
            "Среднее по серии {mean} кН, стандартное отклонение {spread} кН.",
            "The series' mean is {mean} kN, and its standard deviation {spread} kN.",
            mean=statistics.mean(capacities.values()),
            spread=statistics.stdev(capacities.values()),
        )


def _pressure(case: LoadTestCase, governing: Decimal) -> Iterator[Text]:
    """Formula 25, for a design by deformation, where both of its other factors are 1."""
    test = case.design
    if test.method == "pit" and test.mid_area_m2 and not test.enlarged and case.record.done:
        factor = _STRIP_FACTOR if test.layout in ("strip_fragment", "strip_member") else 1
        yield _say(
            "Расчётное давление по формуле 25: {m} × {kn} кН / {area} м² = {kpa} кПа.",
            "The design pressure by formula 25 is {m} × {kn} kN / {area} m² = {kpa} kPa.",
            m=factor,
            kn=governing,
            area=test.mid_area_m2,
            kpa=factor * governing / test.mid_area_m2,
        )
