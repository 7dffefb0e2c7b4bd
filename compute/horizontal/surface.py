"""A horizontal tank's wall as a few numbers to be fitted, and each point's distance from it.

A head's numbers are its depth over the shell's radius and, if torispherical, its knuckle radius over
its depth. Within simple bounds, any such numbers make a real head.
"""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.horizontal.heads import Head

HEAD_BOUNDS: dict[str, tuple[tuple[float, float], ...]] = {
    "flat": (),
    "ellipsoidal": ((0.005, 3.0),),
    "spherical": ((0.005, 0.9999),),
    "conical": ((0.005, 3.0),),
    "torispherical": ((0.08, 0.9999), (0.01, 0.85)),
}
CYLINDER = 5
"""The numbers of a cylinder come first: heading, climb, the axis's two offsets, and the radius."""


def axis_frame(cylinder: Floats) -> Floats:
    """Unit rows: along the axis, level across it, and upwards across it."""
    east, north = math.cos(cylinder[0]), math.sin(cylinder[0])
    level, climb = math.cos(cylinder[1]), math.sin(cylinder[1])
    return np.array(
        [[east * level, north * level, climb], [-north, east, 0.0], [-east * climb, -north * climb, level]]
    )


def about_axis(cylinder: Floats, points: Floats) -> tuple[Floats, Floats, Floats]:
    """Each point's place along the axis, and its two offsets from it."""
    along, aside, up = axis_frame(cylinder) @ points.T
    return along, aside - cylinder[2], up - cylinder[3]


def head_from(shape: str, numbers: Floats, radius: float) -> Head:
    if shape == "flat":
        return Head()
    depth = float(numbers[0]) * radius
    if shape != "torispherical":
        return Head(shape, depth)
    knuckle = float(numbers[1]) * depth
    crown = ((radius - knuckle) ** 2 + depth**2 - knuckle**2) / (2 * (depth - knuckle))
    return Head(shape, crown_radius=crown, knuckle_radius=knuckle)


def end_distances(shape: str, numbers: Floats, radius: float, beyond: Floats, off_axis: Floats) -> Floats:
    """How far outside a head and its shell the points lie, which are `beyond` its tangent line."""
    from_shell = off_axis - radius
    if shape == "flat":
        return np.maximum(from_shell, beyond)
    head, depth = head_from(shape, numbers, radius), numbers[0] * radius
    if head.crown_radius and head.knuckle_radius:
        setback, ring = head.crown_radius - depth, radius - head.knuckle_radius
        from_crown = np.hypot(beyond + setback, off_axis) - head.crown_radius
        from_knuckle = np.hypot(beyond, off_axis - ring) - head.knuckle_radius
        from_head = np.where(off_axis * setback < ring * (beyond + setback), from_crown, from_knuckle)
        return np.where(beyond > 0, from_head, from_shell)
    if shape == "conical":
        from_head = (from_shell * depth + beyond * radius) / math.hypot(depth, radius)
    elif shape == "spherical":
        sphere = (radius**2 + depth**2) / (2 * depth)
        from_head = np.hypot(np.maximum(beyond + sphere - depth, 0.0), off_axis) - sphere
    else:  # to first order in the distance, which is small
        x, r = np.maximum(beyond, 0.0) / depth, np.maximum(off_axis, 1e-9) / radius
        size = np.hypot(x, r)
        return np.asarray(size * (size - 1) / np.hypot(x / depth, r / radius))
    return np.asarray(np.maximum(from_shell, from_head))


@dataclass(frozen=True)
class Surface:
    """The cylinder's numbers, then for each end its tangent line and its head's numbers.

    The first end lies backwards along the axis. Each tangent line is counted outwards from the origin.
    """

    shapes: tuple[str, str]
    numbers: Floats

    @property
    def radius(self) -> float:
        return float(self.numbers[CYLINDER - 1])

    @property
    def ends(self) -> tuple[Floats, Floats]:
        split = CYLINDER + 1 + len(HEAD_BOUNDS[self.shapes[0]])
        return self.numbers[CYLINDER:split], self.numbers[split:]

    @property
    def bounds(self) -> Floats:
        """A row of lower bounds and a row of upper ones."""
        free = (-np.inf, np.inf)
        first, second = (HEAD_BOUNDS[shape] for shape in self.shapes)
        return np.array([*[free] * (CYLINDER + 1), *first, free, *second]).T

    def distances(self, points: Floats) -> Floats:
        along, aside, up = about_axis(self.numbers, points)
        off_axis = np.hypot(aside, up)
        back, front = self.ends
        return np.where(
            along < (front[0] - back[0]) / 2,
            end_distances(self.shapes[0], back[1:], self.radius, -along - back[0], off_axis),
            end_distances(self.shapes[1], front[1:], self.radius, along - front[0], off_axis),
        )
