"""A horizontal tank of circular section from total-station points on its wall."""

import math
from dataclasses import dataclass, replace

import numpy as np

from compute.arrays import Curve, Floats, Mask
from compute.capacity import Term
from compute.errors import CalculationError
from compute.horizontal.heads import HEAD_SHAPES
from compute.horizontal.search import FEWEST_ON_HEAD, HEAD_ZONE, find_cylinder, find_head, refine
from compute.horizontal.surface import CYLINDER, Surface, about_axis, axis_frame, head_from
from compute.horizontal.tank import HorizontalTank
from compute.horizontal.volume import FEW_KNOTS, horizontal_volumes
from compute.interpolation import straight_lines

FEWEST_POINTS = 40
MOST_SCATTER = 0.02
"""Of the radius. A wall that fits worse is not this shape."""
LEAST_KEPT = 0.7
"""Of the points on a head. Fittings hide less than the rest; a wrong shape loses more."""
NUDGE = 1e-5


@dataclass(frozen=True)
class HorizontalFit:
    """`tank` is the inside, dipped plumb at its middle; `dataclasses.replace` sets the true dip point."""

    surface: Surface
    covariance: Floats
    """Of `surface.numbers`."""
    origin: Floats
    rms: float
    used: int
    rejected: tuple[int, ...]
    """Rows of the points, from 0."""

    @property
    def tank(self) -> HorizontalTank:
        return _tank_of(self.surface)

    @property
    def standard_errors(self) -> dict[str, float]:
        """Of `diameter`, `length`, `drop`, `high_head_depth` and `low_head_depth`, in m."""
        base = _dimensions(self.surface)
        slopes = np.array([(_dimensions(moved) - base) / step for moved, step in self._nudges()])
        names = ("diameter", "length", "drop", "high_head_depth", "low_head_depth")
        return dict(zip(names, self._propagated(slopes).tolist(), strict=True))

    def distance_from_high_end(self, point: Floats) -> float:
        """Where a point x, y, z, such as the foot of the dip, lies along the axis."""
        along = about_axis(self.surface.numbers, np.asarray(point) - self.origin)[0]
        return float(self.surface.ends[1][0] - along)

    def term(self, tank: HorizontalTank) -> Term:
        """The fit's line in the budget of `tank`, which is this fit's with its dip point set.

        A tangent line is poorly known but a head's depth errs the opposite way, so this propagates
        the whole covariance (JCGM 100, 5.2.2). The standard errors alone would overstate it.
        """
        capacity = horizontal_volumes(tank).capacity
        levels = FEW_KNOTS * (capacity.height - 100 * NUDGE)
        base, high_end, slopes = capacity.volumes(levels), self.surface.ends[1][0], []
        for moved, step in self._nudges():
            other = _tank_of(moved)
            dip = min(max(tank.dip_position + moved.ends[1][0] - high_end, 0.0), other.length)
            other = replace(other, dip_from_high_end=dip, dip_direction=tank.dip_direction, roll=tank.roll)
            slopes.append((horizontal_volumes(other).capacity.volumes(levels) - base) / step)
        return Term("fit", straight_lines(levels, self._propagated(np.array(slopes))))

    def by_wall(self, tank: HorizontalTank) -> Curve:
        """The volume gained at each dip, for each metre by which the whole wall lies farther out."""
        capacity, step = horizontal_volumes(tank).capacity, 10 * NUDGE
        levels = FEW_KNOTS * (capacity.height - step)
        grown = replace(
            tank,
            diameters=(tank.diameters[0] + 2 * step,),
            high_head=tank.high_head.grown(step),
            low_head=tank.low_head.grown(step),
            overall_length=None,
        )
        gained = horizontal_volumes(grown).capacity.volumes(levels) - capacity.volumes(levels)
        return straight_lines(levels, gained / step)

    def _nudges(self) -> list[tuple[Surface, float]]:
        """The surface with each of its numbers moved a little, within its bounds."""
        numbers = self.surface.numbers
        steps = np.where(numbers + NUDGE < self.surface.bounds[1], NUDGE, -NUDGE)
        return [(Surface(self.surface.shapes, numbers + move), move.sum()) for move in np.diag(steps)]

    def _propagated(self, slopes: Floats) -> Floats:
        variances: Floats = (slopes * (self.covariance @ slopes)).sum(axis=0)
        return np.asarray(np.sqrt(variances.clip(0.0)))


def fit_horizontal(
    points: Floats, *, high_head: str | None = None, low_head: str | None = None, wall: float = 0.0
) -> HorizontalFit:
    """Least squares on each point's distance from the wall, leaving out points that are not on it.

    `points` has rows of x, y and height in m, from a levelled instrument. `wall` is plate and paint for
    points shot from outside. A head whose shape is not named takes the shape that fits best.
    """
    _check(points, (high_head, low_head), wall)
    origin = np.median(points, axis=0)
    points = points - origin
    cylinder, scatter = find_cylinder(points, wall)
    surface = _with_heads(cylinder, points, (low_head, high_head), wall, scatter)
    surface, used, jacobian = refine(surface, points, wall, scatter)
    if surface.numbers[1] < 0:  # so nearly level that the heads changed which end is the higher
        surface, used, jacobian = refine(_turned(surface), points, wall, scatter)
    misses = surface.distances(points[used]) - wall
    variance = float(misses @ misses) / (len(misses) - len(surface.numbers))
    _check_cover(surface, points, used, origin, math.sqrt(variance))
    # The identity bounds a number that the points leave free, such as a hemisphere's knuckle, by about 1.
    information = jacobian.T @ jacobian / max(variance, 1e-14) + np.eye(len(surface.numbers))
    rms = math.sqrt(np.mean(misses**2))
    rejected = tuple(np.flatnonzero(~used).tolist())
    _tank_of(surface)  # refuses impossible dimensions now rather than later
    return HorizontalFit(
        surface, np.linalg.inv(information).astype(float), origin, rms, len(misses), rejected
    )


