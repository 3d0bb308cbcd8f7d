from decimal import Decimal

import pytest

from calc.base.sheet import DEPTH, TIME, Chart, Sheet, drawn, figure, guide, points, row, series
from calc.base.text import Text
from tests.calc.sites import START

NAME = Text("Глубина", "Depth")


@pytest.mark.parametrize(
    ("value", "shown", "state"),
    [
        ("0.99999", 0.99999, "failed"),
        ("1", 1, "passed"),
        ("1.23456", 1.23, "passed"),
        ("1.9999", 1.9999, "passed"),
        ("2", 2, "passed"),
        ("2.0004", 2.0004, "failed"),
    ],
)
def test_a_figure_is_never_rounded_across_a_bound(value, shown, state):
    found = figure("depth", NAME, Decimal(value), "m", Decimal(1), Decimal(2))
    assert (found.value, found.low, found.high, found.state) == (shown, 1, 2, state)


def test_a_figure_with_no_value_or_no_bounds_has_no_state():
    assert figure("depth", NAME, None, "m", high=Decimal(2)).state is None
    assert figure("depth", NAME, Decimal(3), "m").state is None
    assert figure("depth", NAME, Decimal(3), "m", high=Decimal(0)).state == "failed"


def test_a_time_on_an_axis_is_in_milliseconds():
    assert points([(START, Decimal(1) / 3)]) == [(1_780_286_400_000, 0.333333)]


def test_a_guide_with_one_end_is_a_line():
    line, band = guide("y", NAME, Decimal(2)), guide("y", NAME, Decimal(-2), Decimal(0))
    assert [(line.low, line.high), (band.low, band.high)] == [(2, 2), (-2, 0)]


def test_a_cell_is_rounded_only_when_it_is_long():
    assert row("M-1", Decimal("100.1234"), Decimal(100) / 3, Decimal("0.00035"), START, None).cells == [
        *("M-1", 100.1234, 33.3, 0.00035, START, None)
    ]


def test_empty_pieces_and_charts_are_left_out():
    full = Chart(NAME, TIME, DEPTH, [series(NAME, [], [(1, 2)])], [])
    empty = Chart(NAME, TIME, DEPTH, [series(NAME, [])], [guide("y", NAME, Decimal(2))])
    assert full.series[0].pieces == [[(1, 2)]]
    assert drawn(empty, full) == [full]


def test_sheets_add_part_by_part():
    first = Sheet(remarks=[NAME])
    assert first + Sheet(remarks=[NAME], drafts=[{}]) == Sheet(remarks=[NAME, NAME], drafts=[{}])
    assert first == Sheet(remarks=[NAME])
