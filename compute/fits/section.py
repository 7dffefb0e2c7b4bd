"""The area of a tank's horizontal section, from the points of one level."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.fits.circle import Circle, fit_circle
from compute.fits.harmonics import Harmonics, fit_round

ASSUMED_OVALITY = 1e-3
"""Of the radius, where the points cannot show it: about the roundness that API 650 allows."""


@dataclass(frozen=True)
class Section:
    circle: Circle
    outline: Harmonics
    """The used points' deviations from the circle."""

    @property
    def radius(self) -> float:
        """Of the circle with the outline's area: A = π r₀² + (π/2) Σ (aₙ² + bₙ²).

        A plain circle is biased when an oval tank's points are uneven, as when a pipe hides one.
        """
        waves = self.outline.coefficients[1:]
        return math.sqrt((self.circle.radius + self.outline.mean) ** 2 + waves @ waves / 2)

    def radius_error(self, scatter: float) -> float:
        """The standard error, given that of one point."""
        error = self.outline.error_of_mean(scatter)
        if len(self.outline.coefficients) > 3:
            return error
        doubled = 2 * self.circle.bearings[self.circle.used]
        leak = math.hypot(self.outline.weights @ np.sin(doubled), self.outline.weights @ np.cos(doubled))
        return math.hypot(error, leak * ASSUMED_OVALITY * self.circle.radius)


def fit_section(x: Floats, y: Floats) -> Section:
    circle = fit_circle(x, y)
    return Section(circle, fit_round(circle.bearings[circle.used], circle.deviations[circle.used]))
