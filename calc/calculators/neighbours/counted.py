"""The settlement of one point, from points that were counted by hand on the ring charts."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated

from calc.base.fields import Choice, Only
from calc.base.norms import NEIGHBOURS_CODE
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed, within
from calc.calculators.neighbours.chart import CHARTS, RAYS
from calc.calculators.neighbours.depth import Base, Trials
from calc.calculators.neighbours.ground import EXAMPLE_GROUND, LENGTH, PRESSURE, WIDTH, Ground, stratum_of
from calc.calculators.neighbours.rigid import rigid_factor
from calc.calculators.terms import Term
from calc.calculators.working import Working

_PAIRS = {f"{upper}-{lower}": (CHARTS[upper], CHARTS[lower]) for upper, lower in pairwise(CHARTS)}
_PAIR_NAMES = {name: Text(name.replace("-", " и ") + " м", name.replace("-", " and ") + " m") for name in _PAIRS}
_BUILDINGS = {
    "new": Text("Центр нового фундамента", "The centre of a new footing"),
    "existing": Text("Точка существующего здания", "A point of the existing building"),
}
_IF_NEW = Only("building", ("new",), required=True)


@dataclass(frozen=True, kw_only=True)
class Count(Ground):
    building: Annotated[str, Choice("Где ищется осадка", "Whose settlement", _BUILDINGS)]
    pressure_kpa: Annotated[Term, PRESSURE]
    length_m: Annotated[Term | None, replace(LENGTH, only=_IF_NEW)] = None
    width_m: Annotated[Term | None, replace(WIDTH, only=_IF_NEW)] = None
    charts: Annotated[str, Choice("Кольцевые графики", "Ring charts", _PAIR_NAMES)]
    first_count: Annotated[
        Term, Given("Точки на первом графике", "Points on the first chart", (0, 1800), symbol="n_1", off_figure="4")
    ]
    second_count: Annotated[
        Term, Given("Точки на втором графике", "Points on the second chart", (0, 1800), symbol="n_2", off_figure="4")
    ]


@calculator(
    "counted-settlement",
    "Осадка по подсчитанным точкам кольцевых графиков",
    "Settlement from a count of the ring charts' points",
    NEIGHBOURS_CODE.at("appendix"),
    EXAMPLE_GROUND
    | {"building": "new", "pressure_kpa": 196.133, "length_m": 13.6, "width_m": 3.2}
    | {"charts": "20-30", "first_count": 317, "second_count": 412},
)
def counted_settlement(given: Count, work: Working) -> None:
    """The compressible depth and the settlement of a new footing, or the added settlement of a point of an existing
    building, from the points that fall on the other new footings."""
    charts, counts = _PAIRS[given.charts], (given.first_count, given.second_count)
    for chart, points, place in zip(charts, counts, ("first_count", "second_count"), strict=True):
        within(points, 0, RAYS * len(chart.radii), "appendix, table 4", place)
    net = given.net(given.pressure_kpa, "pressure_kpa")
    pressure = work.step("p_д", "Уплотняющее давление", "Net pressure", net, "kpa", "appendix (2)")
    given.note_overload(pressure, work)
    base = None
    if given.building == "new" and given.length_m and given.width_m:
        base = Base.of(given.length_m, given.width_m, pressure)
        depth = given.compressible_m or Trials(given, work).settle(base, charts, [n.value for n in counts], work)
    else:
        depth = needed(given.compressible_m, "compressible_m", "для существующего здания", "for an existing building")
    stratum = stratum_of(given, depth, work, compacted=base is None)
    within(stratum.thickness, charts[0].depth_m, charts[1].depth_m, "appendix (14)", "charts")
    work.part("Осадка", "Settlement")
    equivalent = stratum.equivalent(stratum.show_count(charts, *counts, work))
    if base:
        read = rigid_factor(stratum.thickness.value / base.width.value, base.sides)
        factor = work.step("ω_ж", "Коэффициент осадки", "Settlement factor", read, "", "appendix, table 2")
        equivalent = stratum.spread * factor * base.width + equivalent
    stratum.show_settlement(given, equivalent, pressure, "(4), (22)" if base else "(24)", work, "settlement_mm")
