"""A paper as PDF, set by Typst in the fonts that come with it."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

import typst

from api.documents.paper import Block, Cell, Facts, Formulas, Grid, Heading, Imprint, Paper, Picture, header_cells
from calc.base.records import Json
from calc.base.sheet import WorkedLine
from calc.base.text import Language, Text

_LAYOUT = Path(__file__).with_name("paper.typ")
_PORTRAIT_MM, _LANDSCAPE_MM = 176, 273
_WORD = re.compile(r"[^ \t\r\n]+")
_SCRIPTS = re.compile(r"(_[^\W_²³]+(?:\.[^\W_²³]+)*|\^(?:\([^()]*\)|[\w.,]+(?<!_)(?![\w.,])))")
_SMALL_MM, _CAPITAL_MM, _PADDING_MM = 1.55, 2.3, 2.6
_LONGEST_WORD_MM, _LONGEST_IN_PROSE_MM = 30, 55
_LONGEST_LABEL = 48
_MOST_PLACES = 4
# A row is kept on one page, unless it may be taller than a page.
_MOST_LINES = 20
_WORDY_WIDTH = 1.8
_UNDER_LINES = (Text("подпись", "signature"), Text("фамилия, инициалы", "name"))


def write_pdf(paper: Paper) -> bytes:
    spell = paper.imprint.spell
    data = {
        "language": paper.imprint.language,
        "title": spell(paper.title),
        "basis": spell(paper.basis),
        "site": _breakable(paper.imprint.site),
        "origin": spell(paper.imprint.origin),
        "page": spell(Text("Лист", "Page")),
        "of": spell(Text("из", "of")),
        "landscape": paper.landscape,
        "blocks": [_block(block, paper) for block in paper.blocks],
        "signatories": [spell(role) for role in paper.signatories],
        "under_lines": [spell(hint) for hint in _UNDER_LINES],
    }
    return typst.compile(_LAYOUT.read_bytes(), sys_inputs={"paper": json.dumps(data)}, ignore_system_fonts=True)


def _block(block: Block, paper: Paper) -> Json:
    def prose(cell: Cell) -> str:
        return _breakable(paper.imprint.spell(cell))

    match block:
        case Heading():
            return {"sort": "heading", "text": prose(block.text)}
        case Facts():
            lines = [[prose(label), prose(value)] for label, value in block.lines]
            return {"sort": "facts", "lines": lines, "wordy": any(len(label) > _LONGEST_LABEL for label, _ in lines)}
        case Formulas():
            return {"sort": "formulas", "lines": [_formula(line, paper.imprint.language) for line in block.lines]}
        case Picture():
            return {"sort": "picture", "title": prose(block.title), "svg": block.svg}
        case Grid():
            return _grid(block, paper.imprint, _LANDSCAPE_MM if paper.landscape else _PORTRAIT_MM)
    return {"sort": "words", "text": prose(block)}


def _formula(line: WorkedLine, language: Language) -> Json:
    """Every second piece of its label and its statement is a subscript or a power."""
    return {
        "label": _SCRIPTS.split(_breakable(line.label[language])),
        "statement": _SCRIPTS.split(line.statement[language]),
        "clause": line.clause[language],
        "heading": line.heading,
        "chief": line.chief,
        "short": len(line.statement[language]) < _LONGEST_LABEL,
    }


def _grid(grid: Grid, imprint: Imprint, room_mm: float) -> Json:
    header = [[cell.rows, cell.columns, imprint.spell(cell.text)] for cell in header_cells(grid.columns)]
    depth = max(len(column.headings) for column in grid.columns)
    if grid.numbered:
        header += [[1, 1, str(place + 1)] for place in range(len(grid.columns))]
    spelled = [
        _padded([row[place] for row in grid.rows], imprint)
        if column.padded
        else [imprint.spell(row[place]) for row in grid.rows]
        for place, column in enumerate(grid.columns)
    ]
    widths = _widths([column.width for column in grid.columns], spelled, room_mm)
    inner = [max(width - _PADDING_MM, 1) for width in widths]
    columns = [[_breakable(cell, mm) for cell in cells] for cells, mm in zip(spelled, inner, strict=True)]
    return {
        "sort": "grid",
        "title": _breakable(imprint.spell(grid.title)),
        "widths": widths,
        "centred": [column.width < _WORDY_WIDTH for column in grid.columns],
        "header": header,
        "header_rows": depth + grid.numbered,
        "rows": list(zip(*columns, strict=True)),
        "tall": any(
            len(cell) * _CAPITAL_MM / mm + len(cell.splitlines()) > _MOST_LINES
            for cells, mm in zip(spelled, inner, strict=True)
            for cell in cells
        ),
    }


def _padded(cells: Sequence[Cell], imprint: Imprint) -> list[str]:
    """Numbers are filled out with zeros to the same decimals, and never rounded."""
    spelled, point = [imprint.spell(cell) for cell in cells], "," if imprint.language == "ru" else "."
    numbers = {
        row: spelled[row].partition(point) for row, cell in enumerate(cells) if isinstance(cell, Decimal | float | int)
    }
    if places := max((len(part) for _, _, part in numbers.values() if len(part) <= _MOST_PLACES), default=0):
        for row, (whole, _, part) in numbers.items():
            spelled[row] = f"{whole}{point}{part:0<{places}}"
    return spelled


def _widths(shares: Sequence[float], columns: Sequence[Sequence[str]], room_mm: float) -> list[float]:
    """By their shares, but a column takes what its longest word needs from those that have room to spare."""
    longest = (max(map(_length_mm, set(_WORD.findall(" ".join(cells)))), default=0) for cells in columns)
    needs = [min(mm, _LONGEST_WORD_MM) + _PADDING_MM + 0.1 for mm in longest]
    given = [share * room_mm / sum(shares) for share in shares]
    spare = [max(0, has - need) for has, need in zip(given, needs, strict=True)]
    left = max(0, room_mm - sum(needs)) / (sum(spare) or 1)
    widths = [need + extra * left for need, extra in zip(needs, spare, strict=True)]
    return [width * room_mm / sum(widths) for width in widths]


def _length_mm(word: str) -> float:
    """An estimate, at the size of a table's type."""
    return len(word) * _SMALL_MM + sum(map(str.isupper, word)) * (_CAPITAL_MM - _SMALL_MM)


def _breakable(words: str, room_mm: float = _LONGEST_IN_PROSE_MM) -> str:
    """A word that is too long for its place may break anywhere, or it would run over the next cell."""
    if len(words) * _CAPITAL_MM <= room_mm:
        return words
    return _WORD.sub(lambda word: "\u200b".join(word[0]) if _length_mm(word[0]) > room_mm else word[0], words)
