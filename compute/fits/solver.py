"""Gauss-Newton least squares, and the gate that tells a fitting on the wall from the wall itself."""

from collections.abc import Callable

import numpy as np

from compute.arrays import Floats

Model = Callable[[Floats], tuple[Floats, Floats]]
"""Parameters in; residuals and their Jacobian, one row a parameter, out."""

MOST_STEPS = 200
MAD_TO_SIGMA = 1.4826


def least_squares(model: Model, start: Floats, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """The best parameters, with the residuals and the inverse normal matrix there."""
    parameters = start
    residuals, jacobian = model(parameters)
    for _ in range(MOST_STEPS):
        cofactors = np.linalg.pinv(jacobian @ jacobian.T, rcond=1e-15)
        step = -cofactors @ (jacobian @ residuals)
        # A short arc makes the full step overshoot.
        while np.abs(step).max() > tolerance:
            trial, trial_jacobian = model(parameters + step)
            if trial @ trial <= (residuals @ residuals) * (1 + 1e-12):
                break
            step /= 2
        else:
            break
        parameters, residuals, jacobian = parameters + step, trial, trial_jacobian
    return parameters, residuals, cofactors.astype(float)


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
