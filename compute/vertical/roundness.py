"""The limits of API 650 and API 653 on a shell's shape, and the fit of its bottom edge."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.fits.harmonics import even_bearings, fit_harmonics

PLUMBNESS = 1 / 200
"""API 650: the top against the bottom, over the height."""
UPPER_LEVELS = 3
"""API 653, for reconstructed tanks: above 0.3 m, three times the radius tolerance."""
GOOD_COSINE = 0.9
DIAMETER_A_STATION = 10 * 0.3048
"""API 653 Annex B. It also keeps the stations under 32 ft apart."""


def radius_tolerance(diameter: float) -> tuple[float, bool]:
    """API 650's tolerance 0.3 m above the bottom weld, and whether that band was seen in a source."""
    bands = ((12, 0.013, True), (45, 0.019, True), (75, 0.025, False))
    return next(((limit, seen) for widest, limit, seen in bands if diameter < widest), (0.032, True))


@dataclass(frozen=True)
class Edge:
    """z = a + b cos(bearing + c) through the bottom edge (API 653 Annex B)."""

    amplitude: float
    low_bearing: float
    r_squared: float
    worst_settlement: float
    """The largest |S|, where S = U − the mean of its neighbours' U, and U is measured less fitted."""
    spacing: float


def fit_edge(bearings: Floats, heights: Floats, radius: float) -> Edge:
    cosine = fit_harmonics(bearings, heights, 1)
    spread = float(np.sum((heights - heights.mean()) ** 2))
    # Closer stations would shrink the limit, so the edge is judged at the spacing that the annex sets.
    count = max(8, 2 * math.ceil(radius / DIAMETER_A_STATION))
    misfit = np.interp(bearings[0] + even_bearings(count), bearings, cosine.residuals, period=math.tau)
    settlement = misfit - (np.roll(misfit, 1) + np.roll(misfit, -1)) / 2
    return Edge(
        amplitude=math.hypot(*cosine.offset),
        low_bearing=math.atan2(*-cosine.offset) % math.tau,
        r_squared=1 - float(cosine.residuals @ cosine.residuals) / spread if spread else 1.0,
        worst_settlement=float(np.abs(settlement).max()),
        spacing=math.tau * radius / count,
    )


def settlement_limit(spacing: float, yield_strength: float, modulus: float, shell_height: float) -> float:
    """11 L² Y / (2 E H)."""
    return 11 * spacing**2 * yield_strength / (2 * modulus * shell_height)
