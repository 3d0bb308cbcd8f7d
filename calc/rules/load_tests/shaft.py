"""What the shaft of a tested pile carries, clauses 3.9 and 4.2."""

from decimal import Decimal

from calc.base.tables import linear
from calc.base.text import Text, listed
from calc.base.units import MPA_PER_KGF_CM2, ZERO
from calc.calculators.cement.shaft import RESISTANCE_KPA, shaft_capacity_kn
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest
from calc.rules.cement.case import PileCase
from calc.rules.lab import cores
from calc.rules.lab.cores import weakest_core

_GRADES_MPA = [grade * MPA_PER_KGF_CM2 for grade in RESISTANCE_KPA]
_RESISTANCES_KPA = [Decimal(kpa) for kpa in RESISTANCE_KPA.values()]


def by_design(test: LoadTest, pile: Pile) -> Decimal:
    return test.material_capacity_kn or shaft_capacity_kn(pile)


def as_cored(test: LoadTest, case: PileCase) -> Decimal:
    """A core that is weaker than the grade is read between the grades of table 7, which allows nothing below them."""
    pile, core = case.design, weakest_core(case)
    if core is None or core.strength >= cores.grade_mpa(case):
        return by_design(test, pile)
    kpa = linear(_GRADES_MPA, _RESISTANCES_KPA, core.strength) if core.strength >= _GRADES_MPA[0] else ZERO
    return min(by_design(test, pile), shaft_capacity_kn(pile) * kpa / RESISTANCE_KPA[pile.grade])


def doubt_in(case: PileCase) -> Text | None:
    """Cores that may yet show the shaft to be weaker: one that cannot be judged, or a weak early one with no final
    core from about its depth."""
    labels = [
        result.specimen.label
        for result in cores.still_open(case)
        if result.specimen.cored and (cores.is_final(case, result.specimen) or cores.is_weak(case, result))
    ]
    words = Text("Окончательная прочность кернов сваи: {labels}", "A final strength for the pile's cores: {labels}")
    return words.format(labels=listed(labels)) if labels else None
