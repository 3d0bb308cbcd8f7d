"""Rules for driving a block, in frost above all."""

from dataclasses import replace

from calc.bounds import at_least, out_of_bounds
from calc.case import Case
from calc.kinds.shallow import Block, BlockDriven, BlockSetup, LeaderHole, SandFill
from calc.norms import PRODUCT_DEFAULT, SHALLOW_CODE, Limit, by_design, default
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.verdict import DEVIATION


class BlockCase(Case[Block]):
    @property
    def at_depth(self) -> bool:
        driven = self.all(BlockDriven)
        return bool(driven) and driven[-1].depth_m >= self.design.depth_m - self.limits["block.order.depth"].value

    @property
    def setup(self) -> BlockSetup:
        """The frost that the block was driven in: as last seen before driving began, or else as first seen after."""
        setups, driven = self.some(BlockSetup), self.all(BlockDriven)
        before = [setup for setup in setups if not driven or setup.order < driven[0].order]
        return before[-1] if before else setups[0]

    def stage(self) -> str:
        return "done" if self.at_depth else "under_way" if self.history.standing else "planned"


def _may_be_frozen(case: BlockCase) -> bool:
    return not case.all(BlockSetup) or case.setup.frost_cm > case.limits["block.leader_hole.frost"].value


@rule(
    "block.leader_hole",
    "Лидерная скважина",
    "Leader hole",
    SHALLOW_CODE.at("8.7, 8.10"),
    when=_may_be_frozen,
    frost=default(30, "cm", "Скважина нужна при промерзании более", "A hole is needed in frost over"),
    min=default(10, "cm", "Шире верха блока: от", "Wider than the block's top: from"),
    max=default(20, "cm", "Шире верха блока: до", "Wider than the block's top: to"),
)
def leader_hole(case: BlockCase, frost: Limit, min: Limit, max: Limit) -> Breach | None:
    """In frost over 30 cm, a block is driven into a hole through the frost, 10–20 cm wider than its top. Otherwise a
    deviation."""
    setup, driven = case.setup, case.all(BlockDriven)
    holes = [hole for hole in case.all(LeaderHole) if not driven or hole.order < driven[0].order]
    if not holes:
        if not driven:
            raise NoDataError(lack_of(LeaderHole))
        return Breach(
            DEVIATION,
            "Промерзание {measured} см больше {limit} см, а блок забит без лидерной скважины. Сообщите технадзору.",
            "The frost of {measured} cm is over {limit} cm, but the block had no leader hole. Tell the supervisor.",
            measured=setup.frost_cm,
            limit=frost,
            on=[setup, driven[0]],
        )
    hole = holes[-1]
    breach = out_of_bounds(
        DEVIATION,
        Text("Разность диаметра скважины и ширины блока", "The hole's diameter less the block's width"),
        (hole.diameter_m - case.design.top_width_m) * 100,
        (min, max),
        Text("Подберите бур по блоку.", "Match the auger to the block."),
        [hole],
    ) or out_of_bounds(
        DEVIATION,
        Text("Глубина скважины", "Depth of the hole"),
        hole.depth_m,
        at_least(by_design(setup.frost_cm / 100, "m")),
        Text("Пробурите мёрзлый слой насквозь.", "Drill right through the frost."),
        [setup, hole],
    )
    return breach and replace(breach, also=[frost])


@rule(
    "block.order",
    "Порядок забивки в мороз",
    "Order of work in frost",
    SHALLOW_CODE.at("8.10"),
    when=_may_be_frozen,
    soft=default(0.6, "", "Слабый грунт: показатель текучести от", "Soft soil: a liquidity index from"),
    min=default(
        0.5, "", "Забивка до засыпки, в долях глубины: от", "Driven before the sand, as a share of the depth: from"
    ),
    max=default(
        0.7, "", "Забивка до засыпки, в долях глубины: до", "Driven before the sand, as a share of the depth: to"
    ),
    depth=default(0.05, "m", "Блок добит, если осталось не более", "A block is at depth within", PRODUCT_DEFAULT),
)
def order(case: BlockCase, soft: Limit, min: Limit, max: Limit, **_: Limit) -> Breach | None:
    """In frost over 30 cm, the hole in soft clay or loose saturated silty sand is filled with sand before the block is
    driven. In other soil the block goes 0.5–0.7 of its depth, then the sand, then the rest. Otherwise a deviation.
    It passes only once the block is at its depth."""
    block = case.design
    case.some(BlockSetup)
    driven, sand = case.some(BlockDriven), case.all(SandFill)
    before_sand = [entry for entry in driven if not sand or entry.order < sand[0].order]
    if block.loose_wet_sand if block.sandy else need(block, "liquidity_index") >= soft.value:
        breach = _driven_before_sand(before_sand)
    else:
        reached = before_sand[-1].depth_m if before_sand else 0
        band = min.times(block.depth_m, "m"), max.times(block.depth_m, "m")
        if not sand and reached <= band[1].value:
            raise NoDataError(lack_of(SandFill))
        what = Text("Глубина забивки до засыпки песком", "Depth driven before the sand")
        remedy = Text(
            "Засыпайте скважину на этой глубине, затем добивайте.", "Fill the hole at that depth, then drive on."
        )
        breach = out_of_bounds(DEVIATION, what, reached, band, remedy, [*before_sand[-1:], *sand[:1]])
    if breach:
        return replace(breach, also=[case.limits["block.leader_hole.frost"], *([] if block.sandy else [soft])])
    if not case.at_depth:
        raise NoDataError(Text("Добивка блока до проектной глубины", "Driving the block to its design depth"))
    return None


def _driven_before_sand(driven: list[BlockDriven]) -> Breach | None:
    if not driven:
        return None
    return Breach(
        DEVIATION,
        "В слабом грунте блок забит до засыпки скважины песком. Сначала засыпайте, потом забивайте.",
        "In soft soil, the block was driven before the hole was filled with sand. Fill first, then drive.",
        on=driven,
    )
