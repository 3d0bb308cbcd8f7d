"""Numbers that remember how they were made, so that the formula shown is the one that was worked."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum

from calc.base.problems import unfit
from calc.base.units import KN_PER_TF
from calc.calculators.systems import size_of


class Binding(IntEnum):
    SUM = 1
    QUOTIENT = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    value: float
    """In metres, kilonewtons and kilopascals, whatever its `unit`."""
    symbol: str = ""
    """The source's own; an underscore begins a subscript."""
    unit: str = ""
    """What it is stated in."""
    pattern: str = ""
    parts: tuple[tuple["Term", Binding], ...] = ()
    """What goes into the pattern, each with how tightly it must bind to need no brackets."""
    binding: Binding = Binding.ATOM

    @property
    def amount(self) -> float:
        """In its own unit, less the noise in the last digits, so that it can be held against a limit."""
        return float(f"{self.value / size_of(self.unit):.12g}") + 0

    def written(self, leaf: Callable[["Term"], str]) -> str:
        if not self.parts:
            return leaf(self)
        shown = ((part.written(leaf), part.binding < least, least) for part, least in self.parts)
        return self.pattern.format(
            *(
                f"({text})" if loose or (text[0] == "−" and least > Binding.SUM) else text
                for text, loose, least in shown
            )
        )

    @property
    def formula(self) -> str:
        return self.written(lambda leaf: leaf.symbol or f"{leaf.value:g}")

    def __add__(self, other: "Operand") -> "Term":
        return _made(operator.add, "{} + {}", Binding.SUM, (self, Binding.SUM), (other, Binding.QUOTIENT))

    def __sub__(self, other: "Operand") -> "Term":
        return _made(operator.sub, "{} − {}", Binding.SUM, (self, Binding.SUM), (other, Binding.QUOTIENT))

    def __mul__(self, other: "Operand") -> "Term":
        return _made(operator.mul, "{} · {}", Binding.PRODUCT, (self, Binding.PRODUCT), (other, Binding.PRODUCT))

    def __truediv__(self, other: "Operand") -> "Term":
        return _made(operator.truediv, "{} / {}", Binding.QUOTIENT, (self, Binding.PRODUCT), (other, Binding.POWER))

    def __pow__(self, power: "Operand") -> "Term":
        if not isinstance(power, Term) and power in (2, 3):
            pattern = "{}²" if power == 2 else "{}³"
            return _made(lambda base: base**power, pattern, Binding.POWER, (self, Binding.ATOM))
        return _made(math.pow, "{}^{}", Binding.POWER, (self, Binding.ATOM), (power, Binding.ATOM))

    def __neg__(self) -> "Term":
        return _made(operator.neg, "−{}", Binding.SUM, (self, Binding.PRODUCT))

    def __abs__(self) -> "Term":
        return _made(abs, "|{}|", Binding.ATOM, (self, Binding.SUM))

    def __radd__(self, other: float) -> "Term":
        return Term(other) + self

    def __rsub__(self, other: float) -> "Term":
        return Term(other) - self

    def __rmul__(self, other: float) -> "Term":
        return Term(other) * self

    def __rtruediv__(self, other: float) -> "Term":
        return Term(other) / self


Operand = Term | float


def term(amount: float, unit: str = "", symbol: str = "") -> Term:
    """So much of a unit. A number with a force in its unit needs a symbol, as it differs between the systems."""
    return Term(amount * size_of(unit), symbol, unit)


PI = Term(math.pi, "π")
GRAVITY = term(float(KN_PER_TF), "kn_t", "g")
"""Turns a density in t/m³ into a unit weight."""


def sqrt(x: Operand) -> Term:
    return _made(math.sqrt, "√{}", Binding.POWER, (x, Binding.ATOM))


def cbrt(x: Operand) -> Term:
    return _made(math.cbrt, "∛{}", Binding.POWER, (x, Binding.ATOM))


def least(*terms: Operand) -> Term:
    return _call("min", lambda *values: min(values), *terms)


def greatest(*terms: Operand) -> Term:
    return _call("max", lambda *values: max(values), *terms)


def total(terms: Iterable[Term]) -> Term:
    parts = [(part, Binding.QUOTIENT) for part in terms]
    if len(parts) < 2:
        return parts[0][0] if parts else Term(0)
    return _made(lambda *values: math.fsum(values), " + ".join(["{}"] * len(parts)), Binding.SUM, *parts)


def exp(x: Operand) -> Term:
    return _call("exp", math.exp, x)


def sin(degrees: Operand) -> Term:
    return _call("sin", lambda angle: math.sin(math.radians(angle)), degrees)


def cos(degrees: Operand) -> Term:
    return _call("cos", lambda angle: math.cos(math.radians(angle)), degrees)


def tan(degrees: Operand) -> Term:
    return _call("tg", lambda angle: math.tan(math.radians(angle)), degrees)


def _call(name: str, function: Callable[..., float], *arguments: Operand) -> Term:
    pattern = f"{name}({'; '.join(['{}'] * len(arguments))})"
    return _made(function, pattern, Binding.ATOM, *((argument, Binding.SUM) for argument in arguments))


def _made(function: Callable[..., float], pattern: str, binding: Binding, *given: tuple[Operand, Binding]) -> Term:
    parts = tuple((part if isinstance(part, Term) else Term(part), least) for part, least in given)
    try:
        value = function(*(part.value for part, _ in parts))
    except (ArithmeticError, ValueError):
        value = math.nan
    made = Term(value, "", "", pattern, parts, binding)
    if not math.isfinite(value):
        raise unfit(
            "при этих данных выражение {formula} не имеет значения",
            "{formula} has no value for these inputs",
            formula=made.formula,
        )
    return made
