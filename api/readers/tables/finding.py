"""Finds the tables on a page: their headings, under any titles, and the rows that follow."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from api.readers.dialogue import Answers
from api.readers.formats.document import Cell, Page
from api.readers.tables.dates import When, days_in, is_serial, when_of, without_days
from api.readers.tables.meanings import Meaning, Vocabulary
from api.readers.tables.numbers import is_number, numeral
from api.readers.tables.units import unit_in
from api.readers.tables.words import plain_words, text_of

_MOST_HEADER_ROWS = 4
_LONGEST_RUN = 12
_LONGEST_HEADING = 300
_MOST_TRIES = 3000


@dataclass
class Column:
    index: int
    heading: str
    """As it was typed; made unique within its table."""
    words: str
    day: When | None
    meaning: Meaning | None = None
    unit: str | None = None
    assumed: bool = False

    @property
    def letter(self) -> str:
        letters, rest = "", self.index + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters


@dataclass
class Table:
    page: Page
    vocabulary: Vocabulary
    header: range
    columns: list[Column]
    titles: list[str] = field(default_factory=list)
    body: range = range(0)

    @property
    def named(self) -> dict[str, list[Column]]:
        found = defaultdict(list)
        for column in self.columns:
            if column.meaning:
                found[column.meaning.name].append(column)
        return dict(found)

    @property
    def lacking(self) -> list[Sequence[str]]:
        named = self.named
        return [group for group in self.vocabulary.needs if not named.keys() & group]

    @property
    def score(self) -> tuple[bool, int]:
        told = sum(bool(column.unit) + bool(column.day) for column in self.columns if column.meaning)
        return not self.lacking, 10 * len(self.named) + told + sum(bool(column.meaning) for column in self.columns)


def tables_on(
    page: Page, vocabularies: Sequence[Vocabulary], answers: Answers, most_rows: int | None = None
) -> list[Table]:
    """Each header that has what the kind needs begins a table. With none, the likeliest stands, for the user to
    mend."""
    runs = list(_runs_of_words(page.rows[:most_rows]))[:_MOST_TRIES]
    seen: dict[object, Table] = {}
    candidates = [_best_header(page, run, vocabularies, answers, seen) for run in runs]
    tables = [table for table in candidates if not table.lacking]
    if not tables and candidates:
        tables = [max(candidates, key=lambda table: (table.score, len(table.columns)))]
    for index, table in enumerate(tables):
        table.body = range(
            table.header.stop, tables[index + 1].header.start if index + 1 < len(tables) else len(page.rows)
        )
        table.titles = _titles(page, table.header.start, tables[index - 1].header.stop if index else 0)
        if index and not table.titles:
            table.titles = tables[index - 1].titles
    return tables


def _has_figures(row: Sequence[Cell]) -> bool:
    return any(map(is_number, row))


def _may_head(row: Sequence[Cell]) -> bool:
    """Words, and dates in any form. Numbers only where they count columns off from one."""
    numbers: list[Decimal] = []
    for cell in row:
        if (
            cell != ""
            and (found := numeral(cell))
            and not found.unit
            and not (found.value % 1 == 0 and is_serial(float(found.value)))
        ):
            if not (found.value == 1 or (numbers and found.value == numbers[-1] + 1)):
                return False
            numbers.append(found.value)
    return len(numbers) != 1 and any(cell != "" for cell in row)


def _runs_of_words(rows: Sequence[Sequence[Cell]]) -> Iterator[range]:
    start = None
    for index, row in enumerate([*rows, ()]):
        if start is not None and (index - start == _LONGEST_RUN or not _may_head(row)):
            if any(sum(text_of(cell) != "" for cell in line) > 1 for line in rows[start:index]):
                yield range(start, index)
            start = None
        if start is None and _may_head(row) and not _has_figures(row[:1]):
            start = index


def _best_header(
    page: Page, run: range, vocabularies: Sequence[Vocabulary], answers: Answers, seen: dict[object, Table]
) -> Table:
    """Of equally telling ones, the shortest."""
    blocks = [
        range(start, start + size)
        for size in range(1, _MOST_HEADER_ROWS + 1)
        for start in run
        if start + size <= run.stop
    ]
    tables = []
    for block in blocks:
        rows = [page.rows[index] for index in block]
        if len(block) > 1 and not all(_continues(row) for row in rows[1:]):
            continue
        for vocabulary in vocabularies:
            key = (tuple(map(tuple, rows)), vocabulary.variant)
            if key not in seen:
                seen[key] = Table(
                    page, vocabulary, block, [_understood(c, vocabulary, answers) for c in _columns(rows)]
                )
            tables.append(Table(page, vocabulary, block, seen[key].columns))
    return max(tables, key=lambda table: table.score)


def _continues(row: Sequence[Cell]) -> bool:
    """A lower row of a header has numbers only under a heading that spans them, and no code of an element."""
    first = next((text_of(cell) for cell in row[:1]), "")
    return not re.search(r"\d", first)


def _columns(rows: Sequence[Sequence[Cell]]) -> list[Column]:
    width = max(map(len, rows))
    grid = [[_heading_text(cell) for cell in row] + [""] * (width - len(row)) for row in rows]
    # A heading over several columns is written once, above the first of them.
    for level, line in enumerate(grid[:-1]):
        below = [any(lower[index] for lower in grid[level + 1 :]) for index in range(width)]
        for index in range(1, width):
            same_group = all(upper[index] == upper[index - 1] for upper in grid[:level])
            if not line[index] and below[index] and below[index - 1] and same_group:
                line[index] = line[index - 1]
    columns, used = [], Counter[str]()
    for index, parts in enumerate(zip(*grid, strict=True)):
        heading = " | ".join(dict.fromkeys(filter(None, parts)))
        used[heading] += 1
        words = " | ".join(filter(None, (part.strip() for part in plain_words(without_days(heading)).split("|"))))
        day = next(iter(days_in(heading)), None)
        columns.append(Column(index, heading if used[heading] == 1 else f"{heading} ({used[heading]})", words, day))
    while columns and not any(line[columns[-1].index] for line in grid):
        columns.pop()
    return columns


def _heading_text(cell: Cell) -> str:
    found = numeral(cell)
    if isinstance(cell, date) or (found and not found.unit and is_serial(float(found.value))):
        when = when_of(cell)
        return when.day.isoformat() if when and when.day else ""
    return text_of(re.sub(r"(?<=[а-я])-\s*\n\s*(?=[а-я])", "", cell) if isinstance(cell, str) else cell)[
        :_LONGEST_HEADING
    ]


def _understood(column: Column, vocabulary: Vocabulary, answers: Answers) -> Column:
    chosen = answers.get(f"column:{column.heading}", answers.get(f"column:{column.letter}"))
    if chosen is not None:
        column.meaning = vocabulary.by_name.get(chosen)
    else:
        fitting = next((meaning for meaning in vocabulary.meanings if meaning.pattern.search(column.words)), None)
        if column.day and vocabulary.dated_columns and (fitting is None or fitting.name in ("date", "cycle")):
            fitting = vocabulary.by_name[vocabulary.dated_columns]
        column.meaning = fitting if fitting and fitting.name else None
    if column.meaning and column.meaning.unit:
        column.unit = unit_in(column.words, column.meaning.unit)
    return column


def _titles(page: Page, header: int, floor: int) -> list[str]:
    """The lines above a header, back to the last row of the table before; the nearest first."""
    titles = []
    for index in range(header - 1, max(floor, header - 40) - 1, -1):
        if floor and sum(map(is_number, page.rows[index])) > 0:
            break
        if line := " ".join(filter(None, map(text_of, page.rows[index]))):
            titles.append(line[:1000])
    return titles
