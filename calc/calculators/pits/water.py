"""The water that brings the soil to its optimum moisture."""

from dataclasses import dataclass, replace
from typing import Annotated

from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given
from calc.calculators.soil import DRY_DENSITY, MOISTURE, WATER_DENSITY
from calc.calculators.terms import Term, greatest
from calc.calculators.working import Working
from calc.norms import PITS_GUIDE


@dataclass(frozen=True, kw_only=True)
class DrySoil:
    dry_density: Annotated[Term, replace(DRY_DENSITY, symbol="γ_ск")]
    moisture: Annotated[Term, MOISTURE]
    optimum_moisture: Annotated[
        Term, Given("Оптимальная влажность, доли", "Optimum moisture, a fraction", (0.03, 0.6), symbol="W_о")
    ]
    thickness_m: Annotated[Term, Given("Толщина уплотнённой зоны", "Compacted thickness", (0.1, 30), symbol="h_упл")]
    area_m2: Annotated[Term, Given("Площадь уплотнённой зоны", "Compacted area in plan", (0.01, 500), symbol="F")]


@calculator(
    "wetting-water",
    "Вода на доувлажнение",
    "Wetting water",
    PITS_GUIDE.at("2.12"),
    {"dry_density": 1.45, "moisture": 0.12, "optimum_moisture": 0.17, "thickness_m": 1.2, "area_m2": 2.56},
)
def wetting_water(given: DrySoil, work: Working) -> None:
    """The water for one pit, where the soil is drier than its optimum."""
    lack = greatest(given.optimum_moisture - given.moisture, 0)
    water = 1.2 * given.dry_density * lack / WATER_DENSITY * given.thickness_m * given.area_m2
    work.step("A", "Вода на один котлован", "Water for one pit", water, "m3", "2.12 (5)", "water_m3")
