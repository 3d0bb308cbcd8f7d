"""Everything that a rule may know about one element."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from itertools import groupby
from typing import Any, Generic, Literal, TypeVar

from calc.corrections import History
from calc.kinds.base import Element, Entry
from calc.links import Batch, Link, Seen, View
from calc.rule import NoDataError, lack_of
from calc.verdict import Results

Design = TypeVar("Design", bound=Element, covariant=True)
Kind = TypeVar("Kind", bound=Entry)


class Case(Generic[Design]):
    def __init__(self, design: Design, history: History, batch: Batch, as_of: datetime) -> None:
        self.design = design
        self.history = history
        self.limits = batch.limits
        self.site_time = batch.site_time
        self.as_of = as_of
        self.recheck_at: datetime | None = None
        self.missed: datetime | None = None
        """The latest deadline that the rule in hand has found to be past."""
        self._batch = batch
        self._by_kind: defaultdict[type, list[Any]] = defaultdict(list)
        for kind, alike in groupby(history.standing, type):
            entries = list(alike)
            for family in kind.__mro__:
                self._by_kind[family] += entries

    def all(self, kind: type[Kind]) -> list[Kind]:
        entries: list[Kind] = self._by_kind[kind]
        return entries

    def some(self, kind: type[Kind]) -> list[Kind]:
        """The entries of a kind that the rule cannot do without."""
        if entries := self.all(kind):
            return entries
        raise NoDataError(lack_of(kind))

    def latest(self, kind: type[Kind]) -> Kind:
        return self.some(kind)[-1]

    def stated(self, kind: type[Kind], name: str) -> Kind:
        """The latest entry that has a value in an optional field. A later one that leaves it blank does not hide it."""
        for entry in reversed(self.some(kind)):
            if getattr(entry, name) is not None:
                return entry
        raise NoDataError(lack_of(kind, name))

    def linked(self, link: Link[Any, Seen, View]) -> list[tuple[Seen, View]]:
        return self._batch.seen_by(self.design, link)

    def glance(
        self, seen: type[Seen], keys: Iterable[str] | None = None, kinds: Collection[type[Entry]] = ()
    ) -> list[tuple[Seen, tuple[Entry, ...]]]:
        """The elements under the keys, or all of the type, with their entries of those kinds. Not for rules: a sheet
        is made afresh whenever it is shown, but a verdict is redone only through a declared link."""
        return self._batch.glance(seen, [seen.type] if keys is None else keys, kinds)

    def is_past(self, deadline: datetime) -> bool:
        """Rules ask the time only here and in `has_come`, so the verdict knows when it will next change by itself."""
        if self.as_of <= deadline:
            return self._still_ahead(deadline)
        self.missed = max(deadline, self.missed or deadline)
        return True

    def has_come(self, moment: datetime) -> bool:
        return self.as_of >= moment or self._still_ahead(moment)

    def _still_ahead(self, moment: datetime) -> Literal[False]:
        self.recheck_at = min(moment, self.recheck_at or moment)
        return False

    def stage(self) -> str | None:
        return None

    def results(self) -> Results:
        return {}

    def measures(self) -> Results:
        return {}
