"""Vessels to practise on: the demo's own for a seed of None, or one drawn from the seed."""

import random

from simulators.vessels import TrueArc, TrueHead, TrueHorizontalTank, TrueSpheroid, true_sphere


def horizontal_tank(seed: int | None) -> TrueHorizontalTank:
    if seed is None:
        heads = (
            TrueHead("torispherical", crown_radius=2.5, knuckle_radius=0.25),
            TrueHead("ellipsoidal", 0.62),
        )
        return TrueHorizontalTank(7.2, (2.502, 2.497, 2.504), *heads, drop=0.07, dip_from_high_end=5.6)
    dice = random.Random(f"horizontal tank {seed}")
    diameter = dice.uniform(1.5, 3.8)
    length = diameter * dice.uniform(1.5, 5)
    diameters = tuple(diameter * dice.uniform(0.998, 1.002) for _ in range(dice.randint(1, 4)))
    high, low = _head(dice, diameter), _head(dice, diameter)
    return TrueHorizontalTank(
        length, diameters, high, low, length * dice.uniform(0.003, 0.03), length * dice.uniform(0.05, 0.95)
    )


def sphere(seed: int | None) -> TrueSpheroid:
    return true_sphere(11.586 if seed is None else random.Random(f"sphere {seed}").uniform(8, 24))


def spheroid(seed: int | None) -> TrueSpheroid:
    """Two arcs that meet at the widest, on a flat floor and under a flat crown."""
    size = 1.0 if seed is None else random.Random(f"spheroid {seed}").uniform(0.7, 2)
    lower = TrueArc(0, *(round(size * length, 3) for length in (4.0, 4.44, 1.93, 4.0)))
    radius = round(size * 5.0, 3)
    offset = lower.centre_offset + lower.radius - radius
    return TrueSpheroid((lower, TrueArc(lower.end, round(size * 8.2, 3), radius, offset, lower.end)))


def _head(dice: random.Random, diameter: float) -> TrueHead:
    shape = dice.choice(["flat", "ellipsoidal", "spherical", "conical", "torispherical"])
    if shape == "torispherical":
        return TrueHead(shape, 0.0, diameter * dice.uniform(0.8, 1), diameter * dice.uniform(0.06, 0.16))
    return TrueHead(shape, 0.0 if shape == "flat" else diameter * dice.uniform(0.1, 0.4))
