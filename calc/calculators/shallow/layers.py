"""The natural soil around a tamped or driven foundation, and what compaction makes of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated

from calc.base.fields import Choice, Only
from calc.base.problems import unfit
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.inputs import Given, needed, within
from calc.calculators.shallow import tables
from calc.calculators.soil import SOILS
from calc.calculators.terms import Term, term
from calc.calculators.working import Working

_SANDS = tuple(tables.SAND_RESISTANCE_KPA)
_CLAYS = ("sandy_loam", "loam", "clay")
_WETNESS = {
    "damp": Text("Маловлажный", "Damp"),
    "moist": Text("Влажный", "Moist"),
    "saturated": Text("Насыщенный водой", "Saturated"),
}


@dataclass(frozen=True, kw_only=True)
class Layer:
    thickness_m: Annotated[Term, Given("Толщина", "Thickness", (0.01, 100), (0.1, 10), symbol="h")]
    soil: Annotated[str, Choice("Грунт", "Soil", {name: SOILS[name] for name in _SANDS + _CLAYS})]
    friction_deg: Annotated[Term, Given("Угол трения", "Angle of friction", (0, 45), (10, 38), symbol="φ_I")]
    cohesion_kpa: Annotated[Term, Given("Сцепление", "Cohesion", (0, 200), (0, 60), symbol="c_I")]
    liquidity_index: Annotated[
        Term | None,
        Given(
            "Показатель текучести",
            "Liquidity index",
            (-2, 3),
            (0.2, 0.8),
            symbol="I_L",
            only=Only("soil", _CLAYS, required=True),
        ),
    ] = None
    void_ratio: Annotated[
        Term | None,
        Given(
            "Коэффициент пористости",
            "Void ratio",
            (0.2, 2),
            (0.5, 0.9),
            symbol="e",
            only=Only("soil", _SANDS, required=True),
        ),
    ] = None
    wetness: Annotated[
        str | None, Choice("Влажность песка", "Wetness of the sand", _WETNESS, only=Only("soil", _SANDS))
    ] = None
    face_force_kn: Annotated[
        Term | None,
        Given(
            "Отпор на одну грань по формулам (4), (9), (10)",
            "Earth pressure on one face, by formulas (4), (9), (10)",
            (0, 2000),
            (5, 200),
            symbol="V",
            off_figure="2, 3, appendix 6",
        ),
    ] = None

    def check_liquidity(self, work: Working, method: str, under: str) -> None:
        """`under` leads the place: "layers[2]."."""
        if self.soil not in _CLAYS or self.liquidity_index is None:
            return
        softest = tables.COMPACTED_CLAY[-1][0]
        liquidity = within(self.liquidity_index, -math.inf, softest, "appendix 6, table 1", f"{under}liquidity_index")
        most, clause = (0.8, "6.1.6") if method == "driven" else (0.7, "6.1.5")
        if not 0.2 <= liquidity <= most:
            work.remark(
                "По п. {clause} такие фундаменты устраивают при показателе текучести от 0,2 до {most}.",
                "Clause {clause} allows such foundations at a liquidity index from 0.2 to {most}.",
                clause=clause,
                most=exact(most),
            )

    def deep_resistance(self, work: Working, off_figure: Term | None, under: str) -> Term:
        """Under a base 1.2 m deep."""
        if self.soil in _CLAYS:
            return needed(
                off_figure,
                "base_resistance_kpa",
                "для глинистого грунта под подошвой",
                "for clayey soil under the base",
            )
        if self.wetness is None and self.soil != "medium_sand":
            raise unfit(
                "обязательно для песка под подошвой", "is required for sand under the base", place=f"{under}wetness"
            )
        if off_figure is not None:
            work.remark(
                "Под подошвой песок: R взято по таблице, а не заданное для глинистого грунта.",
                "The base is on sand: R is the table's, not the one given for clayey soil.",
            )
        resistance = tables.SAND_RESISTANCE_KPA[self.soil][self.wetness or "saturated"]
        return work.step(
            "R_1.2",
            "Сопротивление песка на глубине 1,2 м",
            "The sand's resistance at 1.2 m",
            resistance,
            "kpa",
            "appendix 6, figure 1б",
        )

    def compacted_strength(self, work: Working) -> tuple[Term, Term]:
        """Its angle of friction and its cohesion."""
        clayey, clause = self.soil in _CLAYS, "appendix 6, table 1"
        key, rows = (
            (self.liquidity_index, tables.COMPACTED_CLAY) if clayey else (self.void_ratio, tables.COMPACTED_SAND)
        )
        assert key is not None, "its field is required for this soil"
        _, scale, gain, strengthening = next(row for row in rows if key.amount <= row[0])
        friction = self.friction_deg + term(gain, "deg") if scale == 1 else scale * self.friction_deg
        return (
            work.step("φ_у", "Угол трения после уплотнения", "Friction once compacted", friction, "deg", clause),
            work.step(
                "c_у",
                "Сцепление после уплотнения",
                "Cohesion once compacted",
                strengthening * self.cohesion_kpa,
                "kpa",
                clause,
            ),
        )


def bottoms_of(layers: Sequence[Layer], base: Term) -> list[float]:
    bottoms = [round(bottom, 9) for bottom in accumulate(layer.thickness_m.value for layer in layers)]
    if bottoms[-1] < base.value:
        raise unfit(
            "слои должны доходить до подошвы: не менее {depth} м",
            "the layers must reach the base: at least {depth} m",
            place="layers",
            depth=exact(base.value),
        )
    return bottoms
