"""The sources' calculations: `calculate("pile-mix", inputs).results`."""

from collections.abc import Mapping

from calc.base.fields import read_choice
from calc.calculators import cement, neighbours, pits, shallow
from calc.calculators.calculator import Calculation, Calculator
from calc.calculators.writing import written_out

__all__ = ["CALCULATORS", "Calculation", "Calculator", "calculate", "written_out"]

CALCULATORS: Mapping[str, Calculator] = {
    calculator.name: calculator for source in (pits, cement, shallow, neighbours) for calculator in source.CALCULATORS
}


def calculate(name: str, inputs: Mapping[str, object]) -> Calculation:
    """Raises `InputError` for an unknown name, and for inputs that are impossible or outside the method."""
    return CALCULATORS[read_choice(name, CALCULATORS)](dict(inputs))
