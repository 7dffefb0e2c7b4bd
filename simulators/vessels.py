"""True horizontal tanks, spheres and spheroids: what they hold, and points on their walls. SI units."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
FACETS = 4000
"""Straight pieces to each curve of an outline."""


class Vessel(ABC):
    """A solid of revolution with a dip point."""

    @property
    @abstractmethod
    def height(self) -> float:
        """The greatest dip."""

    @abstractmethod
    def volume(self, dip: float) -> float: ...

    @abstractmethod
    def _outline(self) -> tuple[Floats, Floats]:
        """Places along the axis and the inside radius at each, from one pole to the other."""

    def dip(self, volume: float) -> float:
        """The dip that `volume` gives: 0 until the liquid reaches the dip point."""
        if volume > self.volume(self.height) * (1 + 1e-12):
            raise ValueError(f"{volume} m³ overflows the vessel")
        low, high = 0.0, self.height
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if self.volume(middle) < volume else (low, middle)
        return low

    def _scatter(self, count: int, seed: int, noise: float, wall: float) -> tuple[Floats, Floats, Floats]:
        """Points spread evenly by area, `wall` outside the inside surface: along the axis, and across it."""
        random = np.random.default_rng(seed)
        along, radius = self._outline()
        run, rise = np.diff(along), np.diff(radius)
        slant = np.hypot(run, rise)
        area = slant * (radius[1:] + radius[:-1])
        facet = random.choice(len(area), count, p=area / area.sum())
        part, out = random.random(count), wall + random.normal(0, noise, count)
        x = along[facet] + run[facet] * part - out * rise[facet] / slant[facet]
        r = radius[facet] + rise[facet] * part + out * run[facet] / slant[facet]
        turn = random.uniform(0, 2 * math.pi, count)
        return x, r * np.sin(turn), r * np.cos(turn)


@dataclass(frozen=True)
class TrueHead:
    """Flat, ellipsoidal, spherical or conical by `depth`, or torispherical by its two radii."""

    shape: str = "flat"
    depth: float = 0.0
    crown_radius: float = 0.0
    knuckle_radius: float = 0.0

    def reach(self, shell: float, radius: Floats) -> Floats:
        """How far the head stands beyond the tangent line, at each distance from the axis."""
        if self.shape == "torispherical":
            crown, knuckle = self.crown_radius, self.knuckle_radius
            opening = math.asin((shell - knuckle) / (crown - knuckle))
            on_crown = _leg(crown, radius) - (crown - knuckle) * math.cos(opening)
            return np.where(
                radius < crown * math.sin(opening), on_crown, _leg(knuckle, radius - shell + knuckle)
            )
        if self.shape == "flat" or self.depth <= 0:
            return np.zeros_like(radius)
        if self.shape == "spherical":
            ball = (shell**2 / self.depth + self.depth) / 2
            return self.depth - radius**2 / (ball + _leg(ball, radius))
        if self.shape == "ellipsoidal":
            return self.depth / shell * _leg(shell, radius)
        if self.shape == "conical":
            return self.depth * (1 - radius / shell)
        raise ValueError(f"no head is {self.shape}")


@dataclass(frozen=True)
class TrueHorizontalTank(Vessel):
    """Equal courses on one axis, listed from the high end; the low end lies `drop` lower."""

    length: float
    diameters: tuple[float, ...]
    high_head: TrueHead = TrueHead()
    low_head: TrueHead = TrueHead()
    drop: float = 0.0
    dip_from_high_end: float | None = None
    plumb: bool = True

    @property
    def height(self) -> float:
        return 2 * self._dip_radius / (math.cos(self._angle) if self.plumb else 1.0)

    def volume(self, dip: float) -> float:
        """Summed over thin tubes about the axis, each unrolled flat; right to about 1e-7 of the total."""
        across = dip / math.cos(self._angle) if self.plumb else dip
        tilt = self.drop / self.length
        at_high_end = across - self._dip_radius - tilt * self._dip_position
        radius, thickness, start, end = self._tubes
        near, far = (at_high_end + tilt * start) / radius, (at_high_end + tilt * end) / radius
        if tilt < 1e-7:
            wet_angle = 2 * np.arccos(np.clip(-(near + far) / 2, -1, 1))
        else:
            wet_angle = (_wet_angle_integral(far) - _wet_angle_integral(near)) / (far - near)
        return float(np.sum(radius * thickness * (end - start) * wet_angle))

    def points(
        self,
        count: int,
        seed: int = 0,
        *,
        noise: float = 0.0,
        wall: float = 0.0,
        origin: tuple[float, float, float] = (0.0, 0.0, 0.0),
        heading: float = 0.0,
    ) -> Floats:
        """Rows of x, y, z. The axis leaves the high tangent line at `origin`, `heading` from x towards y."""
        along, aside, up = self._scatter(count, seed, noise, wall)
        forward = along * math.cos(self._angle) + up * math.sin(self._angle)
        z = up * math.cos(self._angle) - along * math.sin(self._angle)
        plan = (forward + 1j * aside) * np.exp(1j * heading)
        return np.asarray(np.column_stack([plan.real, plan.imag, z]) + origin)

    @property
    def _angle(self) -> float:
        return math.atan2(self.drop, self.length)

    @property
    def _dip_position(self) -> float:
        return self.length / 2 if self.dip_from_high_end is None else self.dip_from_high_end

    @property
    def _dip_radius(self) -> float:
        course = math.ceil(self._dip_position / self.length * len(self.diameters) - 1e-9) - 1
        return self.diameters[max(course, 0)] / 2

    @cached_property
    def _tubes(self) -> Floats:
        """Rows of radius, wall thickness, and the two ends along the axis."""
        tubes = []
        step = self.length / len(self.diameters)
        turn = (np.arange(3 * FACETS) + 0.5) * math.pi / (6 * FACETS)
        for course, diameter in enumerate(self.diameters):
            shell = diameter / 2
            radius = shell * np.sin(turn)
            start, end = np.full_like(radius, course * step), np.full_like(radius, (course + 1) * step)
            if course == 0:
                start -= self.high_head.reach(shell, radius)
            if course == len(self.diameters) - 1:
                end += self.low_head.reach(shell, radius)
            tubes.append(np.array([radius, shell * np.cos(turn) * 2 * turn[0], start, end]))
        return np.hstack(tubes)

    def _outline(self) -> tuple[Floats, Floats]:
        shells = np.array(self.diameters) / 2
        outwards = np.sin(np.linspace(0, math.pi / 2, FACETS))
        first, last = shells[0] * outwards, shells[-1] * outwards[::-1]
        joints = np.linspace(0, self.length, len(shells) + 1).repeat(2)[1:-1]
        high, low = self.high_head.reach(shells[0], first), self.low_head.reach(shells[-1], last)
        return np.r_[-high, joints, self.length + low], np.r_[first, shells.repeat(2), last]


@dataclass(frozen=True)
class TrueArc:
    """Inside radius = centre_offset + √(radius² − (z − centre_height)²), from z = start to end."""

    start: float
    end: float
    radius: float
    centre_offset: float
    centre_height: float


@dataclass(frozen=True)
class TrueSpheroid(Vessel):
    """Arcs from the bottom up, revolved about a vertical axis."""

    arcs: tuple[TrueArc, ...]

    @property
    def height(self) -> float:
        return self.arcs[-1].end

    def radius(self, level: float) -> float:
        """The inside radius, as a strap at that level would find it."""
        arc = next(arc for arc in self.arcs if level <= arc.end)
        return arc.centre_offset + float(_leg(arc.radius, np.array(level - arc.centre_height)))

    def volume(self, dip: float) -> float:
        """Summed as a stack of thin frusta; right to about 2e-7 of the total."""
        z, r = self._wall(dip)
        return float(np.sum(math.pi / 3 * np.diff(z) * (r[1:] ** 2 + r[1:] * r[:-1] + r[:-1] ** 2)))

    def points(self, count: int, seed: int = 0, *, noise: float = 0.0, wall: float = 0.0) -> Floats:
        """Rows of x, y, z, with the axis at x = y = 0 and the bottom at z = 0."""
        z, x, y = self._scatter(count, seed, noise, wall)
        return np.column_stack([x, y, z])

    def _outline(self) -> tuple[Floats, Floats]:
        return self._wall(self.height)

    def _wall(self, top: float) -> tuple[Floats, Floats]:
        heights, radii = [], []
        for arc in self.arcs:
            ends = (np.array([arc.start, min(max(top, arc.start), arc.end)]) - arc.centre_height) / arc.radius
            first, last = np.arcsin(ends.clip(-1, 1))
            latitude = np.linspace(first, last, FACETS)
            if arc.start <= top:
                heights.append(arc.centre_height + arc.radius * np.sin(latitude))
                radii.append(arc.centre_offset + arc.radius * np.cos(latitude))
        return np.concatenate(heights), np.concatenate(radii)


def true_sphere(diameter: float) -> TrueSpheroid:
    return TrueSpheroid((TrueArc(0.0, diameter, diameter / 2, 0.0, diameter / 2),))


def _leg(hypotenuse: float, other: Floats) -> Floats:
    return np.sqrt(np.maximum(hypotenuse**2 - other**2, 0.0))


def _wet_angle_integral(height: Floats) -> Floats:
    """∫2 acos(−h) dh: the wetted angle of a ring of radius 1, summed as the surface rises to `height`."""
    within = height.clip(-1, 1)
    return np.asarray(2 * (height * np.arccos(-within) + np.sqrt(1 - within**2)))
