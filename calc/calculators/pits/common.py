"""The inputs and formulas that several of the guide's calculations share."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Flag
from calc.base.records import check_one_of
from calc.calculators.inputs import Given, within
from calc.calculators.soil import DRY_DENSITY, PARTICLE_DENSITY, WATER_DENSITY
from calc.calculators.terms import GRAVITY, Term, term
from calc.calculators.working import Working

TF = GRAVITY.value
"""Kilonewtons in a tonne-force, and kilopascals in a tf/m²."""

NATURAL_DRY_DENSITY = replace(DRY_DENSITY, symbol="γ_ск")
PARTICLES = replace(PARTICLE_DENSITY, symbol="γ_s")
COMPACTED_DENSITY = Given(
    "Плотность сухого уплотнённого грунта",
    "Dry density of the compacted soil",
    (0.3, 2.5),
    (1.55, 1.9),
    symbol="γ_ск.упл",
    unit="t_m3",
)
DEPTH = Given("Глубина вытрамбовывания", "Tamped depth", (0.1, 12), (0.6, 3.5), symbol="h_к")
MID_WIDTH = Given("Ширина в среднем сечении", "Width at mid-depth", (0.1, 4), (0.4, 2), symbol="b_ср")
MID_LENGTH = Given("Длина в среднем сечении", "Length at mid-depth", (0.1, 8), (0.4, 3), symbol="l_ср")
MID_AREA = Given("Площадь среднего сечения", "Area at mid-depth", (0.005, 30), (0.1, 4), symbol="F")
TIP_WIDTH = Given("Ширина трамбовки понизу", "Width of the tip", (0.05, 4), (0.3, 1.6), symbol="d_н")
TIP_AREA = Given("Площадь нижнего сечения", "Area of the tip", (0.005, 10), (0.07, 2.6), symbol="F_н")
LOAD = Given("Вертикальная нагрузка", "Vertical load", (0, 50_000), (50, 2500), symbol="N")
HORIZONTAL_LOAD = Given("Горизонтальная нагрузка", "Horizontal load", (0, 10_000), (0, 300), symbol="Q")
MOMENT = Given("Момент по верху фундамента", "Moment at the foundation's top", (0, 20_000), (0, 600), symbol="M")
CONCRETE_DENSITY = Given(
    "Плотность бетона", "Density of the concrete", (1, 3), symbol="γ_б", unit="t_m3", assumed=2.4, rare=True
)


@dataclass(frozen=True, kw_only=True)
class Subsoil:
    """What lies under the compacted zone: its design resistance, or the pressure at which it starts to collapse."""

    subsoil_resistance_kpa: Annotated[
        Term | None,
        Given("Расчётное сопротивление подстилающего слоя", "Resistance of the subsoil", (1, 5000), symbol="R_п"),
    ] = None
    collapse_pressure_kpa: Annotated[
        Term | None,
        Given("Или начальное просадочное давление", "Or its initial collapse pressure", (1, 1000), symbol="p_пр"),
    ] = None
    plate_tested: Annotated[
        bool, Flag("Просадочное давление определено штампом", "Collapse pressure from plate tests", rare=True)
    ] = False


def subsoil_resistance(given: Subsoil, work: Working, clause: str) -> Term:
    check_one_of(given, "subsoil_resistance_kpa", "collapse_pressure_kpa")
    if given.subsoil_resistance_kpa is not None:
        return given.subsoil_resistance_kpa
    assert given.collapse_pressure_kpa is not None
    raised = Term(1.2 if given.plate_tested else 1.5, "k") * given.collapse_pressure_kpa
    return work.step("R_п", "Сопротивление подстилающего слоя", "Resistance of the subsoil", raised, "kpa", clause)


def saturation(dry_density: float, particle_density: float, moisture: float) -> float:
    return round(moisture * particle_density * dry_density / (particle_density - dry_density), 9)


def mean_compacted_density(dry_density: Term, particle_density: Term, moisture: Term) -> Term:
    """Formula (3): halfway from the natural density to that at which the pores are nine-tenths full."""
    full = Term(0.9, "G")
    densest = full * particle_density * WATER_DENSITY / (full * WATER_DENSITY + moisture * particle_density)
    return 0.5 * (dry_density + densest)


def length_of(mid_width: Term, mid_length: Term | None) -> Term:
    """The longer side of a section, which is square unless a length is given."""
    if mid_length is None:
        return mid_width
    within(mid_length, mid_width.amount, math.inf, "2.13", "mid_length_m")
    return mid_length


def own_weight(volume: Term, density: Term, work: Working, clause: str) -> Term:
    return work.step("G", "Вес фундамента", "Weight of the foundation", volume * density * GRAVITY, "kn", clause)


def zone_thickness(mid_width: Term, work: Working) -> Term:
    return work.step("h_упл", "Толщина уплотнённой зоны", "Compacted thickness", 1.5 * mid_width, "m", "2.13")


def side_reaction(pressure: Term, work: Working) -> Term:
    reaction = term(6 * TF, "kpa", "a") + Term(0.4, "b") * pressure
    return work.step("q", "Реактивный отпор грунта", "Reaction of the soil", reaction, "kpa", "2.24 (9)")
