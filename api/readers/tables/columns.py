"""Settles what a table's columns leave open: rivals for one meaning, and missing units."""

import re
from decimal import Decimal

from api.readers.dialogue import Dialogue, Place
from api.readers.tables.finding import Column, Table
from api.readers.tables.meanings import Meaning
from api.readers.tables.numbers import numeral
from api.readers.tables.units import alike, unit_named
from calc.problems import quoted, unfit
from calc.text import Text

_SAMPLE_ROWS = 2000


def place_of(table: Table, column: Column | None = None) -> Place:
    return Place(table.page.name, table.page.number_of(table.header.start), column.letter if column else "")


def settle(table: Table, dialogue: Dialogue) -> None:
    for name, columns in table.named.items():
        meaning = table.vocabulary.by_name[name]
        kept = _one_family(table, meaning, columns, dialogue) if len(columns) > 1 else columns
        for column in columns:
            if column not in kept:
                column.meaning = None
            elif meaning.unit and column.unit is None:
                _find_unit(table, meaning, column, dialogue)


def _one_family(table: Table, meaning: Meaning, columns: list[Column], dialogue: Dialogue) -> list[Column]:
    picked = [c for c in columns if {f"column:{c.heading}", f"column:{c.letter}"} & dialogue.answers.keys()]
    if meaning.many:
        if all(column.day for column in columns):
            return columns
        families: dict[str, list[Column]] = {}
        for column in columns:
            families.setdefault(re.sub(r"[\d#]+|\b[ivx]+\b|\s", "", column.words), []).append(column)
        if len(families) == 1 or picked or meaning.name == "gauge":
            return columns if picked or all(len(f) == 1 for f in families.values()) else next(iter(families.values()))
    if len(picked) == 1:
        return picked
    units = [column.unit for column in columns]
    if None not in units and len(set(units)) == len(units):  # one quantity, in several units
        return columns[:1]
    question = Text("Какой столбец — «{what}»?", "Which column is “{what}”?").format(what=meaning.label)
    options = {
        column.letter: Text(f"{column.letter}: {column.heading}", f"{column.letter}: {column.heading}")
        for column in columns
    }
    letter = dialogue.choose(f"which:{meaning.name}", question, options, place_of(table)) or columns[0].letter
    return [column for column in columns if column.letter == letter]


def _find_unit(table: Table, meaning: Meaning, column: Column, dialogue: Dialogue) -> None:
    """Cells that name their own units need none from the heading."""
    rows = (table.page.rows[index] for index in table.body[:_SAMPLE_ROWS])
    cells = [row[column.index] for row in rows if column.index < len(row)]
    bare = [found.value for found in map(numeral, cells) if found and not found.unit]
    if meaning.sort == "words":
        unnamed = (str(cell) for cell in cells if not re.search("[мсmc][мm]", str(cell)))
        bare = [Decimal(digits) for text in unnamed for digits in re.findall("[0-9]+", text)[:1]]
    if not bare and len(table.body) <= _SAMPLE_ROWS:
        return
    key = f"unit:{meaning.name}"
    names_another = re.search(r"(, ?|\()[^\d|]{1,12}\)?$", column.words)
    if meaning.assumed and key not in dialogue.answers and not names_another:
        low, high = meaning.assumed
        if sum(low <= value <= high for value in bare) * 2 > len(bare):
            column.unit, column.assumed = meaning.unit, True
            return
    given = dialogue.answers.get(key)
    named = unit_named(given or dialogue.answers.get("unit", ""), meaning.unit)
    if given and named is None:
        raise unfit(
            "неизвестная единица {raw}; допустимы: {known}",
            "{raw} is not a known unit; use one of: {known}",
            place=key,
            raw=quoted(given),
            known=", ".join(unit.label.en for unit in alike(meaning.unit).values()),
        )
    if named:
        dialogue.answers = {**dialogue.answers, key: named}
    options = {name: unit.label for name, unit in alike(meaning.unit).items() if unit.offered or name == named}
    question = Text(
        "У столбца «{heading}» нет единицы измерения. В чём он?",
        "The column “{heading}” names no unit. Which is it in?",
    )
    column.unit = dialogue.choose(key, question.format(heading=column.heading), options, place_of(table, column))
