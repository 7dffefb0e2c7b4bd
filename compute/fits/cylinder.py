"""The geometric least-squares cylinder with a near-vertical axis."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats, Mask
from compute.errors import CalculationError
from compute.fits.circle import fit_circle
from compute.fits.solver import gate, least_squares, sample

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
    if len(x) < 6 or np.ptp(z[few][plan.used]) < LEAST_HEIGHT * plan.radius:
        raise CalculationError("A cylinder needs at least 6 points, at two heights or more.")
    height = float(np.median(z[few]))
    points = np.array([x - plan.centre[0], y - plan.centre[1], z - height])

    some, used = points[:, few], plan.used
    parameters, width = np.array([0, 0, 0, 0, plan.radius]), math.inf
    for _ in range(20 if reject else 0):
        parameters = _refine(some[:, used], parameters)[0]
        deviations = _model(some, parameters)[0]
        width = gate(deviations[used], 5, parameters[4])
        before, used = used, np.abs(deviations) <= width
        if (used == before).all():
            break

    used = np.abs(_model(points, parameters)[0]) <= width
    parameters, residuals, cofactors = _refine(points[:, used], parameters)
    errors = np.sqrt(np.abs(np.diag(cofactors)) * (residuals @ residuals) / max(len(residuals) - 5, 1))
    east, north, lean_east, lean_north, radius = parameters.tolist()
    return Cylinder(
        centre=(plan.centre[0] + east, plan.centre[1] + north),
        height=height,
        lean=(lean_east, lean_north),
        radius=radius,
        radius_error=float(errors[4]),
        tilt_error=float(errors[2:4].max()),
        deviations=_model(points, parameters)[0],
        used=used,
    )


def _refine(points: Floats, start: Floats) -> tuple[Floats, Floats, Floats]:
    return least_squares(lambda parameters: _model(points, parameters), start, 1e-9)


def _model(points: Floats, parameters: Floats) -> tuple[Floats, Floats]:
    east, north, a, b, radius = parameters
    x, y, z = points[0] - east, points[1] - north, points[2]
    along = (a * x + b * y + z) / (1 + a * a + b * b)
    x, y, z = x - a * along, y - b * along, z - along
    distances = np.maximum(np.sqrt(x * x + y * y + z * z), 1e-300)
    x, y = -x / distances, -y / distances
    return distances - radius, np.array([x, y, x * along, y * along, np.full(len(x), -1.0)])
