"""A cushion layer by layer, and a block on its way down."""

from decimal import Decimal

from calc.base.sheet import DEPTH, TIME, Chart, Sheet, drawn, guide, points, quantity, series
from calc.base.text import Text
from calc.kinds.shallow import BlockDriven, CushionLayer, CushionSample
from calc.rules.shallow.blocks import BlockCase
from calc.rules.shallow.cushion import current_layers, current_samples
from calc.rules.shallow.heave_class import FootingCase, class_of

_LAYER = quantity("Слой", "Layer")


def illustrate_footing(case: FootingCase) -> Sheet:
    soil = class_of(case)
    remark = Text("Грунт {soil}: относительное пучение {ratio}.", "The soil is {soil}: its relative heave is {ratio}.")
    least, thickest = case.limits["footing.density"].value, case.limits["footing.layers"].value
    densities = [(Decimal(sample.layer), sample.dry_density_t_m3) for sample in current_samples(case)]
    thicknesses = [(Decimal(layer.layer), layer.thickness_cm) for layer in current_layers(case)]
    names = [(float(number), str(number)) for number in sorted({number for number, _ in (*densities, *thicknesses)})]
    density = Chart(
        Text("Плотность подушки", "Density of the cushion"),
        _LAYER,
        quantity("Плотность сухого грунта", "Dry density", "t_m3"),
        [series(CushionSample.title, densities, style="points")],
        [guide("y", Text("Не менее {n}", "At least {n}").format(n=least), least)],
        flagged=points(point for point in densities if point[1] < least),
        names=names,
    )
    thickness = Chart(
        Text("Толщина слоёв", "Thickness of the layers"),
        _LAYER,
        quantity("Толщина", "Thickness", "cm"),
        [series(CushionLayer.title, thicknesses, style="bars")],
        [guide("y", Text("Не более {n} см", "At most {n} cm").format(n=thickest), thickest)],
        flagged=points(point for point in thicknesses if point[1] > thickest),
        names=names,
    )
    top = int(max((number for number, _ in thicknesses), default=0))
    drafts = [{"kind": CushionLayer.kind, "layer": top + 1}, {"kind": CushionSample.kind, "layer": max(top, 1)}]
    return Sheet(
        remarks=[remark.format(soil=soil, ratio=case.design.heave_ratio)] if soil else [],
        charts=drawn(density, thickness),
        drafts=drafts if case.design.base == "cushion" else [],
    )


def illustrate_block(case: BlockCase) -> Sheet:
    chart = Chart(
        Text("Погружение блока", "The block's depth"),
        TIME,
        DEPTH,
        [series(BlockDriven.title, [(driven.at, driven.depth_m) for driven in case.all(BlockDriven)])],
        [guide("y", Text("Проект", "Design"), case.design.depth_m)],
        downwards=True,
    )
    return Sheet(charts=drawn(chart))
