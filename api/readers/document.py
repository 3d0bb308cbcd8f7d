"""A file as pages of cells, and the limits on its size."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal

from api.errors import TooLargeError
from api.readers.dialogue import Remark

MOST_BYTES = 30 * 1024 * 1024
MOST_UNPACKED_BYTES = 300 * 1024 * 1024
MOST_ROWS = 250_000
MOST_COLUMNS = 2000
MOST_CELLS = 5_000_000

Cell = str | float | date | time | timedelta
"""An empty one is ""."""
Span = tuple[tuple[int, int], tuple[int, int]]


@dataclass
class Page:
    name: str
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int] | None = None
    """Each row's line in the file, where the page was made from a format that is not a table."""
    merged: Sequence[Span] = ()
    ragged: bool = False
    """Its cells are parted by a character that a value may also hold."""
    kind: str | None = None
    """The kind of file that it is, where its format tells."""

    def number_of(self, index: int) -> int:
        return self.lines[index] if self.lines else index + 1


@dataclass
class Sight:
    point: str
    height_m: Decimal
    line: int


@dataclass
class Traverse:
    """A levelling line, from its first known height on."""

    sights: list[Sight] = field(default_factory=list)
    stations: int = 0
    end: Sight | None = None
    """The last foresight."""
    misclosure_m: Decimal | None = None
    """As the instrument gave it."""
    headless: bool = False
    """It was begun in another file, so nothing here tells what its heights are counted from."""

    def add(self, sight: Sight, *, foresight: bool) -> None:
        self.sights.append(sight)
        if foresight:
            self.stations += 1
            self.end, self.misclosure_m = sight, None


@dataclass
class Document:
    format: str
    pages: list[Page]
    traverses: list[Traverse] = field(default_factory=list)
    encoding: str | None = None
    remarks: list[Remark] = field(default_factory=list)


def lines_of(text: str) -> list[str]:
    """As an editor numbers them: `splitlines` also breaks at characters that old code pages use for other things."""
    return re.split(r"\r\n|[\r\n]", text)


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise TooLargeError("файл больше {n} МиБ", "the file is larger than {n} MiB", n=MOST_BYTES >> 20)


def check_extent(rows: int, cells: int = 0, columns: int = 0) -> None:
    if rows > MOST_ROWS:
        raise TooLargeError(
            "в файле больше {n} строк; разделите его", "the file has over {n} rows; split it", n=MOST_ROWS
        )
    if cells > MOST_CELLS:
        raise TooLargeError(
            "в файле больше {n} ячеек; разделите его", "the file has over {n} cells; split it", n=MOST_CELLS
        )
    if columns > MOST_COLUMNS:
        raise TooLargeError(
            "в файле больше {n} столбцов; разделите его", "the file has over {n} columns; split it", n=MOST_COLUMNS
        )
