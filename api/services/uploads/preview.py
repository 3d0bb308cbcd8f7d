"""What was recognised in a file, and what importing it would do."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from api.readers.cells.units import UNITS
from api.readers.cells.words import text_of
from api.readers.dialogue import Place, Question, Remark
from api.readers.kinds import FILE_KINDS
from api.readers.kinds.traverses import Line
from api.readers.tables.finding import Table
from api.services.uploads.matching import match
from api.services.uploads.parcel import Job, read_for_site
from api.services.uploads.plan import Source, ask_about_changes, plan_of
from api.services.uploads.trial import findings_raised
from calc.base.records import Json
from calc.base.text import Text
from calc.engine.verdict import Finding
from calc.kinds import write_element, write_entry
from calc.kinds.base import Element, Entry
from models.tables import SiteRow

_MOST_FAULTS = 500
_MOST_LISTED = 50
_MOST_SAMPLES = 8
_READ_OTHERWISE = Text(
    "этот файл уже внесён с другими ответами; чтобы прочитать его иначе, отмените ту загрузку",
    "this file is already imported with other answers; to read it another way, withdraw that import",
)


@dataclass(frozen=True)
class ColumnSeen:
    letter: str
    heading: str
    meaning: str | None
    unit: Text | None
    assumed: bool
    """The heading names no unit, but the values fit only this one."""
    example: str


@dataclass(frozen=True)
class TableSeen:
    """Tables that repeat one header on one sheet are shown as one."""

    sheet: str
    header_row: int
    rows: int
    columns: list[ColumnSeen]
    meanings: dict[str, Text]
    """What a column can be said to mean."""


@dataclass(frozen=True)
class RecordSeen:
    place: Place
    record: Json
    before: Json | None = None


@dataclass(frozen=True)
class Counts:
    new: int
    changed: int
    same: int
    faults: int
    faulty_rows: int
    remarks: int
    findings: int


@dataclass(frozen=True)
class Preview:
    """Its lists are cut short; `counts` has their whole lengths."""

    file: str
    format: str
    encoding: str | None
    kind: str
    element_type: str | None
    answers: dict[str, str]
    remembered: bool
    """Some of the answers come from the last file of this layout."""
    imported_at: datetime | None
    """When this very file was imported before."""
    tables: list[TableSeen]
    lines: list[Line]
    questions: list[Question]
    faults: list[Remark]
    remarks: list[Remark]
    unknown_codes: list[str]
    samples: list[RecordSeen]
    changes: list[RecordSeen]
    findings: list[Finding]
    counts: Counts


def preview(job: Job, now: datetime) -> Preview:
    with job.session() as db:
        reading, parcel = read_for_site(db, job)
        site, dialogue = db.get_one(SiteRow, job.site_id), reading.dialogue
        tables = _tables(reading.tables)
        reading.document.pages.clear()
        # While a question is open, the values are not yet what the file means.
        found = match(db, site, replace(parcel, items=[]) if dialogue.open_questions else parcel)
        plan = plan_of(found, ask_about_changes(found, dialogue), Source(parcel.sha256, "…", None), site.head_seq)
        findings = findings_raised(db, site, plan, now)
        faults = [*dialogue.faults, *found.faults]
        remarks = [Remark(Place(), _READ_OTHERWISE)] * found.read_otherwise + dialogue.remarks
        return Preview(
            file=parcel.sha256,
            format=reading.document.format,
            encoding=reading.document.encoding,
            kind=reading.kind,
            element_type=reading.tables[0][0].vocabulary.variant if not FILE_KINDS[reading.kind].entry else None,
            answers=dict(dialogue.answers),
            remembered=reading.remembered,
            imported_at=found.earlier.imported_at if found.earlier else None,
            tables=tables[:_MOST_LISTED],
            lines=reading.lines[:_MOST_FAULTS],
            questions=list(dialogue.questions.values()),
            faults=faults[:_MOST_FAULTS],
            remarks=remarks[:_MOST_LISTED],
            unknown_codes=reading.unknown_codes[:_MOST_LISTED],
            samples=[RecordSeen(item.place, _written(item.record)) for item in found.new[:_MOST_SAMPLES]],
            changes=[
                RecordSeen(item.place, _written(item.record), _written(before))
                for item, before in found.changed[:_MOST_LISTED]
            ],
            findings=[replace(finding, entries=()) for finding in findings[:_MOST_LISTED]],
            counts=Counts(
                new=len(found.new),
                changed=len(found.changed),
                same=found.same,
                faults=len(faults),
                faulty_rows=parcel.faulty_rows + len(found.faulty_rows),
                remarks=len(remarks),
                findings=len(findings),
            ),
        )


def _written(record: Entry | Element) -> Json:
    return write_entry(record) if isinstance(record, Entry) else write_element(record)


def _tables(counted: Iterable[tuple[Table, int]]) -> list[TableSeen]:
    seen: dict[object, TableSeen] = {}
    for table, count in counted:
        key = table.page.name, tuple(column.heading for column in table.columns)
        seen[key] = replace(seen[key], rows=seen[key].rows + count) if key in seen else _table(table, count)
    return list(seen.values())


def _table(table: Table, count: int) -> TableSeen:
    rows = [table.page.rows[index] for index in table.body[:_MOST_LISTED]]
    columns = [
        ColumnSeen(
            letter=column.letter,
            heading=column.heading,
            meaning=column.meaning.name if column.meaning else None,
            unit=UNITS[column.unit].label if column.unit and column.meaning else None,
            assumed=column.assumed,
            example=next(
                filter(None, (text_of(row[column.index])[:40] for row in rows if column.index < len(row))), ""
            ),
        )
        for column in table.columns
    ]
    meanings = {name: meaning.label for name, meaning in table.vocabulary.by_name.items()}
    return TableSeen(table.page.name, table.page.number_of(table.header.start), count, columns, meanings)
