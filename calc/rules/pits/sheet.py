"""A pit's cubes, and its compacted zone."""

from decimal import Decimal
from itertools import takewhile

from calc.base.records import fields_of
from calc.base.sheet import DEPTH, Chart, Quantity, Sheet, drawn, figure, guide, quantity, series
from calc.base.text import Text
from calc.kinds.lab import ZoneSample
from calc.rules.lab.sheet import illustrate_cubes
from calc.rules.pits.case import PitCase
from calc.rules.pits.checks import zone


def illustrate_pit(case: PitCase) -> Sheet:
    return illustrate_cubes(case) + _zone(case)


def _zone(case: PitCase) -> Sheet:
    samples = zone.samples_of(case)
    if not samples:
        return Sheet()
    inside = [sample for sample in samples if zone.is_compacted(case, sample)]
    beneath, bottom = zone.under_the_bottom(case), zone.bottom_of(case)
    unbroken = list(takewhile(inside.__contains__, beneath))
    figures = [
        figure(
            "zone_depth",
            Text("Уплотнено под дном", "Compacted under the bottom"),
            unbroken[-1].depth_m - bottom if unbroken else None,
            "m",
        ),
        figure(
            "zone_radius",
            Text("Уплотнено от оси", "Compacted from the axis"),
            max((s.offset_m for s in inside), default=None),
            "m",
        ),
    ]
    density = fields_of(ZoneSample)["dry_density_t_m3"].spec.label
    profile = Chart(
        Text("Плотность под дном", "Density under the bottom"),
        Quantity(density, "t_m3"),
        DEPTH,
        [series(density, [(sample.dry_density_t_m3, sample.depth_m) for sample in beneath])],
        [guide("x", Text("Граница зоны", "Edge of the zone"), case.limits["pit.compacted_zone"].value)],
        downwards=True,
    )
    pit = case.design
    wall = [
        (pit.top_width_m / 2, Decimal(0)),
        (max(pit.mid_width_m - pit.top_width_m / 2, Decimal(0)), bottom),
        (Decimal(0), bottom),
    ]
    section = Chart(
        Text("Уплотнённая зона", "Compacted zone"),
        quantity("От оси", "From the axis", "m"),
        DEPTH,
        [
            series(Text("Уплотнён", "Compacted"), [(s.offset_m, s.depth_m) for s in inside], style="points"),
            series(
                Text("Не уплотнён", "Not compacted"),
                [(s.offset_m, s.depth_m) for s in samples if s not in inside],
                style="points",
            ),
            series(pit.title, wall, style="outline"),
        ],
        [],
        downwards=True,
    )
    return Sheet([shown for shown in figures if shown.value is not None], charts=drawn(profile, section))
