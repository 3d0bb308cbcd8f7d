"""The settlement at which a load test in clay gives the ultimate resistance."""

from dataclasses import dataclass
from typing import Annotated

from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, within
from calc.calculators.terms import Term
from calc.calculators.working import Working
from calc.load_tests.capacity import clay_criterion
from calc.norms import PITS_PAPER
from calc.units import exact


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
