"""How one element's rules see other elements.

Rules reach across the site only through a declared link. The same declaration, read backwards, tells which
verdicts a new entry can change.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from operator import attrgetter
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
        self._filed: dict[str, Iterable[Element]] = {}
        self._views: dict[Link[Any, Any, Any], dict[str, Any]] = {}

    def seen_by(self, readers: Iterable[Reader], link: Link[Reader, Seen, View]) -> dict[str, list[tuple[Seen, View]]]:
        """What each reader sees, by its code. Many readers cost the store no more questions than one."""
        keys = [(reader, list(link.keys_of_seen(reader, self.limits))) for reader in readers]
        filed = self._filed_under({key for _, own in keys for key in own}, link.seen)
        others = {
            reader.code: list(filter(link.joins(reader, self.limits), chain.from_iterable(map(filed.__getitem__, own))))
            for reader, own in keys
        }
        views = self._views.setdefault(link, {})
        wanted = {other.code for code, seen in others.items() for other in seen if other.code != code}
        if unread := [code for code in wanted if code not in views]:
            kinds = [kind.kind for kind in link.kinds]
            found = histories(with_families(self.store, self.store.entries(unread, kinds) if kinds else ()))
            views |= {code: link.view_of(found[code]) for code in unread}
        return {
            code: [(other, views[other.code]) for other in sorted(seen, key=attrgetter("code")) if other.code != code]
            for code, seen in others.items()
        }

    def readers_of(self, seen: Seen, link: Link[Reader, Seen, View]) -> list[Reader]:
        filed = self._filed_under(set(link.keys_of_readers(seen, self.limits)), link.reader)
        return [reader for readers in filed.values() for reader in readers if link.joins(reader, self.limits)(seen)]

    def _filed_under(self, keys: set[str], element_type: type[Seen]) -> dict[str, list[Seen]]:
        if unread := [key for key in keys if key not in self._filed]:
            self._filed |= dict.fromkeys(unread, ()) | dict(self.store.filed_under(unread))
        return {key: [element for element in self._filed[key] if isinstance(element, element_type)] for key in keys}


class Batch:
    """Elements that are judged together. The first to follow a link follows it for them all."""

    def __init__(self, surroundings: Surroundings, elements: Collection[Element]) -> None:
        self.limits = surroundings.limits
        self._surroundings = surroundings
        self._elements = elements
        self._seen: dict[Link[Any, Any, Any], dict[str, Any]] = {}

    def seen_by(self, reader: Reader, link: Link[Reader, Seen, View]) -> list[tuple[Seen, View]]:
        if link not in self._seen:
            readers = (element for element in self._elements if isinstance(element, link.reader))
            self._seen[link] = self._surroundings.seen_by(readers, link)
        seen: list[tuple[Seen, View]] = self._seen[link][reader.code]
        return seen
