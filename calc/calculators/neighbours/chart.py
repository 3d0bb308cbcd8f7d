"""The ring charts of table 4, laid on a plan.

A chart belongs to one thickness of ground. Its points, where 40 rays cross its rings, are so placed that a load on
any one of them settles the centre by the same amount. To count the points on a footing is to integrate its effect.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from calc.base.geometry import Point

RAYS = 40

# fmt: off
_RADII_M = {
    5: (0.24, 0.58, 1.00, 1.47, 2.05, 2.78, 3.90),
    7: (0.24, 0.57, 0.95, 1.38, 1.85, 2.37, 2.97, 3.69, 4.61, 6.00),
    10: (0.23, 0.56, 0.93, 1.32, 1.74, 2.18, 2.66, 3.17, 3.74, 4.36,
         5.07, 5.91, 6.93, 8.31, 10.87),
    15: (0.23, 0.55, 0.91, 1.28, 1.67, 2.07, 2.49, 2.92, 3.38, 3.85,
         4.35, 4.88, 5.45, 6.05, 6.70, 7.40, 8.18, 9.06, 10.07, 11.27,
         12.79, 14.99),
    20: (0.23, 0.55, 0.90, 1.26, 1.64, 2.02, 2.42, 2.83, 3.24, 3.67,
         4.12, 4.58, 5.05, 5.55, 6.06, 6.60, 7.16, 7.75, 8.37, 9.03,
         9.74, 10.50, 11.32, 12.22, 13.22, 14.36, 15.69, 17.29, 19.41, 22.83),
    30: (0.23, 0.54, 0.89, 1.25, 1.61, 1.98, 2.36, 2.74, 3.13, 3.52,
         3.93, 4.34, 4.75, 5.18, 5.61, 6.06, 6.51, 6.98, 7.45, 7.94,
         8.44, 8.95, 9.48, 10.02, 10.59, 11.17, 11.77, 12.39, 13.04, 13.71,
         14.42, 15.16, 15.93, 16.76, 17.63, 18.56, 19.56, 20.64, 21.82, 23.14,
         24.62, 26.34, 28.40, 31.05, 35.02),
}
# fmt: on

_BETWEEN_RAYS = math.tau / RAYS
_ON_OUTLINE_M = 1e-6
_GRAZING = 1e-3
_FINE_STEP = math.radians(3)


class Chart:
    """Each ring stands for a band of ground, half of which lies inside it."""

    def __init__(self, depth_m: int, radii: Sequence[float]) -> None:
        self.depth_m, self.radii = depth_m, radii
        self.reach = 1.5 * radii[-1] - 0.5 * radii[-2]
        self._knots = [0, *radii, self.reach]
        self._bands = [0, *(ring + 0.5 for ring in range(len(radii))), len(radii)]
        widths = zip(pairwise(self._knots), pairwise(self._bands), strict=True)
        self._per_metre = [*((more - fewer) / (outer - inner) for (inner, outer), (fewer, more) in widths), 0]

    def rings_on(self, near: float, far: float) -> int:
        return bisect_right(self.radii, far) - bisect_left(self.radii, near)

    def bands_within(self, radius: float) -> float:
        knot = bisect_right(self._knots, radius) - 1
        return self._bands[knot] + self._per_metre[knot] * (radius - self._knots[knot])


CHARTS = {depth: Chart(depth, radii) for depth, radii in _RADII_M.items()}
THINNEST_M, THICKEST_M = min(CHARTS), max(CHARTS)


def charts_round(depth_m: float) -> tuple[Chart, Chart]:
    """H₁ ≤ H ≤ H₂, for a depth within the table."""
    return next((upper, lower) for upper, lower in pairwise(CHARTS.values()) if depth_m <= lower.depth_m)


@dataclass(frozen=True, slots=True)
class Patch:
    """A loaded rectangle. Its length lies along `angle`, in radians."""

    x: float
    y: float
    half_length: float
    half_width: float
    angle: float
    weight: float
    """What one point on it counts for: its pressure, as a share of a common one."""


@dataclass(slots=True)
class View:
    """A patch from the centre of a chart, in axes that are parallel to the patch's sides."""

    patch: Patch
    along: float
    across: float

    def corner_bearings(self) -> list[float]:
        """Rising. They span the whole turn if the chart's centre is on the patch, or on its outline."""
        along, across, half_length, half_width = self.along, self.across, self.patch.half_length, self.patch.half_width
        middle = math.atan2(across, along)
        bearings = [
            middle + math.remainder(math.atan2(y, x) - middle, math.tau)
            for x in (along - half_length, along + half_length)
            for y in (across - half_width, across + half_width)
        ]
        bearings.sort()
        if abs(along) <= half_length + _ON_OUTLINE_M and abs(across) <= half_width + _ON_OUTLINE_M:
            bearings.append(bearings[0] + math.tau)
        return bearings

    def crossing(self, bearing: float, margin: float = 0) -> tuple[float, float]:
        """Where a ray enters and leaves the patch, grown by a margin. A ray that misses leaves before it enters."""
        # No float's cosine is zero, but the sine of zero is.
        cos, sin = math.cos(bearing), math.sin(bearing) or 1e-300
        to_end = math.copysign(self.patch.half_length + margin, cos)
        to_side = math.copysign(self.patch.half_width + margin, sin)
        return (
            max((self.along - to_end) / cos, (self.across - to_side) / sin, 0),
            min((self.along + to_end) / cos, (self.across + to_side) / sin),
        )


