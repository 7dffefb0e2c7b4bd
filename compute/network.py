"""Ties a ring of stations together by least squares, through the marks that neighbours both see."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compute.arrays import Floats
from compute.fits.solver import least_squares
from compute.stations import Pose, resect


@dataclass(frozen=True)
class Sighting:
    station: int
    mark: str
    seen: Floats
    """From the instrument."""


@dataclass(frozen=True)
class Network:
    poses: list[Pose]
    covariance: Floats
    """Of east, north and zero for each station after the first, which is held fixed."""
    misclosure: float
    """How far the last station, carried round the ring, misplaces the first station's marks."""

    def error_of(self, sensitivities: Floats) -> float:
        """The standard error of something that changes so with each station's east, north and zero."""
        free = sensitivities[1:].ravel()
        return float(np.sqrt(max(float(free @ self.covariance @ free), 0.0)))


def tie_stations(
    sightings: Sequence[Sighting], first: Pose, distance_error: float, angle_error: float
) -> Network:
    """Stations count from 0, and each must see at least two marks that the one before it saw."""
    poses, marks, misclosure = _carry_round(sightings, first)
    if len(poses) == 1:
        return Network(poses, np.zeros((0, 0)), 0.0)

    names, free = list(marks), 3 * (len(poses) - 1)
    stations = np.array([sighting.station for sighting in sightings])
    targets = np.array([names.index(sighting.mark) for sighting in sightings])
    seen = np.array([sighting.seen for sighting in sightings])
    ranges, directions = np.hypot(seen[:, 0], seen[:, 1]), np.arctan2(seen[:, 0], seen[:, 1])
    rows = np.arange(len(sightings))

    def model(parameters: Floats) -> tuple[Floats, Floats]:
        places = np.vstack([[first.east, first.north, first.zero], parameters[:free].reshape(-1, 3)])[
            stations
        ]
        east, north = (parameters[free:].reshape(-1, 2)[targets] - places[:, :2]).T
        level = np.hypot(east, north)
        turn = (np.arctan2(east, north) - places[:, 2] - directions + np.pi) % (2 * np.pi) - np.pi
        jacobian = np.zeros((3 + len(parameters), 2, len(rows)))
        for axis, slopes in enumerate(([east / level, north / level**2], [north / level, -east / level**2])):
            jacobian[3 + free + 2 * targets + axis, :, rows] = np.transpose(slopes)
            jacobian[3 * stations + axis, :, rows] = -np.transpose(slopes)
        jacobian[3 * stations + 2, 1, rows] = -1
        errors = np.array([[distance_error], [angle_error]])
        return (np.array([level - ranges, turn]) / errors).ravel(), (jacobian[3:] / errors).reshape(
            len(parameters), -1
        )

    start = np.concatenate(
        [[p.east, p.north, p.zero] for p in poses[1:]] + [marks[name][:2] for name in names]
    )
    best, cofactors, variance = least_squares([model], start, 1e-9)
    # Worse agreement than declared widens the errors; better agreement does not narrow them.
    variance = max(1.0, variance)
    adjusted = [
        Pose(east, north, pose.height, zero)
        for pose, (east, north, zero) in zip(poses[1:], best[:free].reshape(-1, 3).tolist(), strict=True)
    ]
    return Network([first, *adjusted], variance * cofactors[:free, :free], misclosure)


def _carry_round(sightings: Sequence[Sighting], first: Pose) -> tuple[list[Pose], dict[str, Floats], float]:
    poses: list[Pose] = []
    marks: dict[str, Floats] = {}
    behind: set[str] = set()
    misclosure = 0.0
    for station in range(max(sighting.station for sighting in sightings) + 1):
        here = [sighting for sighting in sightings if sighting.station == station]
        shared = [sighting for sighting in here if sighting.mark in behind]
        pose = (
            resect(np.array([s.seen for s in shared]), np.array([marks[s.mark] for s in shared]))[0]
            if poses
            else first
        )
        for sighting in here:
            point = pose.to_frame(sighting.seen)
            if sighting.mark in marks and sighting.mark not in behind:
                misclosure = max(misclosure, float(np.linalg.norm(point - marks[sighting.mark])))
            marks.setdefault(sighting.mark, point)
        poses.append(pose)
        behind = {sighting.mark for sighting in here}
    return poses, marks, misclosure
