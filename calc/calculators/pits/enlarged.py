"""The vertical capacity of an elongated foundation, with an enlarged base or without."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Flag
from calc.base.norms import PITS_GUIDE
from calc.base.problems import unfit
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.pits.bulb import Bulb, bulb_radius, free_radius, spread, underside
from calc.calculators.pits.common import MID_WIDTH, TF, saturation
from calc.calculators.pits.shaft import Shaft, allow, soil_capacities
from calc.calculators.soil import MOISTURE
from calc.calculators.terms import PI, Term, least, sqrt, term
from calc.calculators.working import Working

BULB_OF_APPENDIX_III = {
    "stone_m3": 1.5,
    "shape_ratio": 1.4,
    "dry_density": 1.45,
    "particle_density": 2.7,
    "moisture": 0.14,
    "tip_width_m": 0.7,
    "point_m": 0.34,
}
_SHAFT_OF_APPENDIX_III = {
    "depth_m": 2.5,
    "perimeter_m": 2.4,
    "tip_area_m2": 0.318,
    "slope": 0.04,
    "modulus_kpa": 3432.33,
    "subsoil_resistance_kpa": 205.94,
    "base_resistance_kpa": 2079.01,
    "side_resistance_kpa": 11.768,
}


@dataclass(frozen=True, kw_only=True)
class EnlargedBase(Shaft, Bulb):
    sand_fill: Annotated[bool, Flag("Втрамбован крупный песок", "Coarse sand is tamped in", rare=True)] = False


@calculator(
    "enlarged-base",
    "Несущая способность фундамента с уширенным основанием",
    "Capacity of an enlarged base",
    PITS_GUIDE.at("2.31–2.37"),
    BULB_OF_APPENDIX_III | _SHAFT_OF_APPENDIX_III | {"load_kn": 1078.73},
)
def enlarged_base(given: EnlargedBase, work: Working) -> None:
    """The least of what the stone, the compacted soil and the subsoil carry when soaked, and the load allowed."""
    work.part("Уширение и уплотнённая зона", "The bulb and the compacted zone")
    radius = bulb_radius(given, work)
    widening = spread(given, work)
    if (PI * free_radius(given) ** 2).value > given.tip_area_m2.value:
        base_area = work.step("F_уш", "Площадь уширения", "Area of the bulb", PI * radius**2, "m2", "2.31 (14)")
        reach, clause = widening * radius, "2.31 (16)"
    else:
        work.remark(
            "Щебень не шире нижнего сечения, уширения нет: фундамент рассчитан по п. 2.38, в запас.",
            "The stone is no wider than the tip, so there is no enlargement: 2.38 is followed, on the safe side.",
        )
        base_area = given.tip_area_m2
        # The zone of 2.13 on the narrowest section of this perimeter, but never more than the smallest bulb gives.
        reach, clause = least(given.perimeter_m / 4, widening * sqrt(base_area / PI)), "2.38, 2.13"
    reach = work.step(
        "r_упл", "Радиус уплотнённой зоны", "Radius of the compacted zone", reach, "m", clause, "compacted_radius_m"
    )
    zone_area = work.step("F_упл", "Площадь уплотнённой зоны", "Compacted area", PI * reach**2, "m2", "2.31 (17)")
    level = underside(given, given.depth_m, radius, work)

    work.part("Несущая способность", "Capacity")
    by_stone = work.step(
        "Φ_1",
        "Несущая способность по жёсткому материалу",
        "Capacity by the stone",
        term((500 if given.sand_fill else 1000) * TF, "kpa", "R_м") * given.tip_area_m2,
        "kn",
        "2.33 (18)",
        "capacity_stone_kn",
    )
    allow(given, work, by_stone, *soil_capacities(given, given.moisture, level, base_area, zone_area, work))
    dry = given.dry_density.value
    if dry > 1.6 or saturation(dry, given.particle_density.value, given.moisture.value) > 0.65:
        work.remark(
            "Грунт плотнее 1,6 т/м³ или его степень влажности выше 0,65: расчёт подтверждают испытаниями (п. 1.8).",
            "The soil is denser than 1.6 t/m³ or over 0.65 saturated: tests must confirm the result (1.8).",
        )


@dataclass(frozen=True, kw_only=True)
class ElongatedPit(Shaft):
    mid_width_m: Annotated[Term, MID_WIDTH]
    moisture: Annotated[Term | None, MOISTURE] = None


@calculator(
    "elongated-pit",
    "Несущая способность удлинённого фундамента без уширения",
    "Capacity of an elongated foundation with no bulb",
    PITS_GUIDE.at("2.38"),
    _SHAFT_OF_APPENDIX_III | {"mid_width_m": 0.7},
)
def elongated_pit(given: ElongatedPit, work: Working) -> None:
    """The lesser of what the compacted soil and the subsoil carry under a deep pit with no stone."""
    widest = round(min(given.depth_m.value / 1.5, given.perimeter_m.value / 3), 9)
    if given.mid_width_m.amount >= widest:
        raise unfit(
            "у удлинённого фундамента такой глубины и периметра должна быть меньше {most} м (п. 1.5)",
            "must be less than {most} m in an elongated foundation of this depth and perimeter (1.5)",
            place="mid_width_m",
            most=exact(round(widest, 3)),
        )
    width = work.step("d_упл", "Ширина уплотнённой зоны", "Compacted width", 2 * given.mid_width_m, "m", "2.13")
    zone_area = work.step("F_упл", "Площадь уплотнённой зоны", "Compacted area", PI * width**2 / 4, "m2", "2.38")
    allow(given, work, *soil_capacities(given, given.moisture, given.depth_m, given.tip_area_m2, zone_area, work))
