"""Surveys the sheets of an xls workbook: BIFF records ([MS-XLS]) in a compound file ([MS-CFB])."""

from collections.abc import Iterator, Sequence
from struct import unpack, unpack_from

from api.readers.formats.workbooks.survey import PERCENT_FORMATS, LockedError, Survey, shows_percent

_EOF, _FILEPASS, _BOUNDSHEET, _FORMAT, _XF = 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_FORMULA, _BOOLERR, _MULRK = 0x06, 0x205, 0xBD
_NUMBER, _RK, _LABEL, _LABELSST, _RSTRING = 0x203, 0x27E, 0x204, 0xFD, 0xD6
_CELLS = {_FORMULA, _BOOLERR, _MULRK, _NUMBER, _RK, _LABEL, _LABELSST, _RSTRING}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_BIFF8 = b"\x00\x06"
_LAST_SECTOR = 0xFFFFFFFA
_ENTRY, _SMALL_SECTOR, _SMALL_STREAM = 128, 64, 4096


def survey(data: bytes) -> list[Survey]:
    stream = _workbook_stream(data)
    starts, styles, formats = [], [], set(PERCENT_FORMATS)
    for kind, body in _records(stream, 0):
        if kind == _FILEPASS:
            raise LockedError
        if kind == _BOUNDSHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _XF:
            styles.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT and shows_percent(_format_text(body, stream[4:6] == _BIFF8)):
            formats.add(unpack_from("<H", body)[0])
    if len(set(starts)) < len(starts):
        raise ValueError("two sheets in one place")
    percent_styles = {index for index, number in enumerate(styles) if number in formats}
    return [_sheet(stream, start, percent_styles) for start in starts]


def _format_text(body: bytes, biff8: bool) -> str:
    return (
        body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace") if biff8 else body[3:].decode("latin-1")
    )


def _sheet(stream: bytes, start: int, percent_styles: set[int]) -> Survey:
    sheet = Survey()
    for kind, body in _records(stream, start):
        if kind not in _CELLS:
            continue
        row, first = unpack_from("<HH", body)
        for column, at in enumerate(range(4, len(body) - 2, 6) if kind == _MULRK else [4], first):
            sheet.reach(row, column)
            if unpack_from("<H", body, at)[0] in percent_styles:
                sheet.percents.append((row, column))
        if kind == _BOOLERR and body[7]:
            sheet.errors[row, first] = _ERRORS.get(body[6], "#ERROR")
        elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
            sheet.errors[row, first] = _ERRORS.get(body[8], "#ERROR")
    return sheet


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts here. One that never ends was cut short, and fails to unpack."""
    while True:
        kind, size = unpack_from("<HH", stream, at)
        if kind == _EOF:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    (power,) = unpack_from("<H", data, 30)
    if power not in (9, 12):
        raise ValueError("not a sector size")
    size = 1 << power
    sectors = data[size:]
    first_entry, _, _, first_small_table, _, more_tables = unpack_from("<6I", data, 48)
    table_sectors = _numbers(data[76:512])
    while more_tables <= _LAST_SECTOR and len(table_sectors) < len(data) // size:
        *listed, more_tables = _numbers(sectors[more_tables * size :][:size])
        table_sectors += listed
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in table_sectors if n <= _LAST_SECTOR))
    directory = _chain(sectors, size, table, first_entry)
    entries = {
        directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower(): unpack_from(
            "<II", directory, at + 116
        )
        for at in range(0, len(directory), _ENTRY)
    }
    if "encryptedpackage" in entries:  # an xlsx with a password is kept in a compound file too
        raise LockedError
    start, length = entries.get("workbook") or entries["book"]
    if length < _SMALL_STREAM:
        small_sectors = _chain(sectors, size, table, unpack_from("<I", directory, 116)[0])
        small_table = _numbers(_chain(sectors, size, table, first_small_table))
        return _chain(small_sectors, _SMALL_SECTOR, small_table, start)[:length]
    return _chain(sectors, size, table, start)[:length]


def _numbers(data: bytes) -> list[int]:
    return list(unpack(f"<{len(data) // 4}I", data))


def _chain(sectors: bytes, size: int, table: Sequence[int], number: int) -> bytes:
    parts: dict[int, bytes] = {}
    while number <= _LAST_SECTOR:
        if number in parts:
            raise ValueError("the sectors run in a circle")
        parts[number] = sectors[number * size : (number + 1) * size]
        number = table[number]
    return b"".join(parts.values())
