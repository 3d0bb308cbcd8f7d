"""Trimble DiNi, format M5."""

import re
from decimal import Decimal

from api.readers.dialogue import Place, unreadable
from api.readers.formats.document import Document, Sight, Traverse

MARK = re.compile(r"\A\s*For[ _]M5\|")

_VALUE = re.compile(r"(\w+) +([-+]?[0-9]{1,9}(?:\.[0-9]{1,9})?) *(m|ft) *")
_METRES_PER_UNIT = {"m": Decimal(1), "ft": Decimal("0.3048")}
_REJECTED = "#####"
_POINT = slice(4, 12)
_BLOCKS = 6


def read(text: str) -> Document:
    traverses = [Traverse()]
    for number, line in enumerate(re.split(r"\r\n|[\r\n]", text), 1):
        if not line.strip():
            continue
        blocks = line.split("|")
        if len(blocks) <= _BLOCKS or not MARK.match(line):
            raise unreadable(
                "запись M5 оборвана или повреждена", "the M5 record is cut short or damaged", Place(row=number)
            )
        about = blocks[2]
        if about.startswith("TO") and "Start-Line" in about:
            traverses.append(Traverse())
        if about.startswith("KD") and _REJECTED not in about:
            _take(traverses[-1], about, _values(blocks[3:_BLOCKS], number), number)
    return Document("DiNi M5", [], [traverse for traverse in traverses if traverse.sights])


def _values(blocks: list[str], line: int) -> dict[str, Decimal]:
    values = {}
    for block in blocks:
        if found := _VALUE.fullmatch(block):
            values[found[1]] = Decimal(found[2]) * _METRES_PER_UNIT[found[3]]
        elif block.startswith(("Z ", "dz")):
            raise unreadable(
                "значение «{block}» не читается",
                "the value “{block}” cannot be read",
                Place(row=line),
                block=block.strip()[:30],
            )
    return values


def _take(traverse: Traverse, about: str, values: dict[str, Decimal], line: int) -> None:
    traverse.stations += "Rb" in values
    if "dz" in values and "Sh" in values:
        traverse.misclosure_m = -values["dz"]
    if about.startswith("KD2") and (counted := about[_POINT.stop :].split()) and counted[0].isdecimal():
        traverse.stations = int(counted[0][:4])
    if "Z" in values:
        sight = Sight(about[_POINT].strip(), values["Z"], line)
        if traverse.sights and values.keys() == {"Z"}:
            traverse.end = sight
        traverse.sights.append(sight)
