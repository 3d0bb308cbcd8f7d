"""The soil's resistance along a pile and under it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple

from calc.base.problems import unfit
from calc.base.sheet import Row, Table, quantity
from calc.base.tables import bilinear, linear
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.cement import tables
from calc.calculators.inputs import Given, needed, within
from calc.calculators.terms import Term, term, total
from calc.calculators.working import Working

State = Literal["natural", "soaked"]
"""Tables 1 and 2 are for the natural moisture, and table 3 for collapsible soil that is soaked."""


@dataclass(frozen=True, kw_only=True)
class Layer:
    thickness_m: Annotated[Term, Given("Толщина", "Thickness", (0.01, 100), symbol="l")]
    void_ratio: Annotated[
        Term | None, Given("Коэффициент пористости", "Void ratio", (0.2, 3), (0.5, 1), symbol="e")
    ] = None
    liquidity_index: Annotated[
        Term | None, Given("Показатель текучести", "Liquidity index", (-3, 3), (-1, 1), symbol="I_L")
    ] = None
    side_resistance_kpa: Annotated[
        Term | None, Given("Сопротивление по боковой поверхности", "Side resistance", (0, 150), symbol="f")
    ] = None


class _Part(NamedTuple):
    """Of one layer, between two depths."""

    place: str
    layer: Layer
    top: float
    bottom: float

    @property
    def thickness(self) -> float:
        return round(self.bottom - self.top, 9)

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def stated(self, name: str) -> Term:
        return needed(getattr(self.layer, name), f"{self.place}.{name}", "для табл. 1–3", "for tables 1–3")


@dataclass(frozen=True)
class Ground:
    layers: tuple[Layer, ...]
    diameter: Term
    length: Term
    work: Working

    def toe(self, state: State) -> Term:
        """By the mean of the soil within two diameters under the toe."""
        length = within(self.length, *tables.LENGTHS_M, "tables 1, 3", "length_m")
        parts = list(self._parts(length, round(length + 2 * self.diameter.value, 9)))
        place = parts[0].place
        voids = self._mean(
            "e", "Пористость под пятой", "Void ratio under the toe", [(p, p.stated("void_ratio")) for p in parts]
        )
        if state == "soaked":
            if voids.amount < tables.SOAKED_VOIDS[0]:
                self.work.remark(
                    "Грунт под пятой плотнее, чем в табл. 3: как в прил. 3, принято e = 0,75.",
                    "The soil under the toe is denser than table 3 goes: as in appendix 3, e = 0.75 is taken.",
                )
            ratio = within(voids, -math.inf, tables.SOAKED_VOIDS[-1], "table 3", f"{place}.void_ratio")
            resistance = bilinear(tables.LENGTHS_M, tables.SOAKED_VOIDS, tables.SOAKED_TOE, length, ratio)
        else:
            softness = self._mean(
                "I_L", "Текучесть под пятой", "Liquidity under the toe", [(p, self._liquidity(p)) for p in parts]
            )
            ratio = within(voids, tables.TOE_VOIDS[0], tables.TOE_VOIDS[-1], "table 1", f"{place}.void_ratio")
            index = within(softness, -math.inf, tables.LIQUIDITY[-1], "table 1", f"{place}.liquidity_index")
            if tables.rests_on_mended_cell(ratio, index):
                self.work.remark(
                    "В табл. 1 при e = 0,5 и текучести 0,2 стоит 850 кПа, видимо опечатка; в запас принято 650.",
                    "Table 1 has 850 kPa at e = 0.5 and a liquidity of 0.2, a likely misprint; a safer 650 is taken.",
                )
            resistance = bilinear(tables.TOE_VOIDS, tables.LIQUIDITY, tables.TOE, ratio, index)
        clause = "table 3" if state == "soaked" else "table 1"
        return self.work.step(
            "R", "Сопротивление грунта под пятой", "Resistance under the toe", resistance, "kpa", clause
        )

    def side(self, state: State | None, *, tabled: bool = False) -> Term:
        """Σ f·l. A layer's own resistance overrides the table's, unless `tabled`; with no state it must have one."""
        rows, carried = [], []
        for whole in self._parts(0, self.length.amount):
            own = None if tabled else whole.layer.side_resistance_kpa
            if own or not state:
                own = needed(own, f"{whole.place}.side_resistance_kpa", "по СНиП II-17-77", "from SNiP II-17-77")
                found = [(whole, own.amount)]
            else:
                found = [(part, self._side_of(part, state)) for part in _by_metres(whole)]
            for part, resistance in found:
                carried.append(resistance * part.thickness)
                rows.append(Row([part.top, part.bottom, resistance, carried[-1]], None))
        title = Text("Боковая поверхность", "Along the shaft")
        if tabled:
            title = Text("Боковая поверхность без замачивания", "Along the shaft, unsoaked")
        columns = [
            quantity("От", "From", "m"),
            quantity("До", "To", "m"),
            quantity("f", "f", "kpa"),
            quantity("f·l", "f·l", "kn_m"),
        ]
        self.work.tables.append(Table(title, columns, rows))
        clause = {"natural": "3.11, table 2", "soaked": "3.11, table 3", None: "3.11"}[state]
        return self.work.step(
            "Σfl", "Трение на метр периметра", "Friction a metre of perimeter", math.fsum(carried), "kn_m", clause
        )

    def _side_of(self, part: _Part, state: State) -> float:
        within(self.length, *tables.LENGTHS_M, "tables 2, 3", "length_m")
        if part.middle < tables.DEPTHS_M[0]:
            self.work.remark(
                "Для верхнего метра, как в прил. 3, взята строка таблицы для глубины 1 м.",
                "The top metre takes the table's row for a depth of 1 m, as in appendix 3.",
            )
        voids, place = part.stated("void_ratio"), f"{part.place}.void_ratio"
        if state == "soaked":
            ratio = within(voids, tables.SOAKED_VOIDS[0], tables.SOAKED_VOIDS[-1], "table 3", place)
            return bilinear(tables.DEPTHS_M, tables.SOAKED_VOIDS, tables.SOAKED_SIDE, part.middle, ratio)
        ratio = within(voids, tables.SIDE_VOIDS[0], tables.SIDE_VOIDS[-1], "table 2", place)
        index = within(
            self._liquidity(part), -math.inf, tables.LIQUIDITY[-1], "table 2", f"{part.place}.liquidity_index"
        )
        by_depth = [bilinear(tables.SIDE_VOIDS, tables.LIQUIDITY, cells, ratio, index) for cells in tables.SIDE]
        return linear(tables.DEPTHS_M, by_depth, part.middle)

    def _liquidity(self, part: _Part) -> Term:
        index = part.stated("liquidity_index")
        if index.value >= 0:
            return index
        self.work.remark(
            "Грунт суше границы раскатывания принят при влажности на этой границе (п. 3.17.1).",
            "Soil that is drier than its plastic limit is taken at that limit (3.17.1).",
        )
        return term(0, "", index.symbol)

    def _mean(self, symbol: str, ru: str, en: str, values: list[tuple[_Part, Term]]) -> Term:
        weighted = total(Term(value.value) * part.thickness for part, value in values) / (2 * self.diameter.value)
        return self.work.step(symbol, ru, en, weighted if len(values) > 1 else values[0][1], "", "tables 1, 3")

    def _parts(self, top: float, bottom: float) -> Iterator[_Part]:
        depth = 0.0
        for index, layer in enumerate(self.layers):
            above, depth = depth, round(depth + layer.thickness_m.value, 9)
            if above < bottom and depth > top:
                yield _Part(f"layers[{index}]", layer, max(above, top), min(depth, bottom))
        if depth < bottom:
            raise unfit(
                "слои доходят до глубины {depth} м, а нужно не менее {least} м",
                "they reach a depth of {depth} m, and must reach at least {least} m",
                place="layers",
                depth=exact(depth),
                least=exact(bottom),
            )


def _by_metres(part: _Part) -> Iterator[_Part]:
    """The tables bend at whole metres. Cut there, the sum does not depend on how a soil was split into layers."""
    cuts = [part.top, *range(math.floor(part.top) + 1, math.ceil(part.bottom)), part.bottom]
    return (part._replace(top=top, bottom=bottom) for top, bottom in pairwise(cuts))
