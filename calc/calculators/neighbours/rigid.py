"""Table 2: the settlement factor ω_ж of a rigid rectangle on a layer of limited thickness."""

import math

from calc.base.tables import linear

_SIDES = (1, 1.5, 2, 3, 5, 10)
_TABLE_2: dict[float, tuple[float | None, ...]] = {
    0: (0, 0, 0, 0, 0, 0),
    0.1: (0.089, 0.091, 0.091, 0.091, 0.093, 0.093),
    0.25: (0.209, 0.214, 0.216, 0.217, 0.221, 0.223),
    0.5: (0.372, 0.395, 0.398, 0.405, 0.414, 0.419),
    1: (0.562, 0.630, 0.650, 0.677, 0.702, 0.717),
    1.5: (0.656, 0.756, 0.797, 0.847, 0.893, 0.922),
    2: (0.711, None, 0.894, 0.968, None, 1.080),
    2.5: (0.738, 0.878, 0.940, 1.042, 1.127, 1.179),
    3.5: (0.777, 0.935, 1.019, 1.139, 1.263, 1.345),
    5: (0.806, 0.979, 1.075, 1.219, 1.384, 1.520),
    10: (0.840, None, 1.145, 1.322, None, 1.784),
    25: (0.858, None, 1.182, 1.378, None, 1.972),
    math.inf: (0.873, 1.082, 1.210, 1.422, 1.713, 2.109),
}
_DEPTHS = tuple(_TABLE_2)[:-1]


def _by_reciprocal(column: int, depth: float) -> float:
    """A thick layer's factor nears the half-space's as b / H, which fills the table's dashes and its last interval."""
    printed = {-1 / key: cell for key, row in _TABLE_2.items() if (cell := row[column])}
    return linear(list(printed), list(printed.values()), -1 / depth)


_COLUMNS = [[0, *(_by_reciprocal(column, depth) for depth in _DEPTHS[1:])] for column in range(len(_SIDES))]


def rigid_factor(depth: float, sides: float) -> float:
    """By H : b and l : b, which is 1 or more. The last column is for every longer footing."""
    if depth > _DEPTHS[-1]:
        return linear(_SIDES, [_by_reciprocal(column, depth) for column in range(len(_SIDES))], sides)
    return linear(_SIDES, [linear(_DEPTHS, cells, depth) for cells in _COLUMNS], sides)
