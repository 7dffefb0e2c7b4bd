import math

import numpy as np
import pytest
from circle_fit import standardLSQ
from hypothesis import given
from hypothesis import strategies as st

from compute.errors import CalculationError
from compute.fits.circle import fit_circle
from compute.fits.section import fit_section
from compute.fits.solver import BLOCK


def ring(count, radius=10.0, arc=math.tau, noise=0.0, oval=0.0, seed=0):
    bearings = np.arange(count) * arc / count
    reaches = np.random.default_rng(seed).normal(radius + oval * np.cos(2 * bearings), noise)
    return reaches * np.sin(bearings), reaches * np.cos(bearings)


@given(st.integers(3, 60), st.floats(0.5, 60), st.floats(1, math.tau), st.floats(-6e6, 6e6), st.booleans())
def test_exact_points_give_their_circle_wherever_it_is(count, radius, arc, north, reject):
    x, y = ring(count, radius, arc)
    circle = fit_circle(x + 500_000, y + north, reject=reject)
    assert (*circle.centre, circle.radius) == pytest.approx((500_000, north, radius), rel=0, abs=1e-6)
    assert circle.used.all()


@pytest.mark.parametrize(("count", "arc"), [(8, math.tau), (40, 2.0), (3 * BLOCK + 5, 4.0)])
def test_it_agrees_with_circle_fit(count, arc):
    x, y = ring(count, arc=arc, noise=0.02)
    circle = fit_circle(x, y, reject=False)
    assert (*circle.centre, circle.radius) == pytest.approx(standardLSQ(np.c_[x, y])[:3], abs=1e-5)


def test_the_callers_points_are_left_alone():
    x, y = ring(12, noise=0.01)
    fit_circle(x, y)
    assert np.array_equal([x, y], ring(12, noise=0.01))


@pytest.mark.parametrize("arc", [math.tau, 1.5])
def test_the_standard_error_is_the_scatter_of_repeated_fits(arc):
    fits = [fit_circle(*ring(30, arc=arc, noise=0.002, seed=seed), reject=False) for seed in range(200)]
    stated = math.sqrt(np.mean([fit.radius_error**2 for fit in fits]))
    assert np.std([fit.radius for fit in fits]) == pytest.approx(stated, rel=0.15)


@pytest.mark.parametrize(("count", "share"), [(8, 1 / 8), (12, 1 / 6), (200, 0.3), (40_000, 0.09)])
def test_a_ladder_is_rejected_and_the_shell_kept(count, share):
    x, y = ring(count, noise=0.002, oval=0.01)
    ladder = np.arange(count) < round(share * count)
    pull = np.where(ladder, 0.97, 1)
    assert (fit_circle(x * pull, y * pull).used == ~ladder).all()
    assert fit_circle(x * pull, y * pull, reject=False).used.all()


def test_real_ovality_is_never_rejected():
    assert fit_circle(*ring(360, 30, noise=0.001, oval=0.15)).used.all()


def test_an_oval_with_a_missing_target_keeps_its_area():
    x, y = ring(12, 12, oval=0.012)
    section = fit_section(x[1:], y[1:])
    assert section.radius == pytest.approx(math.sqrt(12**2 + 0.012**2 / 2), abs=1e-5)
    assert abs(section.circle.radius - 12) > 0.001


def test_a_short_arc_is_known_as_one_and_its_radius_doubted():
    whole, short = (fit_section(*ring(24, arc=arc, noise=0.001)) for arc in (math.tau, 1.2))
    assert short.circle.arc == pytest.approx(1.2 * 23 / 24, abs=0.01)
    assert whole.radius_error(0.001) == pytest.approx(0.001 / math.sqrt(24), rel=0.01)
    assert short.radius_error(0.001) > 100 * whole.radius_error(0.001)


@pytest.mark.parametrize("reject", [True, False])
@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (1, 1)],
        [(n, 2 * n) for n in range(9)],
        [(3, 4)] * 9,
        [(n, 1e-4 * (-1) ** n) for n in range(9)],
    ],
)
def test_points_that_make_no_circle_are_refused(points, reject):
    with pytest.raises(CalculationError):
        fit_circle(*np.array(points, dtype=float).T, reject=reject)
