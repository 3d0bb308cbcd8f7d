"""Which steps the readings and their times show to have been left too soon."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import groupby, pairwise

from calc.kinds.load_tests import ReportedStep
from calc.rules.load_tests.curve.record import Record, Step


def left_too_soon(record: Record, steps: Sequence[Step], most: Decimal, window: timedelta) -> Iterator[Step]:
    """A reading after the finish can show that the last step still moved, but does not hold it any longer."""
    stages = [(record.as_finished(step) or step, step) for step in steps]
    hurried = _hurried([first for first, _ in stages], window)
    for stage in stages:
        if stage[0].points[0].entry.arrival in hurried:
            yield stage[0]
        else:
            yield from [step for step in stage if step.held and _still_moved(step, most, window)][:1]


def _still_moved(step: Step, most: Decimal, window: timedelta) -> bool:
    change = step.change_over(window)
    return change is None or change > most


def _hurried(steps: Sequence[Step], window: timedelta) -> set[int]:
    """The steps with one reading that cannot have been held long enough, by the arrival of their first entries.

    The reading may be from a step's start or its end, so only the entries on either side bound it. Steps in a row
    share that time."""
    found: set[int] = set()
    for is_single, group in groupby(steps, lambda step: not step.held):
        run = list(group) if is_single else []
        for some in filter(None, (*([step] for step in run), *pairwise(run), run)):
            if (span := _span(some[0], some[-1])) is not None and span < window * len(some):
                brief = (s for s in some if s.ended_by and s.ended_by.at - s.timed[0].entry.at < window)
                found.update(step.points[0].entry.arrival for step in brief)
    return found


def _span(first: Step, last: Step) -> timedelta | None:
    """The time at which a report's step was entered tells nothing."""
    if not (first.before and first.before.travels) or last.ended_by is None or isinstance(last.ended_by, ReportedStep):
        return None
    return last.ended_by.at - first.before.entry.at