Counting = Callable[[View, Sequence[Chart]], list[float]]


def by_points(view: View, charts: Sequence[Chart]) -> list[float]:
    """The source's count, with a ray along the plan's x axis. A point on the outline is half a point."""
    counts = [0.0] * len(charts)
    bearings, turned = view.corner_bearings(), view.patch.angle
    first = math.ceil((bearings[0] + turned) / _BETWEEN_RAYS - _GRAZING)
    last = math.floor((bearings[-1] + turned) / _BETWEEN_RAYS + _GRAZING)
    for ray in range(first, min(last + 1, first + RAYS)):
        for margin in (_ON_OUTLINE_M, -_ON_OUTLINE_M):
            near, far = view.crossing(ray * _BETWEEN_RAYS - turned, margin)
            if near <= far:
                for index, chart in enumerate(charts):
                    counts[index] += chart.rings_on(near, far) / 2
    return counts


def by_areas(view: View, charts: Sequence[Chart]) -> list[float]:
    """Each point is spread over the cell that it stands for, and the patch gets the share that it covers."""
    counts = [0.0] * len(charts)
    for start, end in pairwise(view.corner_bearings()):
        rays = math.ceil((end - start) / _FINE_STEP)
        for ray in range(rays):
            step = (end - start) / rays
            near, far = view.crossing(start + (ray + 0.5) * step)
            if near < far:
                for index, chart in enumerate(charts):
                    counts[index] += (chart.bands_within(far) - chart.bands_within(near)) * step / _BETWEEN_RAYS
    return counts


def count(centre: Point, patches: Sequence[Patch], charts: Sequence[Chart], counting: Counting) -> list[float]:
    """Σ n·k on each of the charts, laid with its centre at that point."""
    totals = [0.0] * len(charts)
    for view in _views(centre, patches, max(chart.reach for chart in charts)):
        for index, points in enumerate(counting(view, charts)):
            totals[index] += points * view.patch.weight
    return totals


def _views(centre: Point, patches: Sequence[Patch], reach: float) -> Iterator[View]:
    for patch in patches:
        east, north = patch.x - centre[0], patch.y - centre[1]
        if math.hypot(east, north) <= reach + patch.half_length + patch.half_width:
            cos, sin = math.cos(patch.angle), math.sin(patch.angle)
            yield View(patch, east * cos + north * sin, north * cos - east * sin)
