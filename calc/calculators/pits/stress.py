"""The share of a base's pressure that reaches a depth under its centre, in an elastic half-space."""

import math


def under_rectangle(width: float, length: float, depth: float) -> float:
    x, y = width / 2, length / 2
    reach = math.hypot(x, y, depth)
    sides = 1 / (x**2 + depth**2) + 1 / (y**2 + depth**2)
    return 2 / math.pi * (math.atan2(x * y, depth * reach) + x * y * depth / reach * sides)


def under_circle(diameter: float, depth: float) -> float:
    return 1 - (depth / math.hypot(diameter / 2, depth)) ** 3


def under_middle_of_three(width: float, length: float, overall: float, depth: float) -> float:
    """By corner points, for three like bases in a row of that overall length."""
    neighbours = under_rectangle(width, overall, depth) - under_rectangle(width, overall - 2 * length, depth)
    return under_rectangle(width, length, depth) + neighbours
