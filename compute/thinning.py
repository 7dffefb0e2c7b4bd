"""A long table cut down to a few points, for a gauge that joins them with straight lines."""

import heapq
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from compute.arrays import Floats
from compute.errors import CalculationError

CLOSE_ENOUGH = 1.02
"""The search for the least tolerance stops within this ratio of it."""


def thin(levels: Floats, volumes: Floats, count: int) -> NDArray[np.intp]:
    """The indexes of at most `count` rows, both ends among them, chosen to make the worst error small."""
    if count < 2:
        raise CalculationError("A thinned table needs at least 2 points, not {count}.", count=count)
    if count >= len(levels):
        return np.arange(len(levels))
    best = [0, len(levels) - 1]
    high = _chord_error(levels, volumes, *best)
    low = 1e-12 * float(np.abs(volumes).max())
    while high > CLOSE_ENOUGH * low > 0:
        tolerance = (low * high) ** 0.5
        if rows := _within(levels, volumes, tolerance, count):
            best, high = rows, tolerance
        else:
            low = tolerance
    return np.array(_topped_up(levels, volumes, best, max(high, low), count))


def _within(levels: Floats, volumes: Floats, tolerance: float, count: int) -> list[int] | None:
    """The rows reached by always taking the longest chord, unless they number more than `count`."""
    rows = [0]
    while rows[-1] < len(levels) - 1:
        if len(rows) == count:
            return None
        rows.append(_furthest(levels, volumes, rows[-1], tolerance, 2 * len(levels) // count))
    return rows


def _furthest(levels: Floats, volumes: Floats, start: int, tolerance: float, window: int) -> int:
    """Each row passed narrows the slopes that a chord from `start` may have; look on until none is left."""
    while True:
        ahead = slice(start + 1, start + 1 + window)
        runs, rises = levels[ahead] - levels[start], volumes[ahead] - volumes[start]
        least = np.maximum.accumulate((rises - tolerance) / runs)
        most = np.minimum.accumulate((rises + tolerance) / runs)
        if least[-1] > most[-1] or ahead.stop >= len(levels):
            slopes = rises / runs
            return start + 1 + int(np.flatnonzero((least <= slopes) & (slopes <= most))[-1])
        window *= 4


def _topped_up(levels: Floats, volumes: Floats, rows: list[int], tolerance: float, count: int) -> list[int]:
    """Points to spare go to halving the longest chords, wherever that does no harm."""
    kept = list(rows)
    chords = [(first - last, first, last) for first, last in pairwise(rows)]
    heapq.heapify(chords)
    while chords and len(kept) < count:
        _, first, last = heapq.heappop(chords)
        middle = (first + last) // 2
        halves = ((first, middle), (middle, last))
        if middle > first and all(_chord_error(levels, volumes, *half) <= tolerance for half in halves):
            kept.append(middle)
            for start, end in halves:
                heapq.heappush(chords, (start - end, start, end))
    return sorted(kept)


def _chord_error(levels: Floats, volumes: Floats, first: int, last: int) -> float:
    span, ends = slice(first, last + 1), [first, last]
    return float(np.abs(np.interp(levels[span], levels[ends], volumes[ends]) - volumes[span]).max())
