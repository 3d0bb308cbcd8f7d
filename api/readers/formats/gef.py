"""GEF cone soundings, as one page."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from api.readers.dialogue import Place, Remark, unreadable
from api.readers.document import Cell, Document, Page, check_extent, lines_of
from calc.base.problems import InputError
from calc.base.text import Text

MARK = re.compile(r"\A\s*#GEFID")

# The quantity and variable numbers of GEF-CPT-Report.
_LENGTH, _CONE, _SLEEVE, _CORRECTED_DEPTH = 1, 2, 3, 11
_PRE_EXCAVATED = 13
_NUMBER = re.compile(r"[-+]?([0-9]{1,12}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")


class _Column(NamedTuple):
    position: int
    unit: str
    void: float | None


class _Header:
    def __init__(self, lines: list[str]) -> None:
        self._values: defaultdict[str, list[str]] = defaultdict(list)
        for line in lines:
            keyword, _, value = line.partition("=")
            self._values[keyword.strip("# \t").upper()].append(value.strip())

    def first(self, keyword: str) -> str:
        return next(iter(self._values[keyword]), "")

    def numbered(self, keyword: str) -> dict[int, list[str]]:
        """The fields of each line, by the number that it starts with."""
        lines = ([part.strip() for part in value.rstrip(", ").split(",")] for value in self._values[keyword])
        return {int(number): rest for number, *rest in lines if rest and re.fullmatch("0?[1-9][0-9]{0,2}", number)}

    def columns(self) -> dict[float | None, _Column]:
        """By their quantities."""
        voids = {number: _number(fields[0]) for number, fields in self.numbered("COLUMNVOID").items()}
        return {
            _number(fields[-1]): _Column(number - 1, fields[0].split(" ")[0], voids.get(number))
            for number, fields in self.numbered("COLUMNINFO").items()
        }


def read(text: str) -> Document:
    lines = lines_of(text)
    end = next((number for number, line in enumerate(lines, 1) if line.lstrip().startswith("#EOH")), None)
    if end is None:
        raise unreadable("в файле GEF нет строки #EOH", "the GEF file has no #EOH line")
    header = _Header(lines[:end])
    columns = {q: column for q, column in header.columns().items() if q in (_LENGTH, _CONE, _SLEEVE, _CORRECTED_DEPTH)}
    # Boreholes and dissipation tests use the same numbers for other quantities.
    other_report = re.search("BORE|DISS|SIEVE", (header.first("REPORTCODE") + header.first("PROCEDURECODE")).upper())
    if other_report or _CONE not in columns or not columns.keys() & {_LENGTH, _CORRECTED_DEPTH}:
        raise unreadable(
            "это не зондирование: нет глубины или сопротивления конусу",
            "this is not a cone sounding: it lacks depth or cone resistance",
        )
    records = [
        (number, {quantity: _value(cells, column, number) for quantity, column in columns.items()})
        for number, cells in _records(lines, end, header)
    ]
    # Above that depth the cone went through an open hole or its backfill.
    dug = _number(header.numbered("MEASUREMENTVAR").get(_PRE_EXCAVATED, [""])[0]) or 0
    measured = [(number, values) for number, values in records if values[_CONE] is not None]
    corrected = _CORRECTED_DEPTH in columns and all(values[_CORRECTED_DEPTH] is not None for _, values in measured)
    depth = _CORRECTED_DEPTH if corrected or _LENGTH not in columns else _LENGTH
    kept = [(number, values) for number, values in measured if abs(values.get(_LENGTH) or values[depth] or 0) >= dug]
    kept = [(number, values) for number, values in kept if values[depth] is not None]

    titles = {depth: "Depth", _CONE: "Cone resistance"} | ({_SLEEVE: "Sleeve friction"} if _SLEEVE in columns else {})
    day = "-".join(part.strip().zfill(2) for part in header.first("STARTDATE").split(","))
    common = {"Sounding": header.first("TESTID")} | ({"Date": day} if re.fullmatch(r"\d{4}-\d\d-\d\d", day) else {})
    rows: list[list[Cell]] = [[*common, *(f"{title}, {columns[q].unit}" for q, title in titles.items())]]
    rows += ([*common.values(), *("" if (v := values[q]) is None else v for q in titles)] for _, values in kept)
    document = Document("GEF", [Page("", rows, [end, *(number for number, _ in kept)], kind="soundings")])
    # Programs often get this count wrong, so it is no ground for a refusal.
    if len(records) < (promised := _number(header.first("LASTSCAN")) or 0):
        remark = Text(
            "записей {n}, а в заголовке указано {m}: файл, возможно, оборван",
            "there are {n} records, but the header says {m}: the file may be cut short",
        )
        document.remarks.append(Remark(Place(), remark.format(n=len(records), m=f"{promised:.0f}")))
    return document


def _records(lines: list[str], end: int, header: _Header) -> Iterator[tuple[int, list[str]]]:
    between, ending = header.first("COLUMNSEPARATOR"), header.first("RECORDSEPARATOR")
    width = len(header.numbered("COLUMNINFO"))
    ended = sum(line.count(ending) for line in lines[end:]) if ending else 0
    check_extent(ended)
    for number, line in enumerate(lines[end:], end + 1):
        records = line.split(ending) if ended else [line, ""]
        if records[-1].strip():
            raise _damaged(number)
        for record in filter(str.strip, records):
            cells = record.split(between or None)
            if len(cells) < width:
                raise _damaged(number)
            yield number, cells


def _value(cells: list[str], column: _Column, line: int) -> float | None:
    value = _number(cells[column.position]) if column.position < len(cells) else None
    if value is None:
        raise _damaged(line)
    return None if value == column.void else value


def _damaged(line: int) -> InputError:
    return unreadable(
        "запись оборвана или в ней не числа", "the record is cut short, or holds more than numbers", Place(row=line)
    )


def _number(text: str) -> float | None:
    return float(text) if _NUMBER.fullmatch(text.strip()) else None
