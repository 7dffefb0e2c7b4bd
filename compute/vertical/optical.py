"""One level's radius from sightings at stations spaced evenly round the tank. All are plain geometry."""

import math
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.fits.harmonics import Harmonics, even_bearings, fit_round


@dataclass(frozen=True)
class Sighted:
    radius: float
    shift: Floats
    """Of this level's centre, east and north, with the first station taken as north."""
    outline: Harmonics
    """In metres of radius."""
    deviations: Floats
    """Outwards from the level's own circle, at each station."""


def from_offsets(reference_radius: float, outwards: Floats) -> Sighted:
    """A level that stands `outwards` of the reference level at each station of an optical reference line.

    Seen from a centre that lean has moved by e, a circle's mean radius is R − e²/4R.
    """
    outline = _round(reference_radius + outwards)
    radius = outline.mean + float(outline.offset @ outline.offset) / (4 * outline.mean)
    return _sighted(radius, outline.offset, outline)


def from_subtended(reference_radius: float, reference_angles: Floats, angles: Floats) -> Sighted:
    """Triangulation from outside: r = d sin t, where the tangents enclose 2t and d is the axis's distance.

    The reference level gives each station's d. Lean towards one station is lean away from its opposite,
    so it shows as the first harmonic of 1/r, and its second-order effect comes out as for offsets.
    """
    distances = reference_radius / np.sin(reference_angles / 2)
    apparent = distances * np.sin(angles / 2)
    inverse = _round(1 / apparent)
    radius = 1 / (inverse.mean - float(inverse.offset @ inverse.offset) / (4 * inverse.mean))
    shift = -inverse.offset * radius * distances.mean()
    return _sighted(radius, shift, _round(apparent))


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
