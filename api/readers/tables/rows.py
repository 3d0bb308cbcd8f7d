"""A table's rows, read cell by cell. Whatever is wrong with a cell is noted with its place, and the reading goes on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from api.readers.dialogue import Dialogue, Place, Remark
from api.readers.formats.document import Cell
from api.readers.tables.columns import place_of
from api.readers.tables.dates import When, when_of
from api.readers.tables.finding import Column, Table
from api.readers.tables.habits import Habits
from api.readers.tables.numbers import Numeral, is_number, numeral
from api.readers.tables.units import UNITS, unit_named
from api.readers.tables.words import is_blank, is_ditto, plain_words, text_of
from calc.kinds.base import Element, Entry
from calc.problems import quoted, unfit
from calc.records import Json
from calc.text import Text

_TOTAL = re.compile(
    r"(итог|всего|сумма|средн|в среднем|ср\.|мин(имум|\.|$)|макс|total|sub-?total|sum\b|mean|average|avg|min\b|max\b)"
)
_NAMED_ELEMENT = re.compile(
    r"\b(?:сва[яи]|котлована?|фундамента?|лент[аы]|pile|pit|element|test|испытание)[ :]*(?:№"
    r"|no\.?|#)? ?:? ?([^\W\d]{0,4}[-–]?\d[\w./-]*)",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Record:
    """An entry or an element, as a site file would hold it."""

    values: Json
    place: Place
    letters: Mapping[str, str]
    """The column that each field came from."""
    read: Entry | Element | None = None
    """Once it has passed its checks, and lacks nothing."""


class TableReader:
    def __init__(self, table: Table, dialogue: Dialogue, habits: Habits) -> None:
        self.table, self.dialogue, self.habits = table, dialogue, habits
        self.named = table.named
        self.place = place_of(table)
        self.letters = {
            field: columns[0].letter
            for name, columns in self.named.items()
            for field in (name, *table.vocabulary.by_name[name].fields)
        }
        self.count = 0

    def rows(self) -> Iterator["Row"]:
        """Those that hold data. Totals, subheadings and signatures are remarked on and left out."""
        page = self.table.page
        width = len(self.table.columns)
        repeating = [c.index for c in self.table.columns if c.meaning and c.meaning.repeats]
        dated = {column.index for column in self.named.get("date", ())}
        merged = {
            (r, left): (top, left)
            for (top, left), (bottom, _) in page.merged
            if top in self.table.body and left not in dated
            for r in range(top + 1, min(bottom + 1, len(page.rows)))
        }
        titled = next(filter(None, map(_NAMED_ELEMENT.search, self.table.titles)), None)
        subject = titled[1] if titled else None
        above: list[Cell] = [""] * width
        for index in self.table.body:
            own = page.rows[index]
            if not any(cell != "" and not is_blank(cell) for cell in own):
                continue
            cells: list[Cell] = [*own[:width], *[""] * (width - len(own))]
            place = Place(page.name, page.number_of(index))
            if not self._holds_data(cells):
                line = " ".join(filter(None, map(text_of, own)))
                if named := _NAMED_ELEMENT.match(line):
                    subject, above = named[1], [""] * width
                self.dialogue.remarks.append(
                    Remark(
                        place, Text("не данные, пропущена: {line}", "not data, left out: {line}").format(line=line[:80])
                    )
                )
                continue
            inherited = set()
            for column, cell in enumerate(cells):
                if merged and (index, column) in merged:
                    cells[column] = page.rows[merged[index, column][0]][column]
                elif (column in repeating and cell == "") or is_ditto(cell):
                    cells[column] = above[column]
                    inherited.add(column)
            above = cells
            self.count += 1
            row = Row(self, place, cells, inherited, subject)
            if page.ragged and len(own) > width and not all(map(is_blank, own[width:])):
                row.fault(
                    None,
                    "ячеек больше, чем заголовков; может быть, разделитель попал в число",
                    "it has more cells than headings; a separator may be inside a number",
                )
            yield row

    @cached_property
    def _measured(self) -> list[int]:
        return [c.index for c in self.table.columns if c.meaning and c.meaning.sort == "number"]

    @cached_property
    def _labels(self) -> list[int]:
        """The columns in which a word such as "Total" would stand."""
        return [c.index for c in self.table.columns if not c.meaning or c.meaning.name != "note"][:4]

    def _holds_data(self, cells: Sequence[Cell]) -> bool:
        if any(
            isinstance(cell := cells[index], str) and len(cell) > 2 and _TOTAL.match(plain_words(cell))
            for index in self._labels
        ):
            return False
        if (
            len(cells) > 2
            and is_number(cells[0])
            and [text_of(cell) for cell in cells] == [str(n + 1) for n in range(len(cells))]
        ):
            return False
        if any(numeral(cells[index]) for index in self._measured):
            return True
        codes = [text_of(cells[c.index]) for c in self.table.columns if c.meaning and c.meaning.sort == "code"]
        coded = any(
            re.search(r"\d", code) and len(code.split()) <= 2 and not _NAMED_ELEMENT.match(code) for code in codes
        )
        told = any(not is_blank(cells[index]) for index in self._measured)
        dated = any(when_of(cells[c.index]) for c in self.table.columns if c.meaning and c.meaning.sort == "when")
        return coded or (told and dated and not any(codes))

    def supplied(self, field: str, label: Text, options: Mapping[str, Text] | None = None) -> str | None:
        """A value that the file lacks, from the user."""
        question = Text("В файле не указано: {what}", "The file does not give: {what}").format(what=label)
        if options:
            return self.dialogue.choose(f"set:{field}", question, options, self.place, ambiguous=False)
        return self.dialogue.ask(
            f"set:{field}", question, "name" if field in ("element", "code") else "number", self.place
        )

    def supplied_number(self, field: str, label: Text) -> Decimal | None:
        if (answer := self.supplied(field, label)) is None:
            return None
        if (found := numeral(answer)) is None or found.unit:
            raise unfit(
                "нужно число, а не {raw}", "must be a number, not {raw}", place=f"set:{field}", raw=quoted(answer)
            )
        return found.value


@dataclass(slots=True)
class Row:
    reader: TableReader
    place: Place
    cells: list[Cell]
    inherited: set[int]
    subject: str | None
    """The element that a title or a subheading names."""
    faulty: bool = False

    def fault(self, column: Column | None, ru: str, en: str, **values: object) -> None:
        self.faulty = True
        place = Place(self.place.sheet, self.place.row, column.letter if column else "")
        self.reader.dialogue.faults.append(Remark(place, Text(ru, en).format(**values)))

    def column(self, name: str) -> Column | None:
        columns = self.reader.named.get(name)
        return columns[0] if columns else None

    def text(self, name: str) -> str | None:
        column = self.column(name)
        return None if column is None or is_blank(cell := self.cells[column.index]) else text_of(cell)

    def code(self, name: str) -> str | None:
        column = self.column(name)
        if column and isinstance(self.cells[column.index], date):
            self.fault(
                column,
                "Excel превратил номер в дату {raw}; задайте столбцу текстовый формат",
                "Excel turned the code into the date {raw}; make the column text",
                raw=self.text(name),
            )
        return self.text(name)

    def element(self) -> str | None:
        if code := self.code("element") or self.subject:
            return code
        if column := self.column("element"):
            self.fault(column, "не указан номер", "the code is missing")
            return None
        return self.reader.supplied("element", self.reader.table.vocabulary.by_name["element"].label)

    def number(self, name: str, *, needed: bool = False) -> Decimal | None:
        column = self.column(name)
        return None if column is None else self.number_at(column, needed=needed)

    def number_at(self, column: Column, *, needed: bool = False) -> Decimal | None:
        """In the unit of the column's meaning."""
        cell = self.cells[column.index]
        found = numeral(cell)
        if found is None:
            if not is_blank(cell):
                self.fault(column, "нужно число, а не {raw}", "must be a number, not {raw}", raw=quoted(text_of(cell)))
            elif needed:
                self.fault(column, "ячейка пуста", "the cell is empty")
            return None
        return self.converted(found, column)

    def converted(self, found: Numeral, column: Column) -> Decimal | None:
        value = self.reader.habits.value(found, column, self.place) if found.doubtful else found.value
        wanted = column.meaning.unit if column.meaning else ""
        unit = unit_named(found.unit, wanted) if found.unit and wanted else column.unit
        if found.unit and not (wanted and unit):
            self.fault(
                column,
                "нужно число, а не {raw}",
                "must be a number, not {raw}",
                raw=quoted(text_of(self.cells[column.index])),
            )
            return None
        return value if unit in (None, wanted) else value * UNITS[unit].size / UNITS[wanted].size

    def when(self, name: str) -> When | None:
        column = self.column(name)
        if column is None or is_blank(cell := self.cells[column.index]):
            return None
        if (found := when_of(cell)) is None:
            self.fault(
                column,
                "нужны дата или время, а не {raw}",
                "must be a date or a time, not {raw}",
                raw=quoted(text_of(cell)),
            )
            return None
        if found.month_first is None:
            return found
        return When(self.reader.habits.day(found, Place(self.place.sheet, self.place.row, column.letter)), found.clock)

    def option(self, name: str, spellings: Mapping[str, str]) -> str | None:
        """The option whose pattern the cell fits."""
        if (text := self.text(name)) is None:
            return None
        chosen = next((option for option, pattern in spellings.items() if re.search(pattern, plain_words(text))), None)
        if chosen is None:
            self.fault(self.column(name), "непонятное значение {raw}", "{raw} is not understood", raw=quoted(text))
        return chosen

    def record(self, column: Column | None = None, /, **values: object) -> Iterator[Record]:
        """Nothing, if a cell of the row is at fault."""
        if not self.faulty:
            place = Place(self.place.sheet, self.place.row, column.letter) if column else self.place
            given = {name: _as_json(value) for name, value in values.items() if value is not None}
            yield Record(given, place, self.reader.letters)


def _as_json(value: object) -> object:
    if isinstance(value, Decimal):
        number = round(float(value), 9)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    if isinstance(value, list):
        return [_as_json(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value
