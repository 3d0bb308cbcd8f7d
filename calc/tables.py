"""Reading a norm's table between its entries."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal

from calc.units import exact


def numbers(*values: float) -> tuple[Decimal, ...]:
    return tuple(map(exact, values))


def linear(keys: Sequence[Decimal], values: Sequence[Decimal], key: Decimal) -> Decimal:
    """The keys rise. Past either end, that end's value holds."""
    above = bisect_left(keys, key)
    if above == 0 or above == len(keys):
        return values[0 if above == 0 else -1]
    below = above - 1
    return values[below] + (values[above] - values[below]) * (key - keys[below]) / (keys[above] - keys[below])


def bilinear(
    rows: Sequence[Decimal],
    columns: Sequence[Decimal],
    cells: Sequence[Sequence[Decimal]],
    row: Decimal,
    column: Decimal,
) -> Decimal:
    return linear(rows, [linear(columns, line, column) for line in cells], row)
