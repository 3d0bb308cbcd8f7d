"""A mixer's rates and volumes, against their bands."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter
from typing import Any, Literal

from calc.base.norms import value_of
from calc.base.sheet import (
    DEPTH,
    TIME,
    Chart,
    Figure,
    Guide,
    Quantity,
    Sheet,
    drawn,
    figure,
    guide,
    points,
    quantity,
    series,
)
from calc.base.text import Text
from calc.kinds.cement import Stretch
from calc.kinds.slabs import Moulding
from calc.rules.cement.advice import next_mixing, next_run, volume_band
from calc.rules.cement.case import FLUIDS, MixedCase, PileCase, SlabCase, StripCase
from calc.rules.cement.checks.rates import FEED, RPM, SPEED, ascent_bounds, may_be_lowering
from calc.rules.cement.checks.slabs import waits
from calc.rules.cement.flow import by_metre, flow_band, lean_metres
from calc.rules.lab import sheet as lab
from calc.rules.shared.bounds import Bounds, broken

_FLUIDS = {"water": Text("Вода", "Water"), "grout": Text("Раствор", "Grout")}
_DOWN, _UP, _ALLOWED = Text("Вниз", "Down"), Text("Вверх", "Up"), Text("Допуск", "Allowed")
_UNLIMITED: Bounds = (None, None)


def illustrate_pile(case: PileCase) -> Sheet:
    feed_band = _UNLIMITED if case.by_design else case.band("pile.feed", case.design.soil)
    rpm_up, feed_up = ascent_bounds(case)
    rates = [
        ("speed", SPEED, "m_min", case.speed_band, _UNLIMITED),
        ("rpm", RPM, "rpm", case.rpm_band, rpm_up),
        ("feed", FEED, "mm_turn", feed_band, feed_up),
    ]
    figures = [_rate(name, name, label, unit, _timed(case, name, down), down) for name, label, unit, down, _ in rates]
    figures += [
        _rate(f"{name}_up", name, Text(f"{label.ru} при подъёме", f"{label.en}, up"), unit, case.ascents, up)
        for name, label, unit, _, up in rates
        if up != _UNLIMITED
    ]
    charts = drawn(
        *(_flow_chart(case, fluid) for fluid in reversed(FLUIDS)), *(_rate_chart(case, *rate) for rate in rates)
    )
    return Sheet([*figures, *_volumes(case)], charts=charts, drafts=[next_mixing(case)]) + lab.illustrate_cores(case)


def illustrate_strip(case: StripCase) -> Sheet:
    band = case.speed_band or _UNLIMITED
    moving = [run for run in case.stretches if run.travel]
    along = quantity("Метр ленты", "Metre of the strip", "m")
    speed = Chart(
        Text("Скорость по длине", "Speed along the strip"),
        along,
        Quantity(SPEED, "m_min"),
        [series(SPEED, *([(run.from_m, run.speed), (run.to_m, run.speed)] for run in moving))],
        _bands("y", _ALLOWED, band),
        flagged=points(((run.from_m + run.to_m) / 2, run.speed) for run in moving if broken(run.speed, band)),
    )
    flows = [(run, run.grout_l / run.travel) for run in moving if run.grout_l is not None]
    grout = Chart(
        Text("Раствор по длине", "Grout along the strip"),
        along,
        Quantity(_FLUIDS["grout"], "l_m"),
        [series(_FLUIDS["grout"], *([(run.from_m, flow), (run.to_m, flow)] for run, flow in flows))],
        _bands("y", _ALLOWED, flow_band(case, "grout") or _UNLIMITED),
    )
    figures = [_rate("speed", "speed", SPEED, "m_min", moving, band), *_volumes(case)]
    return Sheet(figures, charts=drawn(speed, grout), drafts=[next_run(case)]) + lab.illustrate_cores(case)


def illustrate_slabs(case: SlabCase) -> Sheet:
    densities = [(moulding.at, moulding.density_t_m3) for moulding in case.all(Moulding) if moulding.density_t_m3]
    least, longest = case.limits["slab.density"].value, case.limits["slab.placing"].value
    density = Chart(
        Text("Плотность плит", "Density of the slabs"),
        TIME,
        quantity("Плотность", "Density", "t_m3"),
        [series(Moulding.title, densities, style="points")],
        [guide("y", Text("Не менее", "At least"), least)],
        flagged=points(point for point in densities if point[1] < least),
    )
    waited = [(moulding.at, wait) for wait, _, moulding in waits(case)]
    placing = Chart(
        Text("От замеса до формования", "From mixing to moulding"),
        TIME,
        quantity("Ожидание", "Wait", "min"),
        [series(Moulding.title, waited, style="bars")],
        [guide("y", Text("Не более", "At most"), longest)],
        flagged=points(point for point in waited if point[1] > longest),
    )
    return Sheet(charts=drawn(density, placing)) + lab.illustrate_cores(case)


def _timed(case: PileCase, rate: str, bounds: Bounds) -> Sequence[Stretch]:
    """The descents that the rules judge for this rate."""
    return [s for s in case.drilled if rate == "rpm" or not may_be_lowering(case, s, getattr(s, rate), bounds)]


def _rate(name: str, rate: str, label: Text, unit: str, stretches: Sequence[Stretch], bounds: Bounds) -> Figure:
    """Of the latest of the stretches."""
    low, high = map(value_of, bounds)
    return figure(name, label, getattr(stretches[-1], rate) if stretches else None, unit, low, high)


def _volumes(case: MixedCase[Any]) -> Iterator[Figure]:
    for fluid in FLUIDS:
        band, pumped = volume_band(case, fluid), case.pumped_m3(fluid)
        if band or pumped:
            low, high = (bound * 1000 for bound in band) if band else (None, None)
            shown = figure(fluid, _FLUIDS[fluid], pumped * 1000, "l", low, high)
            filling = band and pumped < band[0] and not case.course.is_ended
            yield replace(shown, state="open") if filling else shown


def _bands(axis: Literal["x", "y"], label: Text, bounds: Bounds) -> list[Guide]:
    ends = [bound.value for bound in bounds if bound]
    return [guide(axis, label, ends[0], ends[-1])] if ends else []


def _rate_chart(case: PileCase, name: str, label: Text, unit: str, down: Bounds, up: Bounds) -> Chart:
    rate: Callable[[Stretch], Decimal] = attrgetter(name)
    outside = [
        s
        for stretches, bounds in ((_timed(case, name, down), down), (case.ascents, up))
        for s in stretches
        if broken(rate(s), bounds)
    ]
    return Chart(
        Text("{rate} по глубине", "{rate} against depth").format(rate=label),
        Quantity(label, unit),
        DEPTH,
        [
            series(_DOWN, *([(rate(s), s.from_m), (rate(s), s.to_m)] for s in case.drilled)),
            series(_UP, *([(rate(s), s.from_m), (rate(s), s.to_m)] for s in case.ascents), style="dashed"),
        ],
        [
            *_bands("x", Text("Допуск вниз", "Allowed, down"), down),
            *_bands("x", Text("Допуск вверх", "Allowed, up"), up),
        ],
        downwards=True,
        flagged=points((rate(s), (s.from_m + s.to_m) / 2) for s in outside),
    )


def _flow_chart(case: PileCase, fluid: str) -> Chart:
    metres = by_metre(case, fluid) if case.pumped_m3(fluid) else []
    band = flow_band(case, fluid) or _UNLIMITED
    lean = lean_metres(case, fluid) if case.course.is_ended else []
    return Chart(
        Text("{fluid} по глубине", "{fluid} against depth").format(fluid=_FLUIDS[fluid]),
        Quantity(_FLUIDS[fluid], "l_m"),
        DEPTH,
        [
            series(
                _FLUIDS[fluid], [(metre.litres_per_m, depth) for metre in metres for depth in (metre.top, metre.bottom)]
            )
        ],
        _bands("x", Text("По проекту", "By the design"), band),
        downwards=True,
        flagged=points((metre.litres_per_m, (metre.top + metre.bottom) / 2) for metre in lean),
    )
