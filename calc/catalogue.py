"""The rulebook describing itself, for forms, the OpenAPI document and the rule reference."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from calc.calculators.inputs import Given
from calc.fields import Choice, Number, Only, Range, Reference, Words
from calc.kinds import ELEMENT_TYPES, ENTRY_KINDS
from calc.kinds.base import Element, Entry
from calc.norms import Source
from calc.parties import Parties
from calc.records import Field, Json, Rows, fields_of
from calc.records import schema_of as schema_of
from calc.rulebook import RULES
from calc.text import Text
from calc.units import UNITS, plain
from calc.works import WORKS, Work, work_of


@dataclass(frozen=True)
class FieldInfo:
    name: str
    sort: str
    label: Text
    unit: str
    required: bool
    rare: bool
    three_way: bool
    """A flag for which "no" differs from "not said"."""
    possible: Range | None
    usual: Range | None
    options: dict[str, Text] | None
    refers_to: tuple[str, ...] | None = None
    """The types of element that it may name."""
    only: Only | None = None
    needs: str | None = None
    """A field without which this one means nothing."""
    longest: int | None = None
    columns: "list[FieldInfo] | None" = None
    """The fields of each of its rows."""
    symbol: str | None = None
    off_figure: str | None = None
    """The source's figure that it must be read off."""


@dataclass(frozen=True)
class TypeInfo:
    title: Text
    fields: list[FieldInfo]


@dataclass(frozen=True)
class KindInfo(TypeInfo):
    of: str | None
    """The first of `types`, unless any will do."""
    logged_by: tuple[str, ...]
    types: tuple[str, ...] = ()
    """The types of element that it is logged on."""
    one_of: tuple[str, ...] = ()
    """Fields of which exactly one is filled."""


@dataclass(frozen=True)
class LimitInfo:
    name: str
    label: Text
    default: float
    unit: str


@dataclass(frozen=True)
class RuleInfo:
    title: Text
    source: Source
    limits: list[LimitInfo]
    work: str | None = None


@dataclass(frozen=True)
class Catalogue:
    types: dict[str, TypeInfo]
    kinds: dict[str, KindInfo]
    rules: dict[str, RuleInfo]
    units: dict[str, Text]
    works: dict[str, Work]
    parties: list[FieldInfo]


def catalogue() -> Catalogue:
    return Catalogue(
        types={name: TypeInfo(t.title, describe(fields_of(t).values())) for name, t in ELEMENT_TYPES.items()},
        kinds={name: _describe_kind(kind) for name, kind in ENTRY_KINDS.items()},
        rules={
            rule.id: RuleInfo(
                rule.title,
                rule.source,
                [
                    LimitInfo(rule.limit_name(parameter), limit.label, plain(limit.value), limit.unit)
                    for parameter, limit in rule.defaults.items()
                ],
                work_of(rule.id),
            )
            for rule in RULES.values()
        },
        units=UNITS,
        works=WORKS,
        parties=describe(fields_of(Parties).values()),
    )


def json_schema(record_type: type, tag: str, name: str) -> Json:
    """The same with titles, for a record whose `tag` field holds `name`."""
    schema = schema_of(record_type)
    for field in fields_of(record_type).values():
        schema["properties"][field.name]["title"] = field.spec.en
    return schema | {
        "title": record_type.__name__,
        "properties": {tag: {"const": name}} | schema["properties"],
        "required": [tag, *schema["required"]],
    }


def _describe_kind(kind: type[Entry]) -> KindInfo:
    common = [field.spec for field in fields_of(Entry).values()]
    own = (field for field in fields_of(kind).values() if field.spec not in common)
    types = tuple(name for name, element in ELEMENT_TYPES.items() if issubclass(element, kind.of))
    fields = [replace(field, needs=kind.needs.get(field.name)) for field in describe(own)]
    return KindInfo(kind.title, fields, None if kind.of is Element else types[0], kind.logged_by, types, kind.one_of)


def describe(fields: Iterable[Field]) -> list[FieldInfo]:
    return [
        FieldInfo(
            name=field.name,
            sort=field.spec.sort,
            label=field.spec.label,
            unit=field.unit,
            required=field.required,
            rare=field.spec.rare,
            three_way=field.spec.sort == "flag" and field.default is not False,
            possible=field.spec.possible if isinstance(field.spec, Number) else None,
            usual=field.spec.usual if isinstance(field.spec, Number) else None,
            options=dict(field.spec.options) if isinstance(field.spec, Choice) else None,
            refers_to=field.spec.to if isinstance(field.spec, Reference) else None,
            only=field.spec.only,
            longest=field.spec.longest if isinstance(field.spec, Words) else None,
            columns=describe(fields_of(field.spec.of).values()) if isinstance(field.spec, Rows) else None,
            symbol=field.spec.symbol if isinstance(field.spec, Given) else None,
            off_figure=field.spec.off_figure if isinstance(field.spec, Given) else None,
        )
        for field in fields
    ]
