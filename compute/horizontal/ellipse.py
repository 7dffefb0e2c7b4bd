"""A section's height from the strap round it."""

import math

from compute.errors import CalculationError
from compute.horizontal.tank import MOST_WIDTH_RATIO


def perimeter(height: float, width: float) -> float:
    """Ramanujan's second formula, right to 3e-7 for an ellipse up to four times as wide as it is high."""
    flatness = 3 * ((width - height) / (width + height)) ** 2
    return math.pi / 2 * (width + height) * (1 + flatness / (10 + math.sqrt(4 - flatness)))


def height_from_perimeter(inside: float, width: float | None) -> tuple[float, float]:
    """The height of an ellipse, or without a `width` of a circle; and its gain for each metre of strap."""
    if width is None:
        return inside / math.pi, 1 / math.pi
    low, high = width / MOST_WIDTH_RATIO, width * MOST_WIDTH_RATIO
    if not perimeter(low, width) <= inside <= perimeter(high, width):
        raise CalculationError(
            "An ellipse {width:m} wide cannot be {inside:m} round. Check the width and the strap.",
            width=width,
            inside=inside,
        )
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if perimeter(middle, width) < inside else (low, middle)
    return low, 1e-6 / (perimeter(low + 1e-6, width) - perimeter(low, width))
