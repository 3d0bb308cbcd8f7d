"""What a column can mean, and the headings that say so."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Generic, Literal, TypeVar

from api.readers.record import Record
from calc.base.fields import Range
from calc.base.text import Text

_Reader = TypeVar("_Reader")


@dataclass(frozen=True)
class Meaning:
    name: str
    ru: str
    en: str
    headings: str
    """A pattern, searched for in a heading's plain words. The rows of a heading are joined by " | "."""
    _: KW_ONLY
    sort: Literal["number", "code", "words", "when"] = "number"
    unit: str = ""
    """Its numbers are converted to this."""
    assumed: Range | None = None
    """Where the heading names no unit and every value is within this, the unit can only be `unit`."""
    many: bool = False
    """Several columns may have it, if their headings differ only in numbers."""
    repeats: bool = False
    """A blank cell stands for the one above."""
    grouped: bool = False
    """A blank cell stands for the one above in the further numbered rows of one element."""
    fallback: bool = False
    """Its headings are vague, and give way to a column that is plainly of this name."""
    fields: tuple[str, ...] = ()
    """The record's fields that come from it, besides the one of its own name."""

    @property
    def label(self) -> Text:
        return Text(self.ru, self.en)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self.headings)

    def or_else(self, headings: str) -> "Meaning":
        return replace(self, headings=headings, fallback=True)


def ignored(headings: str) -> Meaning:
    """Headings that a later meaning would take by mistake."""
    return Meaning("", "", "", headings)


@dataclass(frozen=True)
class Vocabulary(Generic[_Reader]):
    meanings: Sequence[Meaning]
    """A heading has the first that it fits."""
    needs: Sequence[Sequence[str]]
    """A table is of this kind if it has one meaning of each group."""
    records: Callable[[_Reader], Iterator[Record]]
    """Makes them from a reader of the table's rows, which is no concern of those who only find the table."""
    dated_columns: str = ""
    """The meaning of a column that has a date in its heading."""
    variant: str = ""

    @cached_property
    def by_name(self) -> Mapping[str, Meaning]:
        return {meaning.name: meaning for meaning in self.meanings if meaning.name and not meaning.fallback}


SERIAL = ignored(r"\bп ?[/.\\] ?п\b|^(# ?)?пп$|^row$|^(s|sr|sl)[./ ]+no?\.?$|^item( no\.?)?$")
NUMBER_SIGN = r"^(#|no\.?|n|id|name|имя|номер|код|code|ref\.?)$"
DATE = Meaning("date", "Дата", "Date", r"\bдат[аы]|\bdate|^день$|^day$", sort="when", repeats=True, fields=("at",))
TIME = Meaning("time", "Время", "Time", r"время|\btime|^at$|^час", sort="when", fields=("at",))
NOTE = Meaning(
    "note", "Примечание", "Note", r"примеч|^прим\.?$|отметк[аи] об? |коммент|\bnotes?\b|remark|comment", sort="words"
)


def element(ru: str, en: str, headings: str) -> Meaning:
    return Meaning("element", ru, en, headings + "|элемент|element", sort="code", repeats=True)
