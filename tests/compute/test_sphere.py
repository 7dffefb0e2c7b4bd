import math

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compute.capacity import table_levels
from compute.errors import CalculationError
from compute.sphere import GreatCircle, SphereUncertainty, sphere_capacity
from simulators.vessels import true_sphere

FOOT, INCH = 0.3048, 0.0254
ROUND = GreatCircle(10 * math.pi)


def test_a_38_foot_sphere():
    """Measurements from the ESPE thesis (2019); volumes recomputed without its thermal factor."""
    equator = GreatCircle(119.68 * FOOT, 0.748031 * INCH, 10 * INCH)
    meridians = tuple(GreatCircle(feet * FOOT, 0.708661 * INCH) for feet in (119.76, 119.74))
    sphere = sphere_capacity(equator, meridians, 37.5623 * FOOT, 35 * INCH)
    expected = [1.1560445, 100.1728262, 406.8377335, 710.1706484, 813.6985753]
    assert sphere.volumes(np.array([0.254, 2.54, 5.793, 9, 11.58])) == pytest.approx(expected, abs=1e-5)


@given(st.floats(2, 30), st.floats(0, 1))
def test_a_true_sphere_measured_off_its_centre(diameter, part):
    outside, aside = diameter / 2 + 0.02, diameter / 20
    equator = GreatCircle(math.tau * math.sqrt(outside**2 - aside**2), 0.02, aside)
    height = 2 * math.sqrt(diameter**2 / 4 - aside**2)
    sphere = sphere_capacity(equator, (GreatCircle(math.tau * outside, 0.02),) * 2, height, aside)
    assert sphere.volume(part * diameter) == pytest.approx(
        true_sphere(diameter).volume(part * diameter), 1e-6, 1e-9
    )
    assert (np.diff(sphere.volumes(table_levels(sphere.height, 0.01))) >= 0).all()


def test_the_budget_agrees_with_gtc():
    shared = GTC.ureal(0, 0.003) - math.tau * GTC.ureal(0, 0.0005)
    first, second, third = (GTC.ureal(10 * math.pi, 0.002) + shared for _ in range(3))
    x = 4 / GTC.sqrt(GTC.ureal(9.8, 0.004) ** 2 + 4)
    volume = first * second * third / (6 * math.pi**2) * (3 * x**2 - 2 * x**3)
    sphere = sphere_capacity(ROUND, (ROUND, ROUND), 9.8, 1, SphereUncertainty(0.003, 0.002, 0.0005, 0.004))
    assert sphere.uncertainties(np.array([4.0]))[0] == pytest.approx(2 * volume.u)


@pytest.mark.parametrize(
    ("arguments", "about"),
    [
        ((ROUND, (ROUND,), 10), "meridians"),
        ((ROUND, (ROUND, GreatCircle(35)), 10), "meridians"),
        ((GreatCircle(31416), (ROUND, ROUND), 10), "equator"),
        ((GreatCircle(31.4, 19), (ROUND, ROUND), 10), "plate"),
        ((GreatCircle(31.4, 0, 250), (ROUND, ROUND), 10), "above_equator"),
        ((ROUND, (ROUND, ROUND), 5), "inside_height"),
        ((ROUND, (ROUND, ROUND), 10, 890), "inside_height_offset"),
    ],
)
def test_impossible_spheres_are_refused(arguments, about):
    with pytest.raises(CalculationError) as refusal:
        sphere_capacity(*arguments)
    assert refusal.value.about == about
