"""A true vertical tank, and its exact volume.

Heights are above the datum, the joint of shell and floor, and x and y are from the centre there.
Bearings run clockwise from y. Every size is as it would be at 20 °C.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

Point = tuple[float, float, float]


@dataclass(frozen=True)
class TrueCourse:
    height: float
    radius: float
    """Inside, the mean of the horizontal section's."""
    plate: float


@dataclass(frozen=True)
class Dent:
    """A smooth dimple, pushed inwards."""

    bearing: float
    height: float
    depth: float
    width: float

    def depth_at(self, along: float, height: float) -> float:
        return self.depth * math.exp(-(along**2 + (height - self.height) ** 2) / (2 * self.width**2))


@dataclass(frozen=True)
class Pipe:
    """A closed pipe that runs up the inside of the wall."""

    bearing: float
    diameter: float = 0.2
    stand_off: float = 0.3
    """From the wall to its axis."""


@dataclass(frozen=True, kw_only=True)
class TrueTank:
    courses: tuple[TrueCourse, ...]
    ovality: float = 0.0
    """The amplitude of the radius's second harmonic."""
    long_axis: float = 0.0
    lean: tuple[float, float] = (0.0, 0.0)
    dent: Dent | None = None
    pipe: Pipe | None = None
    cone: float = 0.0
    """The floor's height at the centre; negative for a cone down."""
    dip_point: float = 0.0
    paint: float = 0.0
    temperature: float = 20.0
    expansion: float = 11e-6

    @cached_property
    def feet(self) -> list[float]:
        """Of each course, and lastly the top of the shell."""
        return [0.0, *accumulate(course.height for course in self.courses)]

    @property
    def top(self) -> float:
        return self.feet[-1]

    @property
    def radius(self) -> float:
        return self.courses[0].radius

    @property
    def tilt(self) -> float:
        return math.hypot(*self.lean)

    def course_at(self, height: float) -> TrueCourse:
        return self.courses[min(max(bisect_right(self.feet, height) - 1, 0), len(self.courses) - 1)]

    def reach(self, bearing: float, height: float, *, outside: bool = False) -> float:
        """From the axis to the wall, level, with the shell as warm as it is."""
        course = self.course_at(height)
        radius = course.radius + self.ovality * math.cos(2 * (bearing - self.long_axis))
        if self.dent:
            along = math.remainder(bearing - self.dent.bearing, math.tau) * course.radius
            radius -= self.dent.depth_at(along, height)
        if outside:
            radius += course.plate + self.paint
        return radius * (1 + self.expansion * (self.temperature - 20))

    def wall_point(self, bearing: float, height: float, *, outside: bool = False) -> Point:
        return self.point(bearing, self.reach(bearing, height, outside=outside), height)

    def point(self, bearing: float, reach: float, height: float) -> Point:
        """At so much from the leaning axis."""
        x, y = reach * math.sin(bearing), reach * math.cos(bearing)
        return x + self.lean[0] * height, y + self.lean[1] * height, height

    def floor_height(self, x: float, y: float) -> float:
        return self.cone * max(0.0, 1 - math.hypot(x, y) / self.radius)

    def girth(self, height: float) -> float:
        """What a perfect tape of the shell's metal reads on bare plate, lying square to the axis."""
        bearings = np.linspace(0, math.tau, 145)
        reaches = np.array([self.reach(bearing, height, outside=True) for bearing in bearings.tolist()])
        level = np.hypot((reaches[1:] + reaches[:-1]) / 2 * np.diff(bearings), np.diff(reaches)).sum()
        # Seen along the axis, one diameter is shorter by the cosine of the lean.
        squared = (1 + math.cos(math.atan(self.tilt))) / 2
        return float(level) * squared / (1 + self.expansion * (self.temperature - 20))

    def pipe_volume(self) -> float:
        return math.pi * self.pipe.diameter**2 / 4 * self.top if self.pipe else 0.0

    def volume(self, level: float, temperature: float = 15.0, density: float | None = None) -> float:
        """Up to `level` above the dip point, as a table for that temperature and that liquid should give."""
        surface = level + self.dip_point
        volume = (
            -self.pipe_volume() * surface / self.top - self._under_the_floor(surface) - self._dented(surface)
        )
        for course, foot in zip(self.courses, self.feet, strict=False):
            wet = min(max(surface - foot, 0.0), course.height)
            volume += math.pi * (course.radius**2 + self.ovality**2 / 2) * wet
            if density:
                # Hoop strain p r / (E t) at the mean pressure. The floor restrains the first course.
                pressure = (density - 1.1) * 9.80665 * (surface - foot - wet / 2)
                strain = pressure * course.radius / (200e9 * course.plate) * (1 if foot else 0.8)
                volume += 2 * strain * math.pi * course.radius**2 * wet
        return volume * (1 + self.expansion * (temperature - 20)) ** 3

    def _under_the_floor(self, surface: float) -> float:
        rings = (np.arange(2000) + 0.5) / 2000
        depths = np.minimum(self.cone * (1 - rings), surface) - min(surface, 0.0)
        return float((depths * 2 * rings).mean()) * math.pi * self.radius**2

    def _dented(self, surface: float) -> float:
        if not self.dent:
            return 0.0
        below = (1 + math.erf((surface - self.dent.height) / (self.dent.width * math.sqrt(2)))) / 2
        return math.tau * self.dent.width**2 * self.dent.depth * below
