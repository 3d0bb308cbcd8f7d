"""Whether the freezing ground drags a foundation up by its sides."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import NumberChoice
from calc.base.norms import SHALLOW_CODE
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given
from calc.calculators.shallow import frost, tables
from calc.calculators.terms import Term
from calc.calculators.working import Working

_BACKFILLS = {
    str(width): Text(f"Непучинистый, шириной {width} см", f"Non-heaving, {width} cm wide")
    if width
    else Text("Местный пучинистый грунт", "The site's heaving soil")
    for width in tables.BACKFILL_FACTORS
}


@dataclass(frozen=True, kw_only=True)
class GrippedSides:
    heave_ratio: Annotated[Term, frost.HEAVE_RATIO]
    side_area_m2: Annotated[
        Term,
        Given(
            "Боковая поверхность в промерзающем грунте",
            "Area of the sides in freezing soil",
            (0, 1000),
            (0.2, 5),
            symbol="A_fh",
        ),
    ]
    dead_load_kn: Annotated[
        Term,
        Given(
            "Постоянная нагрузка с весом фундамента",
            "Dead load with the foundation's weight",
            (0, 50000),
            (10, 300),
            symbol="N",
        ),
    ]
    backfill_cm: Annotated[int, NumberChoice("Засыпка пазух", "Backfill", _BACKFILLS)] = 0
    roughness: Annotated[Term, frost.ROUGHNESS]


@calculator(
    "frost-uplift",
    "Устойчивость против выпучивания",
    "Stability against frost uplift",
    SHALLOW_CODE.at("appendix 4, § 2"),
    {"heave_ratio": 0.07, "side_area_m2": 0.8, "dead_load_kn": 40, "backfill_cm": 20},
)
def frost_uplift(given: GrippedSides, work: Working) -> None:
    """The tangential heave force on a post, or on a length of strip, against the dead load on it."""
    grip = frost.side_grip(work, given.heave_ratio, given.roughness)
    backfill = work.step(
        "m",
        "Коэффициент засыпки пазух",
        "The backfill's factor",
        tables.BACKFILL_FACTORS[given.backfill_cm],
        "",
        "appendix 4, § 2",
    )
    clause = "appendix 4 (1)"
    lifting = work.step(
        "F_fh", "Выпучивающая сила", "Uplift", backfill * grip * given.side_area_m2, "kn", clause, "uplift_kn"
    )
    holding = work.step(
        "F_r", "Удерживающая сила", "Holding force", 0.9 * given.dead_load_kn, "kn", clause, "holding_kn"
    )
    if not work.require("Фундамент устойчив", "The foundation is stable", lifting, holding, "kn", clause, "stable"):
        work.remark(
            "Нужны противопучинные меры: пазухи шире, с непучинистой засыпкой, или смазка боковых граней.",
            "It needs measures against heave: wider non-heaving backfill, or greased sides.",
        )
