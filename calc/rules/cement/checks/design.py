"""Rules for the design of anything made of soil-cement. They need no entries."""

from collections.abc import Callable
from itertools import product

from calc.base.norms import CEMENT_GUIDE, Limit, default
from calc.base.text import Text
from calc.engine.case import Case
from calc.engine.rule import Breach, NoDataError, lack_of, need, rule
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.cement import WETNESS, MixedInPlace, Pile, SoilCement
from calc.rules.lab.cores import SIZE_AND_LOAD
from calc.rules.shared.bounds import at_least, at_most, in_each

_QUERY = Text("Уточните проект.", "Query the design.")
_NOT_COVERED = Text(
    "Рекомендации этого не охватывают: задайте допуски по проекту.",
    "The norm does not cover that: set the limits from the design.",
)


def _is_foundation(case: Case[SoilCement]) -> bool:
    """Reinforced ground gets its grade by calculation, and lies below the frost."""
    return not (isinstance(case.design, Pile) and case.design.reinforcing)


def _higher(one: Limit, other: Limit) -> Limit:
    return one if one.value >= other.value else other


def _grade_within(work: SoilCement, name: str, least: Callable[[int | None, str | None], Limit]) -> Breach | None:
    """With the class or the wetness unknown, it fails by the mildest case, and passes only by the hardest."""
    grade, mildest = need(work, name), least(work.building_class, work.wetness)
    if grade < mildest.value:
        return in_each([work], DEVIATION, _QUERY, **{name: at_least(mildest)})
    if work.building_class and work.wetness:
        return None
    cases = product(
        [work.building_class] if work.building_class else [2, 3], [work.wetness] if work.wetness else WETNESS
    )
    for conditions in cases:
        if grade < least(*conditions).value:
            raise NoDataError(lack_of(type(work), "wetness" if work.building_class else "building_class"))
    return None


@rule(
    "cement.scope",
    "Область применения",
    "Scope of the method",
    CEMENT_GUIDE.at("1.1"),
    when=lambda case: isinstance(case.design, MixedInPlace),
    rests_on=("reinforcing", *SIZE_AND_LOAD),
    diameter=default(0.8, "m", "Наибольший диаметр сваи", "Widest pile"),
    length=default(10, "m", "Наибольшая длина сваи фундамента", "Longest foundation pile"),
    depth=default(2, "m", "Наибольшая глубина ленты", "Deepest strip"),
)
def scope(case: Case[SoilCement], diameter: Limit, length: Limit, depth: Limit) -> Breach | None:
    """A pile is up to 0.8 m wide and, unless it only reinforces the ground, 10 m long; a strip is up to 2 m deep.
    Otherwise a warning: the recommendations do not cover it."""
    work = case.design
    if not isinstance(work, Pile):
        return in_each([work], WARNING, _NOT_COVERED, depth_m=at_most(depth))
    if work.diameter_m <= diameter.value and work.length_m <= length.value:
        return None
    longest = (None, None) if work.reinforcing else at_most(length)
    return in_each([work], WARNING, _NOT_COVERED, diameter_m=at_most(diameter), length_m=longest)


@rule(
    "cement.grade",
    "Марка цементогрунта",
    "Grade of the soil-cement",
    CEMENT_GUIDE.at("2.8, 5.4"),
    when=_is_foundation,
    rests_on=("grade", "building_class", "wetness", *SIZE_AND_LOAD),
    limit=default(50, "", "Наименьшая марка", "Lowest grade"),
    wet=default(75, "", "Во влажных грунтах", "In moist or saturated ground"),
    second=default(75, "", "Для II класса", "For class II"),
    second_wet=default(100, "", "Для II класса во влажных грунтах", "For class II in moist or saturated ground"),
)
def grade(case: Case[SoilCement], limit: Limit, wet: Limit, second: Limit, second_wet: Limit) -> Breach | None:
    """A foundation's grade is М50 or better, and what table 5 asks for the building's class and the ground's wetness.
    Otherwise a deviation."""

    def least(building_class: int | None, wetness: str | None) -> Limit:
        is_wet = wetness in ("moist", "saturated")
        return _higher((second_wet if is_wet else second) if building_class == 2 else wet if is_wet else limit, limit)

    return _grade_within(case.design, "grade", least)


@rule(
    "cement.frost_grade",
    "Морозостойкость",
    "Frost resistance",
    CEMENT_GUIDE.at("2.9, 5.5"),
    when=_is_foundation,
    rests_on=("frost_grade", "building_class", "wetness"),
    limit=default(25, "", "Наименьшая марка", "Lowest grade"),
    raised=default(35, "", "Для II класса или в водонасыщенных грунтах", "For class II, or in saturated ground"),
    highest=default(50, "", "Для II класса в водонасыщенных грунтах", "For class II in saturated ground"),
)
def frost_grade(case: Case[SoilCement], limit: Limit, raised: Limit, highest: Limit) -> Breach | None:
    """The design's frost grade is 25 or better, a step higher for class II, and a step higher in saturated ground.
    Otherwise a deviation."""

    def least(building_class: int | None, wetness: str | None) -> Limit:
        return _higher((limit, raised, highest)[(building_class == 2) + (wetness == "saturated")], limit)

    return _grade_within(case.design, "frost_grade", least)
