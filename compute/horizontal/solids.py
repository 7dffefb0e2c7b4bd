"""Solids of revolution cut by a liquid surface.

x runs along the axis. The surface stands y = offset + slope·x above the axis, measured across it.
A section of radius r then holds the circular segment A = r² acos(−y/r) + y √(r² − y²), in m².
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compute.arrays import Floats

NEARLY_LEVEL = 1e-5
"""Fall over radius below which the tilted formula loses more digits than ignoring the tilt does."""


def _quadrature() -> tuple[Floats, Floats]:
    """Gauss–Legendre on (0, 1) in θ, with x = (1 − cos θ)/2 to smooth the square roots at both ends."""
    order = np.arange(1, 14)
    # Golub and Welsch, Math. Comp. 23, 1969. Importing numpy.polynomial takes longer than a table does.
    nodes, vectors = np.linalg.eigh(np.diag(order / np.sqrt(4 * order**2 - 1), -1))
    angles = (nodes + 1) * np.pi / 2
    return (1 - np.cos(angles)) / 2, vectors[0] ** 2 * np.sin(angles) * np.pi / 2


NODES, WEIGHTS = _quadrature()


class Wetted(NamedTuple):
    """The liquid in a solid, at each offset."""

    volume: Floats
    surface: Floats
    """∂volume/∂offset, m²: the free surface."""
    moment: Floats
    """∂volume/∂slope, m³: the free surface's moment about x = 0."""


def segment_area(radius: float | Floats, height: Floats) -> tuple[Floats, Floats]:
    """The area of a circle below a chord `height` above its centre, and half that chord."""
    sine = np.minimum(np.maximum(height / radius, -1.0), 1.0)
    cosine = np.sqrt(1 - sine * sine)
    return radius * radius * (np.arcsin(sine) + sine * cosine + np.pi / 2), radius * cosine


def cylinder_volume(radius: float, length: float, offsets: Floats, slope: float) -> Floats:
    """Liquid in a cylinder whose middle is at x = 0, in m³.

    V = [Q(y₂) − Q(y₁)] / slope, where Q = ∫A dy = yA + ⅔(r² − y²)^(3/2) and y₁, y₂ are the surface
    at the two ends. This is Mora and Mora (2019), eq. 13, in a form that covers all three of their cases.
    """
    if abs(slope) * length < NEARLY_LEVEL * radius:
        return length * segment_area(radius, offsets)[0]
    # Work on the smaller of the liquid and the space, so that a full tank is exactly full.
    ends = np.add.outer((-slope * length / 2, slope * length / 2), -np.abs(offsets))
    area, half_chord = segment_area(radius, ends)
    integral = ends * area + 2 / 3 * half_chord * half_chord * half_chord
    smaller = (integral[1] - integral[0]) / slope
    return np.asarray(np.where(offsets > 0, np.pi * radius**2 * length - smaller, smaller))


def wet_cylinder(radius: float, length: float, offsets: Floats, slope: float) -> Wetted:
    """`cylinder_volume` with its derivatives."""
    if abs(slope) * length < NEARLY_LEVEL * radius:
        area, half_chord = segment_area(radius, offsets)
        return Wetted(length * area, 2 * length * half_chord, np.zeros(len(offsets)))
    volume = cylinder_volume(radius, length, offsets, slope)
    (near, far), _ = segment_area(radius, np.add.outer((-slope * length / 2, slope * length / 2), offsets))
    return Wetted(volume, (far - near) / slope, (length * (near + far) / 2 - volume) / slope)


@dataclass(frozen=True)
class Dome:
    """A revolved arc: r = ring + across·√(1 − u²), u = (x − centre)/along, from x = start to end."""

    start: float
    end: float
    centre: float
    along: float
    across: float
    ring: float = 0.0

    def radius(self, x: Floats) -> Floats:
        u = (x - self.centre) / self.along
        return self.ring + self.across * np.sqrt(np.maximum(1 - u * u, 1e-30))

    def volume(self, start: float | Floats, end: float | Floats) -> Floats:
        """π∫r² dx, arranged to keep its digits on a very shallow dome."""
        first, last = (start - self.centre) / self.along, (end - self.centre) / self.along
        span = last - first
        integral = span * (self.ring**2 + self.across**2 * (1 - first * last - span * span / 3))
        if self.ring:
            integral = integral + self.ring * self.across * (_circle_strip(last) - _circle_strip(first))
        return np.asarray(np.pi * self.along * integral)

    def above(self, offsets: Floats, slope: float) -> tuple[Floats, Floats]:
        """The span of x in which r ≥ offset + slope·x."""
        # In units of the half axes this is √(1 − u²) ≥ p + qu.
        p = (offsets + (slope * self.centre - self.ring)) / self.across
        q = slope * self.along / self.across
        root = np.sqrt(np.maximum(1 + q * q - p * p, 0.0))
        first = np.where(p <= q, -1.0, (-q * p - root) / (1 + q * q))
        last = np.where(p <= -q, 1.0, (root - q * p) / (1 + q * q))
        return self.centre + self.along * first, self.centre + self.along * last


@dataclass(frozen=True)
class Cone:
    """r = base·(1 − x/end), from x = 0 to its tip."""

    base: float
    end: float
    start: float = 0.0

    def radius(self, x: Floats) -> Floats:
        return self.base * np.maximum(1 - x / self.end, 1e-15)

    def volume(self, start: float | Floats, end: float | Floats) -> Floats:
        cubes = (1 - start / self.end) ** 3 - (1 - end / self.end) ** 3
        return np.asarray(np.pi * self.base**2 * self.end / 3 * cubes)

    def above(self, offsets: Floats, slope: float) -> tuple[Floats, Floats]:
        """The span of x in which r ≥ offset + slope·x."""
        closing = self.base / self.end + slope
        crossing = (self.base - offsets) / (closing or 1e-300)
        if closing >= 0:
            return np.zeros(len(offsets)), crossing
        return crossing, np.full(len(offsets), self.end)


def wet_solid(solid: Dome | Cone, offsets: Floats, slope: float) -> Wetted:
    """V = ∫A dx: by quadrature where the surface cuts the sections, in closed form where they are full."""
    first: float | Floats = solid.start
    if slope:
        under_top, over_bottom = solid.above(offsets, slope), solid.above(-offsets, -slope)
        first = np.maximum(under_top[0], over_bottom[0]).clip(solid.start, solid.end)
        last = np.minimum(under_top[1], over_bottom[1]).clip(first, solid.end)
        full = solid.volume(solid.start, first) * (offsets + slope * (solid.start + first) / 2 > 0)
        full += solid.volume(last, solid.end) * (offsets + slope * (last + solid.end) / 2 > 0)
    else:
        last = np.minimum(np.maximum(solid.above(np.abs(offsets), 0.0)[1], first), solid.end)
        full = solid.volume(last, solid.end) * (offsets > 0)
    span = last - first
    x = first + NODES[:, None] * span
    area, half_chord = segment_area(solid.radius(x), offsets + slope * x if slope else offsets)
    chords = 2 * span
    return Wetted(
        full + span * (WEIGHTS @ area), chords * (WEIGHTS @ half_chord), chords * (WEIGHTS @ (half_chord * x))
    )


def _circle_strip(u: float | Floats) -> Floats:
    """2∫√(1 − u²) du from 0."""
    u = np.maximum(np.minimum(u, 1.0), -1.0)
    return np.asarray(u * np.sqrt(1 - u * u) + np.arcsin(u))
