"""Tells a file's format by its content, whatever its name."""

import re

from api.readers.dialogue import Dialogue, Place, Remark, unreadable
from api.readers.document import Document, check_bytes, check_extent
from api.readers.formats import ags, delimited, dini, gef, gsi, workbooks
from api.readers.formats.decoding import decode
from calc.base.text import Text

_OTHER_FORMATS = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7z",
    b"{\\rtf": "RTF",
}
_HEAD = 4000


def open_document(data: bytes, dialogue: Dialogue) -> Document:
    check_bytes(len(data))
    if data.startswith(workbooks.SIGNATURES):
        return workbooks.read(data)
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise unreadable(
                "это {name}, а нужна таблица или файл прибора",
                "this is a {name} file, not a table or an instrument's file",
                name=name,
            )
    check_extent(max(data.count(b"\n"), data.count(b"\r")))
    text, encoding = decode(data, dialogue)
    if not text.strip():
        raise unreadable("файл пуст", "the file is empty")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:_HEAD], re.IGNORECASE):
        raise unreadable(
            "это HTML или XML; откройте файл в Excel и сохраните как xlsx",
            "this is HTML or XML; open it in Excel and save it as xlsx",
        )
    if re.match(r'\s*"\*\*[A-Z]{4}"', text[:_HEAD]):
        raise unreadable("это AGS3; выгрузите данные в AGS4", "this is AGS3; export the data as AGS4")
    reader = next((module.read for module in (gsi, dini, ags, gef) if module.MARK.search(text[:_HEAD])), delimited.read)
    document = reader(text)
    document.encoding = encoding
    dialogue.remarks += document.remarks
    _keep_one_kind(document, dialogue)
    return document


def _keep_one_kind(document: Document, dialogue: Dialogue) -> None:
    """An AGS file may hold several, and by its headings a plate test's load would pass for a specimen's."""
    kinds = [page.kind for page in document.pages if page.kind]
    if kinds:
        kind = dialogue.answers.get("kind") or kinds[0]
        remark = Text(
            "группа пропущена: чтобы прочитать её, выберите другой вид данных",
            "the group is left out: choose another kind to read it",
        )
        dialogue.remarks += [Remark(Place(page.name), remark) for page in document.pages if page.kind != kind]
        document.pages = [page for page in document.pages if page.kind == kind]
