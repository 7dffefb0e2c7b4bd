import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compute.network import Sighting, tie_stations
from compute.stations import Pose, point_to_polar, polar_to_point, resect

COUNT, DISTANCE_ERROR, ANGLE_ERROR = 6, 0.001, 1e-5


def around(step, reach):
    return reach * math.sin(step * math.tau / COUNT), reach * math.cos(step * math.tau / COUNT)


POSES = [Pose(*around(n, 20), 1 + n / 10, n - 2.5) for n in range(COUNT)]


def sightings(noise=0.0, seed=0):
    dice, found = np.random.default_rng(seed), []
    for station, pose in enumerate(POSES):
        for pair in ((station - 1) % COUNT, station):
            for reach in (13, 28):
                polar = point_to_polar(pose.to_instrument(np.array([*around(pair + 0.5, reach), 0.2])))
                read = dice.normal(polar, noise * np.array([ANGLE_ERROR, 0, DISTANCE_ERROR]))
                found.append(Sighting(station, f"{pair}/{reach}", polar_to_point(*read)))
    return found


def tied(found):
    return tie_stations(found, POSES[0], DISTANCE_ERROR, ANGLE_ERROR)


def test_a_shot_gives_the_same_point_in_either_face():
    for hz, zenith in ((90, 60), (270, 300)):
        point = polar_to_point(math.radians(hz), math.radians(zenith), 2)
        assert point == pytest.approx([math.sqrt(3), 0, 1])


@given(st.floats(-50, 50), st.floats(-50, 50), st.floats(-3, 3))
def test_two_marks_place_a_station(east, north, zero):
    marks = np.array([[1.0, 2, 0], [9, -4, 1]])
    pose, misfit = resect(Pose(east, north, 1.5, zero).to_instrument(marks), marks)
    assert (*vars(pose).values(), misfit) == pytest.approx((east, north, 1.5, zero, 0), abs=1e-9)


def test_exact_sightings_give_the_true_stations():
    ring = tied(sightings())
    assert ring.misclosure < 1e-9
    for found, true in zip(ring.poses, POSES, strict=True):
        assert vars(found) == pytest.approx(vars(true), abs=1e-8)


def test_a_mark_that_has_moved_shows_as_the_misclosure_and_widens_the_errors():
    found = sightings()
    found[-1] = Sighting(COUNT - 1, found[-1].mark, found[-1].seen + np.array([0.03, 0.04, 0]))
    assert tied(found).misclosure == pytest.approx(0.05)
    assert np.trace(tied(found).covariance) > 10 * np.trace(tied(sightings()).covariance)


def test_the_covariance_is_the_scatter_of_repeated_surveys():
    northing = np.zeros((COUNT, 3))
    northing[3, 1] = 1
    scatter = np.std([tied(sightings(1, seed)).poses[3].north for seed in range(150)])
    assert tied(sightings()).error_of(northing) == pytest.approx(scatter, rel=0.2)
