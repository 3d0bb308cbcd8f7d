"""The least depth to tamp to."""

from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Flag
from calc.base.norms import PITS_GUIDE
from calc.base.problems import unfit
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import needed
from calc.calculators.pits.common import (
    DEPTH,
    MID_WIDTH,
    NATURAL_DRY_DENSITY,
    PARTICLES,
    mean_compacted_density,
    zone_thickness,
)
from calc.calculators.soil import MOISTURE, check_phases
from calc.calculators.terms import Term
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class PitAndSoil:
    mid_width_m: Annotated[Term, MID_WIDTH]
    enlarged: Annotated[bool, Flag("С уширенным основанием", "With an enlarged base")] = False
    dry_density: Annotated[Term | None, NATURAL_DRY_DENSITY] = None
    particle_density: Annotated[Term | None, PARTICLES] = None
    moisture: Annotated[Term | None, MOISTURE] = None
    depth_m: Annotated[Term | None, replace(DEPTH, ru="Принятая глубина", en="Depth chosen")] = None


@calculator(
    "least-depth",
    "Наименьшая глубина вытрамбовывания",
    "Least tamped depth",
    PITS_GUIDE.at("2.9"),
    {"mid_width_m": 1, "dry_density": 1.45, "particle_density": 2.7, "moisture": 0.14, "depth_m": 1.2},
)
def least_depth(given: PitAndSoil, work: Working) -> None:
    """The depth that gives the compacted zone its full thickness, or that an enlarged base needs."""
    depth, clause = (2 * given.mid_width_m, "2.9") if given.enlarged else (_for_a_full_zone(given, work), "2.9 (2)")
    lowest = work.step("h_мин", "Наименьшая глубина", "Least depth", depth, "m", clause, "least_depth_m")
    if given.depth_m:
        work.require("Глубина достаточна", "The pit is deep enough", lowest, given.depth_m, "m", "2.9", "deep_enough")


def _for_a_full_zone(given: PitAndSoil, work: Working) -> Term:
    dry, particles, moisture = (
        needed(getattr(given, name), name, "для фундамента без уширения", "unless the base is enlarged")
        for name in ("dry_density", "particle_density", "moisture")
    )
    check_phases(dry, particles, moisture)
    compacted = work.step(
        "γ_ск.упл",
        "Плотность сухого уплотнённого грунта",
        "Dry density of the compacted soil",
        mean_compacted_density(dry, particles, moisture),
        "t_m3",
        "2.9 (3)",
        "compacted_density",
    )
    if compacted.amount <= dry.amount:
        raise unfit(
            "при степени влажности от 0,9 грунт не уплотняется: должна быть меньше {most}",
            "soil that is 0.9 saturated does not compact: it must be less than {most}",
            place="moisture",
            most=exact(round(0.9 * (1 / dry.value - 1 / particles.value), 3)),
        )
    return 1.2 * zone_thickness(given.mid_width_m, work) * (1 - dry / compacted)
