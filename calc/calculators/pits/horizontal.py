"""What an enlarged base carries sideways."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.norms import PITS_GUIDE
from calc.calculators.calculator import calculator
from calc.calculators.inputs import within
from calc.calculators.pits.common import (
    CONCRETE_DENSITY,
    DEPTH,
    HORIZONTAL_LOAD,
    LOAD,
    MID_AREA,
    MID_WIDTH,
    MOMENT,
    TF,
    own_weight,
    side_reaction,
)
from calc.calculators.terms import Term, total
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class PushedPit:
    mid_width_m: Annotated[Term, MID_WIDTH]
    mid_area_m2: Annotated[Term | None, MID_AREA] = None
    depth_m: Annotated[Term, replace(DEPTH, ru="Высота фундамента без заострения", en="Height without the point")]
    load_kn: Annotated[Term, LOAD]
    horizontal_kn: Annotated[Term | None, HORIZONTAL_LOAD] = None
    moment_knm: Annotated[Term | None, MOMENT] = None
    concrete_density: Annotated[Term, CONCRETE_DENSITY]


@calculator(
    "pit-horizontal",
    "Несущая способность на горизонтальную нагрузку",
    "Horizontal capacity of an enlarged base",
    PITS_GUIDE.at("2.39"),
    {"mid_width_m": 0.8, "depth_m": 2.5, "load_kn": 600, "horizontal_kn": 80, "moment_knm": 200},
)
def pit_horizontal(given: PushedPit, work: Working) -> None:
    """The horizontal force and moment that the compacted soil resists, under the vertical load that acts with them."""
    width, height = given.mid_width_m, given.depth_m
    within(height, (2 * width).amount, math.inf, "2.9", "depth_m")
    area = given.mid_area_m2 or width**2
    mean = (given.load_kn + own_weight(area * height, given.concrete_density, work, "2.23")) / area
    pressure = work.step("p", "Давление в среднем сечении", "Pressure at mid-depth", mean, "kpa", "2.24")
    # The reaction grows with the load, but not past what the stone itself bears.
    within(pressure, 0, 1000 * TF, "2.33", "load_kn")
    capacity = work.step(
        "Φ_г",
        "Несущая способность на горизонтальную нагрузку",
        "Horizontal capacity",
        Term(0.8, "k_q") * side_reaction(pressure, work) * width * height,
        "kn",
        "2.39 (23)",
        "horizontal_capacity_kn",
    )
    if pushes := [push for push in (given.horizontal_kn, given.moment_knm and given.moment_knm / height) if push]:
        work.require("Нагрузка допустима", "The load is allowed", total(pushes), capacity, "kn", "2.39 (23)", "carries")
