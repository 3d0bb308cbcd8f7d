"""Rules for driving a block, in frost above all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import attrgetter

from calc.base.norms import PRODUCT_DEFAULT, SHALLOW_CODE, Limit, by_design, default
from calc.base.text import Text
from calc.engine.case import Case, Kind
from calc.engine.links import of_kind
from calc.engine.rule import Breach, NoDataError, lack_of, need, rule
from calc.engine.statements import last_before, worked_under
from calc.engine.verdict import DEVIATION, WARNING
from calc.kinds.shallow import Block, BlockDriven, BlockSetup, LeaderHole, SandFill
from calc.rules.shallow.course import BlockCourse
from calc.rules.shared.bounds import Bounds, at_least, out_of_bounds

_SOIL = ("liquidity_index", "sandy", "loose_wet_sand", "water_depth_m")


@dataclass(frozen=True)
class Spell:
    """The driving that was done, or is to be done, in one frost."""

    setup: BlockSetup
    start: BlockDriven | None
    reached_m: Decimal = Decimal(0)
    """The block's depth before it."""

    @property
    def is_through(self) -> bool:
        """The block's tip was already under the frozen ground."""
        return self.reached_m * 100 >= self.setup.frost_cm


class BlockCase(Case[Block]):
    course_type = BlockCourse

    @property
    def driving(self) -> tuple[BlockDriven, ...]:
        """The entries that took it deeper."""
        return of_kind(BlockDriven, self.course.work)

    @property
    def at_depth(self) -> bool:
        least = self.design.depth_m - self.limits["block.order.depth"].value
        return bool(self.driving) and self.driving[-1].depth_m >= least

    def before_driving(self, kind: type[Kind]) -> list[Kind]:
        first = self.course.work[:1]
        return [entry for entry in self.all(kind) if not first or entry.order < first[0].order]

    def need_setup(self) -> BlockSetup:
        """The frost that the block was driven in: as last seen before driving began. One seen later can show deep
        frost, but not that there was none."""
        if before := self.before_driving(BlockSetup):
            return before[-1]
        deepest = max(self.some(BlockSetup), key=lambda setup: setup.frost_cm)
        if deepest.frost_cm <= self.limits["block.leader_hole.frost"].value:
            raise NoDataError(Text("Промерзание до начала забивки", "The frost before the driving began"))
        return deepest

    @property
    def setup(self) -> BlockSetup:
        return self.need_setup()

    @property
    def frozen_spells(self) -> list[Spell]:
        """The first, and each later one in a deeper frost, if that is deep enough to need a hole."""
        driving = self.driving
        spells = [Spell(self.need_setup(), next(iter(driving), None))]
        for setup in worked_under(self.all(BlockSetup), driving):
            if setup.frost_cm > spells[-1].setup.frost_cm and (before := last_before(driving, setup)):
                spells.append(Spell(setup, driving[driving.index(before) + 1], before.depth_m))
        return [spell for spell in spells if spell.setup.frost_cm > self.limits["block.leader_hole.frost"].value]

    def holes_for(self, spell: Spell) -> list[LeaderHole]:
        return [hole for hole in self.all(LeaderHole) if not spell.start or hole.order < spell.start.order]

    def stage(self) -> str:
        return "done" if self.at_depth else "under_way" if self.history.standing else "planned"


def _may_be_frozen(case: BlockCase) -> bool:
    return not case.before_driving(BlockSetup) or bool(case.frozen_spells)


def _may_be_driven_through_frost(case: BlockCase) -> bool:
    return not case.before_driving(BlockSetup) or any(not spell.is_through for spell in case.frozen_spells)


@rule(
    "block.leader_hole",
    "Лидерная скважина",
    "Leader hole",
    SHALLOW_CODE.at("8.7, 8.10"),
    when=_may_be_frozen,
    rests_on=("depth_m", "top_width_m", "mid_width_m", *_SOIL),
    frost=default(30, "cm", "Скважина нужна при промерзании более", "A hole is needed in frost over"),
    min=default(10, "cm", "Шире верха блока: от", "Wider than the block's top: from"),
    max=default(20, "cm", "Шире верха блока: до", "Wider than the block's top: to"),
)
def leader_hole(case: BlockCase, frost: Limit, min: Limit, max: Limit) -> Iterator[Breach]:
    """In frost over 30 cm, as last seen before each spell of driving, a block is driven into a hole through the frost,
    10–20 cm wider than its top. The hole is as wide and as deep as it was ever drilled by then. Otherwise a deviation;
    or a warning, where such a frost came only once the block's tip was below it."""
    for spell in case.frozen_spells:
        if not spell.is_through:
            yield from _hole_faults(case, spell, frost, (min, max))
        elif not case.holes_for(spell):
            yield Breach(
                WARNING,
                "Блок добивали без лидерной скважины при промерзании {measured} см, больше {limit} см. "
                "Осмотрите блок и грунт вокруг, сообщите технадзору.",
                "The block was driven on with no leader hole in a frost of {measured} cm, over {limit} cm. "
                "Inspect it and the ground round it, and tell the supervisor.",
                measured=spell.setup.frost_cm,
                limit=frost,
                on=[spell.setup, *filter(None, [spell.start])],
            )


