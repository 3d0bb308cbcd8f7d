from decimal import Decimal

import pytest

from calc.base.tables import bilinear, linear, numbers


@pytest.mark.parametrize(
    ("key", "value"), [(0, 10), (0.1, 10), (0.15, 15), (0.2, 20), (0.35, 12.5), (0.4, 10), (9, 10), (-1, 10)]
)
def test_between_entries_it_is_a_line_and_past_the_ends_it_is_level(key, value):
    assert linear(numbers(0.1, 0.2, 0.4), numbers(10, 20, 10), *numbers(key)) == value


def test_numbers_are_those_that_were_written():
    assert numbers(0.1, 3) == (Decimal("0.1"), Decimal(3))


@pytest.mark.parametrize(("row", "column", "value"), [(1, 20, 2), (2, 10, 3), (1.5, 15, 3.5), (0, 99, 2), (9, 15, 5.5)])
def test_two_ways(row, column, value):
    assert bilinear(numbers(1, 2), numbers(10, 20), [numbers(1, 2), numbers(3, 8)], *numbers(row, column)) == value
