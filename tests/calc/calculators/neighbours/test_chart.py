"""The ring charts against counts made by hand, point by point, and by the theory of elasticity."""

import math
import random
from itertools import pairwise

import pytest

from calc.base.geometry import rectangle
from calc.calculators.neighbours.chart import CHARTS, Patch, by_areas, by_points, charts_round, count
from calc.calculators.neighbours.rigid import rigid_factor


def box(west, east, south, north, weight=1):
    return Patch((west + east) / 2, (south + north) / 2, (east - west) / 2, (north - south) / 2, 0, weight)


def counted(patch, depth, counting=by_points, centre=(0, 0)):
    return count(centre, [patch], [CHARTS[depth]], counting)[0]


# A point load on a layer over a smooth rigid base (Egorov's problem) has the half-space's Hankel transform times
# (cosh 2u - 1) / (sinh 2u + 2u). As 1 + Σ c·exp(-a·u), that is a sum of sources at depths a·H, and each of them
# integrates over a rectangle in closed form. Nothing here comes from table 4.
IMAGES = {2.0: -23.7104, 2.5: 50.049, 3.0: -10.3857, 3.5: -60.3486, 4.0: 62.2546, 4.5: -18.8593}


def corner(a, b, depth):
    """S·E / (p·(1 - μ²)) at the corner of a rectangle a × b; the sides' signs carry through."""

    def source(z):
        solid_angle = math.atan2(a * b, z * math.hypot(a, b, z))
        return a * math.asinh(b / math.hypot(a, z)) + b * math.asinh(a / math.hypot(b, z)) - z * solid_angle

    return a * b and (source(0) + sum(c * source(k * depth) for k, c in IMAGES.items())) / math.pi


def in_theory(west, east, south, north, depth):
    """In points: each is 2 cm of equivalent layer at μ = 0.27, where A = 1.158."""
    corners = ((east, north, 1), (west, north, -1), (east, south, -1), (west, south, 1))
    return 1.158 * sum(sign * corner(x, y, depth) for x, y, sign in corners) / 0.02


def test_the_closed_form_has_the_known_limits():
    for u in (step / 20 for step in range(1, 200)):
        fitted = 1 + sum(c * math.exp(-a * u) for a, c in IMAGES.items())
        assert fitted == pytest.approx((math.cosh(2 * u) - 1) / (math.sinh(2 * u) + 2 * u), abs=0.001)
    assert corner(1, 1, 1e5) == pytest.approx(0.561, abs=0.001)  # a square's corner on a half-space
    assert 4 * corner(20, 20, 1) == pytest.approx(1, abs=0.01)  # a thin layer that is free to slide


@pytest.mark.parametrize("depth", CHARTS)
@pytest.mark.parametrize(
    "sides", [(-7, 7, -20, 20), (0, 14, -20, 20), (0, 30, 0, 12), (1, 15, -20, 20), (-1.6, 1.6, -6.8, 6.8)]
)
def test_a_building_s_count_agrees_with_the_corner_point_solution(sides, depth):
    theory = in_theory(*sides, depth)
    for counting in (by_points, by_areas):
        assert counted(box(*sides), depth, counting) == pytest.approx(theory, rel=0.06, abs=5)


@pytest.mark.parametrize("depth", CHARTS)
def test_each_ring_lies_where_the_theory_puts_it(depth):
    # A circle out to the k-th ring holds k - 1/2 rings' worth: 2r on a half-space, less the images.
    for ring, r in enumerate(CHARTS[depth].radii):
        circle = 2 * (r + sum(c * (math.hypot(r, k * depth) - k * depth) for k, c in IMAGES.items()))
        assert 1.158 * circle / 0.8 == pytest.approx(ring + 0.5, abs=0.25)


def test_the_rings_widen_outwards():
    assert [len(chart.radii) for chart in CHARTS.values()] == [7, 10, 15, 22, 30, 45]
    for chart in CHARTS.values():
        gaps = [outer - inner for inner, outer in pairwise(chart.radii)]
        assert all(wider > narrower - 0.011 > 0 for narrower, wider in pairwise(gaps))


