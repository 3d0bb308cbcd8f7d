"""Finds the tables on a page: their headings, under any titles, and the rows that follow."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from api.readers.cells.dates import When, days_in, is_serial, when_of, without_days
from api.readers.cells.numbers import is_number, numeral
from api.readers.cells.units import units_in
from api.readers.cells.words import plain_words, text_of
from api.readers.dialogue import Answers
from api.readers.document import Cell, Page
from api.readers.tables.meanings import Meaning, Vocabulary
from api.readers.tables.titles import days_of, subject_in

_MOST_HEADER_ROWS = 4
_LONGEST_RUN = 12
_LONGEST_HEADING = 300
_MOST_TRIES = 3000
_CYCLE_WORDS = re.compile(
    r"(цикл|нулев|начальн|исходн|перв|втор|трет|наблюд|измер|замер|дат|cycle|epoch|survey|initial|base|date|read)\w*"
    r"|\b(\d+\w{0,2}|[ivx]+|[ыо]?й|от|на|of|on|no|[мm]{1,2})\b|[\W_]"
)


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
    pair: tuple[str, str] | None = None
    """The units of a heading such as «МПа (кгс/см²)»."""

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
    vocabulary: Vocabulary[Any]
    header: range
    columns: list[Column]
    titles: list[str] = field(default_factory=list)
    body: range = range(0)
    repeats: set[int] = field(default_factory=set)
    """The rows of the body in which the header is given again."""
    stranger: int | None = None
    """The row at which a table of some other kind begins, and ends this one."""

    def cells(self, column: Column, most: int | None = None) -> Iterator[Cell]:
        rows = (self.page.rows[index] for index in self.body[:most] if index not in self.repeats)
        return (row[column.index] for row in rows if column.index < len(row))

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
    def score(self) -> tuple[bool, int, int]:
        dated = self.vocabulary.dated_columns
        told = sum(bool(c.unit) + bool(c.day and c.meaning.name == dated) for c in self.columns if c.meaning)
        understood = 10 * len(self.named) + told + sum(bool(column.meaning) for column in self.columns)
        return not self.lacking, understood, sum(bool(column.words) for column in self.columns)


def tables_on(
    page: Page, vocabularies: Sequence[Vocabulary[Any]], answers: Answers, most_rows: int | None = None
) -> list[Table]:
    """Each header that has what the kind needs begins a table. With none, the likeliest stands, for the user to
    mend."""
    runs = list(_runs_of_words(page.rows[:most_rows]))[:_MOST_TRIES]
    seen: dict[object, list[Column]] = {}
    candidates = [_best_header(page, run, vocabularies, answers, seen) for run in runs]
    if candidates and all(table.lacking for table in candidates):
        likeliest = max(candidates, key=lambda table: table.score)
        likeliest.body = range(likeliest.header.stop, len(page.rows))
        return [likeliest]
    tables: list[Table] = []
    floor = 0
    for table in candidates:
        last = tables[-1] if tables and tables[-1].stranger is None else None
        if table.lacking:
            if last and _is_stranger(table):
                last.body, last.stranger = range(last.body.start, table.header.start), table.header.start
            continue
        table.titles, floor = _titles(page, table.header.start, floor), table.header.stop
        if last and _carries_on(table, last):
            last.repeats.update(table.header)
            continue
        if last:
            last.body = range(last.body.start, table.header.start)
            table.titles = table.titles or last.titles
        table.body = range(table.header.stop, len(page.rows))
        tables.append(table)
    return tables


def _carries_on(table: Table, last: Table) -> bool:
    """The same header after a page break, under no title that gives it another element or day."""
    return (
        table.columns is last.columns
        and days_of(table.titles) <= days_of(last.titles)
        and all(line in last.titles or not subject_in(line, table.vocabulary) for line in table.titles)
    )


def _is_stranger(table: Table) -> bool:
    """A summary under the data has a header of its own, and its numbers must not be read under the first."""
    below = table.page.rows[table.header.stop : table.header.stop + 1]
    coded = any(c.meaning and c.meaning.sort == "code" and not re.search(r"\d|:", c.words) for c in table.columns)
    measured = any(re.search(r"(, ?|\()[^\W\d]{1,3}(/\w+)?\)?$", column.words) for column in table.columns)
    return coded and measured and any(map(_has_figures, below))


def _has_figures(row: Sequence[Cell]) -> bool:
    return any(map(is_number, row))


def _may_head(row: Sequence[Cell]) -> bool:
    """Words, and dates in any form. Numbers only where they count columns or cycles off."""
    numbers: list[Decimal] = []
    for cell in row:
        if (
            cell != ""
            and (found := numeral(cell))
            and not found.unit
            and not (is_serial(float(found.value)) and found.value % 1 == 0)
        ):
            if not (
                found.value == 1 or (found.value == 0 and not numbers) or (numbers and found.value == numbers[-1] + 1)
            ):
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
    page: Page, run: range, vocabularies: Sequence[Vocabulary[Any]], answers: Answers, seen: dict[object, list[Column]]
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
        if len(block) > 1 and (_is_title(rows[0], rows[1]) or not _continue(rows)):
            continue
        for vocabulary in vocabularies:
            key = (tuple(map(tuple, rows)), id(vocabulary))
            if key not in seen:
                ends = {(top - block.start, left): right for (top, left), (_, right) in page.merged if top in block}
                seen[key] = _understood(_columns(rows, ends), vocabulary, answers)
            tables.append(Table(page, vocabulary, block, seen[key]))
    return max(tables, key=lambda table: table.score)


def _filled(row: Sequence[Cell]) -> list[int]:
    return [index for index, cell in enumerate(row) if text_of(cell)]


def _is_title(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """A line, or a label and its value, that begins over the first heading."""
    own, lower = _filled(row), _filled(below)
    if not own or not lower or text_of(row[own[0]]).endswith(":"):
        return True
    if len(own) == 1:
        return own[0] <= lower[0] or len(text_of(row[own[0]])) > 60
    return len(own) == 2 and own[0] == lower[0] and bool(re.search(r"\d", text_of(row[own[1]]))) and len(lower) > 2


def _continue(rows: Sequence[Sequence[Cell]]) -> bool:
    """The lower rows of a header have no code of an element in its first column."""
    first = min((index for row in rows for index in _filled(row)[:1]), default=0)
    return not any(re.search(r"\d", text_of(row[first])) for row in rows[1:] if first < len(row))


def _columns(rows: Sequence[Sequence[Cell]], merge_ends: Mapping[tuple[int, int], int]) -> list[Column]:
    width = max(map(len, rows))
    grid = [[_heading_text(cell) for cell in row] + [""] * (width - len(row)) for row in rows]
    # A heading over several columns is written once, above the first of them.
    for level, line in enumerate(grid[:-1]):
        below = [any(lower[index] for lower in grid[level + 1 :]) for index in range(width)]
        end = merge_ends.get((level, 0), width)
        for index in range(1, width):
            same_group = index <= end and all(upper[index] == upper[index - 1] for upper in grid[:level])
            if line[index]:
                end = merge_ends.get((level, index), width)
            elif below[index] and below[index - 1] and same_group:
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


def _understood(columns: list[Column], vocabulary: Vocabulary[Any], answers: Answers) -> list[Column]:
    fits = [_meanings(column, vocabulary, answers) for column in columns]
    days = Counter(column.day for column in columns)
    for column, meanings in zip(columns, fits, strict=True):
        # A cycle may be called anything, but one that has a single column has its heights there.
        vague = vocabulary.dated_columns and column.day and all(m.name in ("cycle", "date") for m in meanings)
        if vague and _chosen(column, answers) is None:
            meanings[:] = [vocabulary.by_name[vocabulary.dated_columns]] if days[column.day] == 1 else []
    plain = {meanings[0].name for meanings in fits if meanings and not meanings[0].fallback}
    for column, meanings in zip(columns, fits, strict=True):
        meaning = next((m for m in meanings if not (m.fallback and m.name in plain)), None)
        column.meaning = meaning if meaning and meaning.name else None
        if meaning and meaning.unit and len(units := units_in(column.words, meaning.unit)) == 1:
            column.unit = units.pop()
    return columns


def _chosen(column: Column, answers: Answers) -> str | None:
    return answers.get(f"column:{column.heading}", answers.get(f"column:{column.letter}"))


def _meanings(column: Column, vocabulary: Vocabulary[Any], answers: Answers) -> list[Meaning]:
    """The likeliest first."""
    if (chosen := _chosen(column, answers)) is not None:
        return [vocabulary.by_name[chosen]] if chosen in vocabulary.by_name else []
    if vocabulary.dated_columns and is_bare_date(column):
        return [vocabulary.by_name[vocabulary.dated_columns]]
    return [meaning for meaning in vocabulary.meanings if meaning.pattern.search(column.words)]


def is_bare_date(column: Column) -> bool:
    """Its heading says when, as «2-й цикл, 05.05.2026» does, and nothing of what."""
    return column.day is not None and not _CYCLE_WORDS.sub("", column.words)


def _titles(page: Page, header: int, floor: int) -> list[str]:
    """The lines above a header, back to the last row of the table before; the nearest first."""
    titles = []
    for index in range(header - 1, max(floor, header - 40) - 1, -1):
        if floor and _has_figures(page.rows[index]) and len(_filled(page.rows[index])) > 1:
            break
        if line := " ".join(filter(None, map(text_of, page.rows[index]))):
            titles.append(line[:1000])
    return titles
