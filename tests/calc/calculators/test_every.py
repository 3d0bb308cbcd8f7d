"""What holds for every calculator."""

import json
import math
import random
import re

import pytest

from calc.base.fields import Choice, Count, Flag, Number
from calc.base.problems import InputError
from calc.base.records import Rows, fields_of, to_json
from calc.base.units import unit_of
from calc.calculators import CALCULATORS, written_out
from calc.calculators.systems import SYSTEMS

every = pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=list(CALCULATORS))

POCKET_CALCULATOR = {
    "min": min,
    "max": max,
    "abs": abs,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "pi": math.pi,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tg": lambda angle: math.tan(math.radians(angle)),
}
KEYS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", ";": ",", "°": "", "π": "pi", "√": "sqrt", "∛": "cbrt"}


def keyed_in(numbers):
    numbers = re.sub(r"([√∛])([\d.]+|π)", r"\1(\2)", re.sub(r"\|([^|]+)\|", r"abs(\1)", numbers))
    return eval(numbers.translate(str.maketrans(KEYS)), POCKET_CALCULATOR)


def stirred(record_type, values, chance):
    """The same inputs with a few changed, dropped, or at an end of their range."""
    values = dict(values)
    fields = list(fields_of(record_type).values())
    for field in chance.sample(fields, min(len(fields), chance.randint(1, 3))):
        spec, before = field.spec, values.get(field.name)
        if isinstance(spec, Rows):
            rows = before and [stirred(spec.of, row, chance) if chance.random() < 0.5 else row for row in before]
            values[field.name] = rows and rows[: chance.randint(1, len(rows))]
        elif isinstance(spec, Choice):
            option = chance.choice(list(spec.options))
            values[field.name] = int(option) if spec.sort == "number_choice" else option
        elif isinstance(spec, Flag):
            values[field.name] = not before
        elif isinstance(spec, Number):
            near = (before or spec.possible[1] / 10) * chance.uniform(0.5, 1.5)
            value = chance.choice([near, near, near, chance.uniform(*spec.possible), *spec.possible, 0, None])
            values[field.name] = round(value) if value and isinstance(spec, Count) else value
    return values


def tried(calculator, times):
    chance = random.Random(calculator.name)
    yield calculator(calculator.example)
    for _ in range(times):
        try:
            yield calculator(stirred(calculator.inputs, calculator.example, chance))
        except InputError as error:
            yield error


@every
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_numbers_shown_give_the_result_shown(calculator, system):
    lines = [line for line in written_out(calculator(calculator.example), system).lines if not line.state]
    for line in lines:
        if line.numbers.en:
            shown = float(re.match(r"-?[\d.]+", line.result.en.replace("−", "-"))[0])
            assert keyed_in(line.numbers.en) == pytest.approx(shown, rel=0.01, abs=1e-9), line
    assert any(line.chief for line in lines)


@every
def test_any_inputs_give_finite_results_or_a_refusal_that_names_the_input(calculator):
    for outcome in tried(calculator, 150):
        if isinstance(outcome, InputError):
            places = {re.split(r"[.\[]", problem.place)[0] for problem in outcome.problems}
            assert places <= fields_of(calculator.inputs).keys(), str(outcome)
        else:
            assert json.dumps(outcome.results, allow_nan=False) != "{}"


@every
def test_every_step_is_cited_and_named_for_its_unit_in_both_languages(calculator):
    for outcome in tried(calculator, 15):
        if isinstance(outcome, InputError):
            continue
        worked = written_out(outcome, "tf")
        assert json.dumps(to_json(worked), allow_nan=False)
        for line in worked.lines:
            assert re.search("[а-я]", line.label.ru), line
            assert not re.search("[а-я]{4}", line.label.en), line
            assert line.heading or line.clause.en, line
            assert not re.search("[a-z]{3}", line.clause.ru), line
        for step in outcome.working.items:
            if getattr(step, "name", None) and step.result.unit != "t_m3":
                assert unit_of(step.name) == step.result.unit, step.name
