"""The design pressure under an ordinary pit (2.25-2.27)."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Flag
from calc.base.problems import unfit
from calc.base.tables import linear
from calc.calculators.inputs import Given, needed, read_off, within
from calc.calculators.pits import tables
from calc.calculators.pits.common import (
    COMPACTED_DENSITY,
    DEPTH,
    MID_LENGTH,
    MID_WIDTH,
    TF,
    Subsoil,
    length_of,
    subsoil_resistance,
)
from calc.calculators.pits.settlement import Ground
from calc.calculators.pits.stress import under_circle, under_middle_of_three, under_rectangle
from calc.calculators.systems import spelled
from calc.calculators.terms import GRAVITY, PI, Term, greatest, least, tan
from calc.calculators.working import Working


def _rare(ru: str, en: str, possible: tuple[float, float], symbol: str) -> Given:
    return Given(ru, en, possible, symbol=symbol, rare=True)


@dataclass(frozen=True, kw_only=True)
class Footing(Ground, Subsoil):
    mid_width_m: Annotated[Term, MID_WIDTH]
    mid_length_m: Annotated[Term | None, MID_LENGTH] = None
    circular: Annotated[bool, Flag("Круглое сечение", "The section is round")] = False
    precast: Annotated[bool, Flag("Сборный фундамент", "The foundation is precast")] = False
    depth_m: Annotated[Term, DEPTH]
    base_depth_m: Annotated[
        Term | None, Given("Глубина подошвы от планировки", "Depth of the base below grade", (0.1, 20), symbol="h")
    ] = None
    strip_length_m: Annotated[
        Term | None, _rare("Длина ленты из трёх фундаментов", "Overall length of three in a strip", (0.3, 50), "l")
    ] = None
    cohesion_kpa: Annotated[
        Term | None,
        Given("Сцепление уплотнённого грунта при замачивании", "Soaked cohesion when compacted", (0, 300), symbol="c"),
    ] = None
    friction_deg: Annotated[
        Term | None, Given("Его угол внутреннего трения", "Its angle of friction", (0, 45), (20, 32), symbol="φ")
    ] = None
    compacted_density: Annotated[Term | None, COMPACTED_DENSITY] = None
    cover_m: Annotated[
        Term | None, _rare("Грунт от подошвы до пола подвала", "Soil from the base to a basement floor", (0, 20), "h_1")
    ] = None
    floor_m: Annotated[Term, replace(_rare("Толщина пола подвала", "Basement floor", (0, 2), "h_2"), assumed=0)]
    floor_density: Annotated[
        Term, replace(_rare("Плотность пола", "Density of the floor", (0.1, 3), "γ_п"), unit="t_m3", assumed=2.2)
    ]
    overburden_kpa: Annotated[
        Term | None, _rare("Природное давление у подошвы", "Natural pressure at the base", (0, 600), "p_б")
    ] = None
    soil_factor: Annotated[
        Term, replace(_rare("Коэффициент условий работы грунта", "Soil's working factor", (1, 1.2), "m_1"), assumed=1.2)
    ]
    stress_factor: Annotated[
        Term | None, _rare("Коэффициент α у низа уплотнённой зоны", "Factor α under the zone", (0.1, 1), "α")
    ] = None

    @property
    def length(self) -> Term:
        return length_of(self.mid_width_m, self.mid_length_m)

    @property
    def level(self) -> Term:
        return self.base_depth_m or self.depth_m

    def share(self, depth: float) -> float:
        """Of the added pressure, at that depth below the base."""
        width, length = self.mid_width_m.value, self.length.value
        if self.strip_length_m:
            return under_middle_of_three(width, length, self.strip_length_m.value, depth)
        return under_circle(width, depth) if self.circular else under_rectangle(width, length, depth)


def check_sizes(given: Footing) -> None:
    if given.circular and given.length.amount != given.mid_width_m.amount:
        raise unfit("у круглого сечения задают только ширину", "a round section has only a width", place="mid_length_m")
    if given.strip_length_m:
        within(given.strip_length_m, (3 * given.length).amount, math.inf, "2.28", "strip_length_m")
    if given.cover_m:
        within(given.cover_m + given.floor_m, 0, given.level.amount, "2.26", "cover_m")


def design_pressure(given: Footing, natural: Term, zone: Term, work: Working) -> Term:
    by_strength, by_subsoil = _by_strength(given, work), _by_subsoil(given, natural, zone, work)
    capped = TF * linear((0.8, 1.4), (50.0, 60.0), given.mid_width_m.value)
    cap = work.step("R_макс", "Наибольшее давление", "Cap for this width", capped, "kpa", "2.25", "pressure_cap_kpa")
    lowest = least(by_strength, by_subsoil, cap)
    return work.step("R", "Расчётное давление", "Design pressure", lowest, "kpa", "2.25", "design_pressure_kpa")


def _strength(given: Footing, work: Working) -> tuple[Term, Term, Term]:
    """Cohesion, friction, and the factor of safety for where they come from."""
    if given.cohesion_kpa or given.friction_deg or not given.compacted_density:
        when = ("в паре c и φ, если они не берутся из табл. 1", "in the pair c and φ, unless table 1 gives both")
        cohesion = needed(given.cohesion_kpa, "cohesion_kpa", *when)
        return cohesion, needed(given.friction_deg, "friction_deg", *when), Term(1, "k_н")
    tabled_cohesion, tabled_friction = (
        read_off(tables.STRENGTH_DRY_DENSITIES, values, given.compacted_density, "table 1", "compacted_density")
        for values in (tables.COHESIONS_TF_M2, tables.FRICTIONS_DEG)
    )
    return (
        work.step("c", "Удельное сцепление", "Cohesion", TF * tabled_cohesion, "kpa", "2.18, table 1"),
        work.step("φ", "Угол внутреннего трения", "Angle of friction", tabled_friction, "deg", "2.18, table 1"),
        Term(1.1, "k_н"),
    )


def _by_strength(given: Footing, work: Working) -> Term:
    cohesion, friction, safety = _strength(given, work)
    closed_form = PI / (1 - PI * (90 - friction) * tan(friction) / 180)
    d = work.step("D", "Коэффициент при сцеплении", "Factor on cohesion", closed_form, "", "2.26")
    a = work.step("A", "Коэффициент при ширине", "Factor on width", d * tan(friction) / 4, "", "2.26")
    b = work.step("B", "Коэффициент при глубине", "Factor on depth", 1 + 4 * a, "", "2.26")
    above, below = given.density_above * GRAVITY, given.density_below * GRAVITY
    borne = a * given.mid_width_m * below + b * given.level * above + d * cohesion
    if given.cover_m:
        under_floor = given.level - (given.cover_m + given.floor_m * given.floor_density / given.density_above)
        basement = greatest(under_floor, 0)
        borne -= above * work.step(
            "h_0", "Глубина до пола подвала", "Depth of the basement", basement, "m", "2.26 (11)"
        )
    return work.step(
        "R_1",
        "Расчётное давление по уплотнённому грунту",
        "Design pressure by the compacted soil",
        given.soil_factor * Term(1 if given.precast else 1.3, "k_в") * borne / safety,
        "kpa",
        "2.26 (10)",
        "pressure_compacted_kpa",
    )


def _by_subsoil(given: Footing, natural: Term, zone: Term, work: Working) -> Term:
    resistance = subsoil_resistance(given, work, "2.27")
    weight = natural + given.density_below * GRAVITY * zone
    on_top = work.step("p_бz", "Природное давление под зоной", "Natural pressure under the zone", weight, "kpa", "2.27")
    if resistance.amount < on_top.amount:
        raise unfit(
            "подстилающий слой не несёт и веса грунта: его сопротивление должно быть не менее {least}",
            "the subsoil does not carry even the soil's weight: its resistance must be at least {least}",
            place="subsoil_resistance_kpa" if given.subsoil_resistance_kpa else "collapse_pressure_kpa",
            least=spelled(on_top.amount, "kpa"),
        )
    share = given.stress_factor or _share_under_zone(given, zone.value, work)
    return work.step(
        "R_2",
        "Расчётное давление по подстилающему слою",
        "Design pressure by the subsoil",
        (resistance - on_top + share * natural) / share,
        "kpa",
        "2.27 (12)",
        "pressure_subsoil_kpa",
    )


def _share_under_zone(given: Footing, depth: float, work: Working) -> Term:
    label = ("Доля давления у низа зоны", "Share of the pressure under the zone")
    if not given.strip_length_m:
        return work.step("α", *label, given.share(depth), "", "2.27")
    whole, alone = (
        Term(under_rectangle(given.mid_width_m.value, length.value, depth), symbol)
        for length, symbol in ((given.strip_length_m, "α_1"), (given.length, "α_2"))
    )
    # Close neighbours press harder than the appendix's mean of a whole strip and a lone base allows for.
    mean = greatest((whole + alone) / 2, Term(given.share(depth), "α_угл"))
    return work.step("α", *label, mean, "", "2.27, appendix II")
