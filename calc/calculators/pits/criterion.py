"""The settlement at which a load test in clay gives the ultimate resistance."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from calc.base.norms import PITS_PAPER
from calc.base.tables import bilinear, numbers
from calc.base.units import exact
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, within
from calc.calculators.terms import Term
from calc.calculators.working import Working

# The paper's table 2: the limit of settlement in mm, by the resistance under the base and by the stone ratio.
_RESISTANCES_MPA = numbers(0.5, 1, 1.5, 2)
_STONE_RATIOS = numbers(0, 0.5, 1, 1.5, 2)
_CLAY_CRITERIA_MM = (
    numbers(15, 16, 18, 19, 20),
    numbers(18, 19, 20, 23, 25),
    numbers(20, 23, 25, 27, 30),
    numbers(25, 28, 30, 33, 35),
)


def clay_criterion(resistance_mpa: Decimal, stone_ratio: Decimal) -> Decimal:
    """The paper's table 2, in mm, held at its edges."""
    return bilinear(_RESISTANCES_MPA, _STONE_RATIOS, _CLAY_CRITERIA_MM, resistance_mpa, stone_ratio)


@dataclass(frozen=True, kw_only=True)
class TestedPit:
    base_resistance_mpa: Annotated[
        Term, Given("Сопротивление грунта под торцом", "Resistance under the base", (0.01, 20), (0.3, 3), symbol="R_n")
    ]
    stone_m3: Annotated[Term, Given("Объём втрамбованного щебня", "Stone tamped in", (0, 50), (0, 5), symbol="V_щ")]
    tamper_m3: Annotated[Term, Given("Объём трамбовки", "Volume of the tamper", (0.01, 50), (0.5, 5), symbol="V_тр")]


@calculator(
    "limit-settlement",
    "Предельная осадка при испытании в глинистом грунте",
    "Limit settlement of a load test in clay",
    PITS_PAPER.at("table 2"),
    {"base_resistance_mpa": 1.88, "stone_m3": 1, "tamper_m3": 2.23},
)
def limit_settlement(given: TestedPit, work: Working) -> None:
    """The settlement at which to read the ultimate resistance off a load test in clay that does not collapse."""
    volumes, resistance = given.stone_m3 / given.tamper_m3, given.base_resistance_mpa.amount
    work.step("v", "Щебень к объёму трамбовки", "Stone over the tamper", volumes, "", "table 2", "stone_ratio")
    tabled = clay_criterion(exact(resistance), exact(within(volumes, 0, 2, "table 2", "stone_m3")))
    work.step("S_пр", "Предельная осадка", "Limit settlement", float(tabled), "mm", "table 2", "limit_settlement_mm")
    if not 0.5 <= resistance <= 2:
        work.remark(
            "Взят крайний столбец табл. 2: он дан для всех сопротивлений ниже 0,5 или выше 2 МПа.",
            "The end column of table 2 is taken: it stands for every resistance below 0.5 or above 2 MPa.",
        )
