"""Small files for the table readers, typed as lines with semicolons."""

import io

import xlsxwriter

from api.readers.uploads import read_upload


def workbook(sheets, merges=()):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merges:
                sheet.merge_range(cells, "")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return content.getvalue()


def reading(kind, file, answers=None):
    return read_upload(file.encode() if isinstance(file, str) else file, {"kind": kind, **(answers or {})})


def doubts(found):
    return [question.key for question in found.dialogue.open_questions if question.ambiguous]


def faults(found):
    return [f"{fault.place.column}{fault.place.row}" for fault in found.dialogue.faults]


def values(kind, file, fields, answers=None):
    """Those fields of each record, of a file that must read with no fault and no doubt."""
    found = reading(kind, file, answers)
    assert [fault.as_problem() for fault in found.dialogue.faults] == []
    assert doubts(found) == []
    rows = [tuple(record.values.get(field) for field in fields.split()) for record in found.records]
    return [row[0] if len(row) == 1 else row for row in rows]
