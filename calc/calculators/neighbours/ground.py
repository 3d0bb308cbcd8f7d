"""The ground under the footings, and the steps that every settlement of the appendix shares.

The source's compressibility a₀ is β / E, so its formulas are written with moduli.
"""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.problems import unfit
from calc.base.records import Json, Rows
from calc.base.units import exact
from calc.calculators.inputs import Given, needed, within
from calc.calculators.neighbours.chart import THICKEST_M, THINNEST_M, Chart
from calc.calculators.terms import Term, term, total
from calc.calculators.working import Working

THICKNESS = Given("Толщина слоя", "Thickness", (0.01, 200), (0.2, 40), symbol="h")
MODULUS = Given("Модуль деформации", "Deformation modulus", (200, 1e7), (2000, 100_000), symbol="E")
PRESSURE = Given("Среднее давление по подошве", "Mean pressure on the base", (0.1, 5000), (20, 800), symbol="p_II")
LENGTH = Given("Длина подошвы", "Length of the base", (0.1, 1000), (0.5, 200), symbol="l")
WIDTH = Given("Ширина подошвы", "Width of the base", (0.1, 1000), (0.3, 100), symbol="b")

POINT = term(1, "cm")
"""The factors 2 and 4 before a count of points are in centimetres."""

_A_OF_THE_CHARTS = (1 - 0.27) ** 2 / (1 - 2 * 0.27)
_MOST_STRAIN = 0.1

EXAMPLE_GROUND: Json = {
    "layers": [
        {"thickness_m": thickness, "modulus_kpa": new, "compacted_modulus_kpa": old}
        for thickness, new, old in ((2, 29140, 36425), (7, 14570, 18212), (8, 9713, 12142), (20, 48566, 60708))
    ],
    "resistance_kpa": 196.133,
    "depth_m": 2,
    "unit_weight_kn_m3": 16.671,
}


