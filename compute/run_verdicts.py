"""Whether a liquid run fits the curve so far. The limits are this program's, not a standard's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from compute.arrays import Floats
from compute.capacity import Capacity
from compute.errors import CalculationError

DIP_COVERAGE = 3.5
SHAPE_MARGIN = 0.12
"""The part of a run by which an honest tank may depart from the curve so far."""
EARLY_RUNS = 5
"""The runs that moved the level, from which the first two are judged in hindsight."""
CLOSING_MARGIN = 1.3
"""Towards its ends a tank may close faster than the runs beyond them foretell."""
FLOOR_SLOPE = 0.3
"""No vertical tank's floor rises above its dip point by more than this share of the radius."""


@dataclass(frozen=True)
class RunVerdict:
    """How the newest run's dip compares with the curve so far."""

    code: Literal["ok", "unchecked", "no-change", "too-little", "too-much"]
    """The level moved as expected; there is too little curve to say; it stood still, as after a missed fill,
    or went the wrong way; it moved too little; it moved too much, as after a doubled fill."""
    expected: tuple[float, float] | None = None
    """The lowest and the highest dip that would pass, in m."""

    @property
    def passed(self) -> bool:
        return self.code in ("ok", "unchecked")


def judge_run(
    volumes: Sequence[float],
    levels: Sequence[float],
    *,
    start_level: float = 0.0,
    dip_uncertainty: float = 0.001,
    guide: Capacity | None = None,
) -> RunVerdict:
    """Judge the last of the runs, given as each one's volume and the dip after it.

    A `start_level` above 0 means drawing. `guide` is the tank's nominal shape, if known. Without one,
    a dip passes if it lies among the forecasts of a line, a parabola and a cubic through the latest runs:
    an upright wall, a bowl, and a cone or a sphere.
    """
    if not 0 < len(volumes) == len(levels) or not all(volume > 0 for volume in volumes):
        raise CalculationError("Every run needs a volume above zero and a dip.", about="runs")
    way = -1 if start_level > 0 else 1
    # Both grow as the job goes on, whichever way the liquid flows.
    travel, passed = way * np.array([start_level, *levels]), np.cumsum([0.0, *volumes])
    moved = travel[-1] - travel[-2]
    if levels[-1] == 0 and (way < 0 or moved == 0):  # the liquid is under the dip point
        return RunVerdict("unchecked")
    # The past runs that moved the level. A filling's start says nothing: liquid may lie under the dip point.
    least_after = np.minimum.accumulate(np.append(travel[1:-1], np.inf)[::-1])[::-1]
    past = np.flatnonzero((travel[:-1] != 0) & (travel[:-1] < least_after))
    if guide:
        reach = _reach_by_guide(guide, way, travel[past], passed[past], travel[-2], volumes[-1])
    elif len(past) > 1:
        reach = _reach_by_trend(travel[past], passed[past], volumes[-1], way)
    else:
        return RunVerdict("unchecked" if moved > DIP_COVERAGE * dip_uncertainty else "no-change")
    leverage = volumes[-1] / (passed[past[-1]] - passed[past[-2]]) if len(past) > 1 else 0.0
    return _compared(way * travel[-2], levels[-1], way, reach, _slack(dip_uncertainty, leverage))


def judge_upright_run(
    volumes: Sequence[float],
    levels: Sequence[float],
    area: float,
    *,
    start_level: float = 0.0,
    dip_uncertainty: float = 0.001,
) -> RunVerdict:
    """As `judge_run`, for a vertical tank of this nominal section, whatever its floor.

    The liquid's surface is never larger than the section, and never shrinks as the level climbs.
    """
    way = -1 if start_level > 0 else 1
    dips = [start_level, *levels]
    if dips[-1] == 0 and (way < 0 or dips[-2] == 0):
        return RunVerdict("unchecked")
    least = volumes[-1] / area if dips[-2] else 0.0  # a filling may first have to reach the dip point
    most, leverage = math.inf, 0.0
    if len(dips) > 2 and dips[-3] and way * (dips[-2] - dips[-3]) > 0:
        leverage = volumes[-1] / volumes[-2]
        as_before = leverage * abs(dips[-2] - dips[-3])
        least, most = (least, as_before) if way > 0 else (max(least, as_before), most)
    if way < 0 and dips[-1] > FLOOR_SLOPE * math.sqrt(area / math.pi):  # no floor stands this high
        most = volumes[-1] / area
    reach = least * (1 - SHAPE_MARGIN), max(least, most) * (1 + SHAPE_MARGIN)
    verdict = _compared(dips[-2], dips[-1], way, reach, _slack(dip_uncertainty, leverage))
    return RunVerdict("unchecked") if verdict.passed and math.isinf(most) else verdict