def _check(points: Floats, shapes: tuple[str | None, ...], wall: float) -> None:
    if points.ndim != 2 or points.shape[1] != 3 or not np.isfinite(points).all():
        raise CalculationError("Every point needs a number for each of x, y and z.", about="points")
    if len(points) < FEWEST_POINTS:
        raise CalculationError(
            "{count} points are too few. Shoot at least {fewest}, over the shell and both heads.",
            about="points",
            count=len(points),
            fewest=FEWEST_POINTS,
        )
    for shape in shapes:
        if shape is not None and shape not in HEAD_SHAPES:
            raise CalculationError(
                "{shape} is not a shape of head. Choose from: {shapes}.",
                about="shape",
                shape=shape,
                shapes=", ".join(HEAD_SHAPES),
            )
    if not 0 <= wall <= 0.2:
        raise CalculationError(
            "A plate of {plate:mm} does not suit this tank. Check its unit.", about="plate", plate=wall
        )


def _with_heads(
    cylinder: Floats, points: Floats, named: tuple[str | None, str | None], wall: float, scatter: float
) -> Surface:
    along, aside, up = about_axis(cylinder, points)
    off_axis, radius = np.hypot(aside, up), float(cylinder[-1])
    middle = np.percentile(along, (2, 98)).mean()
    heads = []
    for outwards, shape in zip((-1, 1), named, strict=True):
        half = outwards * (along - middle) > 0
        count = int((off_axis[half] < HEAD_ZONE * radius).sum())
        if count < FEWEST_ON_HEAD:
            raise CalculationError(
                "One head has only {count} points. Shoot at least {fewest} on each, from centre to rim.",
                about="points",
                count=count,
                fewest=FEWEST_ON_HEAD,
            )
        heads.append(find_head(shape, radius, outwards * along[half], off_axis[half], wall, scatter))
    (back_shape, back), (front_shape, front) = heads
    return Surface((back_shape, front_shape), np.concatenate([cylinder, back, front]))


def _check_cover(surface: Surface, points: Floats, used: Mask, origin: Floats, scatter: float) -> None:
    """Refuse a fit that rests on too little of the shell or of a head."""
    along, aside, up = about_axis(surface.numbers, points)
    part = np.hypot(aside, up) / surface.radius
    back, front = -surface.ends[0][0], surface.ends[1][0]
    on_shell = used & (part > HEAD_ZONE) & (along > back) & (along < front)
    turns = np.sort(np.arctan2(up[on_shell], aside[on_shell]))
    if len(turns) < FEWEST_POINTS // 2 or np.diff(turns, append=turns[0] + 2 * np.pi).max() > np.pi:
        raise CalculationError(
            "The points cover too little of the shell. Shoot at least {fewest}, more than half way round it.",
            about="points",
            fewest=FEWEST_POINTS // 2,
        )
    if scatter > MOST_SCATTER * surface.radius:
        raise CalculationError(
            "The points lie {scatter:mm} from the best tank of circular section, which is too far to trust. "
            "Measure this tank another way.",
            about="points",
            scatter=scatter,
        )
    for outwards, tangent in ((-1, back), (1, front)):
        on_head = (part < HEAD_ZONE) & (outwards * (along - tangent) > -0.05 * surface.radius)
        kept = part[on_head & used]
        x, y, _ = origin + np.array([tangent, *surface.numbers[2:4]]) @ axis_frame(surface.numbers)
        if len(kept) < LEAST_KEPT * on_head.sum():
            raise CalculationError(
                "Only {kept} of the {count} points on the head near x = {x:m}, y = {y:m} fit its shape. "
                "Check the shape, or shoot more points clear of fittings.",
                about="shape",
                kept=len(kept),
                count=int(on_head.sum()),
                x=float(x),
                y=float(y),
            )
        if len(kept) < FEWEST_ON_HEAD or kept.min() > 0.5 or kept.max() < 0.75:
            raise CalculationError(
                "The points do not cover the head near x = {x:m}, y = {y:m}. "
                "Shoot at least {fewest} on it, from its centre to its rim.",
                about="points",
                x=float(x),
                y=float(y),
                fewest=FEWEST_ON_HEAD,
            )


def _turned(surface: Surface) -> Surface:
    """The same surface, with its axis pointing the other way."""
    cylinder = surface.numbers[:CYLINDER] * (1, -1, -1, 1, 1) + (np.pi, 0, 0, 0, 0)
    return Surface(surface.shapes[::-1], np.concatenate([cylinder, *surface.ends[::-1]]))


def _tank_of(surface: Surface) -> HorizontalTank:
    (low, high), radius = surface.ends, surface.radius
    length = float(low[0] + high[0])
    return HorizontalTank(
        length,
        (2 * radius,),
        head_from(surface.shapes[1], high[1:], radius),
        head_from(surface.shapes[0], low[1:], radius),
        drop=length * math.tan(max(surface.numbers[1], 0.0)),
    )


def _dimensions(surface: Surface) -> Floats:
    tank = _tank_of(surface)
    depths = (head.depth_on(surface.radius) for head in (tank.high_head, tank.low_head))
    return np.array([tank.diameters[0], tank.length, tank.drop, *depths])
