"""What the soil under and round an elongated foundation carries, with a bulb or without (2.34-2.38)."""

from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Flag
from calc.base.tables import bilinear
from calc.calculators.inputs import Given, needed, read_off, within
from calc.calculators.pits import tables
from calc.calculators.pits.common import DEPTH, LOAD, TF, TIP_AREA, Subsoil, subsoil_resistance
from calc.calculators.soil import LIQUID_LIMIT, MOISTURE, PLASTIC_LIMIT, check_limits
from calc.calculators.terms import Term, greatest, least
from calc.calculators.working import Working


def _at_the_sides(given: Given) -> Given:
    ru, en = f"У стенок, если иная: {given.ru.lower()}", f"At the sides, if it differs: {given.en.lower()}"
    return replace(given, ru=ru, en=en, symbol=f"{given.symbol}{'.' if '_' in given.symbol else '_'}бок", rare=True)


@dataclass(frozen=True, kw_only=True)
class Shaft(Subsoil):
    depth_m: Annotated[Term, DEPTH]
    perimeter_m: Annotated[
        Term, Given("Периметр среднего сечения", "Perimeter at mid-depth", (0.3, 20), (1.2, 6), symbol="u_ср")
    ]
    tip_area_m2: Annotated[Term, TIP_AREA]
    slope: Annotated[Term, Given("Уклон боковых стенок", "Slope of the sides", (0, 1), (0, 0.34), symbol="i")]
    modulus_kpa: Annotated[
        Term,
        Given(
            "Компрессионный модуль замоченного грунта у стенок",
            "Oedometer modulus of the soaked soil at the sides",
            (0, 200_000),
            (1000, 30_000),
            symbol="E",
        ),
    ]
    base_resistance_kpa: Annotated[
        Term | None,
        Given("Сопротивление уплотнённого грунта", "Resistance of the compacted soil", (1, 20_000), symbol="R_у"),
    ] = None
    side_resistance_kpa: Annotated[
        Term | None, Given("Сопротивление по боковой поверхности", "Resistance on the sides", (0, 300), symbol="f")
    ] = None
    liquid_limit: Annotated[Term | None, LIQUID_LIMIT] = None
    plastic_limit: Annotated[Term | None, PLASTIC_LIMIT] = None
    side_moisture: Annotated[Term | None, _at_the_sides(MOISTURE)] = None
    side_liquid_limit: Annotated[Term | None, _at_the_sides(LIQUID_LIMIT)] = None
    side_plastic_limit: Annotated[Term | None, _at_the_sides(PLASTIC_LIMIT)] = None
    wetted: Annotated[bool, Flag("Грунт доувлажняется", "The soil is wetted for tamping", rare=True)] = False
    load_kn: Annotated[Term | None, LOAD] = None


def soil_capacities(
    given: Shaft, moisture: Term | None, level: Term, base_area: Term, zone_area: Term, work: Working
) -> tuple[Term, Term]:
    """By the compacted soil under a base at that level, and by the subsoil under the compacted zone."""
    factor = read_off(tables.SUBSOIL_DEPTHS_M, tables.SUBSOIL_FACTORS, given.depth_m, "table 6", "depth_m")
    if given.liquid_limit and given.plastic_limit:
        check_limits(given.liquid_limit, given.plastic_limit)
    base = given.base_resistance_kpa or _under_base(given, moisture, level, work)
    friction = given.side_resistance_kpa or _on_sides(given, moisture, work)
    wedging = least(given.slope, 0.025) * given.modulus_kpa * Term(0.5, "k′") * Term(0.8, "ξ_р")
    sides = given.depth_m * given.perimeter_m * (friction * Term(0.8, "m_f") + wedging)
    sides = work.step("Φ_бок", "Несёт боковая поверхность", "Carried by the sides", sides, "kn", "2.34 (19)")
    by_compacted = work.step(
        "Φ_2",
        "Несущая способность по уплотнённому грунту",
        "Capacity by the compacted soil",
        base * base_area + sides,
        "kn",
        "2.34 (19)",
        "capacity_compacted_kn",
    )
    subsoil = subsoil_resistance(given, work, "2.37 (22)")
    working = work.step("m′_R", "Коэффициент условий работы", "Working factor", factor, "", "2.37, table 6")
    by_subsoil = work.step(
        "Φ_3",
        "Несущая способность по подстилающему слою",
        "Capacity by the subsoil",
        working * subsoil * zone_area + sides,
        "kn",
        "2.37 (21)",
        "capacity_subsoil_kn",
    )
    return by_compacted, by_subsoil


