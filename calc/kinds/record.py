"""Frozen dataclasses that are cheap to declare.

A tablet compiles each dataclass's generated methods at every start, and there are a hundred kinds. So they share one
`__eq__`, `__hash__` and `__repr__`, and get no docstring made of their signature.
"""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, ClassVar, TypeVar, dataclass_transform

from calc.base.text import Text

T = TypeVar("T", bound="Record")


class Record:
    title: ClassVar[Text]
    _names: ClassVar[list[str]]
    _values: ClassVar[Any]

    def __eq__(self, other: object) -> bool:
        return self._values(self) == self._values(other) if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._values(self))

    def __repr__(self) -> str:
        return f"{type(self).__qualname__}({', '.join(f'{name}={getattr(self, name)!r}' for name in self._names)})"


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def record(kind: type[T]) -> type[T]:
    kind.__doc__ = kind.__doc__ or kind.__name__
    declared: Any = dataclass(frozen=True, kw_only=True, eq=False, repr=False)(kind)
    kind._names = [each.name for each in fields(declared)]
    kind._values = attrgetter(*kind._names)
    return kind
