"""CSV, TSV and their like, with any separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from api.readers.dialogue import Place, unreadable
from api.readers.formats.document import Document, Page, check_extent

# A comma comes last, as it also stands inside headings and numbers.
_SEPARATORS = "\t;|,"
_SAMPLE_ROWS = 300


def read(text: str) -> Document:
    if declared := re.match(r'"?sep=(.)"?[\r\n]', text):
        separator: str | None = declared[1]
    else:
        separator = _separator(text)
    if separator is None:
        gap = r"\s{2,}" if re.search(r"\S {2,}\S", text) else r"\s+"
        rows = [re.split(gap, line.strip()) for line in text.splitlines()]
    else:
        check_extent(0, text.count(separator))
        rows = _rows(text, separator)
    check_extent(len(rows), sum(map(len, rows)))
    return Document("CSV", [Page("", rows, ragged=True)])


def _reader(text: str, separator: str, *, quotes: bool = True) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(
        lines,
        delimiter=separator,
        quoting=csv.QUOTE_MINIMAL if quotes else csv.QUOTE_NONE,
        skipinitialspace=separator != " ",
    )


def _rows(text: str, separator: str) -> list[list[str]]:
    """A lone quotation mark, such as a ditto, would swallow the rows after it; then quotes count as plain text."""
    try:
        rows = list(_reader(text, separator))
        swallowed = '"' in text and any("\n" in cell and _is_rows(cell, separator) for row in rows for cell in row)
        if not swallowed:
            return rows
    except (csv.Error, ValueError):
        pass
    try:
        return [[cell.strip('"') or cell for cell in row] for row in _reader(text, separator, quotes=False)]
    except (csv.Error, ValueError):
        longest = max(enumerate(text.splitlines(), 1), key=lambda line: len(line[1]))[0]
        raise unreadable(
            "строка не похожа на строку таблицы", "the line does not look like a table's", Place(row=longest)
        ) from None


def _is_rows(cell: str, separator: str) -> bool:
    return any(line.count(separator) >= 2 and re.search(r"\d", line) for line in cell.splitlines())


def _separator(text: str) -> str | None:
    """The first that parts about as many rows evenly as any does."""
    even = {}
    for separator in _SEPARATORS:
        try:
            widths = Counter(len(row) for row in islice(_reader(text[:100_000], separator), _SAMPLE_ROWS))
        except csv.Error:
            continue
        parted = sum(count for width, count in widths.items() if width > 1)
        even[separator] = (
            max((count for width, count in widths.items() if width > 1), default=0) if separator == "," else parted
        )
    most = max(even.values(), default=0)
    chosen = next((separator for separator, count in even.items() if count and count >= most * 0.6), None)
    # Columns lined up with spaces have decimal commas, but none between their headings.
    lined_up = chosen == "," and len(re.findall(r"\S {2,}\S", text[:100_000])) > 2 * most
    return None if lined_up else chosen
