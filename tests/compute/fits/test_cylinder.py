import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from compute.errors import CalculationError
from compute.fits.cylinder import fit_cylinder
from compute.fits.levels import find_levels
from compute.fits.wall import Wall

BEARINGS = np.arange(16) * math.tau / 16


def tipped(radius, tilt, towards=0.0):
    """Four rings of an upright cylinder, turned as a rigid body."""
    rings = [(radius * math.sin(b), radius * math.cos(b), z) for z in (1, 4, 7, 10) for b in BEARINGS]
    axis = np.array([-math.cos(towards), math.sin(towards), 0])
    return Rotation.from_rotvec(math.atan(tilt) * axis).apply(rings)


@given(st.floats(3, 45), st.floats(0, 0.05), st.floats(0, math.tau), st.booleans())
def test_a_leaning_cylinder_is_recovered(radius, tilt, towards, reject):
    found = fit_cylinder(*(tipped(radius, tilt, towards) + np.array([5e5, 5.4e6, 90])).T, reject=reject)
    assert found.radius == pytest.approx(radius, abs=1e-7)
    assert found.lean == pytest.approx((tilt * math.sin(towards), tilt * math.cos(towards)), abs=1e-7)
    assert found.used.all()


def test_a_pipe_is_left_out_even_where_the_lean_is_greater_than_its_stand_off():
    points = tipped(8, 0.03)
    points[::16, 1] -= 0.12
    found = fit_cylinder(*points.T)
    assert np.flatnonzero(~found.used).tolist() == [0, 16, 32, 48]
    assert (found.radius, found.tilt) == pytest.approx((8, 0.03))


@pytest.mark.parametrize("slope", [0, 0.4])
def test_one_ring_shows_no_lean_even_if_it_slopes(slope):
    reaches = 10 + 0.012 * np.cos(2 * BEARINGS)
    with pytest.raises(CalculationError):
        fit_cylinder(reaches * np.sin(BEARINGS), reaches * np.cos(BEARINGS), slope * np.cos(BEARINGS))


def test_levels_part_at_gaps_that_only_a_ladder_bridges():
    heights = np.r_[np.repeat([2.0, 0.5], 8), np.linspace(0.5, 2, 20)]
    lower, upper = find_levels(heights, np.arange(16))
    assert (lower.tolist(), upper.tolist()) == ([*range(8, 26)], [*range(8), *range(26, 36)])


def test_a_scan_is_cut_into_bands_that_hold_every_point_once():
    heights = np.linspace(0, 8.9, 600)
    bands = find_levels(heights, np.arange(600))
    assert (len(bands), np.concatenate(bands).tolist()) == (6, [*range(600)])


def test_the_running_wall_learns_the_lean_and_then_knows_a_pipe():
    wall, points = Wall((0.1, 0.0), 1.0, 8.05, 0.1), tipped(8, 0.02)
    for point in points[:-1]:
        wall.learn(point)
    assert wall.place(points[-1]).deviation == pytest.approx(0, abs=0.001)
    assert wall.place(wall.point(0, 10) - [0, 0.2, 0]).deviation == pytest.approx(-0.2)
