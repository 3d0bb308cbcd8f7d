import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS


@pytest.fixture
def worked(request):
    """The example of the module's `CALCULATOR`, with some inputs changed."""
    calculator = CALCULATORS[request.module.CALCULATOR]
    return lambda **changes: calculator(calculator.example | changes)


@pytest.fixture
def step(worked):
    """The amount of the step with that symbol."""

    def amount(symbol, **changes):
        steps = [item.result for item in worked(**changes).working.items if hasattr(item, "result")]
        return next(result.amount for result in steps if result.symbol == symbol)

    return amount


@pytest.fixture
def refusal(worked):
    def message(**changes):
        with pytest.raises(InputError) as caught:
            worked(**changes)
        return str(caught.value)

    return message
