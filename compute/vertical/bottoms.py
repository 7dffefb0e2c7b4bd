"""Tank bottoms, each as the volume that it adds to a plain cylinder standing on the datum.

Every curve takes heights of the liquid's surface above the datum.
"""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Curve, Floats
from compute.errors import CalculationError

FLOOR_CELLS = 20_000
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
WIDEST_BARE_PATCH = 0.7
"""Of the radius: the farthest that any part of a floor may be from a surveyed point."""


@dataclass(frozen=True)
class Floor:
    added: Curve
    top: float
    """The height from which the floor is covered."""
    mean_height_error: float = 0.0


def flat() -> Floor:
    return Floor(np.zeros_like, 0.0)


def cone_up(radius: float, height: float) -> Floor:
    """Takes away the part of the cone that is under the surface."""
    if height == 0:
        return flat()
    cone = math.pi * radius**2 * height / 3
    return Floor(lambda surfaces: -cone * (1 - (1 - np.clip(surfaces / height, 0, 1)) ** 3), height)


def cone_down(radius: float, depth: float) -> Floor:
    if depth == 0:
        return flat()
    cone = math.pi * radius**2 * depth / 3
    return Floor(lambda surfaces: cone * np.clip(1 + surfaces / depth, 0, 1) ** 3, 0.0)


def dished(radius: float, depth: float) -> Floor:
    """A spherical cap hanging under the datum: V = π h² (3R − h) / 3, with R the sphere's radius."""
    if depth == 0:
        return flat()
    if depth > radius * 1.01:
        raise CalculationError(
            "A dish cannot be deeper than the tank's radius, {radius:m}.", about="height", radius=radius
        )
    sphere = (radius**2 + depth**2) / (2 * depth)

    def added(surfaces: Floats) -> Floats:
        filled = np.clip(surfaces + depth, 0, depth)
        return math.pi * filled**2 * (3 * sphere - filled) / 3

    return Floor(added, 0.0)


def surveyed(radius: float, points: Floats) -> Floor:
    """A floor through points given as east and north of the centre, and height above the datum.

    A tilted cone or dish carries the general form; each part of the floor then takes what is left over
    at its nearest point. Flat triangles between the points would cut the corners of a cone.
    """
    from scipy.spatial import KDTree

    index = np.arange(FLOOR_CELLS) + 0.5
    reach, bearing = radius * np.sqrt(index / FLOOR_CELLS), GOLDEN_ANGLE * index
    cells = np.column_stack([reach * np.sin(bearing), reach * np.cos(bearing)])
    gaps, nearest = KDTree(points[:, :2]).query(cells)
    if len(points) < 8 or gaps.max() > WIDEST_BARE_PATCH * radius:
        raise CalculationError(
            "The points do not cover the floor. Spread at least 8 from centre to rim.", about="points"
        )

    def form(places: Floats) -> Floats:
        out = np.hypot(places[:, 0], places[:, 1]) / radius
        return np.column_stack([np.ones_like(out), places[:, :2] / radius, out, out**2])

    solver = np.linalg.pinv(form(points), rcond=1e-3)
    left_over = points[:, 2] - form(points) @ solver @ points[:, 2]
    heights = np.sort(form(cells) @ solver @ points[:, 2] + left_over[nearest])
    sums = np.concatenate([[0], np.cumsum(heights)])
    area = math.pi * radius**2

    def added(surfaces: Floats) -> Floats:
        under = np.searchsorted(heights, surfaces)
        volumes: Floats = area * ((under * surfaces - sums[under]) / FLOOR_CELLS - np.maximum(surfaces, 0))
        return volumes

    shares = np.bincount(nearest, minlength=len(points)) / FLOOR_CELLS
    weights = shares + (form(cells).mean(axis=0) - shares @ form(points)) @ solver
    scatter = math.sqrt(left_over @ left_over / (len(points) - 5))
    return Floor(added, max(float(heights[-1]), 0.0), scatter * float(np.linalg.norm(weights)))
