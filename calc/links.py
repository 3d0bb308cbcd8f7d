"""How one element's rules see other elements.

Rules reach across the site only through a declared link. The same declaration, read backwards, tells which
verdicts a new entry can change.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from calc.corrections import History, histories, with_families
from calc.kinds.base import Element, Entry
from calc.norms import Limits
from calc.store import Store

Reader = TypeVar("Reader", bound=Element)
Seen = TypeVar("Seen", bound=Element)
View = TypeVar("View")


@dataclass(frozen=True, eq=False, kw_only=True)
class Link(Generic[Reader, Seen, View]):
    reader: type[Reader]
    seen: type[Seen]
    keys_of_seen: Callable[[Reader, Limits], Iterable[str]]
    """The index keys under which a reader finds the elements that it may see."""
    keys_of_readers: Callable[[Seen, Limits], Iterable[str]]
    """The reverse."""
    joins: Callable[[Reader, Limits], Callable[[Seen], bool]]
    """A reader's test of those candidates. It may let too many through, never too few."""
    kinds: Collection[type[Entry]] = ()
    view: Callable[[Sequence[Entry]], View]
    """All that a reader learns from the seen element's standing entries of those kinds."""

    def view_of(self, history: History) -> View:
        return self.view([entry for entry in history.standing if type(entry) in self.kinds])


class Surroundings:
    """Follows links through a store that does not change meanwhile, asking it nothing twice."""

    def __init__(self, store: Store, limits: Limits) -> None:
        self.store = store
        self.limits = limits
        self._filed: dict[str, list[Element]] = {}
        self._views: dict[Link[Any, Any, Any], dict[str, Any]] = {}

    def seen_by(self, reader: Reader, link: Link[Reader, Seen, View]) -> list[tuple[Seen, View]]:
        joined = link.joins(reader, self.limits)
        candidates = self._filed_under(link.keys_of_seen(reader, self.limits), link.seen)
        others = [other for other in candidates if joined(other) and other.code != reader.code]
        others.sort(key=lambda other: other.code)
        views = self._views.setdefault(link, {})
        if unread := [other.code for other in others if other.code not in views]:
            kinds = [kind.kind for kind in link.kinds]
            found = histories(with_families(self.store, self.store.entries(unread, kinds) if kinds else ()))
            views |= {code: link.view_of(found[code]) for code in unread}
        return [(other, views[other.code]) for other in others]

    def readers_of(self, seen: Seen, link: Link[Reader, Seen, View]) -> list[Reader]:
        candidates = self._filed_under(link.keys_of_readers(seen, self.limits), link.reader)
        return [reader for reader in candidates if link.joins(reader, self.limits)(seen)]

    def _filed_under(self, keys: Iterable[str], element_type: type[Seen]) -> list[Seen]:
        keys = list(keys)
        if unread := [key for key in keys if key not in self._filed]:
            found = self.store.filed_under(unread)
            self._filed |= {key: list(found.get(key, ())) for key in unread}
        return [element for key in keys for element in self._filed[key] if isinstance(element, element_type)]
