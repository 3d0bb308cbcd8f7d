"""The load tests of a foundation's own type."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from calc.case import Case
from calc.cement.shaft import shaft_capacity_kn
from calc.kinds.base import Element
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest, LoadTestDone, Reading, ReportedStep
from calc.kinds.pits import Pit
from calc.links import code_keys
from calc.load_tests.capacity import allowed_load, capacity_of
from calc.load_tests.record import Record


def allowed_by_tests(case: Case[Any]) -> Iterator[tuple[str, Decimal]]:
    """Each finished test's code, and the load that it allows."""
    own = case.design
    tests = [test for test, _ in case.glance(LoadTest)]
    tested: dict[str | None, Element] = {own.code: own}
    tested |= {other.code: other for other, _ in case.glance(type(own), code_keys(*(test.of for test in tests)))}
    alike = [test.code for test in tests if _is_like(own, test, tested.get(test.of))]
    for test, entries in case.glance(LoadTest, code_keys(*alike), [Reading, ReportedStep, LoadTestDone]):
        record = Record(test, entries)
        if record.done and (capacity := capacity_of(record, test, case.limits)):
            pile = tested.get(test.of)
            shaft = test.material_capacity_kn or (shaft_capacity_kn(pile) if isinstance(pile, Pile) else None)
            yield test.code, allowed_load(capacity.load, test, case.limits, shaft)


def _is_like(own: Element, test: LoadTest, tested: Element | None) -> bool:
    if isinstance(own, Pit) and own.pit_type and not test.on_pile and test.of is None:
        return test.series == own.pit_type
    return tested is not None and _type_of(tested) == _type_of(own)


def _type_of(element: Element) -> object:
    if isinstance(element, Pit):
        return element.pit_type or (element.depth_m, element.mid_width_m, element.stone_m3 or 0)
    return (element.diameter_m, element.length_m, element.grade) if isinstance(element, Pile) else element.code
