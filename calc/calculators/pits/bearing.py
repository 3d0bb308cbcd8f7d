"""An ordinary pit, alone or in a broken strip: its design pressure, edge pressures and settlement."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Flag
from calc.base.norms import PITS_GUIDE
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed
from calc.calculators.pits.common import (
    CONCRETE_DENSITY,
    HORIZONTAL_LOAD,
    LOAD,
    MOMENT,
    own_weight,
    side_reaction,
    zone_thickness,
)
from calc.calculators.pits.pressure import Footing, check_sizes, design_pressure
from calc.calculators.pits.settlement import GROUND_OF_APPENDIX_I, natural_pressure, settle
from calc.calculators.terms import PI, Term, greatest, total
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class OrdinaryPit(Footing):
    load_kn: Annotated[Term | None, LOAD] = None
    moment_knm: Annotated[Term | None, MOMENT] = None
    horizontal_kn: Annotated[Term | None, HORIZONTAL_LOAD] = None
    moment_across: Annotated[
        bool, Flag("Момент действует вдоль короткой стороны", "The moment acts along the short side", rare=True)
    ] = False
    reaction_kpa: Annotated[
        Term | None, Given("Отпор грунта по испытаниям", "Side reaction from tests", (0, 1000), symbol="q", rare=True)
    ] = None
    concrete_density: Annotated[Term, CONCRETE_DENSITY]


@calculator(
    "pit-bearing",
    "Расчётное давление и осадка обычного фундамента",
    "Design pressure and settlement of an ordinary pit",
    PITS_GUIDE.at("2.23–2.28"),
    GROUND_OF_APPENDIX_I
    | {
        "mid_width_m": 1,
        "depth_m": 1.2,
        "base_depth_m": 1.4,
        "cohesion_kpa": 44.13,
        "friction_deg": 26,
        "collapse_pressure_kpa": 112.78,
        "load_kn": 490.33,
        "moment_knm": 186.33,
        "horizontal_kn": 14.71,
    },
)
def pit_bearing(given: OrdinaryPit, work: Working) -> None:
    """The design pressure and the load allowed; with loads, the edge pressures; with layers, the settlement."""
    check_sizes(given)
    width = given.mid_width_m
    work.part("Расчётное давление", "Design pressure")
    zone = zone_thickness(width, work)
    natural = given.overburden_kpa or natural_pressure(given, given.level, work)
    design = design_pressure(given, natural, zone, work)
    section = PI * width**2 / 4 if given.circular else width * given.length
    area = work.step("F", "Площадь среднего сечения", "Area at mid-depth", section, "m2", "2.23")
    weight = own_weight(area * given.depth_m, given.concrete_density, work, "2.23")
    spare = greatest(design * area - weight, 0)
    allowed = work.step("N_доп", "Допускаемая нагрузка", "Allowed load", spare, "kn", "2.25", "allowed_load_kn")
    if (given.depth_m / width).amount > 1.5:
        work.remark(
            "Фундамент удлинённый (п. 1.5): его проверяют ещё и по несущей способности (п. 2.38).",
            "The foundation is elongated (1.5): its capacity must be checked too (2.38).",
        )
    settles = given.layers or given.limit_settlement_mm
    if not (given.load_kn or given.moment_knm or given.horizontal_kn or settles):
        return

    work.part("Давление под нагрузкой", "Pressure under the load")
    load = needed(given.load_kn, "load_kn", "для краевых давлений и осадки", "for edge pressures and settlement")
    mean = work.step(
        "p", "Среднее давление", "Mean pressure", (load + weight) / area, "kpa", "2.23 (8)", "pressure_kpa"
    )
    work.require("Нагрузка допустима", "The load is allowed", load, allowed, "kn", "2.25", "carries")
    if given.moment_knm or given.horizontal_kn:
        _edge_pressures(given, mean, design, work)
    if settles:
        work.part("Осадка", "Settlement")
        settle(given, mean, natural, width, zone, given.share, work)


def _edge_pressures(given: OrdinaryPit, mean: Term, design: Term, work: Working) -> None:
    width, depth, clause = given.mid_width_m, given.depth_m, "2.23 (8)"
    moments = total(part for part in (given.moment_knm, given.horizontal_kn and given.horizontal_kn * depth) if part)
    moment = work.step("ΣM", "Момент относительно подошвы", "Moment about the base", moments, "knm", "2.23")
    if given.precast and not given.reaction_kpa:
        work.remark(
            "Отпор грунта у сборного фундамента учитывают только по испытаниям (п. 2.24); он не учтён.",
            "The side reaction on a precast foundation counts only from tests (2.24); it is left out.",
        )
    else:
        # The sides only react: they take the moment away, and never turn it round.
        moment = greatest(moment - 0.5 * (given.reaction_kpa or side_reaction(mean, work)) * width * depth**2, 0)
    across, along = (given.length, width) if given.moment_across else (width, given.length)
    section = PI * width**3 / 32 if given.circular else across * along**2 / 6
    modulus = work.step("W", "Момент сопротивления сечения", "Section modulus", section, "m3", "2.23")
    swing = work.step("Δp", "Давление от момента", "Pressure from the moment", moment / modulus, "kpa", clause)
    high = work.step("p_макс", "Наибольшее давление", "Greatest pressure", mean + swing, "kpa", clause, "edge_max_kpa")
    work.step("p_мин", "Наименьшее давление", "Least pressure", mean - swing, "kpa", clause, "edge_min_kpa")
    work.require(
        "Краевое давление допустимо", "The edge is not overloaded", high, 1.2 * design, "kpa", "2.23", "edge_ok"
    )
    work.require("Подошва не отрывается", "The base does not lift", swing, mean, "kpa", "2.23", "stays_seated")
