"""A calculator's inputs, and the ranges that its method holds for."""

import math
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from calc.base.fields import Number, read_number
from calc.base.problems import unfit
from calc.base.tables import linear
from calc.base.text import Text
from calc.calculators.systems import TECHNICAL, as_stated, spelled
from calc.calculators.terms import Term, term

_CITING = {"tables": "табл.", "table": "табл.", "appendix": "прил.", "figure": "рис.", "note": "прим."}


@dataclass(frozen=True)
class Given(Number):
    """A number that goes into formulas."""

    _: KW_ONLY
    symbol: str
    assumed: float | None = None
    """Taken if none is given."""
    off_figure: str | None = None
    """The source's figure that it must be read off."""

    def read(self, raw: object, unit: str) -> Term:
        return term(float(read_number(raw, self.possible, unit)), unit, self.symbol)


def cited(clause: str) -> Text:
    return Text(re.sub("[a-z]+", lambda word: _CITING.get(word[0], word[0]), clause), clause)


def within(value: Term, low: float, high: float, clause: str, place: str) -> float:
    """Its amount, unless that is outside the method's range. `place` is the input to mend; an end may be infinite."""
    if low <= value.amount <= high:
        return value.amount
    ends = {name: _in_both(end, value.unit) for name, end in (("low", low), ("high", high)) if math.isfinite(end)}
    span = (
        Text("от {low} до {high}", "from {low} to {high}")
        if len(ends) == 2
        else Text("не менее {low}", "at least {low}")
        if "low" in ends
        else Text("не более {high}", "at most {high}")
    )
    on_an_end = spelled(value.amount) in [spelled(end) for end in (low, high) if math.isfinite(end)]
    raise unfit(
        "{symbol} = {value} — вне области метода ({clause}): допустимо {span}",
        "{symbol} = {value} is outside the method ({clause}): it must be {span}",
        place=place,
        symbol=value.formula,
        value=spelled(value.amount, value.unit, 12 if on_an_end else 4),
        clause=cited(clause),
        span=span.format(**ends),
    )


def read_off(keys: Sequence[float], values: Sequence[float], key: Term, clause: str, place: str) -> float:
    """Between a table's entries, whose keys rise and are in the key's unit; never past its ends."""
    return linear(keys, values, within(key, keys[0], keys[-1], clause, place))


def needed(value: Term | None, place: str, ru: str, en: str) -> Term:
    """An optional input that the others have made necessary; the words say when: "for method 2"."""
    if value is None:
        raise unfit(f"обязательно {ru}", f"is required {en}", place=place)
    return value


def _in_both(amount: float, unit: str) -> Text:
    if unit not in TECHNICAL or not amount:
        return spelled(amount, unit)
    both = Text("{si} ({tf})", "{si} ({tf})")
    return both.format(si=spelled(amount, unit), tf=spelled(*as_stated(amount, unit, "tf")))
