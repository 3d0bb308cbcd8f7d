"""The sorts of field that a record can have. Each reads a JSON value and describes itself."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar
from uuid import UUID

from calc.problems import quoted, unfit
from calc.text import Text
from calc.units import UNITS, exact

Range = tuple[float, float]
COORDINATE: Range = (-1e8, 1e8)

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
# A bare date would be read as midnight, and "2026-06-01+05:00" as five in the morning.
_CLOCK = re.compile(r"[\dW-]+[Tt ]\d")
_CANONICAL_UUID = re.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@dataclass(frozen=True)
class Spec(ABC):
    ru: str
    en: str
    _: KW_ONLY
    rare: bool = False
    """Forms keep a rare field one step away."""

    sort: ClassVar[str]

    @property
    def label(self) -> Text:
        return Text(self.ru, self.en)

    @abstractmethod
    def read(self, raw: object, unit: str) -> object:
        """Return the value that `raw` stands for, or raise `InputError`."""

    @abstractmethod
    def schema(self) -> dict[str, Any]:
        """The JSON Schema of what `read` takes."""


@dataclass(frozen=True)
class Number(Spec):
    possible: Range
    """Outside this the value is an error: most often a wrong unit."""
    usual: Range | None = None
    """Outside this a form asks once, and then stores it."""

    sort = "number"

    def read(self, raw: object, unit: str) -> object:
        return read_number(raw, self.possible, unit)

    def schema(self) -> dict[str, Any]:
        return {"type": "number", "minimum": self.possible[0], "maximum": self.possible[1]}


class Count(Number):
    sort = "count"

    def read(self, raw: object, unit: str) -> int:
        number = read_number(raw, self.possible, unit)
        if number != int(number):
            raise unfit("нужно целое число, а не {raw}", "must be a whole number, not {raw}", raw=number)
        return int(number)

    def schema(self) -> dict[str, Any]:
        return super().schema() | {"type": "integer"}


class NumberOrPair(Number):
    """One reading, or two taken at opposite points."""

    sort = "pair"

    def read(self, raw: object, unit: str) -> object:
        if not isinstance(raw, list):
            return super().read(raw, unit)
        if len(raw) != 2:
            raise unfit(
                "нужно одно число или два замера, а не {n}", "takes a number or two readings, not {n}", n=len(raw)
            )
        return tuple(read_number(reading, self.possible, unit) for reading in raw)

    def schema(self) -> dict[str, Any]:
        one = super().schema()
        return {"anyOf": [one, {"type": "array", "items": one, "minItems": 2, "maxItems": 2}]}


class Flag(Spec):
    sort = "flag"

    def read(self, raw: object, unit: str) -> bool:
        if not isinstance(raw, bool):
            raise unfit("нужно true или false, а не {raw}", "must be true or false, not {raw}", raw=quoted(raw))
        return raw

    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Choice(Spec):
    options: Mapping[str, Text]

    sort = "choice"

    def read(self, raw: object, unit: str) -> str:
        return read_choice(raw, self.options)

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "enum": list(self.options)}


@dataclass(frozen=True)
class Words(Spec):
    longest: int = 2000

    sort = "words"

    def read(self, raw: object, unit: str) -> str:
        if not isinstance(raw, str):
            raise unfit("нужен текст в кавычках, а не {raw}", "must be text in quotes, not {raw}", raw=quoted(raw))
        if len(raw) > self.longest:
            raise unfit("длиннее {n} знаков", "is longer than {n} characters", n=self.longest)
        if found := _UNPRINTABLE.search(raw):
            raise unfit("содержит непечатный знак {raw}", "holds the unprintable character {raw}", raw=quoted(found[0]))
        return raw

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "maxLength": self.longest}


@dataclass(frozen=True)
class Name(Words):
    """One line that others refer to, so stray spaces and other spellings of a letter must not matter."""

    longest: int = 64

    sort = "name"

    def read(self, raw: object, unit: str) -> str:
        return unicodedata.normalize("NFC", " ".join(super().read(raw, unit).split()))


class Identifier(Spec):
    sort = "id"

    def read(self, raw: object, unit: str) -> str:
        if isinstance(raw, str) and _CANONICAL_UUID.fullmatch(raw):
            return raw
        try:
            return str(UUID(raw if isinstance(raw, str) else ""))
        except ValueError:
            raise unfit("нужен UUID, а не {raw}", "must be a UUID, not {raw}", raw=quoted(raw)) from None

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "uuid"}


class Digest(Spec):
    sort = "digest"
    pattern = "^[0-9a-f]{64}$"

    def read(self, raw: object, unit: str) -> str:
        if not isinstance(raw, str) or not re.fullmatch(self.pattern, raw.lower()):
            raise unfit(
                "нужны 64 шестнадцатеричные цифры, а не {raw}", "must be 64 hex digits, not {raw}", raw=quoted(raw)
            )
        return raw.lower()

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "pattern": self.pattern}


class Moment(Spec):
    sort = "time"

    def read(self, raw: object, unit: str) -> datetime:
        try:
            moment = datetime.fromisoformat(raw.strip() if isinstance(raw, str) and _CLOCK.match(raw.strip()) else "")
        except ValueError:
            raise unfit(
                "нужно время вида 2026-06-01T09:00:00+05:00, а не {raw}",
                "must be a time such as 2026-06-01T09:00:00+05:00, not {raw}",
                raw=quoted(raw),
            ) from None
        if not 1950 <= moment.year <= 2200:
            raise unfit("год {year} невозможен", "the year {year} is impossible", year=moment.year)
        return moment

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "description": "ISO 8601; site time if it has no offset"}


class Outline(Spec):
    sort = "outline"
    most_points = 500

    def read(self, raw: object, unit: str) -> tuple[tuple[Decimal, Decimal], ...]:
        if not (
            isinstance(raw, list)
            and 2 <= len(raw) <= self.most_points
            and all(isinstance(point, list) and len(point) == 2 for point in raw)
        ):
            raise unfit("нужно от 2 до {n} точек [x, y]", "must be 2 to {n} points [x, y]", n=self.most_points)
        return tuple((read_number(x, COORDINATE, "m"), read_number(y, COORDINATE, "m")) for x, y in raw)

    def schema(self) -> dict[str, Any]:
        point = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": point, "minItems": 2, "maxItems": self.most_points}


def read_number(raw: object, possible: Range, unit: str) -> Decimal:
    if isinstance(raw, bool) or not isinstance(raw, int | float) or (isinstance(raw, float) and math.isnan(raw)):
        raise unfit("нужно число, а не {raw}", "must be a number, not {raw}", raw=quoted(raw))
    low, high = possible
    if not low <= raw <= high:
        name = UNITS[unit]
        raise unfit(
            "значение {raw} невозможно: допустимо от {low} до {high}{unit}",
            "{raw} is impossible: it must be from {low} to {high}{unit}",
            raw=quoted(raw),
            low=exact(low),
            high=exact(high),
            unit=Text(f" {name.ru}; проверьте единицы", f" {name.en}; check the unit") if unit else "",
        )
    return exact(raw)


def read_choice(raw: object, options: Mapping[str, object]) -> str:
    if not isinstance(raw, str) or raw not in options:
        raise unfit(
            "неизвестное значение {raw}; допустимы: {options}",
            "{raw} is unknown; use one of: {options}",
            raw=quoted(raw),
            options=", ".join(options),
        )
    return raw
