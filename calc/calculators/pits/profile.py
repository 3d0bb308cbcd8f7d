"""The mean resistances of a stored sounding, as `sounding-capacity` takes them."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from calc.base.problems import unfit
from calc.base.units import exact
from calc.kinds.soundings import Point

# The paper names no zone under the base. This is the one usual for driven piles, in widths of the tip.
_ABOVE_TIP, _BELOW_TIP = 1, 4
_LONGEST_GAP_M = 1


def mean_resistances(points: Sequence[Point], depth_m: float, tip_width_m: float, top_m: float = 0) -> dict[str, float]:
    """`cone_mpa` and `sleeve_kpa` along the sides, and `base_cone_mpa`. The pit's top is `top_m` down the sounding.

    Raises `InputError` if the sounding is too short, or has readings over less than half of a zone.
    """
    ordered = sorted(points, key=lambda point: point[0])
    tip = top_m + depth_m
    under = (max(top_m, tip - _ABOVE_TIP * tip_width_m), tip + _BELOW_TIP * tip_width_m)
    if not ordered or ordered[-1][0] < exact(under[1]):
        raise unfit(
            "зондирование должно доходить до глубины {depth} м",
            "the sounding must reach a depth of {depth} m",
            place="points",
            depth=exact(under[1]),
        )
    cones = [(depth, cone) for depth, cone, _ in ordered]
    sleeves = [(depth, sleeve) for depth, _, sleeve in ordered if sleeve is not None]
    return {
        "cone_mpa": _mean(cones, top_m, tip),
        "sleeve_kpa": _mean(sleeves, top_m, tip),
        "base_cone_mpa": _mean(cones, *under),
    }


def _mean(readings: Sequence[tuple[Decimal, Decimal]], top: float, bottom: float) -> float:
    """Weighted by depth. What was not read, or was read below zero, counts as no resistance."""
    area = covered = 0.0
    for (upper, first), (lower, second) in pairwise((float(z), max(float(value), 0)) for z, value in readings):
        start, end = max(upper, top), min(lower, bottom)
        if start < end and round(lower - upper, 9) <= _LONGEST_GAP_M:
            area += (end - start) * (first + (second - first) * ((start + end) / 2 - upper) / (lower - upper))
            covered += end - start
    if not covered or round(2 * covered - (bottom - top), 9) < 0:
        raise unfit(
            "отсчёты конуса и муфты должны покрывать не менее половины глубин от {top} до {bottom} м",
            "cone and sleeve readings must cover at least half of the depths from {top} to {bottom} m",
            place="points",
            top=exact(top),
            bottom=exact(bottom),
        )
    return area / (bottom - top)
