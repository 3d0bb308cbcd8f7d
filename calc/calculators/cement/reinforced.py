"""Collapsible loess that hangs on a field of piles."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.fields import Choice
from calc.base.norms import CEMENT_GUIDE
from calc.base.records import Rows, check_one_of
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.cement.pile import DIAMETER, WIDEST_M, section
from calc.calculators.inputs import Given, within
from calc.calculators.terms import PI, Term, exp, greatest, sqrt, tan, term
from calc.calculators.working import Working

GRIDS = {"triangular": Text("По треугольнику", "Triangular"), "square": Text("По квадрату", "Square")}

_LATERAL_PRESSURE = term(0.5, "", "ξ")

_COLLAPSE = Given(
    "Начальное просадочное давление", "Pressure at which it collapses", (1, 1000), (20, 300), symbol="P_sl"
)


@dataclass(frozen=True, kw_only=True)
class Level:
    depth_m: Annotated[Term, Given("Глубина от подошвы", "Depth under the foundation", (0.1, 60), symbol="z")]
    collapse_pressure_kpa: Annotated[Term, _COLLAPSE]


@dataclass(frozen=True, kw_only=True)
class PileField:
    diameter_m: Annotated[Term, replace(DIAMETER, symbol="D")]
    spacing_m: Annotated[Term, Given("Шаг свай в осях", "Spacing of the piles", (0.2, 10), (1, 3), symbol="l_c")]
    grid: Annotated[str, Choice("Расстановка свай", "Grid", GRIDS)] = "triangular"
    thickness_m: Annotated[
        Term, Given("Просадочная толща под подошвой", "Collapsible thickness", (0.5, 60), (5, 30), symbol="H")
    ]
    unit_weight_kn_m3: Annotated[
        Term, Given("Удельный вес водонасыщенного грунта", "Unit weight, saturated", (10, 25), (16, 21), symbol="γ_II")
    ]
    cohesion_kpa: Annotated[
        Term, Given("Сцепление водонасыщенного грунта", "Cohesion, saturated", (0, 200), (3, 40), symbol="c_II")
    ]
    friction_deg: Annotated[
        Term, Given("Угол трения водонасыщенного грунта", "Friction angle, saturated", (1, 45), (12, 28), symbol="φ_II")
    ]
    collapse_pressure_kpa: Annotated[
        Term, replace(_COLLAPSE, ru="Начальное просадочное давление внизу толщи", en="Collapse pressure at its foot")
    ]
    subsoil_friction_deg: Annotated[
        Term, Given("Угол трения непросадочного грунта", "Friction angle of the subsoil", (5, 45), (15, 35), symbol="φ")
    ]
    pile_weight_kn_m3: Annotated[
        Term, Given("Удельный вес цементогрунта", "Unit weight of the soil-cement", (10, 26), (17, 23), symbol="γ_э")
    ]
    resistance_mpa: Annotated[
        Term,
        Given(
            "Расчётное сопротивление цементогрунта",
            "Design resistance of the soil-cement",
            (0.1, 15),
            (1.6, 4.5),
            symbol="R_э",
        ),
    ]
    pressure_kpa: Annotated[
        Term | None, Given("Распределённая нагрузка", "Spread load", (0, 2000), (10, 400), symbol="q")
    ] = None
    load_kn: Annotated[Term | None, Given("Нагрузка на одну сваю", "Load on one pile", (0, 20_000), symbol="N_c")] = (
        None
    )
    levels: Annotated[
        tuple[Level, ...] | None, Rows("Проверка на других глубинах", "Other depths to check", Level, 30, rare=True)
    ] = None


@calculator(
    "reinforced-ground",
    "Основание, армированное сваями",
    "Ground reinforced with piles",
    CEMENT_GUIDE.at("3.19"),
    {
        "diameter_m": 0.6,
        "spacing_m": 1.8,
        "thickness_m": 20,
        "unit_weight_kn_m3": 19,
        "cohesion_kpa": 20,
        "friction_deg": 22,
        "collapse_pressure_kpa": 50,
        "subsoil_friction_deg": 24,
        "pile_weight_kn_m3": 22,
        "resistance_mpa": 4,
        "pressure_kpa": 50,
    },
)
def reinforced_ground(given: PileField, work: Working) -> None:
    """Whether piles at this spacing keep soaked loess from collapsing and are strong enough, and how deep they go."""
    check_one_of(given, "pressure_kpa", "load_kn")
    diameter, spacing = given.diameter_m, given.spacing_m
    within(spacing, within(diameter, -math.inf, WIDEST_M, "1.1", "diameter_m"), math.inf, "3.19.6 (8)", "spacing_m")
    area = section(diameter, work, "3.19.13", "F_э")
    formula = sqrt(3) / 2 * spacing**2 if given.grid == "triangular" else spacing**2
    cell = work.step("F", "Площадь на одну сваю", "Area to each pile", formula, "m2", "appendix 5")
    work.part("Шаг свай", "Spacing of the piles")
    _check_soil(given, work, cell - area)
    work.part("Прочность свай", "Strength of the piles")
    _check_piles(given, work, cell, area)
    work.part("Длина свай", "Length of the piles")
    slope = tan(given.subsoil_friction_deg / 4)
    formula = (spacing - diameter) / (2 * slope)
    embedment = work.step(
        "h_з", "Заделка в непросадочный грунт", "Embedment in the subsoil", formula, "m", "3.19.6 (8)", "embedment_m"
    )
    work.step("h", "Длина сваи", "Length of a pile", given.thickness_m + embedment, "m", "3.19.13", "length_m")
    work.step(
        "l",
        "Вынос условного фундамента за сваи",
        "Reach of the block past the piles",
        embedment * slope,
        "m",
        "3.19.8",
        "block_margin_m",
    )


def _check_soil(given: PileField, work: Working, between: Term) -> None:
    grip = work.step(
        "α_c",
        "Периметр сваи на 1 м² грунта",
        "Pile's perimeter to 1 m² of soil",
        PI * given.diameter_m / between,
        "",
        "3.19.5 (7)",
    )
    decay = grip * _LATERAL_PRESSURE * tan(given.friction_deg)
    # Where cohesion alone holds the soil up, it presses on nothing.
    weight = _not_negative(given.unit_weight_kn_m3 - grip * given.cohesion_kpa)

    def check(depth: Term, collapse: Term, suffix: str) -> None:
        formula = weight / decay * (1 - exp(-(decay * depth)))
        stress = work.step(
            "σ_z",
            "Напряжение в грунте между сваями",
            "Stress in the soil between the piles",
            formula,
            "kpa",
            "3.19.5 (6)",
            f"soil_stress{suffix}_kpa",
        )
        work.require(
            "Грунт не проседает",
            "The soil does not collapse",
            stress,
            collapse,
            "kpa",
            "3.19.4 (5)",
            f"soil_holds{suffix}",
        )

    check(given.thickness_m, given.collapse_pressure_kpa, "")
    for index, level in enumerate(given.levels or ()):
        within(level.depth_m, -math.inf, given.thickness_m.amount, "3.19.4", f"levels[{index}].depth_m")
        check(level.depth_m, level.collapse_pressure_kpa, f"_{index + 1}")


def _check_piles(given: PileField, work: Working, cell: Term, area: Term) -> None:
    formula = given.pressure_kpa * cell if given.pressure_kpa else given.load_kn
    load = work.step("N_c", "Нагрузка на одну сваю", "Load on one pile", formula or 0, "kn", "3.19.13")
    depth = given.thickness_m
    hanging = _not_negative(given.unit_weight_kn_m3 * depth - given.collapse_pressure_kpa)
    formula = load / area + given.pile_weight_kn_m3 * depth + hanging * (cell - area) / area
    stress = work.step(
        "σ_э",
        "Наибольшее напряжение в свае",
        "Greatest stress in a pile",
        formula,
        "mpa",
        "3.19.13 (15)",
        "pile_stress_mpa",
    )
    work.require(
        "Свая прочна", "The pile is strong enough", stress, given.resistance_mpa, "mpa", "3.19.13 (14)", "pile_holds"
    )


def _not_negative(value: Term) -> Term:
    return value if value.value >= 0 else greatest(value, 0)
