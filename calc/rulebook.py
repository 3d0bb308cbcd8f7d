"""Which rules, links and limits belong to each type of element."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calc import journal_rules, sections
from calc.case import Case
from calc.kinds.base import Element
from calc.kinds.buildings import Building
from calc.kinds.pits import Pit
from calc.kinds.sections import Section
from calc.links import Link
from calc.norms import Limits
from calc.pits import advice, buildings, design, foundation, hindsight, links, neighbours, setup, stone, tamping, trials
from calc.pits.case import PitCase
from calc.rule import Breach, Rule, rules_in
from calc.verdict import Advice, Finding


@dataclass(frozen=True)
class Chapter:
    rules: tuple[Rule, ...] = ()
    case: type[Case[Any]] = Case
    index_keys: Callable[[Any], Iterable[str]] = lambda _: ()
    advise: Callable[[Any, Mapping[str, Finding]], Advice | None] = lambda *_: None
    in_hindsight: Callable[[Any, Rule, Breach], Breach] = lambda _case, _rule, breach: breach


CHAPTERS: Mapping[type[Element], Chapter] = {
    Pit: Chapter(
        rules_in(design, buildings, setup, tamping, neighbours, trials, stone, foundation, journal_rules),
        PitCase,
        links.index_keys,
        advice.advise,
        hindsight.reword,
    ),
    Section: Chapter(rules_in(sections, journal_rules)),
    Building: Chapter(rules_in(journal_rules)),
}

LINKS: tuple[Link[Any, Any, Any], ...] = (*links.LINKS, *sections.LINKS)

RULES: Mapping[str, Rule] = {rule.id: rule for chapter in CHAPTERS.values() for rule in chapter.rules}

DEFAULT_LIMITS: Limits = {
    rule.limit_name(parameter): limit for rule in RULES.values() for parameter, limit in rule.defaults.items()
}


def index_keys(element: Element) -> list[str]:
    """Where links find the element."""
    return [element.type, *CHAPTERS[type(element)].index_keys(element)]
