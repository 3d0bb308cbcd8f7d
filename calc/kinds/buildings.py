"""A building or a pipe run that tamping must keep away from."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from calc.fields import Choice, Flag, Outline
from calc.kinds.base import Element
from calc.text import Text

CONDITIONS = {
    "sound": Text("Без трещин", "Sound"),
    "cracked": Text("С трещинами", "Cracked"),
    "brittle_pipes": Text("Хрупкие трубы", "Brittle pipes"),
}


@dataclass(frozen=True, kw_only=True)
class Building(Element):
    type = "building"
    title = Text("Здание или коммуникация", "Building or pipe run")

    outline: Annotated[tuple[tuple[Decimal, Decimal], ...] | None, Outline("Контур", "Outline")] = None
    condition: Annotated[str | None, Choice("Состояние", "Condition", CONDITIONS)] = None
    open_line: Annotated[bool, Flag("Незамкнутая линия (трубопровод)", "An open line (a pipe run)")] = False
    new: Annotated[bool, Flag("Строящееся здание", "The one being built")] = False

    @property
    def sound(self) -> bool:
        return self.condition in (None, "sound")

    @cached_property
    def bounds(self) -> tuple[float, float, float, float] | None:
        """West, south, east and north."""
        if self.outline is None:
            return None
        xs, ys = zip(*self.outline, strict=True)
        return float(min(xs)), float(min(ys)), float(max(xs)), float(max(ys))
