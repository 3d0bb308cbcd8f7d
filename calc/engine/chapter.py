"""How a subject of the rulebook declares its rules."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import add
from typing import Any

from calc.base.sheet import Sheet
from calc.base.text import Text
from calc.engine.case import Case
from calc.engine.links import Link
from calc.engine.rule import Breach, Rule
from calc.engine.verdict import Advice, Finding
from calc.kinds.base import Element


def _blank(_: object) -> Sheet:
    return Sheet()


@dataclass(frozen=True)
class Chapter:
    """How one type of element is judged."""

    rules: tuple[Rule, ...] = ()
    case: type[Case[Any]] = Case
    index_keys: Callable[[Any], Iterable[str]] = lambda _: ()
    advise: Callable[[Any, Mapping[str, Finding]], Advice | None] = lambda *_: None
    in_hindsight: Callable[[Any, Rule, Breach], Breach] = lambda _case, _rule, breach: breach
    illustrate: Callable[[Any], Sheet] = _blank

    def __add__(self, later: "Chapter") -> "Chapter":
        """The subject that owns the type comes first. Later ones add only rules, and parts of its sheet."""
        illustrate = self.illustrate if later.illustrate is _blank else in_turn(self.illustrate, later.illustrate)
        return replace(self, rules=self.rules + later.rules, illustrate=illustrate)


def in_turn(*parts: Callable[[Any], Sheet]) -> Callable[[Any], Sheet]:
    return lambda case: reduce(add, (part(case) for part in parts))


@dataclass(frozen=True)
class Work:
    """A kind of work that a site can choose."""

    title: Text
    types: tuple[str, ...]
    """Its types of element, the main one first."""
    rules: tuple[str, ...]
    """What its rules' ids begin with."""


@dataclass(frozen=True)
class Subject:
    """All that one folder of rules gives the rulebook."""

    chapters: Mapping[type[Element], Chapter]
    links: tuple[Link[Any, Any, Any], ...] = ()
    works: Mapping[str, Work] = field(default_factory=dict)
