"""What a sheet may see of other elements."""

from collections.abc import Collection
from typing import Any

from calc.case import Case
from calc.kinds.base import Entry
from calc.links import Link, Seen


def glance(
    case: Case[Any], seen: type[Seen], keys: list[str] | None = None, kinds: Collection[type[Entry]] = ()
) -> list[tuple[Seen, tuple[Entry, ...]]]:
    """Those under the keys, or all of the type. Not for rules: a sheet is made afresh whenever it is shown, but a
    verdict is redone only through a declared link."""
    wanted = [seen.type] if keys is None else keys
    link: Link[Any, Seen, tuple[Entry, ...]] = Link(
        reader=type(case.design),
        seen=seen,
        keys_of_seen=lambda reader, _: wanted if reader is case.design else [],
        keys_of_readers=lambda *_: [],
        joins=lambda *_: lambda _: True,
        kinds=kinds,
        view=tuple,
    )
    return case.linked(link)
