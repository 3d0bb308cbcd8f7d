"""The settlement of reinforced ground, taken as one block that stands at the piles' toes."""

import math
from dataclasses import dataclass
from typing import Annotated

from calc.base.norms import CEMENT_GUIDE
from calc.base.records import Rows, check_one_of
from calc.base.sheet import Row, Table, quantity
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed, within
from calc.calculators.terms import Term, greatest, term, total
from calc.calculators.working import Working

_WIDE_M = 10
_SOFTEST_UNDER_WIDE_KPA = 10_000
_SLICE_IN_WIDTHS = 0.4
_BETA = term(0.8, "", "β")


@dataclass(frozen=True, kw_only=True)
class Subsoil:
    thickness_m: Annotated[Term, Given("Толщина", "Thickness", (0.05, 30), symbol="h")]
    modulus_kpa: Annotated[Term, Given("Модуль деформации", "Modulus", (500, 500_000), (5000, 50_000), symbol="E")]
    depth_factor: Annotated[
        Term | None,
        Given("K на подошве слоя по СНиП 2.02.01-83", "K at its foot, from SNiP 2.02.01-83", (0.001, 2), symbol="K"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Block:
    width_m: Annotated[Term, Given("Ширина условного фундамента", "Width of the block", (1, 200), symbol="b_y")]
    length_m: Annotated[Term, Given("Длина условного фундамента", "Length of the block", (1, 500), symbol="l_y")]
    layers: Annotated[
        tuple[Subsoil, ...], Rows("Сжимаемая толща под сваями", "Compressible layers under the piles", Subsoil, 15)
    ]
    added_pressure_kpa: Annotated[
        Term | None, Given("Давление сверх природного", "Pressure over the natural", (0, 2000), symbol="P_оy")
    ] = None
    load_kn: Annotated[Term | None, Given("Внешняя нагрузка", "Load from above", (0, 1e7), symbol="N")] = None
    weight_kn: Annotated[
        Term | None, Given("Вес условного фундамента", "Weight of the block", (1, 1e8), symbol="G_y")
    ] = None
    natural_pressure_kpa: Annotated[
        Term | None, Given("Природное давление у концов свай", "Natural pressure at the toes", (1, 2000), symbol="σ_zg")
    ] = None
    layer_factor: Annotated[
        Term | None, Given("K_c / K_m по СНиП 2.02.01-83", "K_c / K_m, from SNiP 2.02.01-83", (0.5, 1.5), symbol="M")
    ] = None
    subsoil_resistance_kpa: Annotated[
        Term | None,
        Given("Расчётное сопротивление основания", "Design resistance of the subsoil", (10, 10_000), symbol="R"),
    ] = None
    limit_settlement_cm: Annotated[
        Term | None, Given("Предельная осадка", "Limit of settlement", (0.1, 100), (8, 40), symbol="S_u")
    ] = None


@calculator(
    "reinforced-settlement",
    "Осадка армированного основания",
    "Settlement of reinforced ground",
    CEMENT_GUIDE.at("3.19.7–3.19.12"),
    {
        "width_m": 20,
        "length_m": 20,
        "added_pressure_kpa": 50,
        "layer_factor": 0.9,
        "layers": [{"thickness_m": 12, "modulus_kpa": 20_000, "depth_factor": 0.299}],
    },
)
def reinforced_settlement(given: Block, work: Working) -> None:
    """How far the block of piles and soil settles: by summing layers, or from 10 m wide as on one elastic layer."""
    within(given.width_m, -math.inf, given.length_m.amount, "3.19.8", "width_m")
    pressure = _added_pressure(given, work)
    if given.width_m.amount < _WIDE_M:
        formula, clause = _by_slices(given, work, pressure), "3.19.9 (10)"
    else:
        formula, clause = _on_a_layer(given, pressure), "3.19.11 (13)"
    settlement = work.step("S_y", "Осадка", "Settlement", formula, "cm", clause, "settlement_cm")
    if limit := given.limit_settlement_cm:
        work.require(
            "Осадка допустима",
            "The settlement is within its limit",
            settlement,
            limit,
            "cm",
            "3.19.7 (9)",
            "settlement_holds",
        )


def _added_pressure(given: Block, work: Working) -> Term:
    check_one_of(given, "added_pressure_kpa", "load_kn")
    resistance, added, full = given.subsoil_resistance_kpa, given.added_pressure_kpa, None
    if given.load_kn or resistance:
        natural = needed(
            given.natural_pressure_kpa, "natural_pressure_kpa", "для полного давления", "for the full pressure"
        )
        if added:
            formula = added + natural
        else:
            weight = needed(given.weight_kn, "weight_kn", "при заданной нагрузке", "with a load")
            formula = ((given.load_kn or 0) + weight) / (given.width_m * given.length_m)
        full = work.step(
            "P", "Полное давление под подошвой", "Full pressure under the block", formula, "kpa", "3.19.10 (12)"
        )
        added = added or greatest(full - natural, 0)
    if full and resistance:
        work.require(
            "Давление допустимо", "The subsoil bears the pressure", full, resistance, "kpa", "3.19.12", "pressure_holds"
        )
    else:
        work.remark(
            "Не проверено, что полное давление не выше расчётного сопротивления основания (п. 3.19.12).",
            "It is not checked that the full pressure is within the subsoil's resistance (3.19.12).",
        )
    return work.step(
        "P_оy",
        "Давление сверх природного",
        "Pressure over the natural",
        added or 0,
        "kpa",
        "3.19.10 (12)",
        "added_pressure_kpa",
    )


def _on_a_layer(given: Block, pressure: Term) -> Term:
    factor = needed(given.layer_factor, "layer_factor", "при ширине от 10 м", "for a width of 10 m or more")
    above, shares = term(0), []
    for index, layer in enumerate(given.layers):
        place = f"layers[{index}]"
        within(layer.modulus_kpa, _SOFTEST_UNDER_WIDE_KPA, math.inf, "3.19.11", f"{place}.modulus_kpa")
        below = needed(layer.depth_factor, f"{place}.depth_factor", "при ширине от 10 м", "for a width of 10 m or more")
        within(below, above.amount, math.inf, "3.19.11 (13)", f"{place}.depth_factor")
        below = term(below.amount, "", f"K_{index + 1}")
        shares.append((below - above if index else below) / term(layer.modulus_kpa.amount, "kpa", f"E_{index + 1}"))
        above = below
    return pressure * given.width_m * factor * total(shares)


def _by_slices(given: Block, work: Working, pressure: Term) -> Term:
    width, length = given.width_m.value, given.length_m.value
    rows, depth, above, squeezed = [], 0.0, 1.0, 0.0
    for layer in given.layers:
        count = math.ceil(round(layer.thickness_m.value / (_SLICE_IN_WIDTHS * width), 9))
        thickness = layer.thickness_m.value / count
        for _ in range(count):
            depth += thickness
            below = stress_share(width, length, depth)
            stress = pressure.value * (above + below) / 2
            squeeze = stress * thickness / layer.modulus_kpa.value
            rows.append(Row([depth, below, stress, layer.modulus_kpa.value, squeeze * 100], None))
            above, squeezed = below, squeezed + squeeze
    columns = [
        quantity("До глубины", "To a depth of", "m"),
        quantity("α", "α"),
        quantity("Среднее напряжение", "Mean stress", "kpa"),
        quantity("E", "E", "kpa"),
        quantity("σ·h/E", "σ·h/E", "cm"),
    ]
    work.tables.append(Table(Text("Слои под условным фундаментом", "Slices under the block"), columns, rows))
    work.remark(
        "Под последним слоем остаётся {share} % добавочного давления: слои должны доходить до низа сжимаемой толщи.",
        "Under the last layer {share} % of the added pressure remains: the layers must reach the compressible depth.",
        share=exact(round(above * 100, 1)),
    )
    return _BETA * work.step("Σσh/E", "Сумма по слоям", "Sum over the slices", squeezed * 100, "cm", "3.19.10 (11)")


def stress_share(width: float, length: float, depth: float) -> float:
    """α under the centre of a loaded rectangle: the elastic solution that SNiP 2.02.01-83 tabulates."""
    a, b = length / 2, width / 2
    ray = math.hypot(a, b, depth)
    spread = a * b * depth / ray * (1 / (a**2 + depth**2) + 1 / (b**2 + depth**2))
    return 2 / math.pi * (math.atan2(a * b, depth * ray) + spread)
