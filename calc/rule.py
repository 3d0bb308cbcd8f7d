"""How a rule is written.

A rule is a function of a case and its limits. It returns nothing when the work passes, returns a `Breach` when it
does not, and raises `NoDataError` when it cannot tell. Its docstring is its line in the rule reference.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from functools import cache
from types import ModuleType
from typing import Any

from calc.kinds.base import Element, Entry
from calc.norms import SITE_LIMIT, Limit, Source
from calc.records import fields_of, fingerprint
from calc.text import Text, listed, rounded, rounded_limit
from calc.units import plain
from calc.verdict import Finding, Severity

_BESIDES = Text("{message} Также: {others}.", "{message} Also: {others}.")


@dataclass(frozen=True)
class Breach:
    """A rule's objection, in both languages: one sentence of fact, and then what to do.

    It may name `{measured}`, `{limit}` and the keys of `words`, and, where the limit is in metres, `{measured_cm}` and
    `{limit_cm}`."""

    severity: Severity
    ru: str
    en: str
    _: KW_ONLY
    measured: Decimal | int | None = None
    limit: Limit | None = None
    also: Iterable[Limit] = ()
    """Other limits that decided it. If the site replaced one, the finding must not cite the norm."""
    on: Iterable[Entry] = ()
    words: Mapping[str, object] = field(default_factory=dict)
    running_since: datetime | None = None
    besides: Sequence[Text | str] = ()
    """Its other faults, in brief. A decision closes the whole rule, so it must be made knowing them."""
    basis: Sequence[Entry] | None = None
    """The entries that a decision rests on, where `on` would grow with the very work that it allows."""

    def with_remedy(self, remedy: Text) -> "Breach":
        return replace(self, ru=f"{self.ru.split('. ')[0]}. {remedy.ru}", en=f"{self.en.split('. ')[0]}. {remedy.en}")


class NoDataError(Exception):
    def __init__(self, missing: Text, due_at: datetime | None = None) -> None:
        self.missing = missing
        self.due_at = due_at


def _lack_of(record_type: type[Entry] | type[Element], name: str | None = None) -> Text:
    whole = record_type.title if issubclass(record_type, Entry) else Text("Проект", "Design")
    if name is None:
        return whole
    part = fields_of(record_type)[name].spec
    return Text(f"{whole.ru}: {part.ru}", f"{whole.en}: {part.en}")


lack_of: Callable[..., Text] = cache(_lack_of)
"""Names a missing entry, or a missing field of an entry or of the design."""


def need(record: Entry | Element, name: str) -> Decimal:
    """The number in an optional field, without which the rule is not checked."""
    value: Decimal | None = getattr(record, name)
    if value is None:
        raise NoDataError(lack_of(type(record), name))
    return value


Check = Callable[..., Breach | None]


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    title: Text
    source: Source
    applies: Callable[[Any], bool] | None
    defaults: Mapping[str, Limit]
    """By the name of the function's parameter."""
    check: Check

    def limit_name(self, parameter: str) -> str:
        return self.id if parameter == "limit" else f"{self.id}.{parameter}"

    def finding(self, element: str, breach: Breach, missed: datetime | None = None) -> Finding:
        """`missed` is the deadline whose passing raised it."""
        limit = breach.limit
        value = None if breach.measured is None else Decimal(breach.measured)
        bound = rounded_limit(limit.value, value) if limit else None
        measured = None if value is None else rounded(value, bound)
        words = {name: rounded(word) if isinstance(word, Decimal) else word for name, word in breach.words.items()}
        if measured is not None and bound is not None:
            words |= {"measured_cm": measured * 100, "limit_cm": bound * 100}
        reasons = dict.fromkeys(used.reason for used in (limit, *breach.also) if used and used.reason)
        source = SITE_LIMIT if reasons else (limit and limit.source) or self.source
        entries = sorted(breach.on, key=lambda entry: entry.order)
        refs = tuple(dict.fromkeys(entry.ref for entry in entries))
        message = Text(breach.ru, breach.en).format(measured=measured, limit=bound, **words)
        if breach.besides:
            message = _BESIDES.format(message=message, others=listed(breach.besides, "; "))
        basis = refs if breach.basis is None else sorted(entry.ref for entry in breach.basis)
        others = [other.en if isinstance(other, Text) else other for other in breach.besides]
        return Finding(
            rule=self.id,
            element=element or None,
            severity=breach.severity,
            title=self.title,
            message=message,
            measured=None if measured is None else plain(measured),
            limit=None if bound is None else plain(bound),
            unit=limit.unit if limit else "",
            source=source.title,
            clause=source.clause,
            reason="; ".join(reasons) or None,
            entries=refs,
            running_since=breach.running_since,
            facts=fingerprint(
                [breach.severity, None if breach.running_since or missed else measured, bound, basis, others]
            ),
            since=missed or (entries[-1].at if entries else None),
            overdue=missed is not None,
        )


def rule(
    rule_id: str, ru: str, en: str, source: Source, /, when: Callable[[Any], bool] | None = None, **defaults: Limit
) -> Callable[[Check], Rule]:
    """Declare a rule. A site replaces the limit called `limit` by the rule's id, and any other by `id.name`."""
    return lambda check: Rule(rule_id, Text(ru, en), source, when, defaults, check)


def rules_in(*modules: ModuleType) -> tuple[Rule, ...]:
    return tuple(value for module in modules for value in vars(module).values() if isinstance(value, Rule))
