"""A calculation as it is worked: each step with its formula and clause."""

from dataclasses import dataclass, field

from calc.base.sheet import Table
from calc.base.text import Text
from calc.calculators.terms import Operand, Term, term

Value = float | bool | str | list[float]


@dataclass(frozen=True, slots=True)
class Step:
    label: Text
    clause: str
    expression: Term
    result: Term
    name: str | None


@dataclass(frozen=True, slots=True)
class Condition:
    """That the left does not exceed the right."""

    label: Text
    clause: str
    left: Term
    right: Term
    unit: str
    holds: bool


@dataclass(frozen=True, slots=True)
class Conclusion:
    label: Text
    clause: str
    answer: Text


@dataclass
class Working:
    """A clause is written "2.31 (13)", "2.35, table 4" or "appendix 9"; a `name` puts the value among the results."""

    items: list[Step | Condition | Conclusion | Text] = field(default_factory=list)
    """A text is a heading."""
    remarks: list[Text] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    results: dict[str, Value] = field(default_factory=dict)

    def part(self, ru: str, en: str) -> None:
        self.items.append(Text(ru, en))

    def step(
        self, symbol: str, ru: str, en: str, expression: Operand, unit: str, clause: str, name: str | None = None
    ) -> Term:
        """Later formulas show the result by its symbol. A plain number, as read off a table, is an amount of `unit`."""
        if not isinstance(expression, Term):
            expression = term(expression, unit)
        result = Term(expression.value, symbol, unit)
        self.items.append(Step(Text(ru, en), clause, expression, result, name))
        if name:
            self.results[name] = result.amount
        return result

    def require(self, ru: str, en: str, left: Term, right: Term, unit: str, clause: str, name: str) -> bool:
        """A condition of the norm: left ≤ right. Its failing is a result, not an error."""
        holds = Term(left.value).amount <= Term(right.value).amount
        self.items.append(Condition(Text(ru, en), clause, left, right, unit, holds))
        self.results[name] = holds
        return holds

    def conclude(self, ru: str, en: str, answer: Text, clause: str, name: str, value: str) -> None:
        """A result in words, such as a class of soil."""
        self.items.append(Conclusion(Text(ru, en), clause, answer))
        self.results[name] = value

    def remark(self, ru: str, en: str, **words: object) -> None:
        if (text := Text(ru, en).format(**words)) not in self.remarks:
            self.remarks.append(text)
