"""Settlement on the compacted zone and the natural soil under it, summed layer by layer (2.28, 2.40)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from calc.base.norms import PITS_GUIDE
from calc.base.problems import unfit
from calc.base.records import Rows
from calc.base.sheet import Row, Table, quantity
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed
from calc.calculators.pits.bulb import Bulb, bulb_radius, spread, underside
from calc.calculators.pits.common import CONCRETE_DENSITY, DEPTH, LOAD, MID_AREA, TF, own_weight
from calc.calculators.pits.enlarged import BULB_OF_APPENDIX_III
from calc.calculators.pits.stress import under_circle
from calc.calculators.terms import GRAVITY, PI, Term, greatest
from calc.calculators.working import Working

_SOFT_KPA = 500 * TF
_COLUMNS = [
    quantity("Глубина низа слоя от подошвы", "Underside, below the base", "m"),
    quantity("Природное давление", "Natural pressure", "kpa"),
    quantity("Коэффициент α", "Factor α"),
    quantity("Среднее дополнительное давление", "Mean added pressure", "kpa"),
    quantity("Модуль деформации", "Modulus", "kpa"),
    quantity("Сжатие слоя без β", "Compression before β", "mm"),
]


def _density(ru: str, en: str, symbol: str) -> Given:
    return Given(ru, en, (0.5, 2.8), (1.4, 2.2), symbol=symbol, unit="t_m3")


def _modulus(ru: str, en: str, symbol: str) -> Given:
    return Given(ru, en, (300, 500_000), (2000, 50_000), symbol=symbol)


@dataclass(frozen=True, kw_only=True)
class Layer:
    thickness_m: Annotated[Term, Given("Толщина", "Thickness", (0.01, 100), symbol="h")]
    density: Annotated[Term, _density("Плотность", "Bulk density", "γ")]
    modulus_kpa: Annotated[Term, _modulus("Модуль деформации при замачивании", "Modulus when soaked", "E")]


@dataclass(frozen=True, kw_only=True)
class Ground:
    density_above: Annotated[Term, _density("Плотность грунта выше подошвы", "Bulk density above the base", "γ′_II")]
    density_below: Annotated[Term, _density("Плотность уплотнённого грунта", "Bulk density when compacted", "γ_II")]
    compacted_modulus_kpa: Annotated[
        Term | None, _modulus("Модуль уплотнённого грунта при замачивании", "Soaked modulus when compacted", "E_упл")
    ] = None
    layers: Annotated[
        tuple[Layer, ...] | None, Rows("Слои под уплотнённой зоной", "Layers under the compacted zone", Layer, 30)
    ] = None
    limit_settlement_mm: Annotated[
        Term | None, Given("Предельная осадка", "Limit of settlement", (1, 1000), (50, 150), symbol="S_пред")
    ] = None


def natural_pressure(given: Ground, level: Term, work: Working) -> Term:
    weight = given.density_above * GRAVITY * level
    return work.step("p_б", "Природное давление у подошвы", "Natural pressure at the base", weight, "kpa", "2.27")


def settle(
    given: Ground,
    pressure: Term,
    natural: Term,
    width: Term,
    zone: Term,
    share: Callable[[float], float],
    work: Working,
) -> None:
    """Under a base of that width on a compacted zone of that thickness; `share` is α at a depth below the base."""
    when = ("для расчёта осадки", "for the settlement")
    modulus = needed(given.compacted_modulus_kpa, "compacted_modulus_kpa", *when)
    if not given.layers:
        raise unfit(f"обязательно {when[0]}", f"is required {when[1]}", place="layers")
    layers = [Layer(thickness_m=zone, density=given.density_below, modulus_kpa=modulus), *given.layers]
    added = work.step(
        "p_0", "Дополнительное давление", "Added pressure", greatest(pressure - natural, 0), "kpa", "2.28"
    )
    slices = list(_slices(layers, added.value, natural.value, width.value, share))
    work.tables.append(
        Table(Text("Послойное суммирование", "Sum over the layers"), _COLUMNS, [Row([*row], None) for row in slices])
    )
    work.step("H_с", "Сжимаемая толща", "Compressible depth", slices[-1][0], "m", "2.28", "compressible_m")
    summed = Term(0.8, "β") * Term(sum(row[-1] for row in slices) / 1000, "Σ(p_i · h_i / E_i)", "m")
    found = work.step("S", "Осадка", "Settlement", summed, "mm", "2.28, appendix I", "settlement_mm")
    if limit := given.limit_settlement_mm:
        work.require("Осадка допустима", "The settlement is allowed", found, limit, "mm", "2.16 (7)", "settlement_ok")


def _slices(
    layers: Sequence[Layer], added: float, natural: float, width: float, share: Callable[[float], float]
) -> Iterator[tuple[float, ...]]:
    """The table's rows, down to where the added pressure is a fifth of the natural, or a tenth at a soft layer."""
    depth, bottom, above = 0.0, 0.0, 1.0
    for index, layer in enumerate(layers):
        soft = any(near.modulus_kpa.value < _SOFT_KPA for near in layers[index : index + 2])
        bottom += layer.thickness_m.value
        while depth < bottom - 1e-9:
            thickness = min(max(0.3 * width, 0.1 * depth), bottom - depth)
            depth += thickness
            natural += layer.density.value * GRAVITY.value * thickness
            below = share(depth)
            mean, modulus = added * (above + below) / 2, layer.modulus_kpa.value
            yield depth, natural, below, mean, modulus, 1000 * mean * thickness / modulus
            if added * below <= (0.1 if soft else 0.2) * natural:
                return
            above = below
    raise unfit(
        "слои кончаются в {depth} м под подошвой, выше низа сжимаемой толщи: опишите грунт глубже",
        "the layers end {depth} m below the base, within the compressible depth: describe the ground further down",
        place="layers",
        depth=exact(round(depth, 2)),
    )


