"""Tells a table's data from the totals, subheadings and signatures among its rows."""

import re
from collections.abc import Sequence
from itertools import pairwise

from api.readers.cells.dates import days_in, when_of
from api.readers.cells.numbers import numeral
from api.readers.cells.words import is_blank, plain_words, text_of
from api.readers.document import Cell
from api.readers.tables.finding import Table
from api.readers.tables.titles import subject_in

# «Средняя часть» and «средней крупности» describe a sample or a soil, so an adjective needs its noun.
_TOTAL = re.compile(
    r"(итог|всего|сумма|в среднем|среднее|среднеквадр|(средн\w+|ср\.?|(мин|макс)(имальн\w+|\.)?|наи(мен|бол)ьш\w+)"
    r" ?(знач|прочн|осад|отмет|велич|глубин|арифм|по |для |из |:)|средняя$|сред\.|(ср|мин|макс)(имум)?\.?$|r ?ср"
    r"|коэф\S* вариац|станд\S* откл|(grand |sub-? ?)?totals?\b|(sum|mean|average|avg|median|(min|max)(imum)?)\b"
    r"|st(andar)?d\.? ?dev|coef\S* of var)"
)
_SUBHEADING = re.compile(
    r"(лист|стр|page|sheet|захватка|секция|корпус|блок|участок|этаж|ос[ьи]|дом|здание|цикл|ступень|смена|таблица|тел"
    r"|section|zone|block|building|area|cycle|stage|step|shift|table|tel)\b\.? |.*:"
)


class Sieve:
    def __init__(self, table: Table) -> None:
        self._vocabulary = table.vocabulary
        sorts = {c.index: c.meaning.sort for c in table.columns if c.meaning and c.meaning.name != "note"}
        self._read = list(sorts)
        self._unread = [column.index for column in table.columns if not column.meaning]
        self._measured, self._codes, self._times = (
            [index for index in sorts if sorts[index] == sort] for sort in ("number", "code", "when")
        )
        self._last: Sequence[Cell] | None = None

    def under_header(self) -> None:
        self._last = None

    def holds_data(self, cells: Sequence[Cell]) -> bool:
        if self._is_total(cells) or (self._last is None and _counts_columns(cells)):
            return False
        if any(numeral(cells[index]) for index in self._measured) or self._is_named(cells):
            self._last = tuple(cells)
            return True
        return False

    def _is_total(self, cells: Sequence[Cell]) -> bool:
        if any(_says_total(cell) for index in self._read if isinstance(cell := cells[index], str)):
            return True
        # In a column that is not read the word may describe anything, so the row must have gaps too.
        return any(_says_total(cells[index]) for index in self._unread) and any(
            cells[index] == "" and (self._last is None or self._last[index] != "") for index in self._read
        )

    def _is_named(self, cells: Sequence[Cell]) -> bool:
        """A row with no number is still data, perhaps at fault, if it has a code or a time."""
        codes = [text_of(cells[index]) for index in self._codes]
        if any(map(self._is_code, codes)):
            return True
        told = any(not is_blank(cells[index]) for index in self._measured)
        return told and not any(codes) and any(when_of(cells[index]) for index in self._times)

    def _is_code(self, text: str) -> bool:
        return bool(re.search(r"\d", text)) and not (
            len(text.split()) > 2 or days_in(text) or _SUBHEADING.match(plain_words(text))
        )

    def subject(self, cells: Sequence[Cell]) -> str | None:
        """The element that a row names for the rows under it, with nothing measured in it."""
        if any(numeral(cells[index]) for index in self._measured):
            return None
        filled = [text for text in map(text_of, cells) if text]
        if len(filled) > 1 and any(not is_blank(cells[index]) for index in self._measured[1:] + self._times):
            return None
        return subject_in(" ".join(filled), self._vocabulary, leading=True)


def _says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:2].isalpha() and _TOTAL.match(plain_words(cell)) is not None


def _counts_columns(cells: Sequence[Cell]) -> bool:
    """1, 2, 3… under the headings. A sheet that carries a table on repeats the first column: 1, 8, 9, 10."""
    texts = [text for text in map(text_of, cells) if text]
    if len(texts) < 3 or texts[0] != "1" or not all(text.isdecimal() and len(text) < 4 for text in texts):
        return False
    steps = [after - before for before, after in pairwise(map(int, texts))]
    return set(steps[len(texts) > 3 :]) == {1}
