"""Rules for the shape and the ground of a shallow pit or a driven block. They need no entries."""

import math

from calc.base.norms import SHALLOW_CODE, Limit, default
from calc.base.text import Text
from calc.base.units import exact
from calc.engine.case import Case
from calc.engine.rule import Breach, need, rule
from calc.engine.verdict import DEVIATION
from calc.kinds.pits import Pit
from calc.kinds.shallow import Block
from calc.rules.shared.bounds import at_least, in_each, out_of_bounds

CompactedCase = Case[Pit | Block]

_QUERY = Text("Уточните проект.", "Query the design.")
_UNFIT = Text("Выберите другой тип фундамента.", "Choose another type of foundation.")


def is_shallow(case: CompactedCase) -> bool:
    return isinstance(case.design, Block) or case.design.shallow


@rule(
    "shallow.depth",
    "Глубина заложения",
    "Depth of a shallow foundation",
    SHALLOW_CODE.at("6.1.3"),
    when=is_shallow,
    rests_on=("depth_m", "liquidity_index", "sandy", "water_depth_m"),
    min=default(0.5, "m", "Наименьшая глубина", "Least depth"),
    max=default(1, "m", "Наибольшая глубина", "Greatest depth"),
)
def depth(case: CompactedCase, min: Limit, max: Limit) -> Breach | None:
    """A shallow pit or a driven block is 0.5–1 m deep. Otherwise a deviation."""
    return in_each([case.design], DEVIATION, _QUERY, depth_m=(min, max))


@rule(
    "shallow.faces",
    "Наклон граней",
    "Slope of the faces",
    SHALLOW_CODE.at("6.1.4"),
    when=is_shallow,
    rests_on=("depth_m", "top_width_m", "mid_width_m"),
    min=default(5, "deg", "Наименьший угол к вертикали", "Least angle to the vertical"),
    max=default(10, "deg", "Наибольший угол к вертикали", "Greatest angle to the vertical"),
)
def faces(case: CompactedCase, min: Limit, max: Limit) -> Breach | None:
    """Its faces lean at 5–10° to the vertical, as its top and mid widths give it to a tenth of a degree. Otherwise a
    deviation."""
    shape = case.design
    angle = exact(round(math.degrees(math.atan2(shape.top_width_m - shape.mid_width_m, shape.depth_m)), 1))
    return out_of_bounds(DEVIATION, Text("Наклон граней", "Slope of the faces"), angle, (min, max), _QUERY)


@rule(
    "shallow.liquidity",
    "Консистенция грунта",
    "Consistency of the soil",
    SHALLOW_CODE.at("6.1.5, 6.1.6"),
    when=lambda case: is_shallow(case) and not case.design.sandy,
    rests_on=("liquidity_index", "water_depth_m"),
    min=default(0.2, "", "Наименьший показатель текучести", "Lowest liquidity index"),
    max=default(0.7, "", "Наибольший для котлована", "Highest for a pit"),
    block=default(0.8, "", "Наибольший для блока", "Highest for a block"),
)
def liquidity(case: CompactedCase, min: Limit, max: Limit, block: Limit) -> Breach | None:
    """A clay soil's liquidity index is 0.2–0.7 for a pit, and 0.2–0.8 for a block. Otherwise a deviation."""
    return in_each(
        [case.design], DEVIATION, _UNFIT, liquidity_index=(min, block if isinstance(case.design, Block) else max)
    )


@rule(
    "shallow.water",
    "Подземные воды",
    "Ground water",
    SHALLOW_CODE.at("6.1.5, 6.1.6"),
    when=is_shallow,
    rests_on=("water_depth_m", "depth_m", "liquidity_index", "sandy"),
    limit=default(1, "m", "Ниже дна котлована не менее чем на", "Below a pit's base by at least"),
    block=default(0.5, "m", "У блока: ниже поверхности не менее чем на", "At a block: below the surface by at least"),
)
def water(case: CompactedCase, limit: Limit, block: Limit) -> Breach | None:
    """Ground water is 1 m or more below a pit's base, and at a block 0.5 m or more below the surface. Otherwise a
    deviation."""
    level = need(case.design, "water_depth_m")
    if isinstance(case.design, Block):
        what = Text("Глубина до подземных вод", "Depth to the ground water")
        return out_of_bounds(DEVIATION, what, level, at_least(block), _UNFIT)
    what = Text("От дна до подземных вод", "From the base to the ground water")
    return out_of_bounds(DEVIATION, what, level - case.design.depth_m, at_least(limit), _UNFIT)
