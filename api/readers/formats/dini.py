"""Trimble DiNi, format M5."""

import re
from decimal import Decimal

from api.readers.dialogue import Place, unreadable
from api.readers.document import Document, Sight, Traverse, lines_of

MARK = re.compile(r"\A\s*For[ _]M5\|")

_VALUE = re.compile(r"(\w+) +([-+]?[0-9]{1,9}(?:\.[0-9]{1,9})?) *(m|ft)")
_METRES_PER_UNIT = {"m": Decimal(1), "ft": Decimal("0.3048")}
_REJECTED = "#####"
# The information block has fixed fields: its type, the point, a code, the time, and the number of the line.
_POINT, _LINE_NUMBER, _ABOUT_WIDTH = slice(4, 12), slice(27, 31), 31
_BLOCKS = 6


class _Book:
    """Sorts the rows into lines by their numbers, since a line may be left and continued after another."""

    def __init__(self) -> None:
        self.traverses: list[Traverse] = []
        self.sighted = False
        """A foresight has been read, and its height is yet to come."""
        self._numbered: dict[str, Traverse] = {}

    def take(self, about: str, values: dict[str, Decimal], row: int) -> None:
        if "Z" not in values:
            self.sighted = self.sighted or bool(values and values.keys().isdisjoint({"Rb", "Sh", "Db"}))
            return
        alone = values.keys() == {"Z"}
        # A height that follows no reading was typed in, and the ones after it are counted from it.
        typed = alone and not self.sighted
        number, sight = about[_LINE_NUMBER], Sight(about[_POINT].strip(), values["Z"], row)
        if typed or number not in self._numbered:
            self._numbered[number] = Traverse(headless=not typed)
            self.traverses.append(self._numbered[number])
        traverse, self.sighted = self._numbered[number], False
        if "Sh" in values and "dz" in values:
            traverse.misclosure_m = -values["dz"]
            # This Z is what the height should have been. Unless it restates the start, it would pass for a measurement.
            if not any((start.point, start.height_m) == (sight.point, sight.height_m) for start in traverse.sights[:1]):
                return
        traverse.add(sight, foresight=alone and not typed)


def read(text: str) -> Document:
    book = _Book()
    for number, line in enumerate(lines_of(text), 1):
        if not line.strip():
            continue
        blocks = line.split("|")
        about = blocks[2] if len(blocks) > _BLOCKS and MARK.match(line) else ""
        if not about or (about.startswith("KD") and len(about) != _ABOUT_WIDTH):
            raise unreadable(
                "запись M5 оборвана или повреждена", "the M5 record is cut short or damaged", Place(row=number)
            )
        if about.startswith("TO") and "Start-Line" in about:
            book.sighted = False
        if about.startswith("KD") and _REJECTED not in about:
            book.take(about, _values(blocks[3:_BLOCKS], number), number)
    return Document("DiNi M5", [], [traverse for traverse in book.traverses if traverse.sights])


def _values(blocks: list[str], line: int) -> dict[str, Decimal]:
    values = {}
    for block in map(str.strip, blocks):
        if found := _VALUE.fullmatch(block):
            values[found[1]] = Decimal(found[2]) * _METRES_PER_UNIT[found[3]]
        elif block.startswith(("Z", "dz", "R")):
            raise unreadable(
                "значение «{block}» не читается",
                "the value “{block}” cannot be read",
                Place(row=line),
                block=block[:30],
            )
    return values