def test_a_small_pit_catches_a_whole_point_or_none_but_its_share_is_steady():
    # At 10.1 m the 20 m chart has rings at 9.74 and 10.50 m, and its rays are 1.6 m apart.
    on_a_ray, between_rays = (9.6, 10.6, -0.5, 0.5), (9.6, 10.6, 0.29, 1.29)
    assert [counted(box(*pit), 20) for pit in (on_a_ray, between_rays)] == [2, 0]
    for pit in (on_a_ray, between_rays):
        assert counted(box(*pit), 20, by_areas) == pytest.approx(in_theory(*pit, 20), rel=0.03)


@pytest.mark.parametrize(
    ("sides", "points"),
    [
        ((-9, 9, -9, 9), 280),  # all 7 rings of 40
        ((0, 9, -9, 9), 140),  # 19 rays, and two along the outline
        ((0, 9, 0, 9), 70),
        ((0.9, 2.1, -0.01, 0.01), 3),  # 1.00, 1.47 and 2.05 m on one ray
        ((1, 2.05, -0.01, 0.01), 2),  # the outer two are on the outline
        ((3.9, 9, -9, 9), 0.5),
        ((3.901, 9, -9, 9), 0),
    ],
)
def test_counts_by_hand_on_the_5_m_chart(sides, points):
    assert counted(box(*sides), 5) == points


def test_counting_along_rays_equals_trying_every_point():
    chance = random.Random(1)
    for _ in range(60):
        x, y, length, width, angle = (
            chance.uniform(*ends) for ends in [(-8, 8), (-8, 8), (1, 25), (1, 9), (-360, 360)]
        )
        shape = rectangle((x, y), length, width, angle)
        rays = [math.radians(9 * ray) for ray in range(40)]
        held = sum(shape.holds((r * math.cos(ray), r * math.sin(ray))) for ray in rays for r in CHARTS[10].radii)
        patch = Patch(x + 2e6, y - 4e5, length / 2, width / 2, math.radians(angle), 1)
        assert counted(patch, 10, centre=(2e6, -4e5)) == held


def test_shares_of_cells_do_not_depend_on_the_plan_s_axes():
    upright = counted(Patch(6, 0, 2, 5, 0, 1), 15, by_areas)
    assert counted(Patch(6 * math.cos(1), 6 * math.sin(1), 2, 5, 1, 1), 15, by_areas) == pytest.approx(upright)


@pytest.mark.parametrize(("depth", "pair"), [(5, [5, 7]), (7, [5, 7]), (7.01, [7, 10]), (24, [20, 30]), (30, [20, 30])])
def test_the_charts_either_side_of_a_depth(depth, pair):
    assert [chart.depth_m for chart in charts_round(depth)] == pair


@pytest.mark.parametrize(
    ("depth", "sides", "factor"),
    [
        (0, 1, 0),
        (0.1, 10, 0.093),
        (25, 1, 0.858),
        (25, 40, 1.972),
        (0.75, 2.5, (0.398 + 0.405 + 0.650 + 0.677) / 4),
        (10, 5, (1.384 + 1.713) / 2),  # a dash: b / H is half-way from 1/5 to 0
        (50, 2, (1.182 + 1.210) / 2),
        (1e9, 10, 2.109),
    ],
)
def test_table_2(depth, sides, factor):
    assert rigid_factor(depth, sides) == pytest.approx(factor)


@pytest.mark.parametrize(("depth", "printed"), [(4.37, 1.277), (6.85, 1.372), (7.5, 1.389)])
def test_table_2_as_the_example_reads_it(depth, printed):
    assert rigid_factor(depth, 4.25) == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(("sides", "depth"), [(1, 1.2), (1.5, 1.52), (2, 1.65), (3, 1.88), (5, 2.03), (10, 2.27)])
def test_table_3_is_where_table_2_gives_back_its_own_depth(sides, depth):
    assert 2 * rigid_factor(depth, sides) == pytest.approx(depth, rel=0.03)


def test_table_2_rises_both_ways():
    depths, sides = (0.1, 0.25, 0.5, 1, 1.5, 2, 2.5, 3.5, 5, 10, 25, 1000), (1, 1.5, 2, 3, 5, 10)
    cells = [[rigid_factor(depth, side) for side in sides] for depth in depths]
    assert all(list(line) == sorted(line) for line in (*cells, *zip(*cells, strict=True)))
