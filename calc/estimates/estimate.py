"""A calculator run on a site's own values, and a foundation's capacity as it was built."""

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from calc.calculators.calculator import Calculation, Calculator
from calc.kinds.base import Entry
from calc.problems import InputError
from calc.records import fields_of, to_json
from calc.rule import NoDataError
from calc.text import Text
from calc.units import exact


def worked(calculator: Calculator, /, **inputs: object) -> Calculation:
    """What the method refuses is data that the site lacks. Most of a site's elements ask the same question."""
    outcome = _outcome(calculator, json.dumps(to_json(inputs)))
    if isinstance(outcome, Text):
        raise NoDataError(outcome)
    return outcome


@lru_cache(512)
def _outcome(calculator: Calculator, inputs: str) -> Calculation | Text:
    try:
        return calculator(json.loads(inputs))
    except InputError as error:
        problem = error.problems[0]
        return Text("{what}: {cause}", "{what}: {cause}").format(
            what=_label_at(calculator, problem.place), cause=problem.message
        )


def _label_at(calculator: Calculator, place: str) -> Text:
    label, fields = calculator.title, fields_of(calculator.inputs)
    for name in re.findall(r"[a-z]\w*", place):
        if name in fields:
            spec = fields[name].spec
            label, fields = spec.label, fields_of(spec.of) if hasattr(spec, "of") else {}
    return label


def result_of(calculation: Calculation, name: str, places: int) -> Decimal:
    return exact(round(calculation[name], places))


def allowed_by(calculation: Calculation) -> Decimal:
    return result_of(calculation, "allowed_load_kn", 6)


@dataclass(frozen=True)
class Estimate:
    built: Calculation
    designed: Callable[[], Calculation]
    """The same, for the design's own sizes."""
    on: Sequence[Entry]
    remarks: Sequence[Text] = ()

    @property
    def allowed_kn(self) -> Decimal:
        return allowed_by(self.built)

    @property
    def as_designed_kn(self) -> Decimal | None:
        with suppress(NoDataError):
            return allowed_by(self.designed())
        return None


def at_depth(
    work_out: Callable[[Decimal], Calculation], built: Decimal, designed: Decimal, tolerance: Decimal
) -> tuple[Calculation, list[Text]]:
    """A design may stand on the very end of a table, and its work then falls a little to either side."""
    try:
        return work_out(built), []
    except NoDataError:
        if built < designed - tolerance:
            raise
    remark = Text(
        "Глубина {built} м вне области метода или разреза; принята проектная, {designed} м.",
        "The depth of {built} m is outside the method or the profile; the design's {designed} m is taken.",
    )
    return work_out(designed), [remark.format(built=built, designed=designed)]
