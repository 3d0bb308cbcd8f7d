"""What a foundation on locally compacted ground can carry."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Choice, Only
from calc.base.norms import SHALLOW_CODE
from calc.base.records import Rows
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, read_off, within
from calc.calculators.shallow import tables
from calc.calculators.shallow.frustum import Frustum
from calc.calculators.shallow.layers import Layer, bottoms_of
from calc.calculators.terms import Term, cos, tan, term, total
from calc.calculators.working import Working

_METHODS = {
    "tamped": Text("Вытрамбовывание", "Tamped"),
    "stamped": Text("Выштамповывание", "Stamped"),
    "driven": Text("Забивной блок", "Driven block"),
}


@dataclass(frozen=True, kw_only=True)
class CompactedBase(Frustum):
    method: Annotated[str, Choice("Способ устройства", "How it is made", _METHODS)]
    stone_m3: Annotated[
        Term | None,
        Given(
            "Втрамбовано щебня", "Stone tamped in", (0, 20), (0, 0.5), symbol="V_щ", only=Only("method", ("tamped",))
        ),
    ] = None
    layers: Annotated[tuple[Layer, ...], Rows("Природный грунт сверху вниз", "Natural soil, from the top", Layer, 10)]
    base_resistance_kpa: Annotated[
        Term | None,
        Given(
            "Сопротивление глинистого грунта на глубине 1,2 м",
            "Resistance of clayey soil at a depth of 1.2 m",
            (10, 5000),
            (200, 2000),
            symbol="R_1.2",
            off_figure="1а, appendix 6",
        ),
    ] = None
    load_kn: Annotated[Term | None, Given("Расчётная нагрузка", "Design load", (0, 10000), (20, 400), symbol="N")] = (
        None
    )


@calculator(
    "compacted-capacity",
    "Несущая способность на уплотнённом основании",
    "Capacity on compacted ground",
    SHALLOW_CODE.at("appendix 6"),
    {
        "method": "tamped",
        "layout": "posts",
        "depth_m": 0.8,
        "base_width_m": 0.4,
        "face_angle_deg": 10,
        "layers": [
            {
                "thickness_m": 3,
                "soil": "loam",
                "friction_deg": 18,
                "cohesion_kpa": 15,
                "liquidity_index": 0.4,
                "face_force_kn": 60,
            }
        ],
        "base_resistance_kpa": 900,
        "load_kn": 150,
    },
)
def compacted_capacity(given: CompactedBase, work: Working) -> None:
    """The load allowed on a shallow tamped or stamped pit, a driven block, or a metre of a tamped trench."""
    given.check_shape(work)
    bottoms = bottoms_of(given.layers, given.depth_m)
    work.part("Подошва", "The base")
    base = _base_capacity(given, work, bottoms)
    side, whole = _side_capacity(given, work, bottoms)
    work.part("Фундамент", "The foundation")
    under = work.step(
        "γ_п", "Коэффициент работы подошвы", "The base's factor", _base_factor(given, work), "", "appendix 6, § 2"
    )
    beside = work.step(
        "γ_δ",
        "Коэффициент работы граней",
        "The faces' factor",
        tables.SIDE_FACTORS[given.method],
        "",
        "appendix 6, § 2",
    )
    capacity = work.step(
        "F_d", "Несущая способность", "Capacity", under * base + beside * side, "kn", "appendix 6 (1)", "capacity_kn"
    )
    clause = "6.2.1 (6.1)"
    allowed = work.step(
        "N_доп",
        "Допускаемая нагрузка",
        "Allowed load",
        capacity / term(1.4, "", "γ_k"),
        "kn",
        clause,
        "allowed_load_kn",
    )
    work.results["lower_bound"] = not whole
    if not whole:
        work.remark(
            "Отпор V задан не для всех слоёв, и в них учтено только сцепление: несущая способность занижена.",
            "Earth pressure V is missing for a layer, where only cohesion counts: the capacity is a lower bound.",
        )
    if given.load_kn is not None:
        work.require("Нагрузка допустима", "The load is allowed", given.load_kn, allowed, "kn", clause, "load_allowed")
        if whole:
            work.require(
                "На пучинистом грунте: осядет после оттаивания",
                "On heaving soil: it settles back after the thaw",
                side,
                given.load_kn,
                "kn",
                "appendix 6 (19)",
                "settles_back",
            )


def _base_capacity(given: CompactedBase, work: Working, bottoms: list[float]) -> Term:
    index = min(bisect_right(bottoms, given.depth_m.value), len(bottoms) - 1)
    layer, under, clause = given.layers[index], f"layers[{index}].", "appendix 6, § 3"
    layer.check_liquidity(work, given.method, under)
    deep = layer.deep_resistance(work, given.base_resistance_kpa, under)
    if index + 1 < len(bottoms) and bottoms[index] < given.depth_m.value + 1.5:
        work.remark(
            "В пределах 1,5 м под подошвой грунт меняется: проверьте, что R отвечает и нижнему слою.",
            "The soil changes within 1.5 m under the base: check that R holds for the lower layer too.",
        )
    factor = read_off(tables.BASE_DEPTHS_M, tables.DEPTH_FACTORS, given.depth_m, clause, "depth_m")
    shallower = work.step("k_d", "Поправка на глубину", "Factor for the depth", factor, "", "appendix 6, § 3, note 2")
    resistance = work.step(
        "R", "Сопротивление под подошвой", "Resistance under the base", shallower * deep, "kpa", clause
    )
    area = work.step("A_п", "Площадь подошвы", "Area of the base", given.base_area, "m2", clause)
    return work.step(
        "F_dп",
        "Несущая способность подошвы",
        "Capacity of the base",
        resistance * area,
        "kn",
        "appendix 6 (2)",
        "capacity_base_kn",
    )


def _side_capacity(given: CompactedBase, work: Working, bottoms: list[float]) -> tuple[Term, bool]:
    """Also whether every layer's earth pressure was known."""
    angle, depth = given.face_angle_deg, given.depth_m
    touching = given.layers[: bisect_left(bottoms, depth.value) + 1]
    shares, top = [], None
    for index, layer in enumerate(touching):
        work.part(f"Грани в слое {index + 1}", f"The faces in layer {index + 1}")
        layer.check_liquidity(work, given.method, f"layers[{index}].")
        friction, cohesion = layer.compacted_strength(work)
        bottom = term(bottoms[index], "m", f"z_{index + 1}") if bottoms[index] < depth.value else depth
        area = work.step("A", "Площадь грани", "Area of a face", given.face_area(top, bottom), "m2", "appendix 6, § 4")
        share = cohesion * area
        if layer.face_force_kn is not None:
            share = layer.face_force_kn * (tan(angle) + tan(friction)) + share
        shares.append(
            work.step(
                f"f_{index + 1}", "Сопротивление одной грани", "Resistance of one face", share, "kn", "appendix 6, § 4"
            )
        )
        top = bottom
    side = work.step(
        "F_dδ",
        "Несущая способность всех граней",
        "Capacity of all the faces",
        given.faces * cos(angle) * total(shares),
        "kn",
        "appendix 6 (6), (8)" if given.layout == "strip" else "appendix 6 (3), (7)",
        "capacity_side_kn",
    )
    return side, all(layer.face_force_kn is not None for layer in touching)


def _base_factor(given: CompactedBase, work: Working) -> Term:
    if given.method != "tamped" or given.stone_m3 is None:
        return term(1)
    clause = "appendix 6, § 2"
    volume = work.step("V_ф", "Объём фундамента", "Volume of the foundation", given.volume(), "m3", clause)
    within(given.stone_m3, 0, volume.amount, clause, "stone_m3")
    share = work.step("v_щ", "Относительный объём щебня", "Stone over that volume", given.stone_m3 / volume, "", clause)
    return 1 + share * (0.8 - 0.3 * share)
