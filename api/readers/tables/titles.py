"""What the lines around a table say of all its rows: whose they are, and of which day."""

import re
from collections.abc import Iterable
from typing import Any

from api.readers.cells.dates import When, days_in, without_days
from api.readers.tables.meanings import Vocabulary

_CODE = r"(?:[^\W\d]{1,4}[-–]?|[A-ZА-Я]{1,3} )?\d[\w./-]*+"
_NAMED = re.compile(
    r"\b(?P<what>сва[яие]|котлована?|фундамента?|лент[аы]|элемент|испытание|марка|точка(?: зондирования)?"
    r"|pile|pit|column|element|test|mark|sounding|cpt)"
    rf"[ :]*(?:№|#|(?:no|id|ref|number)\b\.?)?[ :]*(?P<code>(?-i:{_CODE}))"
    # A size, or the first of a list, is not the element.
    r"(?! ?(?:[мсmc]?[мm]\b|[×*])|(?:,| и| and| ?…) ?[^\W\d]{1,4}-\d)",
    re.IGNORECASE,
)
_NO_CODE = re.compile(r"\d+[xх]\d|\d+-[а-я]{2}|\d+[мсmc][мm]$")
_SHEET_CODE = re.compile(r"[A-ZА-Я]{1,3}[-–]\d[\w.]*")
_OF_THE_READING = re.compile(
    r"дата (проведения )?(испыт|измер|замер|наблюд|нивел|съ[её]м)|(test|survey) date|date (of )?(test|survey)",
    re.IGNORECASE,
)
_OF_SOMETHING_ELSE = re.compile(
    r"изготов|бетонир|формован|отбор|забив|договор|аттест|аккред|поверк|лиценз|свидетел|гост\b|печат|предыдущ|утвер"
    r"|\bcast|contract|calibrat|install|sampled|printed|previous|approv",
    re.IGNORECASE,
)


def subject_in(line: str, vocabulary: Vocabulary[Any], *, leading: bool = False) -> str | None:
    """The element that a line such as «Свая № С-12» names."""
    element = vocabulary.by_name.get("element")
    for found in _NAMED.finditer(without_days(line).strip()):
        fits = element and element.pattern.search(found["what"].lower()) and not _NO_CODE.match(found["code"])
        if fits and not (leading and found.start()):
            return found["code"].rstrip("./-")
    return None


def subject_of(titles: Iterable[str], sheet: str, vocabulary: Vocabulary[Any]) -> str | None:
    named = next(filter(None, (subject_in(line, vocabulary) for line in (*titles, sheet))), None)
    return named or (sheet if _SHEET_CODE.fullmatch(sheet) else None)


def days_of(titles: Iterable[str]) -> set[When]:
    """Those on which the readings may have been taken. A line that says so outweighs a report's own date."""
    lines = [line for line in titles if not _OF_SOMETHING_ELSE.search(line)]
    stated = {when for line in lines if _OF_THE_READING.search(line) for when in days_in(line)}
    return stated or {when for line in lines for when in days_in(line)}
