"""Distances in plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from calc.base.units import exact

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Shape:
    """A point, a line or an area, grown by `radius` all round."""

    points: Sequence[Point]
    closed: bool = False
    radius: float = 0

    def sides(self) -> Iterator[tuple[Point, Point]]:
        ring = self.closed or len(self.points) == 1
        return pairwise([*self.points, self.points[0]] if ring else self.points)

    def holds(self, point: Point) -> bool:
        x, y = point
        crossings = sum(
            (ay > y) != (by > y) and x < ax + (bx - ax) * (y - ay) / (by - ay) for (ax, ay), (bx, by) in self.sides()
        )
        return self.closed and crossings % 2 == 1


def rectangle(centre: Point, length: float, width: float, angle_deg: float) -> Shape:
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    corners = [(along * length / 2, across * width / 2) for along, across in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    return Shape([(centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos) for u, v in corners], closed=True)


def clearance(a: Shape, b: Shape) -> Decimal:
    """The clear distance, zero where the shapes overlap. Rounding takes off the noise of binary arithmetic."""
    if a.holds(b.points[0]) or b.holds(a.points[0]):
        return exact(0)
    gap = min(_between(*side_a, *side_b) for side_a in a.sides() for side_b in b.sides())
    return exact(max(0.0, gap - a.radius - b.radius))


def _between(a: Point, b: Point, c: Point, d: Point) -> float:
    if _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0:
        return 0.0
    return min(_to_side(a, c, d), _to_side(b, c, d), _to_side(c, a, b), _to_side(d, a, b))


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _to_side(point: Point, a: Point, b: Point) -> float:
    dx, dy = b[0] - a[0], b[1] - a[1]
    px, py = point[0] - a[0], point[1] - a[1]
    along = min(1.0, max(0.0, (px * dx + py * dy) / (dx * dx + dy * dy))) if dx or dy else 0.0
    return math.hypot(px - along * dx, py - along * dy)
