"""The compressible depth H_p: the thickness for which the formulas give that same thickness back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.base.problems import InputError, unfit
from calc.base.text import Text
from calc.calculators.inputs import needed
from calc.calculators.neighbours.chart import CHARTS, THICKEST_M, THINNEST_M, Chart, Counting, Patch, count
from calc.calculators.neighbours.ground import POINT, Ground, chart_depths
from calc.calculators.neighbours.rigid import rigid_factor
from calc.calculators.terms import Term, sqrt, term
from calc.calculators.working import Working

_CHART_FACTOR = Term(0.863, "K_в0")
_WHEN = "для расчёта сжимаемой толщи, если она не задана", "to work out the compressible depth, unless that is given"


@dataclass(frozen=True)
class Base:
    """The footing under whose centre the depth is sought."""

    width: Term
    sides: float
    pressure: Term

    @classmethod
    def of(cls, length: Term, width: Term, pressure: Term) -> "Base":
        short, long = sorted((length.value, width.value))
        return cls(term(short, "m", "b"), long / short, Term(pressure.value, "p_д", "kpa"))


class Trials:
    """Formulas 15 to 21, which turn a trial thickness into a better one."""

    def __init__(self, ground: Ground, work: Working) -> None:
        resistance = needed(ground.resistance_kpa, "resistance_kpa", *_WHEN)
        full = ground.net(resistance, "resistance_kpa")
        work.part("Сжимаемая толща", "Compressible depth")
        self.ground = ground
        self.full = work.step("p_дп", "Давление полной загрузки", "Pressure at full load", full, "kpa", "appendix (8)")
        self._means: dict[tuple[float, str], tuple[Term, str]] = {}

    def trial(self, base: Base, depth: Term, points: float, work: Working) -> Term:
        """`points` is the neighbours' count, at the base's own pressure. Symbols take the subscript of `depth`."""
        case = depth.symbol[-1]
        mean, clause = self._mean(depth)
        modulus = work.step(f"E_m{case}", "Средний модуль", "Mean modulus", mean, "kpa", clause)
        top = replace(self.ground.layers[0].modulus_kpa, symbol="E_1") if self.ground.layers else modulus
        width = base.width * sqrt(base.pressure / self.full) * sqrt(top / modulus)
        width = work.step(f"b_у{case}", "Условная ширина", "Notional width", width, "m", "appendix (16)")
        read = rigid_factor(depth.value / width.value, base.sides)
        factor = work.step(f"ω_ж{case}", "Коэффициент осадки", "Settlement factor", read, "", "appendix, table 2")
        others = work.step(f"n_{case}", "Точки на соседях", "Points on the neighbours", points, "", "appendix, table 4")
        found = 2 * factor * width + 4 * POINT * _CHART_FACTOR * others * base.pressure / self.full
        return work.step(f"H_p{case}", "Толща в приближении", "Depth by this trial", found, "m", "appendix (19), (20)")

    def settle(self, base: Base, charts: tuple[Chart, Chart], counts: Sequence[float], work: Working) -> Term:
        """The two trials must lie either side of the answer."""
        upper, lower = (
            work.step(depth.symbol, "Пробная толща", "Trial depth", depth.value, "m", "appendix (14)")
            for depth in chart_depths(charts)
        )
        first, second = self.trial(base, upper, counts[0], work), self.trial(base, lower, counts[1], work)
        if first.amount < upper.amount or second.amount > lower.amount:
            raise unfit(
                "сжимаемая толща не лежит между {low} и {high} м (14): возьмите {other} графики",
                "the compressible depth is not between {low} and {high} m (14): take {other} charts",
                other=Text("следующие", "the next") if second.amount > lower.amount else Text("предыдущие", "thinner"),
                place="charts",
                low=charts[0].depth_m,
                high=charts[1].depth_m,
            )
        return interpolated(upper, lower, first, second)

    def _mean(self, depth: Term) -> tuple[Term, str]:
        key = depth.value, depth.symbol
        if key not in self._means:
            self._means[key] = self.ground.averaged(depth)
        return self._means[key]


def interpolated(upper: Term, lower: Term, first: Term, second: Term) -> Term:
    """Formula 18: where the line through two trials gives back the thickness that was tried."""
    return (first * (lower - upper) - upper * (second - first)) / ((lower - upper) - (second - first))


def deepest(ground: Ground, bases: Sequence[Base], patches: Sequence[Patch], counting: Counting, work: Working) -> Term:
    """Clause 4.6: the greatest depth under the centre of any footing. The patches are the same footings."""
    trials = Trials(ground, work)
    described = [chart for chart in CHARTS.values() if chart.depth_m <= max(ground.known_to_m, THINNEST_M)]
    counts = [_on_neighbours(index, patches, described, counting) for index in range(len(bases))]

    def exceeds(index: int, chart: Chart) -> bool:
        tried = term(chart.depth_m, "m", "H_1")
        return trials.trial(bases[index], tried, counts[index][chart], Working()).amount > chart.depth_m

    def under(index: int, charts: tuple[Chart, Chart], sheet: Working) -> Term:
        return trials.settle(bases[index], charts, [counts[index][chart] for chart in charts], sheet)

    # From the thickest chart up, since a soft layer deep down can give a second, deeper answer.
    lower = None
    for upper in reversed(described):
        if beyond := [index for index in range(len(bases)) if exceeds(index, upper)]:
            if lower is None:
                raise _too_deep(upper)
            charts = upper, lower
            index = max(beyond, key=lambda index: under(index, charts, Working()).value)
            work.step("i", "Фундамент с наибольшей толщей, №", "Footing with the deepest, No.", index + 1, "", "4.6")
            work.step("b", "Его ширина", "Its width", bases[index].width.value, "m", "4.6")
            return under(index, charts, work)
        lower = upper
    raise unfit(
        "сжимаемая толща меньше {low} м, а графики табл. 4 — от {low} до {high} м; "
        "для наименьшего из них задайте {low} м",
        "the compressible depth is under {low} m, and table 4 is from {low} to {high} m; "
        "give {low} m to use its thinnest chart",
        place="compressible_m",
        low=THINNEST_M,
        high=THICKEST_M,
    )


def _on_neighbours(
    index: int, patches: Sequence[Patch], charts: Sequence[Chart], counting: Counting
) -> dict[Chart, float]:
    """The count on each chart from one patch's centre, as points at that patch's own pressure."""
    own, others = patches[index], [*patches[:index], *patches[index + 1 :]]
    counts = count((own.x, own.y), others, charts, counting)
    return {chart: points / own.weight for chart, points in zip(charts, counts, strict=True)}


def _too_deep(chart: Chart) -> InputError:
    if chart.depth_m == THICKEST_M:
        return unfit(
            "сжимаемая толща больше {high} м, а графики табл. 4 — от {low} до {high} м",
            "the compressible depth is over {high} m, and table 4 is from {low} to {high} m",
            place="compressible_m",
            low=THINNEST_M,
            high=THICKEST_M,
        )
    return unfit(
        "сжимаемая толща больше {depth} м: нужны слои хотя бы до {next} м от подошвы",
        "the compressible depth is over {depth} m: describe the ground to at least {next} m below the base",
        place="layers",
        depth=chart.depth_m,
        next=min(depth for depth in CHARTS if depth > chart.depth_m),
    )
