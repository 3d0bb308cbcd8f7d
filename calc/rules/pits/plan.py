"""Pits in plan: their distances, and the index that finds those nearby."""

import math
from decimal import Decimal

from calc.base.geometry import Point, Shape, clearance, rectangle
from calc.base.units import ZERO, exact
from calc.kinds.buildings import Building
from calc.kinds.pits import Pit

CELL_M = 10


def cell_of(pit: Pit) -> str:
    return cells_around(pit, 0)[0]


def cells_around(pit: Pit, reach_m: float) -> list[str]:
    columns, rows = (
        range(math.floor((at - reach_m) / CELL_M), math.floor((at + reach_m) / CELL_M) + 1) for at in pit.centre
    )
    return [f"cell:{column}:{row}" for column in columns for row in rows]


def centre_distance(a: Pit, b: Pit) -> Decimal:
    return exact(math.hypot(*_seen_from(a, b.x_m, b.y_m)))


def clear_distance(a: Pit, b: Pit) -> Decimal:
    if a.top_length_m is None and b.top_length_m is None:
        return max(ZERO, centre_distance(a, b) - (a.top_width_m + b.top_width_m) / 2)
    return clearance(_top(a, (0, 0)), _top(b, _seen_from(a, b.x_m, b.y_m)))


def distance_to_building(pit: Pit, building: Building) -> Decimal | None:
    if building.outline is None:
        return None
    corners = [_seen_from(pit, x, y) for x, y in building.outline]
    return clearance(_top(pit, (0, 0)), Shape(corners, closed=not building.open_line))


def _seen_from(pit: Pit, x_m: Decimal, y_m: Decimal) -> Point:
    """Subtract exactly first: survey coordinates run to millions, where a float has no digits to spare."""
    return float(x_m - pit.x_m), float(y_m - pit.y_m)


def _top(pit: Pit, centre: Point) -> Shape:
    if pit.top_length_m is None:
        return Shape([centre], radius=float(pit.top_width_m) / 2)
    return rectangle(centre, float(pit.top_length_m), float(pit.top_width_m), float(pit.angle_deg or 0))
