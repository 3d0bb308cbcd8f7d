"""Tells a file's format by its content, whatever its name."""

import re

from api.readers.dialogue import Dialogue, unreadable
from api.readers.formats import ags, delimited, dini, gef, gsi, workbooks
from api.readers.formats.decoding import decode
from api.readers.formats.document import Document, check_bytes, check_extent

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
    reader = next((module.read for module in (gsi, dini, ags, gef) if module.MARK.search(text[:_HEAD])), delimited.read)
    document = reader(text)
    document.encoding = encoding
    return document
