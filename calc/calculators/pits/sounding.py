"""The paper's ultimate resistance of a pit in clay, from a cone sounding."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from calc.base.norms import PITS_PAPER
from calc.base.problems import unfit
from calc.base.records import Rows, check_one_of
from calc.base.sheet import Row, Table, quantity
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed, within
from calc.calculators.pits.common import CONCRETE_DENSITY, DEPTH, LOAD, TIP_AREA, TIP_WIDTH
from calc.calculators.terms import GRAVITY, Term, greatest, total
from calc.calculators.working import Working

_CONE = Given("Сопротивление конуса вдоль стенок", "Cone resistance along the sides", (0, 60), (0.3, 6), symbol="q_s")
_SLEEVE = Given("Трение по муфте вдоль стенок", "Sleeve friction along the sides", (0, 1000), (10, 150), symbol="f_s")
_TO_FRICTION = Given("Коэффициент перехода к трению", "Transfer factor for friction", (0, 5), symbol="β_f")
_TO_NORMAL = Given("Коэффициент перехода к отпору", "Transfer factor for normal resistance", (0, 5), symbol="β_R")
_COLUMNS = [
    quantity("Участок", "Length"),
    quantity("От верха участка", "From its top", "m"),
    quantity("До", "To", "m"),
    quantity("Трение, формула (4)", "Friction, formula (4)", "kpa"),
    quantity("Отпор, формула (5)", "Normal resistance, formula (5)", "kpa"),
]


@dataclass(frozen=True, kw_only=True)
class SoundedLayer:
    thickness_m: Annotated[Term, Given("Толщина", "Thickness", (0.01, 100), symbol="h")]
    cone_mpa: Annotated[Term, _CONE]
    sleeve_kpa: Annotated[Term, _SLEEVE]
    friction_factor: Annotated[Term | None, _TO_FRICTION] = None
    normal_factor: Annotated[Term | None, _TO_NORMAL] = None


@dataclass(frozen=True, kw_only=True)
class SoundedPit:
    depth_m: Annotated[Term, replace(DEPTH, symbol="L_ф")]
    top_width_m: Annotated[Term, Given("Ширина поверху", "Width at the top", (0.1, 5), (0.6, 1.6), symbol="d_в")]
    tip_width_m: Annotated[Term, TIP_WIDTH]
    knee_depth_m: Annotated[
        Term | None, Given("Глубина перелома граней", "Depth where the taper changes", (0.05, 12), symbol="L_1")
    ] = None
    knee_width_m: Annotated[Term | None, Given("Ширина на переломе", "Width there", (0.05, 5), symbol="d_п")] = None
    tip_area_m2: Annotated[Term | None, replace(TIP_AREA, symbol="A_нк", rare=True)] = None
    base_cone_mpa: Annotated[
        Term,
        Given("Сопротивление конуса под торцом", "Cone resistance under the base", (0, 60), (0.3, 6), symbol="R_n"),
    ]
    cone_mpa: Annotated[Term | None, _CONE] = None
    sleeve_kpa: Annotated[Term | None, _SLEEVE] = None
    layers: Annotated[
        tuple[SoundedLayer, ...] | None,
        Rows("Или слои сверху вниз", "Or layers, from the top", SoundedLayer, rare=True),
    ] = None
    friction_factor: Annotated[Term, _TO_FRICTION]
    normal_factor: Annotated[Term, _TO_NORMAL]
    side_factor: Annotated[Term, Given("Условия работы у стенок", "Working factor of the sides", (0, 5), symbol="γ_cf")]
    base_factor: Annotated[
        Term, Given("Условия работы под торцом", "Working factor of the base", (0, 5), symbol="γ_cR")
    ]
    area_factor: Annotated[Term, Given("Увеличение площади торца", "Growth of the tip's area", (1, 20), symbol="γ_A")]
    stone_factor: Annotated[Term, Given("Использование щебня", "Factor for use of the stone", (0, 5), symbol="γ_V")]
    concrete_density: Annotated[Term, CONCRETE_DENSITY]
    load_kn: Annotated[Term | None, LOAD] = None


@dataclass(frozen=True)
class _Length:
    """A part of the foundation that has one taper."""

    start: float
    height: Term
    top: Term
    bottom: Term

    @property
    def volume(self) -> Term:
        return self.height * (self.top**2 + self.top * self.bottom + self.bottom**2) / 3


@calculator(
    "sounding-capacity",
    "Сопротивление фундамента по статическому зондированию",
    "Capacity from a cone sounding",
    PITS_PAPER.at("(1)–(7)"),
    # The tamper and the soil are those of the paper's tests in Ufa. The factors are made up: it prints none.
    {
        "depth_m": 3,
        "top_width_m": 1.1,
        "knee_depth_m": 1.2,
        "knee_width_m": 1.05,
        "tip_width_m": 0.6,
        "base_cone_mpa": 1.88,
        "cone_mpa": 1.88,
        "sleeve_kpa": 42,
        "friction_factor": 0.5,
        "normal_factor": 0.2,
        "side_factor": 1,
        "base_factor": 0.5,
        "area_factor": 1.5,
        "stone_factor": 1,
    },
)
def sounding_capacity(given: SoundedPit, work: Working) -> None:
    """The ultimate resistance of a square, tapered foundation in clay that does not collapse."""
    lengths, layers = _lengths(given), _layers(given)
    work.tables.append(Table(Text("Сопротивления по слоям", "Resistances by layer"), _COLUMNS, []))
    on_lengths = [_side(number, length, list(_cut(given, layers, length)), work) for number, length in lengths.items()]
    work.part("Фундамент в целом", "The whole foundation")
    sides = work.step("F_б", "Боковая поверхность", "The sides", total(on_lengths), "kn", "(2)", "side_kn")
    factors = given.base_factor * given.area_factor * given.stone_factor
    under = factors * (given.tip_area_m2 or given.tip_width_m**2) * given.base_cone_mpa
    base = work.step("F_о", "Торец", "The base", under, "kn", "(6)", "base_kn")
    volume = work.step(
        "V_тр", "Объём трамбовки", "Tamper's volume", total(n.volume for n in lengths.values()), "m3", "(7)"
    )
    weight = work.step("Q", "Вес фундамента", "Its weight", volume * given.concrete_density * GRAVITY, "kn", "(7)")
    net = greatest(given.side_factor * sides + base - weight, 0)
    ultimate = work.step("F_u", "Предельное сопротивление", "Ultimate resistance", net, "kn", "(7)", "ultimate_kn")
    allowed = work.step(
        "N_доп",
        "Допускаемая нагрузка по Руководству 1981 г.",
        "Allowed load, by the 1981 guide",
        ultimate / Term(1.4, "k_н"),
        "kn",
        "2.15 (6)",
        "allowed_load_kn",
    )
    if given.load_kn:
        work.require("Нагрузка допустима", "The load is allowed", given.load_kn, allowed, "kn", "2.15 (6)", "carries")
    work.remark(
        "Значений коэффициентов β и γ в статье нет: результат верен настолько, насколько верны заданные.",
        "The paper prints no values for the factors β and γ: the result is only as good as those given.",
    )


def _lengths(given: SoundedPit) -> dict[int, _Length]:
    depth, top, tip = given.depth_m, given.top_width_m, given.tip_width_m
    within(tip, 0, top.amount, "(2)", "tip_width_m")
    if not (given.knee_depth_m or given.knee_width_m):
        return {1: _Length(0, depth, top, tip)}
    when = ("при переломе граней", "where the taper changes")
    level, knee = needed(given.knee_depth_m, "knee_depth_m", *when), needed(given.knee_width_m, "knee_width_m", *when)
    within(knee, tip.amount, top.amount, "(2)", "knee_width_m")
    if level.amount >= depth.amount:
        raise unfit(
            "должна быть меньше глубины котлована: {most} м",
            "must be less than the pit's depth, {most} m",
            place="knee_depth_m",
            most=exact(depth.amount),
        )
    return {1: _Length(0, level, top, knee), 2: _Length(level.value, depth - level, knee, tip)}


def _layers(given: SoundedPit) -> Sequence[SoundedLayer]:
    for name in ("cone_mpa", "sleeve_kpa"):
        check_one_of(given, name, "layers")
    if given.cone_mpa and given.sleeve_kpa:
        return [SoundedLayer(thickness_m=given.depth_m, cone_mpa=given.cone_mpa, sleeve_kpa=given.sleeve_kpa)]
    assert given.layers
    if total(layer.thickness_m for layer in given.layers).amount < given.depth_m.amount:
        raise unfit(
            "слои должны доходить до дна котлована: не менее {least} м",
            "the layers must reach the pit's bottom: at least {least} m",
            place="layers",
            least=exact(given.depth_m.amount),
        )
    return given.layers


def _cut(given: SoundedPit, layers: Sequence[SoundedLayer], length: _Length) -> Iterator[tuple[float, ...]]:
    """The layers along one length: their depths from its top, friction and normal resistance."""
    top = -length.start
    for layer in layers:
        upper, lower = max(top, 0), min(top + layer.thickness_m.value, length.height.value)
        top += layer.thickness_m.value
        if lower > upper + 1e-9:
            friction = (layer.friction_factor or given.friction_factor) * layer.sleeve_kpa
            yield upper, lower, friction.value, ((layer.normal_factor or given.normal_factor) * layer.cone_mpa).value


def _side(number: int, length: _Length, layers: list[tuple[float, ...]], work: Working) -> Term:
    """Friction and the upward part of the normal resistance, over a perimeter that shrinks with depth."""
    work.part(f"Участок {number}", f"Length {number}")
    work.tables[-1].rows.extend(Row([number, *layer], None) for layer in layers)

    def summed(letter: str, power: int, unit: str) -> tuple[Term, Term]:
        span = "Δz" if power == 1 else "Δ(z²)"
        friction = Term(sum(f * (z**power - top**power) for top, z, f, _ in layers), f"Σ β_f · f_s · {span}", unit)
        normal = Term(sum(r * (z**power - top**power) for top, z, _, r in layers), f"Σ β_R · q_s · {span}", unit)
        return (
            work.step(f"{letter}_f{number}", "Сумма по трению", "Sum for friction", friction, unit, "(3), (4)"),
            work.step(f"{letter}_R{number}", "Сумма по отпору", "Sum for normal resistance", normal, unit, "(3), (5)"),
        )

    perimeter = work.step(f"u_{number}", "Периметр поверху", "Perimeter at the top", 4 * length.top, "m", "(2)")
    taper = work.step(f"ξ_{number}", "Сбег граней", "Taper", (length.top - length.bottom) / length.height, "", "(2)")
    (a_f, a_r), (b_f, b_r) = summed("A", 1, "kn_m"), summed("B", 2, "kn")
    carried = perimeter * (a_f + 0.5 * taper * a_r) - taper * (2 * b_f + taper * b_r)
    return work.step(f"F_б{number}", "Несёт участок", "Carried by this length", carried, "kn", "(2)")
