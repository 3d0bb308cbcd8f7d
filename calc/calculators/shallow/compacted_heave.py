"""The heave of a foundation on locally compacted ground."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.norms import SHALLOW_CODE
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, read_off, within
from calc.calculators.shallow import frost, tables
from calc.calculators.shallow.frustum import Frustum
from calc.calculators.terms import Term, cos, term
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class FrustumInFrost(frost.Winter, Frustum):
    heave_ratio: Annotated[Term, frost.HEAVE_RATIO]
    frost_depth_m: Annotated[Term, frost.FROST_DEPTH]
    service_load_kn: Annotated[
        Term, Given("Нагрузка для второй группы состояний", "Service load", (0, 10000), (20, 300), symbol="N")
    ]
    shear_resistance_kpa: Annotated[Term | None, frost.SHEAR_RESISTANCE] = None
    compaction_factor: Annotated[
        Term,
        Given(
            "Снижение нормальных сил по формулам (15), (16)",
            "Relief of the normal force, by formulas (15), (16)",
            (0.01, 1),
            symbol="K_ун",
            assumed=1,
        ),
    ]
    roughness: Annotated[Term, frost.ROUGHNESS]
    structure: Annotated[str | None, frost.STRUCTURE] = None


@calculator(
    "compacted-heave",
    "Подъём на уплотнённом основании",
    "Heave on compacted ground",
    SHALLOW_CODE.at("appendix 6, § 9"),
    {
        "layout": "posts",
        "depth_m": 0.8,
        "base_width_m": 0.4,
        "face_angle_deg": 10,
        "heave_ratio": 0.07,
        "frost_depth_m": 1.5,
        "service_load_kn": 100,
        "shear_resistance_kpa": 70,
        "structure": "masonry",
    },
)
def compacted_heave(given: FrustumInFrost, work: Working) -> None:
    """The heave of a shallow tamped pit or trench or of a driven block: unloaded and, once σ_s is read off its figure,
    under load."""
    given.check_shape(work)
    frost.check_structure(given.structure, given.layout)
    free = frost.open_ground_heave(work, given.heave_ratio * given.frost_depth_m)
    unloaded = work.step(
        "h_н",
        "Подъём ненагруженного фундамента",
        "Heave of the unloaded foundation",
        _lifted_share(given, work) * free,
        "mm",
        "appendix 6 (11)",
        "base_heave_mm",
    )
    grip = frost.side_grip(work, given.heave_ratio, given.roughness)
    if (under := _force_under_base(given, work, free)) is None:
        return
    angle, clause = given.face_angle_deg, "appendix 6 (13)"
    sides = work.step(
        "A_fh", "Площадь граней", "Area of the faces", given.faces * given.face_area(None, given.depth_m), "m2", clause
    )
    beside = term(0.7, "", "K_ук") * (1 + 0.04 * angle) * grip * sides * cos(angle)
    force = work.step("N_п", "Сила пучения", "Heave force", beside + under, "kn", clause, "heave_force_kn")
    heave = frost.loaded_heave(
        work, unloaded * frost.share_left(work, given.service_load_kn / force), "appendix 6 (11)"
    )
    frost.check_heave(work, heave, given.structure)


def _lifted_share(given: FrustumInFrost, work: Working) -> Term:
    clause, angle, depth = "appendix 6 (12)", given.face_angle_deg, given.depth_m
    fixed, rising = (
        work.step(
            symbol,
            "Опытный коэффициент",
            "Empirical factor",
            read_off(tables.FACE_ANGLES_DEG, values, angle, clause, "face_angle_deg"),
            "",
            clause,
        )
        for symbol, values in tables.LIFT_FACTORS.items()
    )
    if angle.amount not in tables.FACE_ANGLES_DEG:
        work.remark(
            "a и b даны для 5° и 10°; между ними они интерполированы.",
            "a and b are given for 5° and 10°, and interpolated between.",
        )
    # Past the upper end, the foundation would rise more than the ground around it.
    deepest = round(depth.value * (1 - fixed.value) / rising.value, 9)
    within(given.frost_depth_m, depth.amount, deepest, clause, "frost_depth_m")
    return work.step(
        "ν",
        "Относительное выпучивание",
        "Share of the ground's heave",
        fixed + rising * given.frost_depth_m / depth,
        "",
        clause,
    )


def _force_under_base(given: FrustumInFrost, work: Working, free: Term) -> Term | None:
    depth, frost_depth, width = given.depth_m, given.frost_depth_m, given.base_width_m
    layer = frost.heaving_layer(work, frost_depth - depth)
    if not layer.value:
        return term(0)
    frost.freezing_under_base(
        work, given, depth / frost_depth, frost.unloaded_heave(work, frost.even_heave(work, free, layer, frost_depth))
    )
    if given.shear_resistance_kpa is None:
        frost.lacks_shear(work)
        return None
    area = frost.base_area(work, given.base_area, "appendix 6, § 3")
    pressure = frost.normal_force(work, layer, area, given.faces / width, given.shear_resistance_kpa, "base_width_m")
    return given.compaction_factor * pressure * area
