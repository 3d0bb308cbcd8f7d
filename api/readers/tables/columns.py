"""Settles what a table's columns leave open: rivals for one meaning, and missing units."""

import re
from decimal import Decimal

from api.readers.cells.numbers import numeral
from api.readers.cells.units import alike, pair_in, unit_named, units_in
from api.readers.dialogue import Dialogue, Place, Remark
from api.readers.tables.finding import Column, Table, is_bare_date
from api.readers.tables.meanings import Meaning
from calc.base.problems import quoted, unfit
from calc.base.text import Text

_SAMPLE_ROWS = 2000
_OTHER_UNIT = r"(, ?|\()[^\d|()]{1,12}\)?$"


def place_of(table: Table, column: Column | None = None) -> Place:
    return Place(table.page.name, table.page.number_of(table.header.start), column.letter if column else "")


def settle(table: Table, dialogue: Dialogue) -> None:
    for name, columns in table.named.items():
        meaning = table.vocabulary.by_name[name]
        kept = _one_family(table, meaning, columns, dialogue) if len(columns) > 1 else columns
        doubtful = name == table.vocabulary.dated_columns and _may_be_settlements(table, kept)
        for column in columns:
            if column not in kept:
                column.meaning = None
            elif meaning.unit and column.unit is None:
                _find_unit(table, meaning, column, dialogue, doubtful=doubtful)


def _family(column: Column) -> str:
    """Its heading, less what tells it from its neighbours."""
    return re.sub(r"[\d#]+|\b[ivx]+\b|\s", "", column.words)


def _one_family(table: Table, meaning: Meaning, columns: list[Column], dialogue: Dialogue) -> list[Column]:
    picked = [c for c in columns if {f"column:{c.heading}", f"column:{c.letter}"} & dialogue.answers.keys()]
    if meaning.name in ("gauge", "mark_height"):
        return columns
    if meaning.name == table.vocabulary.dated_columns and any(column.day for column in columns):
        return _cycles(table, columns, dialogue)
    key = _family if meaning.many else lambda column: column.letter
    families = {key(column): column for column in reversed(picked or columns)}
    rivals = sorted(families.values(), key=lambda column: column.index)
    if picked and meaning.many:
        return [column for column in columns if key(column) in families]
    units = {column.unit for column in rivals}
    in_several_units = None not in units and len(units) == len(rivals)
    chosen = rivals[0] if len(rivals) == 1 or in_several_units else _asked(table, meaning, rivals, dialogue)
    return [column for column in columns if key(column) == key(chosen)]


def _asked(table: Table, meaning: Meaning, rivals: list[Column], dialogue: Dialogue) -> Column:
    question = Text("Какой столбец — «{what}»?", "Which column is “{what}”?").format(what=meaning.label)
    options = {c.letter: Text(f"{c.letter}: {c.heading}", f"{c.letter}: {c.heading}") for c in rivals}
    key = f"which:{meaning.name}"
    if key in dialogue.questions and dialogue.questions[key].options != options:  # another sheet, laid out otherwise
        key += f":{''.join(options)}"
    letter = dialogue.choose(key, question, options, place_of(table))
    return next((column for column in rivals if column.letter == letter), rivals[0])


def _cycles(table: Table, columns: list[Column], dialogue: Dialogue) -> list[Column]:
    """Beside a cycle's heights in metres, its millimetres are settlements. A cycle that lacks its date is kept, to be
    at fault; any other undated height is left out."""
    in_metres = {column.day for column in columns if column.unit == "m"}
    dated = [c for c in columns if c.day and not (c.unit == "mm" and c.day in in_metres)]
    families = set(map(_family, dated))
    kept = [c for c in columns if c in dated or (not c.day and _family(c) in families)]
    left_out = Text("у столбца нет даты, он пропущен", "the column has no date, and is left out")
    dialogue.remarks += (Remark(place_of(table, c), left_out) for c in columns if not c.day and c not in kept)
    return kept


def _unit_is_plain(meaning: Meaning, column: Column, bare: list[Decimal]) -> bool:
    """Whether its values can be in one unit only."""
    if not meaning.assumed or units_in(column.words, meaning.unit) or re.search(_OTHER_UNIT, column.words):
        return False
    low, high = meaning.assumed
    return sum(low <= value <= high for value in bare) * 2 > len(bare)


def _may_be_settlements(table: Table, columns: list[Column]) -> bool:
    """Under bare dates, only numbers to a millimetre or finer are sure to be heights in metres."""
    found = (numeral(cell) for column in columns for cell in table.cells(column, _SAMPLE_ROWS))
    return all(map(is_bare_date, columns)) and not any(
        number and number.value * 100 % 1 for number in found if number and abs(number.value) < 10_000
    )


def _find_unit(table: Table, meaning: Meaning, column: Column, dialogue: Dialogue, *, doubtful: bool) -> None:
    """Cells that name their own units need none from the heading."""
    column.pair = pair_in(column.words, meaning.unit)
    cells = list(table.cells(column))
    if len(cells) > _SAMPLE_ROWS:
        cells = list(dict.fromkeys(cells))
    bare = [found.value for found in map(numeral, cells) if found and not found.unit]
    if meaning.sort == "words" or not bare:  # sizes and ranges
        unnamed = (text for text in map(str, cells) if not re.search(r"[мсmc][мm]|\d ?[мm]\b", text))
        several = (text for text in unnamed if meaning.sort == "words" or re.fullmatch(r"[\d., ]+[-–—…][\d., ]+", text))
        bare = [Decimal(digits) for text in several for digits in re.findall("[0-9]{1,9}", text)[:1]]
    if not bare:
        return
    key = f"unit:{meaning.name}"
    if key not in dialogue.answers and not doubtful and _unit_is_plain(meaning, column, bare):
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
    if units_in(column.words, meaning.unit):
        question = Text(
            "Единица столбца «{heading}» неясна. В чём он?",
            "The unit of the column “{heading}” is unclear. Which is it in?",
        )
    column.unit = dialogue.choose(key, question.format(heading=column.heading), options, place_of(table, column))