@dataclass(frozen=True, kw_only=True)
class Layer:
    thickness_m: Annotated[Term, THICKNESS]
    modulus_kpa: Annotated[Term, MODULUS]
    compacted_modulus_kpa: Annotated[
        Term | None, replace(MODULUS, ru="Модуль под существующим зданием", en="Modulus under the existing building")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Ground:
    layers: Annotated[tuple[Layer, ...] | None, Rows("Слои от подошвы вниз", "Layers, down from the base", Layer)] = (
        None
    )
    resistance_kpa: Annotated[
        Term | None,
        Given("Расчётное давление на верхний слой", "Design pressure on the top layer", (20, 5000), symbol="R"),
    ] = None
    depth_m: Annotated[
        Term | None, Given("Глубина заложения от природной отметки", "Depth of the base", (0, 30), symbol="h")
    ] = None
    unit_weight_kn_m3: Annotated[
        Term | None, Given("Удельный вес грунта выше подошвы", "Unit weight above the base", (5, 26), symbol="γ_II")
    ] = None
    poisson: Annotated[
        Term, Given("Коэффициент Пуассона", "Poisson's ratio", (0, 0.5), (0.2, 0.4), symbol="μ", assumed=0.3)
    ]
    compressible_m: Annotated[
        Term | None, Given("Сжимаемая толща, если известна", "Compressible depth, if known", (0.1, 200), symbol="H_p")
    ] = None
    mean_modulus_kpa: Annotated[
        Term | None, replace(MODULUS, ru="Средний модуль, если известен", en="Mean modulus, if known", symbol="E_m")
    ] = None
    rock_m: Annotated[
        Term | None,
        Given("Несжимаемый грунт от подошвы", "Depth to rock, from the base", (0.1, 200), symbol="H_ф", rare=True),
    ] = None

    @property
    def known_to_m(self) -> float:
        """How far down the layers describe the ground."""
        if self.layers is None and self.mean_modulus_kpa:
            return math.inf
        bottom = float(exact(sum(layer.thickness_m.value for layer in self.layers or ())))
        return math.inf if self.rock_m and self.rock_m.value <= bottom else bottom

    def net(self, pressure: Term, place: str) -> Term:
        """Formula 2: less the weight of the soil that was there before."""
        if self.depth_m is None and self.unit_weight_kn_m3 is None:
            return pressure
        depth = needed(self.depth_m, "depth_m", "вместе с удельным весом", "with the unit weight")
        weight = needed(self.unit_weight_kn_m3, "unit_weight_kn_m3", "вместе с глубиной заложения", "with the depth")
        net = pressure - weight * depth
        if net.amount <= 0:
            raise unfit(
                "должно быть больше природного давления на подошве, {least} кПа: разгрузку метод не описывает",
                "must exceed the soil's own pressure at the base, {least} kPa: the method does not cover unloading",
                place=place,
                least=exact(round((weight * depth).value, 2)),
            )
        return net

    def note_overload(self, net: Term, work: Working) -> None:
        if self.resistance_kpa and net.amount > self.net(self.resistance_kpa, "resistance_kpa").amount:
            work.remark(
                "Давление больше расчётного R: линейный метод может занизить осадку.",
                "A pressure is over the design pressure R, so this linear method may understate the settlement.",
            )

    def averaged(self, depth: Term, *, compacted: bool = False) -> tuple[Term, str]:
        """The mean modulus to a depth, and its clause. A layer weighs as its middle's height above that depth."""
        if self.layers is None and self.mean_modulus_kpa:
            return self.mean_modulus_kpa, "appendix (12)"
        if self.layers is None or self.known_to_m < depth.amount:
            raise unfit(
                "нужны слои до глубины {depth} м от подошвы",
                "must describe the ground to {depth} m below the base",
                place="layers",
                depth=exact(round(min(depth.value, (self.rock_m or depth).value), 3)),
            )
        bottom = self.compressed(depth)
        shares, top = [], 0.0
        for number, layer in enumerate(self.layers, 1):
            thickness = min(layer.thickness_m.value, bottom.value - top)
            if thickness < 1e-9:
                break
            modulus = (compacted and layer.compacted_modulus_kpa) or layer.modulus_kpa
            height = term(depth.value - top - thickness / 2, "m", f"z_{number}")
            shares.append(term(thickness, "m", f"h_{number}") * height / replace(modulus, symbol=f"E_{number}"))
            top += thickness
        if bottom is depth:
            return depth**2 / (2 * total(shares)), "appendix (12)"
        return (2 * depth - bottom) * bottom / (2 * total(shares)), "appendix (13)"

    def compressed(self, depth: Term) -> Term:
        """The layer that settles ends at the rock."""
        return self.rock_m if self.rock_m and self.rock_m.value < depth.value else depth


@dataclass(frozen=True)
class Stratum:
    """The compressible layer as one material."""

    thickness: Term
    modulus: Term
    spread: Term
    """A"""
    confined: Term
    """β"""
    chart_factor: Term
    """K_в"""

    def equivalent(self, points: Term) -> Term:
        return 2 * POINT * self.chart_factor * points

    def settlement(self, equivalent: Term, pressure: Term) -> Term:
        return equivalent * self.confined * pressure / self.modulus

    def between(self, charts: tuple[Chart, Chart], first: Term, second: Term) -> Term:
        """Formula 23: the count for this thickness, from those on two charts."""
        upper, lower = chart_depths(charts)
        return first + (second - first) * (self.thickness - upper) / (lower - upper)

    def show_count(self, charts: tuple[Chart, Chart], first: Term, second: Term, work: Working) -> Term:
        points = self.between(charts, first, second)
        return work.step("n", "Точки для этой толщи", "Points for this depth", points, "", "appendix (23)")

    def show_settlement(
        self, given: Ground, equivalent: Term, pressure: Term, formulas: str, work: Working, name: str
    ) -> None:
        layer = work.step("H_э", "Эквивалентный слой", "Equivalent layer", equivalent, "m", f"appendix {formulas}")
        settlement = self.settlement(layer, pressure)
        if settlement.value > _MOST_STRAIN * self.thickness.value:
            raise unfit(
                "осадка больше 1/10 сжимаемой толщи — вне линейного метода: проверьте модули и давления",
                "the settlement is over 1/10 of the compressible depth, beyond a linear method: "
                "check the moduli and the pressures",
                place="mean_modulus_kpa" if given.mean_modulus_kpa else "layers",
            )
        work.step("S", "Осадка", "Settlement", settlement, "mm", "appendix (3), (25)", name)


def chart_depths(charts: tuple[Chart, Chart]) -> tuple[Term, Term]:
    return term(charts[0].depth_m, "m", "H_1"), term(charts[1].depth_m, "m", "H_2")


def stratum_of(given: Ground, depth: Term, work: Working, *, compacted: bool) -> Stratum:
    clause = "appendix (18)" if depth.parts else "4.6"
    depth = work.step("H_p", "Расчётная сжимаемая толща", "Compressible depth", depth, "m", clause, "compressible_m")
    thickness, mu = given.compressed(depth), given.poisson
    place = "compressible_m" if thickness is depth else "rock_m"
    within(thickness, THINNEST_M, THICKEST_M, "appendix, table 4", place)
    within(mu, 0, 0.4, "appendix, table 1", "poisson")
    work.part("Сжимаемость основания", "Compressibility of the ground")
    mean, clause = (
        (given.mean_modulus_kpa, "appendix (12)")
        if given.mean_modulus_kpa
        else given.averaged(depth, compacted=compacted)
    )
    modulus = work.step(
        "E_m", "Средний модуль, β / a₀ₘ", "Mean modulus, β / a₀ₘ", mean, "kpa", clause, "mean_modulus_kpa"
    )
    if compacted and not given.mean_modulus_kpa and not any(row.compacted_modulus_kpa for row in given.layers or ()):
        work.remark(
            "Уплотнение грунта под существующим зданием не учтено: осадка получена с запасом.",
            "The ground's compaction under the existing building is left out, so the settlement errs high.",
        )
    table = "appendix, table 1"
    spread = work.step(
        "A", "Коэффициент бокового расширения", "Lateral factor", (1 - mu) ** 2 / (1 - 2 * mu), "", table
    )
    confined = work.step("β", "Переход от E к a₀", "From E to a₀", 1 - 2 * mu**2 / (1 - mu), "", table)
    factor = work.step("K_в", "Поправка к графикам", "Correction to the charts", spread / _A_OF_THE_CHARTS, "", table)
    return Stratum(thickness, modulus, spread, confined, factor)