def suspect_early_run(
    volumes: Sequence[float],
    levels: Sequence[float],
    *,
    start_level: float = 0.0,
    dip_uncertainty: float = 0.001,
) -> int | None:
    """The number of an early run, which had no curve before it, that does not fit the runs after it.

    The first `EARLY_RUNS` are played backwards. With fewer than that, none is suspected.
    """
    first = next((index for index, level in enumerate(levels) if level), 0)
    dips = [start_level, *levels[first : first + EARLY_RUNS]]
    batches = list(volumes[first : first + EARLY_RUNS])
    way = -1 if start_level > 0 else 1
    if len(batches) < EARLY_RUNS or not dips[-1] or not (way * np.diff(dips) > 0).all():
        return None
    for number in (2, 1):
        travel, passed = (
            -way * np.array(dips[: number - 1 : -1]),
            np.cumsum([0.0, *batches[: number - 1 : -1]]),
        )
        least, most = _reach_by_trend(travel, passed, batches[number - 1], -way)
        if not dips[number - 1]:  # some of the run may lie under the dip point
            least = 0.0
        most *= CLOSING_MARGIN
        slack = _slack(dip_uncertainty, batches[number - 1] / batches[number])
        if not least - slack <= abs(dips[number] - dips[number - 1]) <= most + slack:
            return first + number
    return None


def _slack(dip_uncertainty: float, leverage: float) -> float:
    """A forecast leans on the last two dips, each by its leverage, and meets a third."""
    return DIP_COVERAGE * dip_uncertainty * math.hypot(1, 1 + leverage, leverage)


def _compared(before: float, level: float, way: int, reach: tuple[float, float], slack: float) -> RunVerdict:
    moved, least, most = way * (level - before), max(reach[0] - slack, 0.0), reach[1] + slack
    low, high = sorted(max(float(before + way * step), 0.0) for step in (least, most))
    if moved <= 0 or moved < min(least, slack):
        return RunVerdict("no-change", (low, high))
    return RunVerdict("too-little" if moved < least else "too-much" if moved > most else "ok", (low, high))


def _reach_by_trend(travel: Floats, passed: Floats, volume: float, way: int) -> tuple[float, float]:
    """The least and the most that the level should move for `volume`."""
    last_step = travel[-1] - travel[-2]
    straight = volume * last_step / (passed[-1] - passed[-2])
    steps = straight * np.linspace(0, 4, 401)
    wanted = volume * np.array([1 - SHAPE_MARGIN, 1 + SHAPE_MARGIN])
    forecasts = []
    for degree in range(1, min(len(travel), 4)):
        known = slice(-degree - 1, None)
        trend = np.polyfit(travel[known] - travel[-1], passed[known] - passed[-1], degree)
        gained = np.maximum.accumulate(np.polyval(trend, steps))
        # A trend that closes before it has taken the volume forecasts the level at which it closes.
        forecasts += list(steps[np.searchsorted(gained, np.minimum(wanted, gained[-1]))])
    if len(travel) == 2:  # no bend is known yet, so allow a cone's either way
        forecasts += [0.6 * straight, (1.0 if way > 0 else 1.5) * straight]
    return max(float(min(forecasts)), straight / 2), float(max(forecasts))


def _reach_by_guide(
    guide: Capacity, way: int, travel: Floats, passed: Floats, now: float, volume: float
) -> tuple[float, float]:
    """As `_reach_by_trend`, if the tank follows its nominal shape or keeps its last proportion to it."""
    grid = np.linspace(0, guide.height, 2001)[::way]
    along, holds = way * grid, way * guide.volumes(grid)
    proportions = [1.0]
    if len(travel) > 1:
        proportions.append(np.diff(np.interp(travel[-2:], along, holds))[0] / (passed[-1] - passed[-2]))
    wanted = volume * np.array([min(proportions) * (1 - SHAPE_MARGIN), max(proportions) * (1 + SHAPE_MARGIN)])
    targets = np.interp(now, along, holds) + wanted
    if not now:  # some of the run may go to fill what lies under the dip point
        targets[0] = wanted[0]
    least, most = np.interp(targets, holds, along) - now
    # The real tank may stand a little taller than its guide.
    return float(least), float(most + (SHAPE_MARGIN * guide.height if targets[1] > holds[-1] else 0.0))
