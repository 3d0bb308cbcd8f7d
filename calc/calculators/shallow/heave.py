"""The heave of a foundation on natural ground or a cushion."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Flag, Only
from calc.base.norms import SHALLOW_CODE
from calc.base.records import check_one_of
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed, read_off, within
from calc.calculators.shallow import frost, tables
from calc.calculators.terms import Term
from calc.calculators.working import Working

_MOST_HEAVE_RATIO = frost.HEAVE_RATIO.possible[1]
_WITH_SHEAR = ("вместе с σ_s", "with σ_s")


@dataclass(frozen=True, kw_only=True)
class FootingInFrost(frost.Winter):
    heave_ratio: Annotated[Term | None, frost.HEAVE_RATIO] = None
    free_heave_mm: Annotated[
        Term | None,
        Given("Или подъём открытой поверхности", "Or the open ground's heave", (0, 1000), (0, 300), symbol="h_f"),
    ] = None
    frost_depth_m: Annotated[Term, frost.FROST_DEPTH]
    depth_m: Annotated[Term, frost.DEPTH]
    cushion_m: Annotated[
        Term, Given("Толщина подушки", "Thickness of the cushion", (0, 3), (0, 1), symbol="h_п", assumed=0)
    ]
    first_scheme: Annotated[
        bool, Flag("Первая схема табл. 1 прил. 4", "First scheme of appendix 4, table 1", rare=True)
    ] = False
    base_heave_mm: Annotated[
        Term | None,
        Given(
            "Подъём ненагруженного основания по табл. 1 прил. 4",
            "Unloaded base's heave by appendix 4, table 1",
            (0, 1000),
            (0, 200),
            symbol="h_fi",
        ),
    ] = None
    layout: Annotated[str, frost.LAYOUT] = "strip"
    width_m: Annotated[
        Term | None, Given("Ширина подошвы", "Width of the base", (0.05, 10), (0.2, 1.5), symbol="b")
    ] = None
    length_m: Annotated[
        Term | None,
        Given(
            "Длина подошвы, если не квадрат",
            "Length of the base, if not square",
            (0.05, 10),
            (0.2, 2),
            symbol="a",
            only=Only("layout", ("posts",)),
        ),
    ] = None
    pressure_kpa: Annotated[
        Term | None, Given("Давление под подошвой", "Pressure under the base", (0, 3000), (20, 400), symbol="P")
    ] = None
    shear_resistance_kpa: Annotated[Term | None, frost.SHEAR_RESISTANCE] = None
    structure: Annotated[str | None, frost.STRUCTURE] = None


@calculator(
    "footing-heave",
    "Подъём фундамента при пучении",
    "Heave of a foundation",
    SHALLOW_CODE.at("appendix 4"),
    {
        "heave_ratio": 0.07,
        "frost_depth_m": 1.5,
        "depth_m": 0.4,
        "cushion_m": 0.2,
        "layout": "strip",
        "width_m": 0.4,
        "pressure_kpa": 100,
        "shear_resistance_kpa": 90,
        "structure": "reinforced_masonry",
    },
)
def footing_heave(given: FootingInFrost, work: Working) -> None:
    """The heave of the open ground, of the unloaded base and, once σ_s is read off its figure, of the loaded
    foundation."""
    check_one_of(given, "heave_ratio", "free_heave_mm")
    frost.check_structure(given.structure, given.layout)
    free = _free_heave(given, work)
    reach = 0.75 * given.frost_depth_m if given.first_scheme else given.frost_depth_m
    above = given.depth_m + given.cushion_m
    layer = frost.heaving_layer(work, reach - above)
    base = _base_heave(given, work, free, layer, reach)
    if base.value:
        frost.freezing_under_base(work, given, above / given.frost_depth_m, base)
        if given.shear_resistance_kpa is None:
            frost.lacks_shear(work)
            return
        base = base * _share_left(given, work, layer, given.shear_resistance_kpa)
    frost.check_heave(work, frost.loaded_heave(work, base, "appendix 4 (10)"), given.structure)


def _free_heave(given: FootingInFrost, work: Working) -> Term:
    if given.heave_ratio is not None:
        return frost.open_ground_heave(work, given.heave_ratio * given.frost_depth_m)
    known = needed(given.free_heave_mm, "free_heave_mm", "без ε_fh", "without ε_fh")
    within(known, 0, _MOST_HEAVE_RATIO * given.frost_depth_m.value * 1000, "appendix 4 (3)", "free_heave_mm")
    return frost.open_ground_heave(work, known)


def _base_heave(given: FootingInFrost, work: Working, free: Term, layer: Term, reach: Term) -> Term:
    if (heave := given.base_heave_mm) is not None:
        within(heave, 0, free.amount if layer.value else 0, "appendix 4, § 4", "base_heave_mm")
    else:
        heave = frost.even_heave(work, free, layer, reach)
    return frost.unloaded_heave(work, heave, "base_heave_mm")


def _share_left(given: FootingInFrost, work: Working, layer: Term, shear: Term) -> Term:
    """What the load leaves of the unloaded base's heave."""
    width = needed(given.width_m, "width_m", *_WITH_SHEAR)
    pressure = needed(given.pressure_kpa, "pressure_kpa", *_WITH_SHEAR)
    if given.layout == "strip":
        area, outline = frost.base_area(work, width * frost.METRE_RUN, "appendix 4, § 5"), 2 / width
    else:
        length = given.length_m or width
        within(length, width.amount, float("inf"), "appendix 4, table 3", "length_m")
        area = frost.base_area(work, length * width, "appendix 4, § 5")
        perimeter = work.step(
            "u", "Периметр подошвы", "Perimeter of the base", 2 * (length + width), "m", "appendix 4, § 5"
        )
        outline = perimeter / area
    heaving = frost.normal_force(work, layer, area, outline, shear, "width_m")
    clause = "appendix 4, table 3"
    factor = read_off(
        tables.CUSHION_RATIOS, tables.CUSHION_FACTORS[given.layout], given.cushion_m / width, clause, "cushion_m"
    )
    spread = work.step("β", "Коэффициент влияния подушки", "The cushion's factor", factor, "", clause)
    return frost.share_left(work, spread * pressure / heaving)
