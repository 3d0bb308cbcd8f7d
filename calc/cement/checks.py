"""Checks that piles and strips share."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from calc.bounds import Bounds, broken, out_of_bounds
from calc.cement.case import MixedCase, litres
from calc.kinds.base import Entry
from calc.kinds.cement import MixingDone, Stretch
from calc.norms import Limit
from calc.rule import Breach, NoDataError, lack_of, need
from calc.text import Text
from calc.verdict import DEVIATION, Severity

Travel = TypeVar("Travel", bound=Stretch)

FLUID_NAMES = {"water": Text("Воды", "Water"), "grout": Text("Раствора", "Grout")}


def rate_in_each(
    stretches: Sequence[Travel],
    rate: Callable[[Travel], Decimal],
    bounds: Bounds,
    severity: Severity,
    what: Text,
    remedy: Text,
) -> Breach | None:
    """The finding tells of the stretch that is furthest out."""
    faults = [
        (abs(rate(stretch) - limit.value), stretch) for stretch in stretches if (limit := broken(rate(stretch), bounds))
    ]
    if not faults:
        return None
    _, worst = max(faults, key=lambda fault: fault[0])
    where = Text("{what} на ходе {a}→{b} м", "{what} on the stretch {a}→{b} m").format(
        what=what, a=worst.from_m, b=worst.to_m
    )
    return out_of_bounds(severity, where, rate(worst), bounds, remedy, [stretch for _, stretch in faults])


def around(value: Decimal, tolerance: Limit, unit: str) -> tuple[Limit, Limit]:
    """The band of a design value, from a tolerance in per cent."""
    return tolerance.times(-value / 100, unit).plus(value), tolerance.times(value / 100, unit).plus(value)


def total_volume(
    case: MixedCase[Any], fluid: str, finish: type[MixingDone], travel: type[Stretch], limit: Limit
) -> Breach | None:
    design = need(case.design, f"{fluid}_m3")
    done = case.latest(finish)
    metered: list[Entry] = [stretch for stretch in case.some(travel) if litres(stretch, fluid) is not None]
    if design and not metered:
        raise NoDataError(lack_of(travel, f"{fluid}_l"))
    pumped = case.pumped_m3(fluid)
    if pumped < design:
        remedy = Text(
            "Добавьте недостающее повторным проходом, пока смесь не схватилась.",
            "Add the rest in another pass, before the mix sets.",
        )
    else:
        remedy = Text("Отрегулируйте подачу и сообщите технадзору.", "Adjust the flow and tell the supervisor.")
    what = Text("{fluid} подано", "{fluid} pumped").format(fluid=FLUID_NAMES[fluid])
    return out_of_bounds(DEVIATION, what, pumped, around(design, limit, "m3"), remedy, [*metered, done])
