import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compute.errors import CalculationError
from compute.thinning import thin

LEVELS = np.linspace(0, 1, 2001)


def worst_error(levels, volumes, kept):
    return np.abs(np.interp(levels, levels[kept], volumes[kept]) - volumes).max()


def test_a_parabola_is_thinned_as_well_as_theory_allows():
    """A chord of length h misses x² by h²/4, so equal chords are best."""
    assert worst_error(LEVELS, LEVELS**2, thin(LEVELS, LEVELS**2, 11)) <= 1.03 * 0.1**2 / 4


def test_corners_are_found():
    volumes = np.interp(LEVELS, [0, 0.1, 0.15, 1], [0, 1, 1.1, 30])
    assert thin(LEVELS, volumes, 4).tolist() == [0, 200, 300, 2000]


def test_a_straight_line_still_gets_its_points():
    assert thin(LEVELS, 3 * LEVELS, 5).tolist() == [0, 500, 1000, 1500, 2000]


@given(st.lists(st.floats(0, 10), min_size=2, max_size=60), st.integers(2, 70))
def test_any_table_keeps_its_ends_and_its_order(rises, count):
    volumes = np.cumsum(rises)
    kept = thin(np.arange(len(rises), dtype=float), volumes, count)
    assert (kept[0], kept[-1]) == (0, len(rises) - 1)
    assert len(kept) <= count and (np.diff(kept) > 0).all()


def test_one_point_is_no_table():
    with pytest.raises(CalculationError):
        thin(LEVELS, LEVELS, 1)
