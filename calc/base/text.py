"""Words for users, always in both languages."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

Language = Literal["ru", "en"]

_ROOMY = Context(prec=80)
_MOST_LISTED = 6


@dataclass(frozen=True, slots=True)
class Text:
    ru: str
    en: str

    def __getitem__(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def format(self, **values: object) -> "Text":
        """Fill both templates, writing numbers and nested texts as each language does."""
        return Text(
            self.ru.format_map({name: _spell(value, "ru") for name, value in values.items()}),
            self.en.format_map({name: _spell(value, "en") for name, value in values.items()}),
        )


def listed(names: Iterable[Text | str], between: str = ", ", most: int = _MOST_LISTED) -> Text:
    """The first few of them, each once."""
    every = list(dict.fromkeys(names))
    shown = [*every[:most], *(["…"] if len(every) > most else [])]
    return Text(between.join(_spell(name, "ru") for name in shown), between.join(_spell(name, "en") for name in shown))


def written_day(day: date) -> Text:
    return Text(f"{day:%d.%m.%Y}", f"{day:%Y-%m-%d}")


def rounded(value: Decimal, apart_from: Decimal | None = None) -> Decimal:
    """Round for reading, but never so far that a value seems to be on its limit, or on the other side of it."""
    fewest = 1 if abs(value) >= 10 else 2 if abs(value) >= 1 else max(3, 1 - value.adjusted())
    for places in range(min(fewest, 6), 10):
        short = _to_places(value, places)
        if apart_from is None or short.compare(apart_from) == value.compare(apart_from):
            return short
    return value


def rounded_limit(limit: Decimal, measured: Decimal | None) -> Decimal:
    """A limit is quoted as it was set. Only a long one, such as 10 / 1.5, is rounded."""
    return limit if limit == _to_places(limit, 5 if abs(limit) < 1 else 4) else rounded(limit, measured)


def _to_places(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(10) ** -places, ROUND_HALF_UP, _ROOMY)


def _spell(value: object, language: Language) -> str:
    if isinstance(value, Text):
        return value[language]
    if isinstance(value, Decimal):
        digits = f"{value.normalize() + 0:f}"
        return digits.replace(".", ",") if language == "ru" else digits
    return str(value)
