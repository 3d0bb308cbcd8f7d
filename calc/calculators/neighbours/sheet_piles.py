"""How deep sheet piles go: a wall that separates two foundations, and one that holds back the water."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

from calc.base.fields import Count
from calc.base.norms import NEIGHBOURS_CODE
from calc.base.problems import unfit
from calc.base.records import Rows
from calc.base.units import MPA_PER_KGF_CM2, exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, within
from calc.calculators.neighbours.ground import MODULUS, THICKNESS
from calc.calculators.terms import Term, least, term, total
from calc.calculators.working import Working

_LENGTH = Given("Длина шпунта по проекту", "Length as designed", (0.5, 100), (3, 30), symbol="l_пр")
_MOST_LOW_STOREYS = 12


@dataclass(frozen=True, kw_only=True)
class Layer:
    thickness_m: Annotated[Term, THICKNESS]
    modulus_kpa: Annotated[Term, MODULUS]
    side_resistance_kpa: Annotated[
        Term, Given("Нормативное боковое трение", "Normative side friction", (0, 300), (2, 100), symbol="f")
    ]


@dataclass(frozen=True, kw_only=True)
class SeparatingWall:
    layers: Annotated[tuple[Layer, ...], Rows("Слои от верха шпунта", "Layers, down from the top of the wall", Layer)]
    compressible_m: Annotated[
        Term,
        Given(
            "Низ сжимаемой толщи от верха шпунта", "Compressible depth, from the wall's top", (0.5, 100), symbol="H_с"
        ),
    ]
    storeys: Annotated[int, Count("Этажей в новом здании", "Storeys of the new building", (1, 100), (1, 30))]
    length_m: Annotated[Term | None, _LENGTH] = None


class Stretch(NamedTuple):
    """A layer, or the part of it that is on one side of a depth."""

    number: int
    top: float
    bottom: float
    layer: Layer

    @property
    def friction(self) -> Term:
        return replace(self.layer.side_resistance_kpa, symbol=f"f_{self.number}")

    def grip(self, zone: int) -> Term:
        return self.friction * term(self.bottom - self.top, "m", f"h_{zone}.{self.number}")


@calculator(
    "sheet-embedment",
    "Заделка разъединительного шпунта",
    "Embedment of a separating sheet wall",
    NEIGHBOURS_CODE.at("4.12, 4.13"),
    {
        "layers": [
            {"thickness_m": 2, "modulus_kpa": 18_000, "side_resistance_kpa": 23},
            {"thickness_m": 10, "modulus_kpa": 6000, "side_resistance_kpa": 12},
            {"thickness_m": 1, "modulus_kpa": 14_000, "side_resistance_kpa": 28},
            {"thickness_m": 10, "modulus_kpa": 30_000, "side_resistance_kpa": 50},
        ],
        "compressible_m": 12,
        "storeys": 9,
    },
)
def sheet_embedment(given: SeparatingWall, work: Working) -> None:
    """How far a wall between two foundations must enter firm ground, so that the settling soil cannot drag it down."""
    firm_kpa = float((100 if given.storeys <= _MOST_LOW_STOREYS else 200) * MPA_PER_KGF_CM2 * 1000)
    firm = work.step("E_min", "Наименьший модуль в заделке", "Least modulus of firm ground", firm_kpa, "kpa", "4.12")
    depth, holding = _anchorage(given, firm)
    if depth > given.compressible_m.value:
        work.remark(
            "Ниже сжимаемой толщи шпунт проходит слабый грунт: отрицательное трение учтено до его подошвы.",
            "The wall meets soft soil below the compressible depth, so the drag is taken down to that soil's bottom.",
        )
    upper = work.step("h_1", "Уплотняющаяся толща", "Depth that settles", depth, "m", "4.12", "settling_m")
    factor = work.step("m_отр", "Коэффициент условий работы", "Working factor", _drag_factor(depth), "", "4.12 (4.3)")
    drag = factor * _grip_above(given.layers, depth)
    drag = work.step("T_отр", "Отрицательное трение", "Drag on the wall", drag, "kn_m", "4.12 (4.2)", "drag_kn_m")
    *passed, last = holding
    needs = drag / 2 - total(stretch.grip(2) for stretch in passed) if passed else drag / 2
    reach = needs / last.friction
    embedment = term(last.top - depth, "m", "h_пройд") + reach if passed else reach
    lower = work.step(
        "h_2", "Заделка при равновесии", "Embedment at balance", embedment, "m", "4.12 (4.2)", "embedment_m"
    )
    balance = work.step("H_0", "Длина при равновесии", "Length at balance", upper + lower, "m", "4.12")
    # Formula 4.2 is a strict inequality, so a wall that only balances is too short.
    next_cm = (int(exact(balance.value) * 100) + 1) / 100
    length = work.step(
        "H", "Наименьшая длина, до 1 см", "Least length, to 1 cm", next_cm, "m", "4.12", "least_length_m"
    )
    work.step("l_шп", "Наименьшая длина шпор", "Least length of the returns", upper / 4, "m", "4.13", "returns_m")
    if given.length_m:
        work.require("Длина шпунта", "Length of the wall", length, given.length_m, "m", "4.12 (4.2)", "long_enough")


def _anchorage(given: SeparatingWall, firm: Term) -> tuple[float, list[Stretch]]:
    """The depth that drags, and the firm layers that hold, down to the tip's. A soft layer starts the search anew."""
    depth = given.compressible_m.value
    holding: list[Stretch] = []
    for stretch in _stretches(given.layers):
        if stretch.bottom <= depth:
            continue
        if stretch.layer.modulus_kpa.amount < firm.amount:
            depth, holding = stretch.bottom, []
            continue
        holding.append(stretch._replace(top=max(stretch.top, depth)))
        drag = _drag_factor(depth) * _grip_above(given.layers, depth)
        if drag.amount < (2 * total(held.grip(2) for held in holding)).amount:
            return depth, holding
    raise unfit(
        "для заделки не хватает грунта с модулем не менее {firm} кПа ниже {depth} м: опишите слои глубже",
        "hold too little ground with a modulus of at least {firm} kPa below {depth} m: describe deeper layers",
        place="layers",
        firm=exact(firm.value),
        depth=exact(depth),
    )


