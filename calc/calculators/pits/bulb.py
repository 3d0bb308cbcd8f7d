"""The bulb of tamped stone, and the compacted zone round it (2.31)."""

from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.problems import unfit
from calc.base.units import exact
from calc.calculators.inputs import Given
from calc.calculators.pits.common import (
    COMPACTED_DENSITY,
    NATURAL_DRY_DENSITY,
    PARTICLES,
    TIP_WIDTH,
    mean_compacted_density,
    saturation,
)
from calc.calculators.soil import MOISTURE, check_phases
from calc.calculators.terms import Term, cbrt, least
from calc.calculators.working import Working

_RADIUS_FACTORS = {1: 0.62, 1.4: 0.55, 1.8: 0.51}
# By the note to 1.3, a smaller gain is no compaction; and as it vanishes, formula (16) grows without bound.
LEAST_GAIN = 0.04


@dataclass(frozen=True, kw_only=True)
class Bulb:
    stone_m3: Annotated[Term, Given("Объём втрамбованного щебня", "Stone tamped in", (0, 50), (0.3, 5), symbol="V_щ")]
    shape_ratio: Annotated[
        Term, Given("Отношение полуосей уширения: 1; 1,4; 1,8", "Bulb's shape: 1, 1.4 or 1.8", (1, 1.8), symbol="λ")
    ]
    dry_density: Annotated[Term, NATURAL_DRY_DENSITY]
    particle_density: Annotated[Term, PARTICLES]
    moisture: Annotated[Term, MOISTURE]
    compacted_density: Annotated[Term | None, replace(COMPACTED_DENSITY, rare=True)] = None
    tip_width_m: Annotated[Term | None, TIP_WIDTH] = None
    point_m: Annotated[
        Term, Given("Высота заострения", "Height of the point", (0, 3), (0, 1), symbol="h_з", assumed=0, rare=True)
    ]


def shape_ratio(dry_density: float, particle_density: float, moisture: float, *, sand: bool = False) -> float:
    """The bulb's half-height over its radius in this soil. Where two cases of 2.31 meet, the narrower bulb."""
    check_phases(Term(dry_density), Term(particle_density))
    if sand:
        return 1 if dry_density >= 1.5 else 1.4
    if saturation(dry_density, particle_density, moisture) < 0.7:
        return 1 if dry_density >= 1.6 else 1.4
    return 1 if dry_density > 1.7 else 1.4 if dry_density > 1.5 else 1.8


def free_radius(given: Bulb) -> Term:
    """Formula (13), before the tip's width caps it."""
    if given.shape_ratio.amount not in _RADIUS_FACTORS:
        raise unfit("допустимы 1; 1,4 и 1,8 (п. 2.31)", "must be 1, 1.4 or 1.8 (2.31)", place="shape_ratio")
    return Term(_RADIUS_FACTORS[given.shape_ratio.amount], "k") * cbrt(given.stone_m3)


def bulb_radius(given: Bulb, work: Working) -> Term:
    radius = free_radius(given)
    if given.tip_width_m is not None:
        if radius.value > given.tip_width_m.value:
            work.remark(
                "Диаметр уширения ограничен двойной шириной трамбовки понизу (п. 2.31): лишний щебень не учтён.",
                "The bulb's diameter is capped at twice the tip's width (2.31): the rest of the stone does not count.",
            )
        radius = least(radius, given.tip_width_m)
    return work.step("r_уш", "Радиус уширения", "Radius of the bulb", radius, "m", "2.31 (13)", "bulb_radius_m")


def underside(given: Bulb, depth: Term, radius: Term, work: Working) -> Term:
    level = depth + 0.5 * given.point_m + given.shape_ratio * radius
    return work.step("h", "Глубина низа уширения", "Depth of the bulb's underside", level, "m", "2.31, appendix III")


def spread(given: Bulb, work: Working) -> Term:
    """How many times wider than the bulb the compacted zone is."""
    natural, measured = given.dry_density, given.compacted_density
    check_phases(natural, given.particle_density, given.moisture)
    expected = mean_compacted_density(natural, given.particle_density, given.moisture)
    compacted = work.step(
        "γ_ск.упл",
        "Плотность сухого уплотнённого грунта",
        "Dry density of the compacted soil",
        measured or expected,
        "t_m3",
        "2.31" if measured else "2.9 (3)",
        "compacted_density",
    )
    _check_compaction(given, compacted)
    if compacted.amount < expected.amount:
        work.remark(
            "Заданная плотность ниже, чем по формуле (3). Формула (16) от этого даёт зону шире, и расчёт не в запас.",
            "The density given is below that of formula (3). Formula (16) then widens the zone, which is not safe.",
        )
    ratio = widening(natural, compacted)
    return work.step("η", "Отношение радиусов зоны и уширения", "Zone's radius over the bulb's", ratio, "", "2.31 (16)")


def widening(natural: Term, compacted: Term) -> Term:
    """η of formula (16), from the two dry densities."""
    return 0.95 * cbrt(compacted / (compacted - natural))


def _check_compaction(given: Bulb, compacted: Term) -> None:
    natural, particles = given.dry_density.value, given.particle_density.value
    lowest = round(natural + LEAST_GAIN, 9)
    if lowest <= compacted.amount < particles:
        return
    if given.compacted_density:
        raise unfit(
            "должна быть не менее {low} т/м³ (прим. к п. 1.3) и меньше плотности частиц, {high} т/м³",
            "must be at least {low} t/m³ (note to 1.3) and less than the particle density, {high} t/m³",
            place="compacted_density",
            low=exact(lowest),
            high=exact(particles),
        )
    raise unfit(
        "при такой влажности грунт уплотняется меньше чем на 0,04 т/м³ (прим. к п. 1.3): допустимо не более {most}",
        "soil so wet gains less than 0.04 t/m³ (note to 1.3): it must be at most {most}",
        place="moisture",
        most=exact(max(0, int(900 * (1 / (natural + 2 * LEAST_GAIN) - 1 / particles)) / 1000)),
    )
