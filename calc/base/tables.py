"""Reading a norm's table between its entries."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

from calc.base.units import exact

N = TypeVar("N", Decimal, float)


def numbers(*values: float) -> tuple[Decimal, ...]:
    return tuple(map(exact, values))


def linear(keys: Sequence[N], values: Sequence[N], key: N) -> N:
    """The keys rise. Past either end, that end's value holds."""
    above = bisect_left(keys, key)
    if above == 0 or above == len(keys):
        return values[0 if above == 0 else -1]
    below = above - 1
    return values[below] + (values[above] - values[below]) * (key - keys[below]) / (keys[above] - keys[below])


def bilinear(
    rows: Sequence[N],
    columns: Sequence[N],
    cells: Sequence[Sequence[N]],
    row: N,
    column: N,
) -> N:
    return linear(rows, [linear(columns, line, column) for line in cells], row)
