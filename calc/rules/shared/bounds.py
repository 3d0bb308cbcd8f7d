"""The commonest rule of all: a logged value is within its bounds."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from calc.base.norms import Limit
from calc.base.records import fields_of
from calc.base.text import Text, rounded_limit
from calc.base.units import UNITS
from calc.engine.rule import Breach, NoDataError, lack_of
from calc.engine.verdict import Severity
from calc.kinds.base import Element, Entry

Bounds = tuple[Limit | None, Limit | None]


def at_least(limit: Limit) -> Bounds:
    return limit, None


def at_most(limit: Limit) -> Bounds:
    return None, limit


def broken(value: Decimal | int, bounds: Bounds) -> Limit | None:
    low, high = bounds
    return low if low and value < low.value else high if high and value > high.value else None


def out_of_bounds(
    severity: Severity,
    what: Text,
    value: Decimal | int,
    bounds: Bounds,
    remedy: Text,
    on: Sequence[Entry] = (),
    where: object = None,
) -> Breach | None:
    """Nothing, if the value is within them."""
    limit = broken(value, bounds)
    if limit is None:
        return None
    low, high = bounds
    if low and high and low.value != high.value:
        ru, en = "а нужно {low}–{high}{unit}", "it should be {low}–{high}{unit}"
    elif value < limit.value:
        ru, en = "а нужно не менее {limit}{unit}", "at least {limit}{unit} is needed"
    else:
        ru, en = "а допускается не более {limit}{unit}", "at most {limit}{unit} is allowed"
    unit = UNITS[limit.unit]
    space = "" if limit.unit in ("", "deg") else " "
    return Breach(
        severity,
        "{what}: {measured}{unit}, " + ru + ". " + remedy.ru,
        "{what}: {measured}{unit}; " + en + ". " + remedy.en,
        measured=value,
        limit=limit,
        on=on,
        where=where,
        words={
            "what": what,
            "unit": Text(space + unit.ru, space + unit.en),
            "low": _quoted(low, value),
            "high": _quoted(high, value),
        },
    )


def _quoted(limit: Limit | None, value: Decimal | int) -> Text | None:
    return Text("{n}", "{n}").format(n=rounded_limit(limit.value, Decimal(value))) if limit else None


def in_each(records: Sequence[Entry | Element], severity: Severity, remedy: Text, **bounds: Bounds) -> Breach | None:
    """For what went into the work: every value of these fields is within bounds. A field never filled is not a pass."""
    return _judged({name: _stating(records, name) for name in bounds}, type(records[0]), severity, remedy, bounds)


def in_latest(records: Sequence[Entry], severity: Severity, remedy: Text, **bounds: Bounds) -> Breach | None:
    """For what can be put right and measured again at any time: the same, of each field's last stated value."""
    return _judged({name: _stating(records, name)[-1:] for name in bounds}, type(records[0]), severity, remedy, bounds)


def named_value(record: Entry | Element, name: str) -> Text:
    field = fields_of(type(record))[name]
    words = "{label} {value} {unit}" if field.unit else "{label} {value}"
    return Text(words, words).format(label=field.spec.label, value=getattr(record, name), unit=UNITS[field.unit])


def _stating(records: Sequence[Entry | Element], name: str) -> list[Entry | Element]:
    return [record for record in records if getattr(record, name) is not None]


def _judged(
    stated: dict[str, list[Entry | Element]],
    record_type: type[Entry] | type[Element],
    severity: Severity,
    remedy: Text,
    bounds: dict[str, Bounds],
) -> Breach | None:
    faults = [
        replace(breach, brief=Text("{value}", "{value}"), words={**breach.words, "value": named_value(record, name)})
        for name, records in stated.items()
        for record in records
        if (breach := _of_field(record, name, severity, bounds[name], remedy))
    ]
    if faults:
        worst = max((fault for fault in faults if fault.where == faults[0].where), key=lambda fault: fault.excess)
        return replace(worst, others=[fault for fault in faults if fault is not worst])
    for name, records in stated.items():
        if not records:
            raise NoDataError(lack_of(record_type, name))
    return None


def _of_field(record: Entry | Element, name: str, severity: Severity, bounds: Bounds, remedy: Text) -> Breach | None:
    label, on = fields_of(type(record))[name].spec.label, [record] if isinstance(record, Entry) else []
    return out_of_bounds(severity, label, getattr(record, name), bounds, remedy, on, where=name)
