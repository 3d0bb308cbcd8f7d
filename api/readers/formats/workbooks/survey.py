"""What must be known of a sheet beside its values.

Calamine makes room for every cell up to the farthest, as much as 3 GB, and ends the process when it cannot, so the
extent is measured first. It gives an error, or a formula with no value, as an empty cell and 5% as 0.05, any of which
would be misread without a word. It has no merged cells for ods, and tells of a password only in a file with a name.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from api.readers.document import Span, check_extent

PERCENT_FORMATS = (9, 10)
"""The built-in ones of Excel."""


class LockedError(Exception):
    """The workbook has a password."""


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    percents: list[tuple[int, int]] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        """Notes a cell with a value."""
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            check_extent(self.rows, self.rows * self.columns, self.columns)


def shows_percent(number_format: str) -> bool:
    """A sign in quotes or after a backslash is only a label, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)


def walk(
    xml: IO[bytes], opened: Callable[[str, dict[str, str]], None], text: Callable[[str], None] | None = None
) -> None:
    """Calls back for each element as it streams by, so that a sheet past the limits is refused before it ends."""

    def refuse(*_: object) -> None:
        raise ValueError("a workbook has no DTD")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler, parser.StartElementHandler, parser.CharacterDataHandler = refuse, opened, text
    with xml:
        # Large pieces, as an older expat scans a long token afresh with each.
        while piece := xml.read(1 << 22):
            parser.Parse(piece)
    parser.Parse(b"", True)