def _stretches(layers: Sequence[Layer]) -> Iterator[Stretch]:
    top = 0.0
    for number, layer in enumerate(layers, 1):
        bottom = float(exact(top + layer.thickness_m.value))
        yield Stretch(number, top, bottom, layer)
        top = bottom


def _grip_above(layers: Sequence[Layer], depth: float) -> Term:
    above = (stretch for stretch in _stretches(layers) if stretch.top < depth)
    return total(stretch._replace(bottom=min(stretch.bottom, depth)).grip(1) for stretch in above)


def _drag_factor(depth: float) -> float:
    return 0.6 if depth <= 4 else 0.8


@dataclass(frozen=True, kw_only=True)
class WetPit:
    depth_m: Annotated[Term, Given("Глубина котлована", "Depth of the excavation", (0.1, 60), (0.5, 12), symbol="h_к")]
    water_depth_m: Annotated[Term, Given("Глубина грунтовых вод", "Depth of the water", (0, 100), symbol="h_гв")]
    aquiclude_m: Annotated[
        Term | None, Given("Водоупор на глубине", "Impervious layer at", (0, 200), symbol="h_ву")
    ] = None
    length_m: Annotated[Term | None, _LENGTH] = None


@calculator(
    "sheet-length",
    "Длина шпунта против грунтовых вод",
    "Length of sheet piles against groundwater",
    NEIGHBOURS_CODE.at("5.2"),
    {"depth_m": 3.5, "water_depth_m": 1.5},
)
def sheet_length(given: WetPit, work: Working) -> None:
    """The length of sheet piles round an excavation that goes below the water."""
    within(given.water_depth_m, 0, given.depth_m.amount, "5.2", "water_depth_m")
    length = 2.2 * given.depth_m - 1.1 * given.water_depth_m
    if given.aquiclude_m and given.aquiclude_m.value >= given.depth_m.value:
        length = least(length, given.aquiclude_m)
    elif given.aquiclude_m:
        work.remark(
            "Водоупор выше дна котлована не подстилает его и не учтён.",
            "An impervious layer above the floor does not underlie it, and is left out.",
        )
    length = work.step("l_ш", "Наименьшая длина шпунта", "Least length", length, "m", "5.2 (5.1)", "least_length_m")
    if given.length_m:
        work.require("Длина шпунта", "Length of the wall", length, given.length_m, "m", "5.2 (5.1)", "long_enough")
    work.remark(
        "Эта длина сдерживает приток воды, но не обеспечивает устойчивость основания: копайте захватками.",
        "This length holds back the water but does not make the ground stable: dig in bays.",
    )
