"""What every element and every entry has."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import Annotated, ClassVar

from calc.fields import Flag, Identifier, Moment, Name, Number, Words
from calc.text import Text

IN_ORDER = attrgetter("at", "arrival")
"""The sort key of entries."""


@dataclass(frozen=True, kw_only=True)
class Element:
    """Something that the design asks for."""

    type: ClassVar[str]
    title: ClassVar[Text]

    code: Annotated[str, Name("Номер", "Code")]
    note: Annotated[str | None, Words("Примечание", "Note", rare=True)] = None


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Something that was observed."""

    kind: ClassVar[str]
    title: ClassVar[Text]
    of: ClassVar[type[Element]]
    logged_by: ClassVar[tuple[str, ...]] = ("foreman",)
    """The roles that may log it, besides the supervisor."""

    id: Annotated[str | None, Identifier("Идентификатор", "Id")] = None
    element: Annotated[str, Name("Элемент", "Element")]
    at: Annotated[datetime, Moment("Время", "Time")]
    note: Annotated[str | None, Words("Примечание", "Note")] = None
    author: Annotated[str | None, Name("Автор", "Author", 200)] = None
    replaces: Annotated[str | None, Identifier("Исправляет запись", "Replaces")] = None
    reason: Annotated[str | None, Words("Причина", "Reason")] = None
    void: Annotated[bool, Flag("Только отменяет", "Only withdraws")] = False
    clock_error_min: Annotated[
        Decimal | None, Number("Часы устройства спешили на", "The device's clock ran ahead by", (-2e8, 2e8))
    ] = None
    arrival: int = 0
    """Its place in the order of arrival; in a site file, its index."""

    @property
    def ref(self) -> str:
        """How a finding names it."""
        return self.id or f"entries[{self.arrival}]"

    @property
    def order(self) -> tuple[datetime, int]:
        return self.at, self.arrival