@dataclass(frozen=True, kw_only=True)
class LoadedBulb(Ground, Bulb):
    depth_m: Annotated[Term, DEPTH]
    mid_area_m2: Annotated[Term, MID_AREA]
    load_kn: Annotated[Term, LOAD]
    concrete_density: Annotated[Term, CONCRETE_DENSITY]


GROUND_OF_APPENDIX_I = {
    "density_above": 1.82,
    "density_below": 2.02,
    "compacted_modulus_kpa": 20594,
    "layers": [{"thickness_m": 10, "density": 1.82, "modulus_kpa": 7845}],
    "limit_settlement_mm": 80,
}


@calculator(
    "enlarged-settlement",
    "Осадка фундамента с уширенным основанием",
    "Settlement of an enlarged base",
    PITS_GUIDE.at("2.40"),
    BULB_OF_APPENDIX_III | GROUND_OF_APPENDIX_I | {"depth_m": 2.5, "mid_area_m2": 0.416, "load_kn": 1078.73},
)
def enlarged_settlement(given: LoadedBulb, work: Working) -> None:
    """The settlement of a round base as wide as the bulb, at the bulb's underside."""
    radius = bulb_radius(given, work)
    if 2 * radius.amount <= (given.tip_width_m.amount if given.tip_width_m else 0):
        raise unfit(
            "уширение должно быть шире трамбовки понизу; иначе осадку считают как для обычного фундамента (п. 2.28)",
            "the bulb must be wider than the tip; otherwise the pit settles as an ordinary one (2.28)",
            place="stone_m3",
        )
    beyond = spread(given, work) * radius - radius
    zone = work.step("h_упл", "Толщина уплотнённой зоны", "Compacted thickness", greatest(beyond, 0), "m", "2.31 (15)")
    natural = natural_pressure(given, underside(given, given.depth_m, radius, work), work)
    weight = own_weight(given.mid_area_m2 * given.depth_m, given.concrete_density, work, "2.23")
    mean = (given.load_kn + weight) / (PI * radius**2)
    pressure = work.step("p", "Давление под уширением", "Pressure under the bulb", mean, "kpa", "2.40", "pressure_kpa")
    settle(given, pressure, natural, 2 * radius, zone, lambda depth: under_circle(2 * radius.value, depth), work)
