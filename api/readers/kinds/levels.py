"""Heights of marks: a row for each, a group of columns for each cycle, or a column for each mark."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time

from api.readers.cells.dates import without_days
from api.readers.cells.numbers import numeral
from api.readers.cells.words import is_blank, plain_words, text_of
from api.readers.dialogue import Place, Remark
from api.readers.record import Record
from api.readers.tables.finding import Column
from api.readers.tables.meanings import DATE, NOTE, NUMBER_SIGN, SERIAL, TIME, Meaning, Vocabulary, element, ignored
from api.readers.tables.rows import Row, TableReader
from api.readers.tables.timing import Clock
from calc.base.text import Text

_HEIGHT = r"отметк|высот|height|elevation|\blevels?\b|\brl\b"
_SETTLEMENT = (
    r"осадк[аиу]|осадок|settlement(?! (mark|point))|смещени|разност|превышени|изменени|change"
    r"|diff|скорост|\brate|невязк|приращен|деформаци(?!онн)|movement|[δ∆]|\bd[hz]\b"
)
_MARK_CODE = r"(^|\| )((марка|mark|point) ?(#|no\.)? ?[^\W\d]{0,3}|[одсг]?м|рп|[bds]?m|rp)[- ]?\d[\w.-]*($|,| ?\(| \|)"
# A height with a slip in it, or a spreadsheet's error, is a fault and not a reason.
_NO_REASON = re.compile(r"^\W*\d|^#|\d[.,]\d{3}|^\w{0,2}\W*\d")
_REPLACED = re.compile(r"замен|восстанов|перезалож|переустан|новая марка|replac|reset|new mark")


def _records(reader: TableReader) -> Iterator[Record]:
    columns = reader.named["height"]
    wide = len(columns) > 1 or (columns[0].day is not None and "date" not in reader.named)
    dated = _cycles(reader, columns) if wide else []
    clock = Clock(reader)
    for row in reader.rows():
        code, note = row.element(), row.text("note")
        if wide:
            # Every cell is read before any record is given, since one fault holds back the whole row.
            cells = [(column, at, cycle, _height(row, column)) for column, at, cycle in dated]
            for column, at, cycle, found in cells:
                if found:
                    yield from row.record(column, element=code, at=at, cycle=cycle, **found)
            continue
        moment = clock.at(row, code)
        found = _height(row, columns[0]) or ({"kind": "level_missed", "reason": note} if note else None)
        if found is None:
            reader.dialogue.remarks.append(
                Remark(row.place, Text("нет отметки, пропущена", "it has no height, and is left out"))
            )
        else:
            reset = (found["kind"] == "level" and bool(_REPLACED.search(plain_words(note or "")))) or None
            yield from row.record(element=code, at=moment, cycle=row.text("cycle"), note=note, reset=reset, **found)


def _records_across(reader: TableReader) -> Iterator[Record]:
    clock = Clock(reader)
    marks = [(column, _code_over(column)) for column in reader.named["mark_height"]]
    for row in reader.rows():
        shared = {"at": clock.at(row, None), "cycle": row.text("cycle"), "note": row.text("note")}
        for column, code, found in [(column, code, _height(row, column)) for column, code in marks]:
            if found:
                yield from row.record(column, element=code, **shared, **found)


def _code_over(column: Column) -> str:
    """A heading that came twice was given a count, which is dropped so that the repeat is seen."""
    parts = re.sub(r" \(\d+\)$", "", column.heading).split(" | ")
    part = next((part for part in reversed(parts) if re.search(_MARK_CODE, plain_words(part))), parts[-1])
    return re.sub(r"^(марка|mark|point)\b ?(№|#|no\.)? ?|(, | ?\().*", "", part, flags=re.IGNORECASE) or part


def _cycles(reader: TableReader, columns: list[Column]) -> list[tuple[Column, datetime, str | None]]:
    found = []
    for column in columns:
        place = Place(reader.place.sheet, reader.place.row, column.letter)
        day = reader.habits.day(column.day, place) if column.day else None
        if day is None and any(map(numeral, reader.table.cells(column))):
            reader.dialogue.faults.append(
                Remark(place, Text("в заголовке цикла нет даты", "the cycle's heading has no date"))
            )
        named = re.search(r"[^|]*(цикл|cycle|epoch)[^|]*", without_days(column.heading), re.IGNORECASE)
        cycle = re.sub(r"цикл|cycle|epoch|\bот\b|[№#\"«»(),]", " ", named[0], flags=re.IGNORECASE) if named else ""
        if day:
            found.append((column, datetime.combine(day, time()), " ".join(cycle.split())[:64] or None))
    return found


def _height(row: Row, column: Column) -> dict[str, object] | None:
    """Words in place of a height say why the mark was missed."""
    cell = row.cells[column.index]
    if is_blank(cell):
        return None
    if isinstance(cell, str) and not numeral(cell) and not _NO_REASON.search(without_days(cell)):
        return {"kind": "level_missed", "reason": text_of(cell)}
    return {"kind": "level", "height_m": row.number_at(column)}


_MARK = element("Марка", "Mark", r"марк|марок|репер|точк|точек|пункт|знак|mark|point|station|\bstud|target")

VOCABULARY = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(
            r"проектн|design|инструмент|прибора|горизонт|рейк|instrument|collimation|staff|установк|install|мест[оа]"
        ),
        # The lowest row that names either decides; «высоты и осадки» names neither.
        ignored(rf"(^|\| )(?![^|]* (и|and) )[^|]*({_SETTLEMENT})(?!.*\|.*({_HEIGHT}|\b[hzн]\b))|\| s\b"),
        Meaning(
            "height",
            "Отметка",
            "Height",
            rf"{_HEIGHT}|(^|\| )[hzн]\b",
            unit="m",
            assumed=(-100, 3000),
            many=True,
            fields=("height_m",),
        ),
        # A statement may label its rows of cycles and dates in the marks' own column.
        replace(_MARK, headings=rf"^(?!дата|date|время|time)[^|]*({_MARK.headings})"),
        DATE,
        TIME,
        _MARK,
        _MARK.or_else(NUMBER_SIGN),
        Meaning("cycle", "Цикл", "Cycle", r"цикл|cycle|epoch", sort="words", repeats=True),
    ],
    [["height"], ["element"]],
    _records,
    dated_columns="height",
)

MARKS_ACROSS = Vocabulary(
    [
        SERIAL,
        NOTE,
        ignored(rf"проектн|design|^(?!.*({_HEIGHT})).*({_SETTLEMENT})|\| ({_SETTLEMENT}|s\b)|^({_SETTLEMENT})"),
        # No unit is assumed: under bare codes, the numbers may as well be settlements.
        Meaning("mark_height", "Отметка этой марки", "This mark's height", _MARK_CODE, unit="m", many=True),
        DATE,
        TIME,
        VOCABULARY.by_name["cycle"],
    ],
    [["mark_height"], ["date"]],
    _records_across,
)
