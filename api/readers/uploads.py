"""Reads a file of any format and kind into records, asking whatever the file leaves open."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import UTC, tzinfo

from api.readers.codes import Codes
from api.readers.dialogue import Answers, Dialogue, Place, Remark, unreadable
from api.readers.document import Document
from api.readers.formats.opening import open_document
from api.readers.kinds import FILE_KINDS
from api.readers.kinds.traverses import Line, read_traverses
from api.readers.record import Record
from api.readers.tables.columns import place_of, settle
from api.readers.tables.finding import Table, tables_on
from api.readers.tables.habits import Habits
from api.readers.tables.layouts import layouts_of
from api.readers.tables.rows import TableReader
from api.readers.vetting import vet
from calc.base.fields import read_choice
from calc.base.problems import Problems
from calc.base.text import Text, listed
from calc.kinds import ENTRY_KINDS
from calc.kinds.base import Element

_ROWS_TO_TELL_KIND = 200


@dataclass(frozen=True)
class Setting:
    """The site that a file is read for."""

    elements: Collection[Element]
    zone: tzinfo = UTC
    remembered: Callable[[str], Answers] = lambda _: {}
    """The answers that were given for a layout before."""


@dataclass
class Reading:
    kind: str
    document: Document
    dialogue: Dialogue
    layout: str = ""
    """The fingerprint of the headings under which its answers can be remembered."""
    remembered: bool = False
    tables: list[tuple[Table, int]] = field(default_factory=list)
    """Each with its number of rows."""
    records: list[Record] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    unknown_codes: list[str] = field(default_factory=list)


def read_upload(data: bytes, answers: Answers, setting: Setting | None = None) -> Reading:
    dialogue = Dialogue(answers)
    document = open_document(data, dialogue)
    reading = Reading(_kind_of(document, answers), document, dialogue)
    if setting and document.pages:
        _recall(reading, setting)
    entry = FILE_KINDS[reading.kind].entry
    fitting = [e for e in setting.elements if entry is None or isinstance(e, ENTRY_KINDS[entry].of)] if setting else []
    codes = Codes(fitting, dialogue.answers) if setting else None
    if document.pages:
        _read_tables(reading)
    elif reading.kind == "levels" and document.traverses:
        reading.records, reading.lines = read_traverses(
            document.traverses, dialogue, lambda point: not codes or bool(codes.meant_by(point))
        )
    else:
        raise unreadable(
            "в файле нет данных вида «{kind}»", "the file holds no “{kind}”", kind=FILE_KINDS[reading.kind].title
        )
    reading.records, reading.unknown_codes = vet(reading.records, dialogue, codes, setting.zone if setting else UTC)
    dialogue.faults.sort(
        key=lambda fault: (fault.place.sheet, fault.place.row or 0, len(fault.place.column), fault.place.column)
    )
    return reading


def _headers(document: Document, kind: str, answers: Answers, most_rows: int | None = None) -> list[Table]:
    vocabularies = FILE_KINDS[kind].vocabularies
    wanted = [v for v in vocabularies if v.variant == answers.get("type")] or vocabularies
    pages = (page for page in document.pages if answers.get(f"sheet:{page.name}") != "skip")
    return [table for page in pages for table in tables_on(page, wanted, answers, most_rows)]


def _kind_of(document: Document, answers: Answers) -> str:
    if kind := answers.get("kind"):
        problems = Problems()
        with problems.at("kind"):
            return read_choice(kind, FILE_KINDS)
        problems.raise_any()
    if not document.pages:
        return "levels"
    return max(
        FILE_KINDS,
        key=lambda kind: max(
            (t.score for t in _headers(document, kind, {}, _ROWS_TO_TELL_KIND)), default=(False, 0, 0)
        ),
    )


def _recall(reading: Reading, setting: Setting) -> None:
    """The layout is told by the file alone, so that a remembered answer may set its kind too."""
    tables = _headers(reading.document, _kind_of(reading.document, {}), {}, _ROWS_TO_TELL_KIND)
    layouts, given = layouts_of(tables), reading.dialogue.answers
    before: Answers = {}
    for count, layout in enumerate(layouts, 1):
        if (stored := setting.remembered(layout.fingerprint)) and layout.holds(stored):
            # New answers under a looser fingerprint would stay hidden behind these.
            before, layouts = stored, layouts[:count]
            break
    if before and given.get("kind", before.get("kind")) == before.get("kind"):
        reading.dialogue.answers = {**before, **given}
        reading.kind, reading.remembered = _kind_of(reading.document, reading.dialogue.answers), True
    reading.layout = [layout for layout in layouts if layout.holds(reading.dialogue.answers)][-1].fingerprint


def _check_names(kind: str, answers: Answers) -> None:
    """A mistyped meaning would otherwise drop its column without a word."""
    vocabularies = FILE_KINDS[kind].vocabularies
    meanings = {name: None for vocabulary in vocabularies for name in vocabulary.by_name}
    types = {vocabulary.variant: None for vocabulary in vocabularies if vocabulary.variant}
    problems = Problems()
    for key, answer in answers.items():
        if answer and (key.startswith("column:") or (key == "type" and types)):
            with problems.at(key):
                read_choice(answer, types if key == "type" else meanings)
    problems.raise_any()


def _read_tables(reading: Reading) -> None:
    dialogue = reading.dialogue
    _check_names(reading.kind, dialogue.answers)
    found = _headers(reading.document, reading.kind, dialogue.answers)
    if not found:
        raise unreadable(
            "в файле нет таблицы с заголовками столбцов", "the file has no table with headings over its columns"
        )
    tables = [table for table in found if not table.lacking]
    if not tables:
        likeliest = max(found, key=lambda table: table.score)
        reading.tables = [(likeliest, len(likeliest.body))]
        dialogue.faults += [Remark(place_of(likeliest), _lack(likeliest, group)) for group in likeliest.lacking]
        return
    read = {table.page.name for table in tables}
    for page in reading.document.pages:
        if page.name not in read and page.rows:
            dialogue.remarks.append(Remark(Place(page.name), Text("лист пропущен", "the sheet is left out")))
    for table in tables:
        settle(table, dialogue)
    habits = Habits(tables, dialogue)
    for table in tables:
        reader = TableReader(table, dialogue, habits)
        reading.records += table.vocabulary.records(reader)
        reading.tables.append((table, reader.count))
    if not any(count for _, count in reading.tables):
        dialogue.faults.append(
            Remark(place_of(tables[0]), Text("под заголовками нет данных", "there is no data under the headings"))
        )


def _lack(table: Table, group: Collection[str]) -> Text:
    labels = listed((table.vocabulary.by_name[name].label for name in group), " / ")
    return Text("не найден столбец: {what}", "no column was found for: {what}").format(what=labels)
