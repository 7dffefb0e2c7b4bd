"""Where a total station stands, and how its angles and distances become points."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats


def wrapped(angle: float) -> float:
    """The same direction, between -π and π."""
    return (angle + math.pi) % math.tau - math.pi


def polar_to_point(hz: float, zenith: float, slope: float) -> Floats:
    """x = s sin V sin Hz, y = s sin V cos Hz, z = s cos V. It holds in either face."""
    level = slope * math.sin(zenith)
    return np.array([level * math.sin(hz), level * math.cos(hz), slope * math.cos(zenith)])


def point_to_polar(point: Floats) -> tuple[float, float, float]:
    """Hz, V and the slope distance, in face 1."""
    x, y, z = point.tolist()
    return math.atan2(x, y) % math.tau, math.atan2(math.hypot(x, y), z), math.hypot(x, y, z)


@dataclass(frozen=True)
class Pose:
    """A levelled instrument's place in the survey's frame, and the bearing of its zero."""

    east: float = 0.0
    north: float = 0.0
    height: float = 0.0
    zero: float = 0.0

    def to_frame(self, seen: Floats) -> Floats:
        moved: Floats = _turned(seen, self.zero) + np.array([self.east, self.north, self.height])
        return moved

    def to_instrument(self, point: Floats) -> Floats:
        return _turned(point - np.array([self.east, self.north, self.height]), -self.zero)


def resect(seen: Floats, known: Floats) -> tuple[Pose, float]:
    """The pose from which the `known` marks look as `seen`; and by how much their spacing disagrees."""
    from_seen, from_known = seen - seen.mean(axis=0), known - known.mean(axis=0)
    cross = from_seen[:, 1] @ from_known[:, 0] - from_seen[:, 0] @ from_known[:, 1]
    zero = math.atan2(cross, np.sum(from_seen[:, :2] * from_known[:, :2]))
    east, north, height = (known.mean(axis=0) - _turned(seen.mean(axis=0), zero)).tolist()
    misfit = 2 * np.linalg.norm(_turned(from_seen, zero) - from_known, axis=1).max()
    return Pose(east, north, height, zero), float(misfit)


def _turned(points: Floats, clockwise: float) -> Floats:
    sine, cosine = math.sin(clockwise), math.cos(clockwise)
    turned: Floats = points @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
    return turned
