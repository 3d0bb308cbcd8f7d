"""The blows that a pit, and each portion of its stone, should take."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Flag
from calc.base.norms import PITS_GUIDE
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, needed
from calc.calculators.pits.common import DEPTH
from calc.calculators.terms import Term
from calc.calculators.working import Working


@dataclass(frozen=True, kw_only=True)
class Tamping:
    depth_m: Annotated[Term, DEPTH]
    tamper_base_m2: Annotated[
        Term | None, Given("Площадь плоского основания трамбовки", "Area of a flat base", (0.005, 20), symbol="F")
    ] = None
    tamper_pointed: Annotated[bool, Flag("Трамбовка с заострённым концом", "The tamper is pointed")] = False
    dry: Annotated[
        bool, Flag("Влажность ниже оптимальной более чем на 0,03", "Moisture is over 0.03 below the optimum")
    ] = False
    portion_m: Annotated[
        Term | None, Given("Высота засыпки щебня", "Height of a portion of stone", (0.05, 5), (0.6, 1.2), symbol="h_з")
    ] = None


def lowering_cm(base_m2: float | None) -> int:
    """What one blow gains. A pointed tamper has no flat base."""
    return 15 if base_m2 is None else 10 if base_m2 < 1 else 8 if base_m2 <= 2 else 6


@calculator(
    "expected-blows",
    "Ожидаемое число ударов",
    "Expected blows",
    PITS_GUIDE.at("2.11"),
    {"depth_m": 2.5, "tamper_pointed": True, "portion_m": 0.9},
)
def expected_blows(given: Tamping, work: Working) -> None:
    """About how many blows take the pit to its depth, and drive in one portion of stone."""
    flat = ("для трамбовки с плоским основанием", "unless the tamper is pointed")
    base = None if given.tamper_pointed else needed(given.tamper_base_m2, "tamper_base_m2", *flat).amount
    gain = work.step("Δ", "Понижение дна за удар", "Lowering per blow", lowering_cm(base), "cm", "2.11")
    state = work.step("η", "Коэффициент влажности", "Moisture factor", 0.7 if given.dry else 1, "", "2.11")
    work.step("n", "Ударов на котлован", "Blows for the pit", given.depth_m / (state * gain), "", "2.11 (4)", "blows")
    if given.portion_m:
        blows = 1.5 * given.portion_m / (state * gain)
        work.step("n_з", "Ударов на одну засыпку", "Blows for one portion", blows, "", "2.11 (4)", "portion_blows")
