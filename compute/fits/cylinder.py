"""The geometric least-squares cylinder with a near-vertical axis."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from compute.arrays import Floats, Mask
from compute.errors import CalculationError
from compute.fits.circle import Circle, fit_circle
from compute.fits.solver import Solution, blocks, gate, least_squares, sample

LEAST_HEIGHT = 0.02
"""Of the radius. Points that span less show no lean."""


@dataclass(frozen=True)
class Cylinder:
    centre: tuple[float, float]
    """Where the axis passes `height`."""
    height: float
    lean: tuple[float, float]
    """East and north, per metre of height."""
    radius: float
    radius_error: float
    tilt_error: float
    deviations: Floats
    used: Mask

    @property
    def tilt(self) -> float:
        return math.hypot(*self.lean)

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.deviations[self.used] ** 2)))


def fit_cylinder(x: Floats, y: Floats, z: Floats, *, reject: bool = True) -> Cylinder:
    """The cylinder that minimises the squared distances to the points, measured square to its axis."""
    few = sample(len(x), 20_000)
    plan = fit_circle(x[few], y[few], reject=reject)
    if len(x) < 6 or _depth(plan, z[few]) < LEAST_HEIGHT * plan.radius:
        raise CalculationError("A cylinder needs at least 6 points, at two heights or more.")
    height = float(np.median(z[few]))
    points = np.array([x - plan.centre[0], y - plan.centre[1], z - height])

    some, used = points[:, few], plan.used
    parameters, width = np.array([0, 0, 0, 0, plan.radius]), math.inf
    for _ in range(20 if reject else 0):
        parameters = _refine(some[:, used], parameters).parameters
        deviations = _deviations(some, parameters)
        width = gate(deviations[used], 5, parameters[4])
        before, used = used, np.abs(deviations) <= width
        if (used == before).all():
            break

    used = np.abs(_deviations(points, parameters)) <= width
    best = _refine(points[:, used], parameters)
    east, north, lean_east, lean_north, radius = best.parameters.tolist()
    return Cylinder(
        centre=(plan.centre[0] + east, plan.centre[1] + north),
        height=height,
        lean=(lean_east, lean_north),
        radius=radius,
        radius_error=float(best.errors[4]),
        tilt_error=float(best.errors[2:4].max()),
        deviations=_deviations(points, best.parameters),
        used=used,
    )


def _depth(plan: Circle, z: Floats) -> float:
    """How far the points stray from one plane. On a single sloping ring, ovality would pass for lean."""
    basis = np.column_stack([np.ones(len(z)), plan.east, plan.north])[plan.used]
    return float(np.ptp(z[plan.used] - basis @ np.linalg.lstsq(basis, z[plan.used])[0]))


def _refine(points: Floats, start: Floats) -> Solution:
    return least_squares([partial(_model, points[:, part]) for part in blocks(points.shape[1])], start, 1e-9)


def _deviations(points: Floats, parameters: Floats) -> Floats:
    return np.concatenate([_model(points[:, part], parameters)[0] for part in blocks(points.shape[1])])


def _model(points: Floats, parameters: Floats) -> tuple[Floats, Floats]:
    east, north, a, b, radius = parameters
    x, y, z = points[0] - east, points[1] - north, points[2]
    along = (a * x + b * y + z) / (1 + a * a + b * b)
    x, y, z = x - a * along, y - b * along, z - along
    distances = np.maximum(np.sqrt(x * x + y * y + z * z), 1e-300)
    x, y = -x / distances, -y / distances
    return distances - radius, np.array([x, y, x * along, y * along, np.full(len(x), -1.0)])
