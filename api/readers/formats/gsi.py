"""Leica GSI-8 and GSI-16, from a digital level."""

import re
from decimal import Decimal

from api.readers.dialogue import Place, unreadable
from api.readers.formats.document import Document, Sight, Traverse

MARK = re.compile(r"\A\s*\*?\d\d[\d.]{4}[-+][^\s;,]{8,} ?(\s|\d\d[\d.]{4}[-+]|\Z)")

# A word may overflow its width, and text may hold spaces, so a word runs to where the next begins.
_WORD = re.compile(r"(?:^\*?| )(\d\d[\d.]{4})([-+])(.*?)(?= +\d\d[\d.]{4}[-+]| *$)")
_FOOT = Decimal("0.3048")
_METRES_PER_UNIT = {
    "0": Decimal("0.001"),
    ".": Decimal("0.001"),
    "6": Decimal("0.0001"),
    "8": Decimal("0.00001"),
    "1": _FOOT / 1000,
    "7": _FOOT / 10_000,
}
_POINT, _CODE, _HEIGHT = "11", "41", "83"
_FORESIGHT, _INTERMEDIATE = "332", "333"
_LONGEST_LINE = 2000


def read(text: str) -> Document:
    traverses, staff_read, by_the_way = [Traverse()], False, False
    for number, line in enumerate(re.split(r"\r\n|[\r\n]", text), 1):
        words = _WORD.findall(line.strip()) if len(line) < _LONGEST_LINE else []
        if not words:
            if line.strip():
                raise unreadable("это не запись GSI", "this is not a GSI record", Place(row=number))
            continue
        (first, _, name), *others = words
        indexes = {head[:3] for head, _, _ in others}
        if first.startswith(_CODE) and name.lstrip("0").startswith("?"):
            traverses.append(Traverse())
        if any(index.startswith("33") for index in indexes):
            staff_read, by_the_way = True, _INTERMEDIATE in indexes
        traverses[-1].stations += _FORESIGHT in indexes
        for head, sign, digits in others if first.startswith(_POINT) else ():
            if head.startswith(_HEIGHT) and head[2] == ".":
                sight = Sight(name.strip().lstrip("0") or "0", _metres(head, sign, digits, number), number)
                if traverses[-1].sights and not by_the_way:
                    traverses[-1].end = sight
                traverses[-1].sights.append(sight)
    if not staff_read:
        raise unreadable(
            "это не файл нивелирования: в нём нет отсчётов по рейке (похоже на тахеометр)",
            "this is not a levelling file: it has no staff readings (it may be a total station's)",
        )
    return Document("GSI-16" if text.lstrip().startswith("*") else "GSI-8", [], [t for t in traverses if t.sights])


def _metres(head: str, sign: str, digits: str, line: int) -> Decimal:
    if head[5] not in _METRES_PER_UNIT or not re.fullmatch("[0-9]{8,20}", digits):
        raise unreadable(
            "отметка «{word}» не читается",
            "the height “{word}” cannot be read",
            Place(row=line),
            word=head + sign + digits[:20],
        )
    return Decimal(sign + digits) * _METRES_PER_UNIT[head[5]]
