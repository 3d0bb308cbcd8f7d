"""Writes the reference pages from the rulebook: python -m docs.write_reference"""

import inspect
from collections.abc import Iterable, Iterator
from pathlib import Path

from calc.catalogue import FieldInfo, KindInfo, catalogue
from calc.norms import PITS_GUIDE, PRODUCT_DEFAULT, Source
from calc.rule import Rule
from calc.rulebook import RULES
from calc.units import UNITS, plain

_GENERATED = "<!-- Made by `python -m docs.write_reference`. Change the code, not this page. -->"
_GROUPS = {"pit": "Pits", "stone": "Stone", "section": "Sections", "entry": "Entries on any element"}

_RULES_INTRO = f"""# Rules

A bare clause number refers to «{PITS_GUIDE.title.ru}». Its limits have not been compared with today's СП and ГОСТ.
A site can replace any limit by the name in its table; [the site file](site-file.md) says how, and what holds for
every rule."""


def pages() -> dict[str, str]:
    return {
        name: "\n\n".join([_GENERATED, *parts]) + "\n"
        for name, parts in (("rules.md", _rules_page()), ("records.md", _records_page()))
    }


def _rules_page() -> Iterator[str]:
    yield _RULES_INTRO
    for prefix, heading in _GROUPS.items():
        yield f"## {heading}"
        for rule in RULES.values():
            if rule.id.startswith(f"{prefix}."):
                yield from _rule(rule)


def _rule(rule: Rule) -> Iterator[str]:
    yield f"### `{rule.id}`: {rule.title.en} ({rule.title.ru})"
    yield f"{inspect.getdoc(rule.check)}\nSource: {_cite(rule.source)}."
    if rule.defaults:
        yield _table(
            ["Limit", "Default", "Meaning"],
            (
                [
                    f"`{rule.limit_name(parameter)}`",
                    f"{plain(limit.value)} {UNITS[limit.unit].en}".strip(),
                    limit.label.en + (f" ({_cite(limit.source)})" if limit.source else ""),
                ]
                for parameter, limit in rule.defaults.items()
            ),
        )


def _cite(source: Source) -> str:
    if source == PRODUCT_DEFAULT:
        return source.title.en
    return (
        f"clause {source.clause}"
        if source.title == PITS_GUIDE.title
        else f"«{source.title.ru}», clause {source.clause}"
    )


def _records_page() -> Iterator[str]:
    yield (
        "# Elements and entries\n\nA field's name ends in its unit, and `?` marks an optional one. A value outside its "
        "range is refused as impossible.\n[The site file](site-file.md) gives the fields that every entry has."
    )
    book = catalogue()
    for name, element in book.types.items():
        yield f"## Element `{name}`: {element.title.en} ({element.title.ru})"
        yield _fields(element.fields)
        for kind_name, kind in book.kinds.items():
            if kind.of == name:
                yield from _kind(kind_name, kind)
    yield "## On an element of any type"
    for kind_name, kind in book.kinds.items():
        if kind.of is None:
            yield from _kind(kind_name, kind)


def _kind(name: str, kind: KindInfo) -> Iterator[str]:
    yield f"### Entry `{name}`: {kind.title.en} ({kind.title.ru})"
    yield f"Logged by: {', '.join(kind.logged_by)}, supervisor."
    yield _fields(kind.fields) if kind.fields else "It has no fields of its own."


def _fields(fields: list[FieldInfo]) -> str:
    rows = ([f"`{field.name}{'' if field.required else '?'}`", field.label.en, _values(field)] for field in fields)
    return _table(["Field", "Meaning", "Values"], rows)


def _values(field: FieldInfo) -> str:
    if field.options:
        return ", ".join(f"`{option}`" for option in field.options)
    if field.possible:
        span = "{:,.10g} to {:,.10g}".format(*field.possible)
        return span + {"count": ", whole", "pair": ", or a list of two opposite readings"}.get(field.sort, "")
    return {"flag": "`true`, `false`", "outline": "`[[x, y], ...]` in metres"}.get(field.sort, "text")


def _table(heading: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, ["---"] * len(heading), *rows))


if __name__ == "__main__":
    for file_name, text in pages().items():
        Path(__file__).with_name(file_name).write_text(text, encoding="utf-8")
