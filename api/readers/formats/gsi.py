"""Leica GSI-8 and GSI-16, from a digital level."""

import re
from decimal import Decimal
from typing import NamedTuple

from api.readers.dialogue import Place, unreadable
from api.readers.document import Document, Sight, Traverse, lines_of

MARK = re.compile(r"\A\s*\*?\d\d[\d.]{4}[-+][^\s;,]{8,} ?(\s|\d\d[\d.]{4}[-+]|\Z)")

# A word may overflow its width, and text may hold spaces, so a word runs to where the next begins.
_BETWEEN_WORDS = re.compile(r"\s(?=\d\d[\d.]{4}[-+])")
_WORD = re.compile(r"(\d\d[\d.]{4})([-+])(.*)")
_FOOT = Decimal("0.3048")
_METRES_PER_UNIT = {
    "0": Decimal("0.001"),
    "6": Decimal("0.0001"),
    "8": Decimal("0.00001"),
    "1": _FOOT / 1000,
    "7": _FOOT / 10_000,
}
_POINT, _CODE, _HEIGHT = "11", "41", "83."
# A staff reading has an index of three digits. With two, 33 is a total station's height difference.
_BACKSIGHTS, _FORESIGHTS, _SIDE_SIGHTS = {"331", "335"}, {"332", "336"}, {"330", "333", "334"}
_LONGEST_LINE = 2000


class _Word(NamedTuple):
    head: str
    sign: str
    data: str


def read(text: str) -> Document:
    traverses: list[Traverse] = []
    staff_read = False
    sighted: set[str] = set()  # the last reading, until its height comes
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if not line:
            continue
        width = 16 if line.startswith("*") else 8
        first, *others = _words(line, width, number)
        indexes = {word.head[:3] for word in others}
        sighted = indexes & (_FORESIGHTS | _SIDE_SIGHTS) or sighted
        staff_read = staff_read or bool(sighted or indexes & _BACKSIGHTS)
        if first.head.startswith(_CODE) and first.data.lstrip("0").startswith("?"):
            sighted = set()
        height = next((word for word in others if word.head.startswith(_HEIGHT)), None)
        if height and first.head.startswith(_POINT):
            # A height that follows no reading was typed in, and the ones after it are counted from it.
            if not sighted or not traverses:
                traverses.append(Traverse(headless=bool(sighted)))
            sight = Sight(first.data.lstrip("0").strip() or "0", _metres(height, width, number), number)
            traverses[-1].add(sight, foresight=bool(sighted & _FORESIGHTS))
            sighted = set()
    if not staff_read:
        raise unreadable(
            "это не файл нивелирования: в нём нет отсчётов по рейке (похоже на тахеометр)",
            "this is not a levelling file: it has no staff readings (it may be a total station's)",
        )
    return Document("GSI-16" if text.lstrip().startswith("*") else "GSI-8", [], traverses)


def _words(line: str, width: int, number: int) -> list[_Word]:
    words = []
    for part in _BETWEEN_WORDS.split(line.removeprefix("*")) if len(line) < _LONGEST_LINE else [""]:
        found = _WORD.fullmatch(part.rstrip())
        # Only a number overflows. Anything else that is too long has swallowed a damaged word.
        if not found or (len(found[3]) > width and not found[3].isalnum()):
            raise unreadable(
                "запись GSI оборвана или повреждена", "the GSI record is cut short or damaged", Place(row=number)
            )
        words.append(_Word(*found.groups()))
    return words


def _metres(word: _Word, width: int, line: int) -> Decimal:
    unit = word.head[5]
    if unit not in _METRES_PER_UNIT or not re.fullmatch(f"[0-9]{{{width},20}}", word.data):
        raise unreadable(
            "отметка «{word}» не читается",
            "the height “{word}” cannot be read",
            Place(row=line),
            word="".join(word)[:30],
        )
    return Decimal(word.sign + word.data) * _METRES_PER_UNIT[unit]
