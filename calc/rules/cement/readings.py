"""A journal in which some stretches may be repeats or further passes is judged in each way."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache, wraps
from typing import Any

from calc.base.norms import Limit
from calc.base.text import Text
from calc.engine.rule import Breach, Check, NoDataError, Rule
from calc.rules.cement.case import MixedCase

_UNSETTLED = Text(
    "Повтор записи или второй проход: см. предупреждение", "Whether it is a repeat or a second pass: see the warning"
)


def in_each_reading(rules: Iterable[Rule]) -> tuple[Rule, ...]:
    """They fail only what fails in every reading, as mildly as any has it, and pass only what passes in every one."""
    return tuple(map(_in_each_reading, rules))


@cache
def _in_each_reading(rule: Rule) -> Rule:
    """A rule that piles and strips share stays one rule."""
    return replace(rule, check=_agreed(rule.check))


def _agreed(check: Check) -> Check:
    @wraps(check)
    def checked(case: MixedCase[Any], **limits: Limit) -> Breach | None:
        first = check(case, **limits)
        if not case.course.replays:
            return first
        found = [first]
        for other in case.other_readings:
            found.append(check(other, **limits))
            case.recheck_at = min(filter(None, (case.recheck_at, other.recheck_at)), default=None)
        breaches = [breach for breach in found if breach]
        if 0 < len(breaches) < len(found):
            raise NoDataError(_UNSETTLED)
        return max(breaches, key=lambda breach: breach.severity.rank, default=None)

    return checked