def allow(given: Shaft, work: Working, *capacities: Term) -> None:
    load = least(*capacities) / Term(1.4, "k_н")
    allowed = work.step("N_доп", "Допускаемая нагрузка", "Allowed load", load, "kn", "2.15 (6)", "allowed_load_kn")
    if given.load_kn:
        work.require("Нагрузка допустима", "The load is allowed", given.load_kn, allowed, "kn", "2.15 (6)", "carries")


def _liquidity(given: Shaft, moisture: Term | None, wetted_to: float, instead: str) -> Term:
    """Formula (20), at the moisture that the compacted soil may come to."""
    when = (f"если не задано {instead}", f"unless {instead} is given")
    liquid = needed(given.liquid_limit, "liquid_limit", *when)
    plastic = needed(given.plastic_limit, "plastic_limit", *when)
    wettest = greatest(needed(moisture, "moisture", *when), (wetted_to if given.wetted else 1.1) * plastic)
    return (wettest - plastic) / (liquid - plastic)


def _under_base(given: Shaft, moisture: Term | None, level: Term, work: Working) -> Term:
    index = _liquidity(given, moisture, 1.15, "base_resistance_kpa")
    index = work.step("I_L", "Показатель текучести под подошвой", "Liquidity under the base", index, "", "2.35 (20)")
    row = within(level, tables.BASE_DEPTHS_M[0], tables.BASE_DEPTHS_M[-1], "table 4", "depth_m")
    column = within(index, 0, tables.BASE_LIQUIDITIES[-1], "table 4", "moisture")
    tabled = TF * bilinear(tables.BASE_DEPTHS_M, tables.BASE_LIQUIDITIES, tables.BASE_RESISTANCES_TF_M2, row, column)
    return work.step(
        "R_у", "Сопротивление уплотнённого грунта", "Resistance of the compacted soil", tabled, "kpa", "2.35, table 4"
    )


def _on_sides(given: Shaft, moisture: Term | None, work: Working) -> Term:
    liquid, plastic = given.side_liquid_limit or given.liquid_limit, given.side_plastic_limit or given.plastic_limit
    if liquid and plastic:
        check_limits(liquid, plastic, under="side_")
    beside = replace(given, liquid_limit=liquid, plastic_limit=plastic)
    index = _liquidity(beside, given.side_moisture or moisture, 1.2, "side_resistance_kpa")
    index = work.step("I_L.бок", "Показатель текучести у стенок", "Liquidity at the sides", index, "", "2.36 (20)")
    column = within(
        index, 0, tables.SIDE_LIQUIDITIES[-1], "table 5", "side_moisture" if given.side_moisture else "moisture"
    )
    row = given.depth_m.value / 2
    if column < tables.SIDE_LIQUIDITIES[0]:
        work.remark(
            "Грунт у стенок твёрже, чем в табл. 5: в запас взят её столбец для показателя текучести 0,2.",
            "The soil at the sides is stiffer than table 5 goes: its column for a liquidity of 0.2 is taken, safely.",
        )
    if row < tables.SIDE_DEPTHS_M[0]:
        work.remark(
            "Табл. 5 читается на половине глубины котлована, как в прил. III; взята её первая строка, 1,5 м.",
            "Table 5 is read at half the pit's depth, as in appendix III; its first row, 1.5 m, is taken.",
        )
    tabled = TF * bilinear(tables.SIDE_DEPTHS_M, tables.SIDE_LIQUIDITIES, tables.SIDE_RESISTANCES_TF_M2, row, column)
    return work.step(
        "f", "Сопротивление по боковой поверхности", "Resistance on the sides", tabled, "kpa", "2.36, table 5"
    )
