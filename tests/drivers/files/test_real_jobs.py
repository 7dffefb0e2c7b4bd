"""Files from real instruments, published with GeoComPy, Total Open Station and GeoEasy."""

import math
from dataclasses import replace

import numpy as np
import pytest

from drivers.files.reduction import reduce_job
from tests.drivers.files.reading import coordinates, job_of, points_of

GON = 0.9


def angle(degrees, minutes, seconds):
    return degrees + minutes / 60 + seconds / 3600


@pytest.fixture
def real(outside):
    return lambda name: (outside / "total-station-files" / name).read_bytes()


MIXED = angle(249, 43, 3), angle(83, 36, 23.7), 7.3493


@pytest.mark.parametrize(
    ("name", "count", "point", "expected"),
    [
        ("gsi_mixed_units.gsi", None, "P0001", MIXED),
        ("gsi16_dms_gurob.gsi", 343, "GDEM5415", (angle(35, 45, 10), angle(91, 17, 51), 13.825)),
        ("gsi8_gon_cr_only.gsi", 23, "102", (132.471 * GON, 103.782 * GON, 5.165)),
        ("sdr33_set1030_polar.sdr", None, "0004", (212.3641667, 122.8569444, 79.323)),
        ("nikon_dtm330_dms.raw", None, "2", (0, angle(88, 56, 55), 30.188)),
        ("topcon_gts210_dms.210", 409, "111", (angle(103, 51, 20), angle(86, 3, 12), 41.951)),
        ("topcon_gts229_capture.bin", 53, "1", (131.726 * GON, 97.093 * GON, 43.575)),
        ("topcon_gpt7000.gts7", None, "100", (angle(74, 39, 1), angle(87, 47, 0), 2.165)),
        ("carlson_traverse.rw5", None, "103", (0, angle(90, 54, 10), 1085.996 * 1200 / 3937)),
        ("trimble_m3.m5", None, "2", (angle(340, 1, 5), angle(91, 16, 19), 6.552)),
    ],
)
def test_shots(real, name, count, point, expected):
    shots = job_of(real(name)).observations
    shot = next(shot for shot in shots if shot.point == point)
    found = math.degrees(shot.hz_rad), math.degrees(shot.zenith_rad), shot.slope_m
    assert found == pytest.approx(expected, rel=0, abs=5e-5)
    assert count in (None, len(shots))
    assert np.isfinite(coordinates(points_of(real(name)))).all()


def test_one_aim_in_four_units_agrees_to_a_second(real):
    shots = job_of(real("gsi_mixed_units.gsi")).observations[:4]
    found = [(math.degrees(shot.hz_rad), math.degrees(shot.zenith_rad), shot.slope_m) for shot in shots]
    assert found == [pytest.approx(MIXED, rel=0, abs=1 / 3600)] * 4


def test_a_shot_of_angles_only(real):
    shot = job_of(real("gsi8_gon_cr_only.gsi")).observations[0]
    assert (shot.point, shot.slope_m) == ("100", None)


@pytest.mark.parametrize(
    ("name", "point", "expected"),
    [
        ("gsi16_coords.gsi", "9001", (698460.332, 173419.641, -0.092)),
        ("sdr33_set5f_coords.sdr", "9", (908.838, 510.504, 19.699)),
    ],
)
def test_coordinates(real, name, point, expected):
    found = next(each for each in job_of(real(name)).points if each.point.lstrip("0") == point)
    assert (found.east_m, found.north_m, found.height_m) == pytest.approx(expected, rel=0, abs=1e-6)


def test_dashed_heights(real):
    points = job_of(real("gsi16_coords.gsi")).points
    assert (len(points), sum(point.height_m is None for point in points)) == (48, 3)


def test_our_reduction_matches_the_instruments_own(real):
    job = job_of(real("trimble_m3.m5"))
    ours = reduce_job(replace(job, points=()), "job").positions
    theirs = [(point.east_m, point.north_m, point.height_m) for point in job.points]
    assert np.array(ours) == pytest.approx(np.array(theirs), abs=0.0015)
