"""True tanks to practise on: one for the demo, and any number from seeds."""

import math
import random

from simulators.tank import Dent, Pipe, TrueCourse, TrueTank


def demo_tank() -> TrueTank:
    courses = ((2.4, 11.996, 0.0127), (2.4, 12.001, 0.0103), (2.4, 12.007, 0.0079), (2.1, 12.003, 0.0064))
    return TrueTank(
        courses=tuple(TrueCourse(*course) for course in courses),
        ovality=0.012,
        long_axis=0.6,
        lean=(0.0016, -0.0011),
        dent=Dent(bearing=4.1, height=5.3, depth=0.018, width=0.5),
        pipe=Pipe(bearing=1.9),
        cone=0.1,
        dip_point=0.042,
        paint=0.0002,
        temperature=27.4,
    )


def random_tank(seed: int, diameters: tuple[float, float] = (10, 80), steepest: float = 0.03) -> TrueTank:
    dice = random.Random(f"tank {seed}")
    radius, count = dice.uniform(*diameters) / 2, dice.randint(4, 7)
    height = dice.choice((1.8, 2.0, 2.4))
    courses = tuple(
        TrueCourse(height, radius + dice.gauss(0, 0.004), 0.006 + 0.00008 * radius * (count - 1 - number))
        for number in range(count)
    )
    tilt, towards = dice.uniform(0, steepest), dice.uniform(0, math.tau)
    return TrueTank(
        courses=courses,
        ovality=dice.uniform(0.0003, 0.0012) * radius,
        long_axis=dice.uniform(0, math.pi),
        lean=(tilt * math.sin(towards), tilt * math.cos(towards)),
        dent=Dent(
            dice.uniform(0, math.tau),
            dice.uniform(height, (count - 0.5) * height),
            dice.uniform(0, 0.02),
            0.4,
        ),
        pipe=Pipe(dice.uniform(0, math.tau)),
        cone=dice.uniform(-1, 1) * radius / 120,
        dip_point=dice.uniform(0.02, 0.1),
        paint=0.0002,
        temperature=dice.uniform(0, 40),
    )
