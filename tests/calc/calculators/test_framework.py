"""Terms, units, ranges, and how a working is written out."""

import math
from dataclasses import dataclass
from typing import Annotated

import pytest

from calc.base.fields import Flag
from calc.base.norms import PITS_GUIDE
from calc.base.problems import InputError
from calc.base.records import Rows, fields_of
from calc.calculators import calculate, written_out
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, cited, needed, read_off, within
from calc.calculators.systems import as_stated, as_worked, spelled
from calc.calculators.terms import Term, cbrt, cos, exp, greatest, least, sin, sqrt, tan, term, total

A, B, C = Term(8, "a"), Term(4, "b"), Term(2, "c")


def refusal(call, *arguments):
    with pytest.raises(InputError) as raised:
        call(*arguments)
    return {problem.place: problem.message.en.replace("\xa0", " ") for problem in raised.value.problems}


@pytest.mark.parametrize(
    ("made", "formula", "value"),
    [
        (A - B - C, "a − b − c", 2),
        (A - (B - C), "a − (b − c)", 6),
        ((A + B) * C, "(a + b) · c", 24),
        (A + B * C, "a + b · c", 16),
        (A / (B * C), "a / (b · c)", 1),
        (A / (B / C), "a / (b / c)", 4),
        (A / B * C, "(a / b) · c", 4),
        (A * B / C, "a · b / c", 16),
        ((A + C) ** 2, "(a + c)²", 100),
        ((C**2) ** 3, "(c²)³", 64),
        (C ** (A / B), "c^(a / b)", 4),
        (-(A - B), "−(a − b)", -4),
        ((-C) ** 2, "(−c)²", 4),
        (A * -C, "a · (−c)", -16),
        (abs(C - A), "|c − a|", 6),
        (1 - 2 / B, "1 − 2 / b", 0.5),
        (1 + 3 * B, "1 + 3 · b", 13),
        (sqrt(A * C) + cbrt(A), "√(a · c) + ∛a", 6),
        (least(A, B + C) - greatest(C, 0), "min(a; b + c) − max(c; 0)", 4),
        (total([A, B, C]) / C, "(a + b + c) / c", 7),
        (total([]), "0", 0),
        (sin(30) + cos(60) + tan(45), "sin(30) + cos(60) + tg(45)", 2),
        (exp(C - C) + 3, "exp(c − c) + 3", 4),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_formula_has_the_brackets_that_it_needs(made, formula, value):
    assert (made.formula, made.value) == (formula, pytest.approx(value))


@pytest.mark.parametrize(
    ("make", "formula"),
    [
        (lambda: A / (C - C), "a / (c − c)"),
        (lambda: sqrt(C - A), "√(c − a)"),
        (lambda: (C - A) ** 0.5, "(c − a)^0.5"),
        (lambda: exp(A * 100), "exp(a · 100)"),
    ],
)
def test_a_formula_with_no_value_is_refused(make, formula):
    assert refusal(make) == {"": f"{formula} has no value for these inputs"}


def test_a_term_is_worked_in_metres_and_kilopascals_and_stated_in_its_own_unit():
    assert (term(25, "mm").value, term(25, "mm").amount, term(2, "mpa").value) == (0.025, 25, 2000)
    assert (Term(0.1) + 0.2).amount == 0.3


@pytest.mark.parametrize(
    ("amount", "unit", "worked", "stated"),
    [
        (9.80665, "kn", (1, "tf"), (1, "tf")),
        (98.0665, "kpa", (10, "tf_m2"), (1, "kgf_cm2")),
        (0.980665, "mpa", (100, "tf_m2"), (10, "kgf_cm2")),
        (19.6133, "knm", (2, "tfm"), (2, "tfm")),
        (5, "cm", (0.05, "m"), (5, "cm")),
    ],
)
def test_the_sources_units(amount, unit, worked, stated):
    assert as_worked(term(amount, unit).value, unit, "tf") == pytest.approx(worked)
    assert as_stated(amount, unit, "tf") == pytest.approx(stated)
    assert as_stated(amount, unit, "si") == (amount, unit)


@pytest.mark.parametrize(
    ("number", "unit", "ru"),
    [
        (123456.7, "", "123457"),
        (9999.6, "", "10000"),
        (0.000012345678, "", "0,00001235"),
        (-1.23456, "m", "−1,235\xa0м"),
        (-1e-15, "", "0"),
        (26, "deg", "26°"),
    ],
)
def test_numbers_are_shown_to_four_digits(number, unit, ru):
    assert spelled(number, unit).ru == ru


@pytest.mark.parametrize("amount", [2, 3.5])
def test_a_range_includes_its_ends(amount):
    assert within(term(amount, "m", "h"), 2, 3.5, "table 6", "depth_m") == amount


@pytest.mark.parametrize(
    ("value", "low", "high", "shown", "span"),
    [
        (term(1.99, "m", "h"), 2, 3.5, "1.99 m", "from 2 m to 3.5 m"),
        (term(3.500001, "m", "h"), -math.inf, 3.5, "3.500001 m", "at most 3.5 m"),
        (term(50, "kpa", "h"), 98.0665, math.inf, "50 kPa", "at least 98.07 kPa (1 kgf/cm²)"),
    ],
)
def test_outside_it_the_range_is_named(value, low, high, shown, span):
    expected = f"h = {shown} is outside the method (table 6): it must be {span}"
    assert refusal(within, value, low, high, "table 6", "x") == {"x": expected}


def test_a_table_is_read_between_its_entries_and_never_past_them():
    assert read_off((1, 3), (10, 20), C, "table 1", "x") == 15
    assert "from 1 to 3" in refusal(read_off, (1, 3), (10, 20), B, "table 1", "x")["x"]


def test_zero_is_a_value():
    assert needed(Term(0), "x", "с песком", "with sand").value == 0
    assert refusal(needed, None, "x", "с песком", "with sand") == {"x": "is required with sand"}


def test_a_clause_is_cited_in_russian():
    assert cited("appendix 6, table 1, note 2").ru == "прил. 6, табл. 1, прим. 2"


@dataclass(frozen=True, kw_only=True)
class Pad:
    area_m2: Annotated[Term, Given("Площадь", "Area", (0, 9), symbol="A")]
    limit_kpa: Annotated[Term | None, Given("Предел", "Limit", (0, 900), symbol="R")] = None


@dataclass(frozen=True, kw_only=True)
class Pads:
    pads: Annotated[tuple[Pad, ...], Rows("Плиты", "Pads", Pad, 2)]
    pressure_kpa: Annotated[Term, Given("Давление", "Pressure", (0, 900), symbol="p", off_figure="3")]
    factor: Annotated[Term, Given("Запас", "Factor", (1, 9), symbol="k", assumed=2)]
    load_kn: Annotated[Term, Given("Нагрузка", "Load", (0, 900), symbol="N")]
    wet: Annotated[bool, Flag("Замочен", "Soaked")] = False


EXAMPLE = {"pads": [{"area_m2": 1.5}, {"area_m2": 0.5}], "pressure_kpa": 98.0665, "load_kn": 98.0665}


@calculator("pads", "Плиты", "Pads", PITS_GUIDE.at("2.15"), EXAMPLE)
def pads(given: Pads, work):
    formula = given.pressure_kpa * total(pad.area_m2 for pad in given.pads) / given.factor
    allowed = work.step("P", "Допускается", "Allowed", formula, "kn", "table 4", "allowed_kn")
    work.require("Несёт", "It carries", given.load_kn, allowed, "kn", "2.15", "carries")


def said(line, language="en"):
    return line.statement[language].replace("\xa0", " ")


def test_a_step_in_either_system_and_language():
    assert said(written_out(pads(EXAMPLE), "si").lines[0]) == "P = p · (A + A) / k = 98.07 · (1.5 + 0.5) / 2 = 98.07 kN"
    assert said(written_out(pads(EXAMPLE), "tf").lines[0], "ru") == "P = p · (A + A) / k = 10 · (1,5 + 0,5) / 2 = 10 тс"


def test_the_inputs_are_listed_with_what_was_assumed_or_read_off_a_figure():
    worked = written_out(pads(EXAMPLE | {"factor": None}), "tf")
    assert [said(line) for line in worked.given] == ["p = 10 tf/m² = 1 kgf/cm²", "k = 2", "N = 10 tf"]
    assert worked.given[0].clause.ru == "рис. 3"
    assert [row.cells for row in worked.given_tables[0].rows] == [[1.5], [0.5]]


def test_rows_are_shown_in_the_system_too():
    [table] = written_out(pads(EXAMPLE | {"pads": [{"area_m2": 1, "limit_kpa": 196.133}]}), "tf").given_tables
    assert ([column.unit for column in table.columns], table.rows[0].cells) == (["m2", "kgf_cm2"], [1, 2])


@pytest.mark.parametrize(
    ("load", "state", "shown"),
    [(98.0665, "passed", "98.07 kN ≤ 98.07 kN"), (98.0666, "failed", "98.0666 kN > 98.0665 kN")],
)
def test_a_failure_is_never_rounded_onto_its_limit(load, state, shown):
    calculation = pads(EXAMPLE | {"load_kn": load})
    line = written_out(calculation).lines[1]
    assert (line.state, line.result.en.replace("\xa0", " ")) == (state, shown)
    assert calculation.results["carries"] is (state == "passed")


def test_only_numbers_are_taken_by_index():
    assert pads(EXAMPLE)["allowed_kn"] == 98.0665
    with pytest.raises(TypeError):
        pads(EXAMPLE)["carries"]


def test_an_unknown_calculator_is_refused():
    assert "'pads' is unknown" in refusal(calculate, "pads", EXAMPLE)[""]


@pytest.mark.parametrize("rows", [[], [{"area_m2": 1}] * 3, {"area_m2": 1}, "1"])
def test_rows_are_a_list_of_a_bounded_length(rows):
    assert refusal(pads, EXAMPLE | {"pads": rows}) == {"pads": "must be a list of 1 to 2 rows"}


def test_every_faulty_row_is_named():
    found = refusal(pads, EXAMPLE | {"pads": [7, {"area": 1}]})
    assert list(found) == ["pads[0]", "pads[1].area", "pads[1].area_m2"]


def test_the_schema_of_rows():
    schema = fields_of(Pads)["pads"].spec.schema()
    assert (schema["minItems"], schema["maxItems"], schema["items"]["required"]) == (1, 2, ["area_m2"])
