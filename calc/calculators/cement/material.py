"""What a pile's own soil-cement carries, by its grade or by its cores."""

import math
from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import NumberChoice
from calc.base.norms import CEMENT_GUIDE
from calc.base.records import check_one_of
from calc.base.tables import linear
from calc.base.units import MPA_PER_KGF_CM2
from calc.calculators.calculator import calculator
from calc.calculators.cement.pile import DIAMETER, WIDEST_M, section
from calc.calculators.cement.shaft import RESISTANCE_KPA, WORKING_FACTOR
from calc.calculators.inputs import Given, within
from calc.calculators.terms import Term, term
from calc.calculators.working import Working
from calc.kinds.cement import GRADES

_GRADES_MPA = [float(grade * MPA_PER_KGF_CM2) for grade in RESISTANCE_KPA]


@dataclass(frozen=True, kw_only=True)
class Shaft:
    diameter_m: Annotated[Term, DIAMETER]
    grade: Annotated[int | None, NumberChoice("Марка", "Grade", GRADES)] = None
    core_strength_mpa: Annotated[
        Term | None,
        Given(
            "Прочность кернов в 90 сут, на куб 150 мм",
            "Cores at 90 days, as a 150 mm cube",
            (0, 40),
            (3, 15),
            symbol="R_c",
        ),
    ] = None


@calculator(
    "pile-material",
    "Несущая способность сваи по материалу",
    "Capacity of a pile's material",
    CEMENT_GUIDE.at("3.9, 4.2"),
    {"diameter_m": 0.5, "grade": 50},
)
def pile_material(given: Shaft, work: Working) -> None:
    """What the shaft carries in compression, from its grade or the strength of its cores."""
    by_material(given, work, checked_section(given, work, "3.9"))
    cube = given.core_strength_mpa or term(float((given.grade or 0) * MPA_PER_KGF_CM2), "mpa", "R_c")
    ru, en = "Нормативное сопротивление растяжению, ориентировочно", "Characteristic tensile strength, roughly"
    work.step("R_р", ru, en, 0.1 * cube, "kpa", "5.7 (21)", "tensile_strength_kpa")


def checked_section(given: Shaft, work: Working, clause: str) -> Term:
    within(given.diameter_m, -math.inf, WIDEST_M, "1.1", "diameter_m")
    return section(given.diameter_m, work, clause)


def by_material(given: Shaft, work: Working, area: Term, importance: Term | None = None) -> Term:
    capacity = term(float(WORKING_FACTOR), "", "γ_c.m") * area * design_resistance(given, work)
    return work.step(
        "F_m",
        "Несущая способность по материалу",
        "Capacity by the material",
        capacity / importance if importance else capacity,
        "kn",
        "3.9 (2)",
        "capacity_material_kn",
    )


def design_resistance(given: Shaft, work: Working) -> Term:
    """Table 7. A cube's strength in kgf/cm² is its grade (5.4), so cores are read between the grades."""
    check_one_of(given, "grade", "core_strength_mpa")
    if cores := given.core_strength_mpa:
        strength = within(cores, _GRADES_MPA[0], math.inf, "table 7", "core_strength_mpa")
        if strength > _GRADES_MPA[-1]:
            work.remark(
                "Керны прочнее высшей марки; принята марка М100.",
                "The cores are stronger than the highest grade; M100 is taken.",
            )
        resistance = linear(_GRADES_MPA, [float(kpa) for kpa in RESISTANCE_KPA.values()], strength)
    else:
        resistance = RESISTANCE_KPA[given.grade or 0]
    return work.step(
        "R_m",
        "Расчётное сопротивление цементогрунта",
        "Design resistance of the soil-cement",
        resistance,
        "kpa",
        "4.2, table 7" if cores else "table 7",
        "material_resistance_kpa",
    )
