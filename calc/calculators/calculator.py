"""How a calculator is declared: a function of its inputs that fills in a working."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import getdoc
from types import ModuleType
from typing import Any, get_type_hints

from calc.base.norms import Source
from calc.base.records import Json, fields_of, read_fields, read_object, to_json
from calc.base.text import Text
from calc.calculators.inputs import Given
from calc.calculators.working import Value, Working

Method = Callable[[Any, Working], object]


@dataclass(frozen=True, eq=False)
class Calculator:
    name: str
    title: Text
    source: Source
    example: Json
    """The source's worked example, where it has one."""
    inputs: type
    method: Method

    @property
    def summary(self) -> str:
        return " ".join((getdoc(self.method) or "").split())

    @property
    def assumed(self) -> dict[str, float]:
        specs = ((name, field.spec) for name, field in fields_of(self.inputs).items())
        return {name: spec.assumed for name, spec in specs if isinstance(spec, Given) and spec.assumed is not None}

    def __call__(self, inputs: object) -> "Calculation":
        """Raises `InputError` for inputs that are impossible, or outside the method."""
        stated = {name: value for name, value in read_object(inputs).items() if value is not None}
        given = self.inputs(**read_fields(self.inputs, self.assumed | stated))
        working = Working()
        self.method(given, working)
        return Calculation(self, given, working)

    def on(self, **inputs: object) -> "Calculation":
        """For the rulebook's own values, which are decimals."""
        return self(to_json(inputs))


@dataclass(frozen=True)
class Calculation:
    calculator: Calculator
    given: Any
    working: Working

    @property
    def results(self) -> Mapping[str, Value]:
        """By name, which ends in the unit."""
        return self.working.results

    def __getitem__(self, name: str) -> float:
        value = self.results[name]
        if not isinstance(value, float):
            raise TypeError(f"{name} is not a number")
        return value


def calculator(name: str, ru: str, en: str, source: Source, example: Json) -> Callable[[Method], Calculator]:
    """The function's first parameter, `given`, has the type of its inputs; its docstring is its line in the docs."""
    return lambda method: Calculator(name, Text(ru, en), source, example, get_type_hints(method)["given"], method)


def calculators_in(*modules: ModuleType) -> tuple[Calculator, ...]:
    found = (value for module in modules for value in vars(module).values() if isinstance(value, Calculator))
    return tuple(dict.fromkeys(found))
