import math

import numpy as np
import pytest
from fluids.geometry import TANK

from simulators.vessels import TrueArc, TrueHead, TrueHorizontalTank, TrueSpheroid, true_sphere


@pytest.mark.parametrize("shape", ["ellipsoidal", "spherical", "conical", "torispherical"])
def test_level_tanks_agree_with_fluids(shape):
    sizes = {"sideA_f": 1, "sideA_k": 0.1} if shape == "torispherical" else {"sideA_a": 0.4}
    theirs = TANK(D=2, L=5, sideA=shape, **sizes)
    tank = TrueHorizontalTank(5, (2,), TrueHead(shape, 0.4, 2, 0.2))
    for dip in (0, 0.03, 0.8, 1.7, 2):
        assert tank.volume(dip) == pytest.approx(theirs.V_from_h(dip), abs=5e-6)


def test_a_tilted_tank_agrees_with_mora_table_1():
    tank = TrueHorizontalTank(6, (2,), drop=0.12, dip_from_high_end=1.2, plumb=False)
    assert [tank.volume(dip) for dip in (0, 1, 2)] == pytest.approx([0.10657, 9.85643, 18.8462], abs=5e-5)
    assert tank.dip(0.05) == 0
    assert tank.dip(9.85643) == pytest.approx(1, abs=1e-6)
    with pytest.raises(ValueError, match="overflows"):
        tank.dip(19)


def test_a_sphere_holds_its_cap():
    assert true_sphere(10).volume(3) == pytest.approx(math.pi * 9 * (15 - 3) / 3)
    assert true_sphere(10).dip(250 * math.pi / 3) == pytest.approx(5, abs=1e-6)


def test_a_spheroid_obeys_pappus():
    spheroid = TrueSpheroid((TrueArc(0, 2, 2, 3, 2), TrueArc(2, 4, 2, 3, 2)))
    assert spheroid.volume(4) == pytest.approx(
        36 * math.pi + 2 * math.pi * math.tau * (3 + 8 / (3 * math.pi))
    )


def test_points_lie_on_the_wall_and_repeat():
    points = true_sphere(10).points(200, 1, wall=0.02)
    assert np.linalg.norm(points - (0, 0, 5), axis=1) == pytest.approx(5.02, abs=1e-5)
    assert (points == true_sphere(10).points(200, 1, wall=0.02)).all()


def test_a_capsules_points_lie_one_radius_from_its_axis():
    head = TrueHead("spherical", 1)
    tank = TrueHorizontalTank(5, (2,), head, head, drop=0.5)
    points = tank.points(300, origin=(10, 20, 30), heading=math.pi / 2) - (10, 20, 30)
    axis = np.array([0, 5, -0.5]) / math.hypot(5, 0.5)
    nearest = np.outer((points @ axis).clip(0, 5), axis)
    assert np.linalg.norm(points - nearest, axis=1) == pytest.approx(1, abs=1e-5)
