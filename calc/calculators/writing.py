"""A calculation written out for its reader, in one system of units."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from calc.base.fields import Choice
from calc.base.records import Field, Rows, fields_of
from calc.base.sheet import Cell, Quantity, Row, Table, Worked, WorkedInBoth, WorkedLine
from calc.base.text import Text
from calc.base.units import plain
from calc.calculators.calculator import Calculation
from calc.calculators.inputs import Given, cited
from calc.calculators.systems import System, as_stated, as_worked, shortened, spelled
from calc.calculators.terms import Term
from calc.calculators.working import Conclusion, Condition, Step

_NOTHING = Text("", "")
_GIVEN_DIGITS = 6


def in_both_systems(calculation: Calculation) -> WorkedInBoth:
    return WorkedInBoth(written_out(calculation, "si"), written_out(calculation, "tf"))


def written_out(calculation: Calculation, system: System = "si") -> Worked:
    calculator, working = calculation.calculator, calculation.working
    stated = [
        (field, value)
        for name, field in fields_of(calculator.inputs).items()
        if (value := getattr(calculation.given, name)) is not None and value is not False
    ]
    lists = [_listed(field.spec, rows) for field, rows in stated if isinstance(field.spec, Rows)]
    return Worked(
        title=calculator.title,
        source=calculator.source.title,
        clause=cited(calculator.source.clause or ""),
        given=[_given(field, value, system) for field, value in stated if not isinstance(field.spec, Rows)],
        given_tables=[_converted(table, system) for table in lists],
        lines=[_line(item, system) for item in working.items],
        tables=[_converted(table, system) for table in working.tables],
        remarks=working.remarks,
    )


def _given(field: Field, value: Any, system: System) -> WorkedLine:
    spec = field.spec
    if not isinstance(spec, Given):
        return WorkedLine(spec.label, result=_in_words(field, value))
    digits = _GIVEN_DIGITS if as_stated(1, value.unit, system)[1] == value.unit else 4
    clause = cited(f"figure {spec.off_figure}") if spec.off_figure else _NOTHING
    return WorkedLine(spec.label, spec.symbol, result=_amount(value.value, value.unit, system, digits), clause=clause)


def _in_words(field: Field, value: Any) -> Text:
    if isinstance(field.spec, Choice):
        return field.spec.options[str(value)]
    if isinstance(value, bool):
        return Text("да", "yes") if value else Text("нет", "no")
    return Text(value, value) if isinstance(value, str) else spelled(float(value), field.unit, _GIVEN_DIGITS)


def _line(item: Step | Condition | Conclusion | Text, system: System) -> WorkedLine:
    match item:
        case Text():
            return WorkedLine(item, heading=True)
        case Conclusion():
            return WorkedLine(item.label, result=item.answer, clause=cited(item.clause), chief=True)
        case Step(expression=expression, result=result):
            formula, numbers = _formula(expression), _numbers(expression, system)
            return WorkedLine(
                item.label,
                result.symbol,
                _NOTHING
                if formula in (numbers, Text(result.symbol, result.symbol)) or not _has_symbols(expression)
                else formula,
                numbers if expression.parts else _NOTHING,
                _amount(result.value, result.unit, system),
                cited(item.clause),
                chief=item.name is not None,
            )
    return _condition(item, system)


def _condition(condition: Condition, system: System) -> WorkedLine:
    sides, unit = (condition.left, condition.right), condition.unit
    amounts = [as_stated(Term(side.value, unit=unit).amount, unit, system) for side in sides]
    # A failure must not be rounded until the two look equal.
    digits = next((n for n in range(4, 13) if len({shortened(amount, n) for amount, _ in amounts}) > 1), 4)
    sign = " ≤ " if condition.holds else " > "
    return WorkedLine(
        condition.label,
        formula=_joined(" ≤ ", *map(_formula, sides)),
        numbers=_joined(sign, *(_numbers(side, system) for side in sides)) if any(s.parts for s in sides) else _NOTHING,
        result=_joined(sign, *(spelled(*amount, 4 if condition.holds else digits) for amount in amounts)),
        clause=cited(condition.clause),
        chief=True,
        state="passed" if condition.holds else "failed",
    )


def _has_symbols(expression: Term) -> bool:
    return bool(expression.symbol) or any(_has_symbols(part) for part, _ in expression.parts)


def _formula(expression: Term) -> Text:
    return Text(
        expression.written(lambda leaf: leaf.symbol or spelled(leaf.value, digits=_GIVEN_DIGITS).ru),
        expression.written(lambda leaf: leaf.symbol or spelled(leaf.value, digits=_GIVEN_DIGITS).en),
    )


def _numbers(expression: Term, system: System) -> Text:
    def number(leaf: Term) -> str:
        if leaf.symbol == "π":
            return leaf.symbol
        return spelled(as_worked(leaf.value, leaf.unit, system)[0], "deg" if leaf.unit == "deg" else "").en

    text = expression.written(number)
    return Text(text.replace(".", ","), text)


def _amount(value: float, unit: str, system: System, digits: int = 4) -> Text:
    """As the formulas take it, and then as it is usually stated, if that differs."""
    worked, stated = as_worked(value, unit, system), as_stated(Term(value, unit=unit).amount, unit, system)
    return _joined(" = ", *dict.fromkeys(spelled(*amount, digits) for amount in (worked, stated)))


def _joined(between: str, *texts: Text) -> Text:
    return Text(between.join(text.ru for text in texts), between.join(text.en for text in texts))


def _listed(spec: Rows, rows: tuple[Any, ...]) -> Table:
    fields = [field for field in fields_of(spec.of).values() if any(getattr(row, field.name) for row in rows)]

    def cells(row: Any) -> Iterator[Cell]:
        for field in fields:
            value = getattr(row, field.name)
            yield value.amount if isinstance(value, Term) else None if value is None else _in_words(field, value)

    columns = [Quantity(field.spec.label, field.unit) for field in fields]
    return Table(spec.label, columns, [Row(list(cells(row)), None) for row in rows])


def _converted(table: Table, system: System) -> Table:
    def shown(cell: Cell, unit: str) -> Cell:
        if not isinstance(cell, float | int):
            return cell
        amount, other = as_stated(cell, unit, system)
        return plain(shortened(amount, _GIVEN_DIGITS if other == unit and cell == round(cell, 4) else 4))

    units = [column.unit for column in table.columns]
    return Table(
        table.title,
        [replace(column, unit=as_stated(1, column.unit, system)[1]) for column in table.columns],
        [Row(list(map(shown, row.cells, units)), row.state) for row in table.rows],
    )
