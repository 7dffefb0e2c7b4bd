"""One level's radius from sightings at stations spaced evenly round the tank. All are plain geometry."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.fits.harmonics import Harmonics, even_bearings, fit_round

MOST_STEPS = 20


@dataclass(frozen=True)
class Sighted:
    radius: float
    shift: Floats
    """Of this level's centre, east and north, with the first station taken as north."""
    outline: Harmonics
    """In metres of radius."""
    deviations: Floats
    """Each station's radius less the level's. How the stations disagree, not how round the shell is."""


def from_offsets(reference_radius: float, reference_offsets: Floats, offsets: Floats) -> Sighted:
    """An optical reference line. Offsets run from the line to the shell, and are negative from inside.

    On an upright tank this is R = R_ref + mean(a − m). A lean of e would leave that short by about e²/4R.
    """
    return _centred(reference_radius + reference_offsets, np.ones(len(offsets)), offsets)


def from_subtended(reference_radius: float, reference_angles: Floats, angles: Floats) -> Sighted:
    """Triangulation from outside: r = d sin t, where the tangents enclose 2t and d is the axis's distance."""
    return _centred(
        reference_radius / np.sin(reference_angles / 2), np.sin(angles / 2), np.zeros(len(angles))
    )


def _centred(reaches: Floats, scales: Floats, offsets: Floats) -> Sighted:
    """The level whose radius is scale × distance − offset at each station, the distance being to its centre.

    `reaches` are the distances at the reference level. Lean moves the centre: it is where the stations agree.
    """
    bearings = even_bearings(len(reaches))
    stations = reaches[:, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])
    shift = np.zeros(2)
    for _ in range(MOST_STEPS):
        outline = _round(scales * np.linalg.norm(stations - shift, axis=1) - offsets)
        if np.abs(outline.offset).max() < 1e-9:
            break
        shift = shift + outline.offset / scales.mean()
    return _sighted(outline.mean, shift, outline)


def tangent_radius(angles: Floats, distances: Floats) -> Floats:
    """r = d sin θ / (1 − sin θ), with 2θ between the tangents and d the level distance to the near shell."""
    sine = np.sin(angles / 2)
    radii: Floats = distances * sine / (1 - sine)
    return radii


def from_tangents(angles: Floats, distances: Floats) -> Sighted:
    radii = tangent_radius(angles, distances)
    outline = _round(radii)
    return _sighted(outline.mean, -_round(distances + radii).offset, outline)


def lean_of(heights: Floats, shifts: Floats) -> float:
    """The slope of the line through the levels' centres."""
    if np.ptp(heights) == 0:
        return 0.0
    return math.hypot(*np.polyfit(heights, shifts, 1)[0])


def _round(values: Floats) -> Harmonics:
    return fit_round(even_bearings(len(values)), values)


def _sighted(radius: float, shift: Floats, outline: Harmonics) -> Sighted:
    bearings = even_bearings(len(outline.residuals))
    circle = outline.mean + outline.offset[0] * np.sin(bearings) + outline.offset[1] * np.cos(bearings)
    return Sighted(float(radius), shift, outline, outline.at(bearings) + outline.residuals - circle)
