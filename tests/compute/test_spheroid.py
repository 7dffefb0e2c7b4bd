import math
from dataclasses import astuple, replace

import numpy as np
import pytest

from compute.errors import CalculationError
from compute.spheroid import Arc, SpheroidUncertainty, Strap, spheroid_capacity
from simulators.vessels import TrueArc, TrueSpheroid

# A knuckle, and a roof that meets it on a common tangent.
ARCS = (Arc(0, 5.4, 4, 2.4, 3), Arc(5.4, 6.6, 7, 0, 1.2))
TRUE = TrueSpheroid(tuple(TrueArc(*astuple(arc)) for arc in ARCS))
LEVELS = np.array([0, 0.2, 1.7, 3, 5.4, 6.6])
WIDEST, DRIP_BAR = Strap(math.tau * 6.4), Strap(math.tau * TRUE.radius(0.2), level=0.2)


def test_the_lower_arc_of_a_drawing():
    """The arc is the ESPE thesis's (2019); volumes by an independent exact integration."""
    arc = Arc(*(0.0254 * inches for inches in (0, 200, 174.8125, 75.875, 158.486)))
    volumes = spheroid_capacity((arc,)).volumes(np.array([0.254, 1.27, 2.54, 5.08]))
    assert volumes == pytest.approx([13.0837476, 90.2457887, 224.8971235, 541.7139709], abs=1e-6)


def test_arcs_agree_with_an_independent_integration():
    assert spheroid_capacity(ARCS).volumes(LEVELS) == pytest.approx(
        [TRUE.volume(h) for h in LEVELS], rel=1e-7
    )


def test_one_arc_can_be_a_sphere():
    assert spheroid_capacity((Arc(0, 6, 3, 0, 3),)).volume(6) == pytest.approx(36 * math.pi)


def test_each_strap_sets_the_radius_at_its_own_level():
    slant = 4 / math.sqrt(4**2 - 2.8**2)
    drip_bar = Strap(math.tau * (1.002 * TRUE.radius(0.2) + 0.01 * slant), 0.01, 0.2)
    spheroid = spheroid_capacity(ARCS, Strap(math.tau * (0.997 * 6.4 + 0.01), 0.01), drip_bar)
    for level, scale in ((0.1, 1.002), (1.6, 0.9995), (3.1, 0.997), (6, 0.997)):
        area = (spheroid.volume(level + 0.001) - spheroid.volume(level - 0.001)) / 0.002
        assert math.sqrt(area / math.pi) == pytest.approx(scale * TRUE.radius(level), rel=2e-5)


def test_the_budget_is_the_volumes_own_derivative():
    step, base = 1e-5, spheroid_capacity(ARCS, WIDEST, DRIP_BAR).volumes(LEVELS)

    def change(widest=0, drip_bar=0, plate=0):
        straps = (
            replace(strap, circumference=strap.circumference + more, plate=plate)
            for strap, more in ((WIDEST, widest), (DRIP_BAR, drip_bar))
        )
        return np.abs(spheroid_capacity(ARCS, *straps).volumes(LEVELS) - base)

    fatter = tuple(replace(arc, centre_offset=arc.centre_offset + step) for arc in ARCS)
    expected = [
        change(step, step),
        np.hypot(change(widest=step), change(drip_bar=step)),
        change(plate=step),
        spheroid_capacity(fatter).volumes(LEVELS) - base,
    ]
    budget = spheroid_capacity(ARCS, WIDEST, DRIP_BAR, SpheroidUncertainty(*[step] * 4)).budget(LEVELS)
    assert np.array([standard for _, standard in budget]) == pytest.approx(
        np.array(expected), rel=1e-3, abs=1e-11
    )


@pytest.mark.parametrize(
    ("arguments", "about"),
    [
        (((),), "arc"),
        ((ARCS[1:],), "from"),
        (((ARCS[0], replace(ARCS[1], start=5.5)),), "from"),
        (((ARCS[0], replace(ARCS[1], start=5.3)),), "from"),
        (((ARCS[0], replace(ARCS[1], end=5)),), "to"),
        (((ARCS[0], replace(ARCS[1], end=9)),), "radius"),
        (((ARCS[0], replace(ARCS[1], centre_offset=1)),), "centre_offset"),
        ((ARCS, Strap(12.8)), "widest"),
        ((ARCS, WIDEST, Strap(33)), "drip_bar"),
        ((ARCS, WIDEST, Strap(33, level=-1)), "drip_bar"),
        ((ARCS, WIDEST, Strap(math.tau * TRUE.radius(4), level=4)), "drip_bar"),
    ],
)
def test_impossible_spheroids_are_refused(arguments, about):
    with pytest.raises(CalculationError) as refusal:
        spheroid_capacity(*arguments)
    assert refusal.value.about == about