def _hole_faults(case: BlockCase, spell: Spell, frost: Limit, wider: Bounds) -> Iterator[Breach]:
    setup, holes = spell.setup, case.holes_for(spell)
    if not holes:
        if not spell.start:
            raise NoDataError(lack_of(LeaderHole))
        yield Breach(
            DEVIATION,
            "Промерзание {measured} см больше {limit} см, а блок забит без лидерной скважины. Сообщите технадзору.",
            "The frost of {measured} cm is over {limit} cm, but the block had no leader hole. Tell the supervisor.",
            measured=setup.frost_cm,
            limit=frost,
            on=[setup, spell.start],
        )
        return
    widest, deepest = (sorted(holes, key=attrgetter(size))[-1] for size in ("diameter_m", "depth_m"))
    width = out_of_bounds(
        DEVIATION,
        Text("Разность диаметра скважины и ширины блока", "The hole's diameter less the block's width"),
        (widest.diameter_m - case.design.top_width_m) * 100,
        wider,
        Text("Подберите бур по блоку.", "Match the auger to the block."),
        [widest],
    )
    depth = out_of_bounds(
        DEVIATION,
        Text("Глубина скважины", "Depth of the hole"),
        deepest.depth_m,
        at_least(by_design(setup.frost_cm / 100, "m")),
        Text("Пробурите мёрзлый слой насквозь.", "Drill right through the frost."),
        [setup, deepest],
    )
    yield from (replace(breach, also=[frost]) for breach in (width, depth) if breach)


@rule(
    "block.order",
    "Порядок забивки в мороз",
    "Order of work in frost",
    SHALLOW_CODE.at("8.10"),
    when=_may_be_driven_through_frost,
    rests_on=("depth_m", *_SOIL),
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
    start = next(spell.start for spell in case.frozen_spells if not spell.is_through)
    driven, sand = case.driving, case.all(SandFill)
    if start is None:
        raise NoDataError(lack_of(BlockDriven))
    before_sand = [entry for entry in driven if not sand or entry.order < sand[0].order]
    if block.loose_wet_sand if block.sandy else need(block, "liquidity_index") >= soft.value:
        breach = _driven_before_sand([entry for entry in before_sand if entry.order >= start.order])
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
        where="sand",
    )


@rule(
    "block.reading_order",
    "Порядок записей о блоке",
    "Order of a block's entries",
    PRODUCT_DEFAULT,
    when=lambda case: bool(case.driving),
    rests_on=(),
)
def reading_order(case: BlockCase) -> Iterator[Breach]:
    """A block ends no more than 5 cm above the greatest depth that was logged, which is the one that counts, and its
    leader hole is dated before the driving. Otherwise a warning to check the entries."""
    deepest, last = case.driving[-1], case.all(BlockDriven)[-1]
    if deepest.depth_m - last.depth_m > (slack := case.limits["block.order.depth"]).value:
        yield Breach(
            WARNING,
            "Глубина {now} м меньше записанной ранее, {was} м; учтена большая. Исправьте неверную запись.",
            "The depth of {now} m is less than the {was} m logged before; the greater counts. Correct the wrong entry.",
            also=[slack],
            on=[deepest, last],
            words={"now": last.depth_m, "was": deepest.depth_m},
        )
    spells = case.frozen_spells if case.before_driving(BlockSetup) else []
    if (holes := case.all(LeaderHole)) and not case.before_driving(LeaderHole) and not any(map(case.holes_for, spells)):
        yield Breach(
            WARNING,
            "Лидерная скважина датирована позже начала забивки и не учтена. Проверьте даты и исправьте их.",
            "The leader hole is dated after the driving began, and does not count. Check the dates and correct them.",
            on=[case.driving[0], *holes],
        )
