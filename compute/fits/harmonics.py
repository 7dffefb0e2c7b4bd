"""Values taken round a tank, split into a mean, an offset (first harmonic) and ovality (second)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats


@dataclass(frozen=True)
class Harmonics:
    coefficients: Floats
    """The mean, then the sine and cosine of each order: the first pair points east and north."""
    residuals: Floats
    weights: Floats
    """How much each value counts towards the mean."""

    @property
    def mean(self) -> float:
        return float(self.coefficients[0])

    @property
    def offset(self) -> Floats:
        return self.coefficients[1:3]

    @property
    def freedom(self) -> int:
        return len(self.residuals) - len(self.coefficients)

    def at(self, bearings: Floats) -> Floats:
        return _basis(bearings, len(self.coefficients) // 2) @ self.coefficients

    def error_of_mean(self, scatter: float) -> float:
        return scatter * float(np.linalg.norm(self.weights))


def fit_harmonics(bearings: Floats, values: Floats, order: int) -> Harmonics:
    basis = _basis(bearings, order)
    solver = np.linalg.pinv(basis.T @ basis) @ basis.T
    coefficients = solver @ values
    return Harmonics(coefficients, values - basis @ coefficients, solver[0])


def fit_round(bearings: Floats, values: Floats) -> Harmonics:
    """With ovality where the bearings can show it."""
    return fit_harmonics(bearings, values, 2 if can_fit_ovality(bearings) else 1)


def pooled_scatter(fits: Iterable[Harmonics], otherwise: float) -> float:
    """The standard deviation of one value, from every level together; a few points each say too little."""
    fits = list(fits)
    freedom = sum(fit.freedom for fit in fits)
    return (
        math.sqrt(sum(fit.residuals @ fit.residuals for fit in fits) / freedom) if freedom > 0 else otherwise
    )


def even_bearings(count: int) -> Floats:
    return np.arange(count) * math.tau / count


def can_fit_ovality(bearings: Floats) -> bool:
    return len(bearings) >= 6 and widest_gap(bearings) <= 0.35 * math.tau


def widest_gap(bearings: Floats) -> float:
    ordered = np.sort(bearings % math.tau)
    return float(np.diff(ordered, append=ordered[0] + math.tau).max())


def _basis(bearings: Floats, order: int) -> Floats:
    waves = [wave(n * bearings) for n in range(1, order + 1) for wave in (np.sin, np.cos)]
    return np.column_stack([np.ones_like(bearings), *waves])
