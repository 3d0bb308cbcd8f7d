"""A file as pages of cells, and the limits on its size."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal

from api.errors import TooLargeError

MOST_BYTES = 30 * 1024 * 1024
MOST_UNPACKED_BYTES = 300 * 1024 * 1024
MOST_ROWS = 250_000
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


@dataclass
class Document:
    format: str
    pages: list[Page]
    traverses: list[Traverse] = field(default_factory=list)
    encoding: str | None = None


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise TooLargeError("файл больше {n} МиБ", "the file is larger than {n} MiB", n=MOST_BYTES >> 20)


def check_extent(rows: int, cells: int = 0) -> None:
    if rows > MOST_ROWS:
        raise TooLargeError(
            "в файле больше {n} строк; разделите его", "the file has over {n} rows; split it", n=MOST_ROWS
        )
    if cells > MOST_CELLS:
        raise TooLargeError(
            "в файле больше {n} ячеек; разделите его", "the file has over {n} cells; split it", n=MOST_CELLS
        )
