"""Sorts points that have only a height into the levels at which they were shot."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from compute.arrays import Floats
from compute.fits.cylinder import Cylinder

Indexes = NDArray[np.intp]

GAP = 0.15
"""Metres of height with no point in them that part two levels."""
THICKEST = 1.5
FEWEST = 4


def find_levels(z: Floats, shell: Indexes) -> list[Indexes]:
    """The points of each level, bottom first. A scan with no levels of its own is cut into bands.

    Only the points of `shell` decide where the levels part, since a ladder would bridge every gap.
    """
    heights = np.sort(z[shell])
    groups = np.split(heights, np.flatnonzero(np.diff(heights) > GAP) + 1)
    bands = [
        band
        for group in groups
        for band in np.array_split(
            group, max(1, min(int(np.ceil(np.ptp(group) / THICKEST)), len(group) // 8))
        )
    ]
    bands = [band for band in bands if len(band) >= FEWEST] or [heights]
    cuts = [(lower[-1] + upper[0]) / 2 for lower, upper in pairwise(bands)]
    level_of = np.searchsorted(cuts, z)
    return [np.flatnonzero(level_of == level) for level in range(len(bands))]


def upright(x: Floats, y: Floats, z: Floats, cylinder: Cylinder | None) -> tuple[Floats, Floats]:
    """Points slid along the tank's axis to their mean height, so that lean does not smear a thick level."""
    if cylinder is None:
        return x, y
    rise = z - z.mean()
    return x - cylinder.lean[0] * rise, y - cylinder.lean[1] * rise
