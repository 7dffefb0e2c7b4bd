"""Gauss-Newton least squares, and the gate that tells a fitting on the wall from the wall itself."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from compute.arrays import Floats

Model = Callable[[Floats], tuple[Floats, Floats]]
"""Parameters in; residuals and their Jacobian, one row a parameter, out."""

MOST_STEPS = 200
MAD_TO_SIGMA = 1.4826
BLOCK = 16_384
"""Points taken at a time, so that their working stays in the processor's cache."""


class Solution(NamedTuple):
    parameters: Floats
    cofactors: Floats
    """The inverse of the normal matrix."""
    variance: float
    """Of one residual."""

    @property
    def errors(self) -> Floats:
        return np.sqrt(np.abs(np.diag(self.cofactors)) * self.variance)


def least_squares(models: Sequence[Model], start: Floats, tolerance: float) -> Solution:
    """The parameters that best suit all the models together, each having some of the residuals."""

    def normal_equations(parameters: Floats) -> tuple[Floats, Floats, float, int]:
        normal, gradient, squares, count = np.zeros((len(start), len(start))), np.zeros(len(start)), 0.0, 0
        for model in models:
            residuals, jacobian = model(parameters)
            normal += jacobian @ jacobian.T
            gradient += jacobian @ residuals
            squares += float(np.square(residuals).sum())
            count += len(residuals)
        return normal, gradient, squares, count

    parameters = start
    normal, gradient, squares, count = normal_equations(parameters)
    for _ in range(MOST_STEPS):
        cofactors = np.linalg.pinv(normal, rcond=1e-15).astype(float)
        step = -cofactors @ gradient
        # A short arc makes the full step overshoot.
        while np.abs(step).max() > tolerance:
            trial = normal_equations(parameters + step)
            if trial[2] <= squares * (1 + 1e-12):
                break
            step /= 2
        else:
            break
        parameters = parameters + step
        normal, gradient, squares, count = trial
    return Solution(parameters + step, cofactors, squares / max(count - len(start), 1))


def blocks(count: int) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, count, BLOCK)]


def gate(residuals: Floats, parameters: int, radius: float) -> float:
    """How far off the shell a point may lie and still be shell, given the residuals of the points kept.

    Real shells are centimetres out of round and must stay so, while pipes and ladders stand well clear.
    So the gate never closes below 1 % of the radius (60 mm at most), and opens for a small sample.
    """
    freedom = max(len(residuals) - parameters, 1)
    if len(residuals) > 30:
        scatter = MAD_TO_SIGMA * float(np.median(np.abs(residuals[:: len(residuals) // 20_000 + 1])))
    else:
        scatter = float(np.sqrt(residuals @ residuals / freedom))
    return max((4 + 8 / freedom) * scatter, min(0.01 * radius, 0.06))


def sample(count: int, most: int) -> np.typing.NDArray[np.intp]:
    """The indexes of at most `most` of `count` points, the same every time."""
    return np.arange(count) if count <= most else np.random.default_rng(0).integers(count, size=most)
