"""What a simulated instrument senses. Protocol faces turn these values into bytes."""

from collections.abc import Callable
from typing import Protocol

Gauge = Callable[[], float | None]
"""A thickness in metres of steel, a tension in newtons or a temperature in °C; None for no reading."""


class Telescope(Protocol):
    """A total station's optics and motor. Angles in radians, distances in metres."""

    motorised: bool

    def turn(self, hz: float, zenith: float) -> None: ...

    def angles(self) -> tuple[float, float]:
        """The horizontal and zenith circles, as read."""

    def distance(self) -> float | None:
        """A fresh slope distance, or None if the beam hits nothing."""

    def tilt(self) -> tuple[float, float]:
        """How far the instrument is off level, across and along the telescope."""
