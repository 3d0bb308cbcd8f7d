"""What the new footings add to the settlement and the tilt of an existing building."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from calc.base.fields import COORDINATE, Choice, Name
from calc.base.norms import NEIGHBOURS_CODE
from calc.base.problems import unfit
from calc.base.records import Rows
from calc.base.sheet import Row, Table, quantity
from calc.base.text import Text, listed
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given
from calc.calculators.neighbours.chart import Chart, Counting, Patch, by_areas, by_points, charts_round, count
from calc.calculators.neighbours.depth import Base, deepest
from calc.calculators.neighbours.ground import (
    EXAMPLE_GROUND,
    LENGTH,
    PRESSURE,
    WIDTH,
    Ground,
    Stratum,
    stratum_of,
)
from calc.calculators.terms import Term, term
from calc.calculators.working import Working

_COUNTINGS = {
    "points": Text("По точкам графика", "By the chart's points"),
    "areas": Text("По долям ячеек графика", "By shares of the chart's cells"),
}
_COARSE_SHARE, _COARSE_MM = 0.1, 0.1
_LEAST_SPAN_M = 0.01


@dataclass(frozen=True, kw_only=True)
class Footing:
    x_m: Annotated[Term, Given("Центр, x", "Centre, x", COORDINATE, symbol="x")]
    y_m: Annotated[Term, Given("Центр, y", "Centre, y", COORDINATE, symbol="y")]
    length_m: Annotated[Term, LENGTH]
    width_m: Annotated[Term, WIDTH]
    angle_deg: Annotated[
        Term | None, Given("Поворот длины от оси x к y", "Turn of the length from x to y", (-360, 360), symbol="α")
    ] = None
    pressure_kpa: Annotated[Term, PRESSURE]

    def patch(self, weight: float) -> Patch:
        angle = math.radians(self.angle_deg.value) if self.angle_deg else 0
        return Patch(self.x_m.value, self.y_m.value, self.length_m.value / 2, self.width_m.value / 2, angle, weight)


@dataclass(frozen=True, kw_only=True)
class Spot:
    name: Annotated[str | None, Name("Точка", "Point", numbered=True)] = None
    x_m: Annotated[Term, Given("Координата x", "x", COORDINATE, symbol="x")]
    y_m: Annotated[Term, Given("Координата y", "y", COORDINATE, symbol="y")]

    @property
    def place(self) -> tuple[float, float]:
        return self.x_m.value, self.y_m.value


@dataclass(frozen=True, kw_only=True)
class Plan(Ground):
    footings: Annotated[tuple[Footing, ...], Rows("Новые фундаменты", "New footings", Footing, 500)]
    points: Annotated[
        tuple[Spot, ...],
        Rows("Точки существующего здания, вдоль стены", "Points of the existing building, along its wall", Spot, 500),
    ]
    limit_tilt: Annotated[
        Term | None, Given("Предельный перекос", "Limit of tilt", (0.0001, 0.05), (0.0005, 0.006), symbol="i_пр")
    ] = None
    counting: Annotated[str, Choice("Подсчёт", "Counting", _COUNTINGS)] = "points"


@dataclass(frozen=True)
class Sinking:
    """The settlement of one point."""

    name: str
    counts: Sequence[float]
    mm: float


@dataclass(frozen=True)
class Loading:
    stratum: Stratum
    charts: tuple[Chart, Chart]
    patches: Sequence[Patch]
    pressure: Term

    def at(self, points: Sequence[Spot], counting: Counting) -> list[Sinking]:
        found = []
        for number, point in enumerate(points, 1):
            counts = count(point.place, self.patches, self.charts, counting)
            between = self.stratum.between(self.charts, *map(Term, counts))
            settlement = self.stratum.settlement(self.stratum.equivalent(between), self.pressure)
            found.append(Sinking(point.name or str(number), counts, Term(settlement.value, unit="mm").amount))
        return found


@calculator(
    "added-settlement",
    "Дополнительная осадка и перекос существующего здания",
    "Added settlement and tilt of an existing building",
    NEIGHBOURS_CODE.at("4.6–4.8, appendix"),
    EXAMPLE_GROUND
    | {
        # The source's plan is lost: these are its cross walls, at a spacing of our own.
        "footings": [
            {"x_m": x, "y_m": 0, "length_m": 13.6, "width_m": 3.2, "angle_deg": 90, "pressure_kpa": 196.133}
            for x in (-2, -8, -14, -20, -26)
        ],
        "points": [{"name": name, "x_m": x, "y_m": 0} for name, x in (("5", 0), ("6", 3), ("7", 9), ("8", 15))],
        "limit_tilt": 0.002,
    },
)
def added_settlement(given: Plan, work: Working) -> None:
    """The settlement that new footings add at points of an existing building, and the tilt between each two of them,
    by the ring charts of the limited compressible layer laid on the real plan."""
    counting = by_areas if given.counting == "areas" else by_points
    nets = [given.net(row.pressure_kpa, f"footings[{index}].pressure_kpa") for index, row in enumerate(given.footings)]
    heaviest = max(nets, key=lambda net: net.value)
    pressure = work.step(
        "p_д", "Наибольшее уплотняющее давление", "Greatest net pressure", heaviest, "kpa", "appendix (2)"
    )
    given.note_overload(pressure, work)
    loaded = list(zip(given.footings, nets, strict=True))
    patches = [row.patch(net.value / pressure.value) for row, net in loaded]
    depth = given.compressible_m or deepest(
        given, [Base.of(row.length_m, row.width_m, net) for row, net in loaded], patches, counting, work
    )
    stratum = stratum_of(given, depth, work, compacted=True)
    loading = Loading(stratum, charts_round(stratum.thickness.amount), patches, pressure)
    sinkings = loading.at(given.points, counting)
    _show_greatest(given, loading, max(sinkings, key=lambda sinking: sinking.mm), work)
    work.results["settlements_mm"] = [sinking.mm for sinking in sinkings]
    work.tables.append(_table(loading.charts, sinkings, _tilts(given, sinkings, work)))
    if counting is by_points:
        _note_coarseness(sinkings, loading.at(given.points, by_areas), work)


def _show_greatest(given: Plan, loading: Loading, sinking: Sinking, work: Working) -> None:
    work.part("Точка с наибольшей осадкой", "The point that settles most")
    stratum = loading.stratum
    first, second = (
        work.step(
            f"n_{case}",
            f"Точки графика для {chart.depth_m} м, с долями давления: Σ n·k",
            f"Points of the {chart.depth_m} m chart, by shares of the pressure: Σ n·k",
            points,
            "",
            "appendix, table 4",
        )
        for case, chart, points in zip((1, 2), loading.charts, sinking.counts, strict=True)
    )
    points = stratum.show_count(loading.charts, first, second, work)
    stratum.show_settlement(given, stratum.equivalent(points), loading.pressure, "(24)", work, "max_settlement_mm")


def _tilts(given: Plan, sinkings: Sequence[Sinking], work: Working) -> list[float]:
    spans = [math.dist(one.place, other.place) for one, other in pairwise(given.points)]
    for index, span in enumerate(spans, 1):
        if round(span, 6) < _LEAST_SPAN_M:
            raise unfit(
                "для перекоса нужно не менее 0,01 м от предыдущей точки",
                "must be at least 0.01 m from the point before it, to give a tilt",
                place=f"points[{index}]",
            )
    slopes = [
        abs(term(one.mm, "mm", "S_а") - term(other.mm, "mm", "S_б")) / term(span, "m", "L")
        for (one, other), span in zip(pairwise(sinkings), spans, strict=True)
    ]
    if not slopes:
        if given.limit_tilt:
            raise unfit("для проверки перекоса нужны две точки", "must be two or more to check a tilt", place="points")
        return []
    work.results["tilts"] = tilts = [slope.amount for slope in slopes]
    steepest = slopes[tilts.index(max(tilts))]
    tilt = work.step("i", "Наибольший перекос", "Greatest tilt", steepest, "", "4.7", "max_tilt")
    if given.limit_tilt and not work.require("Перекос", "Tilt", tilt, given.limit_tilt, "", "4.8", "tilt_allowed"):
        work.remark(
            "Нужны меры по п. 4.9: разделительный шпунт, глубокие опоры, закрепление грунта или усиление здания.",
            "Clause 4.9 calls for a separating sheet wall, deep supports, grouted ground or a strengthened building.",
        )
    return tilts


def _table(charts: tuple[Chart, Chart], sinkings: Sequence[Sinking], tilts: Sequence[float]) -> Table:
    return Table(
        Text("Дополнительные осадки", "Added settlements"),
        [
            quantity("Точка", "Point"),
            *(quantity(f"Σ n·k, график {chart.depth_m} м", f"Σ n·k, {chart.depth_m} m chart") for chart in charts),
            quantity("Осадка", "Settlement", "mm"),
            quantity("Перекос от предыдущей", "Tilt from the one before"),
        ],
        [Row([one.name, *one.counts, one.mm, tilt], None) for one, tilt in zip(sinkings, [None, *tilts], strict=True)],
    )


def _note_coarseness(counted: Sequence[Sinking], spread: Sequence[Sinking], work: Working) -> None:
    names = [
        rough.name
        for rough, fine in zip(counted, spread, strict=True)
        if abs(rough.mm - fine.mm) > max(_COARSE_SHARE * fine.mm, _COARSE_MM)
    ]
    if names:
        work.remark(
            "Для точек {names} график слишком редок (ошибка более 10 %): выберите подсчёт по долям ячеек.",
            "The chart is too coarse for points {names} (over 10% out): choose counting by shares of its cells.",
            names=listed(names),
        )
