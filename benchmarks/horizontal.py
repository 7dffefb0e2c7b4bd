"""A horizontal tank's 1 mm table, from its sheet and with its uncertainty, against a loop over fluids."""

import tempfile
import timeit
from pathlib import Path
from typing import NamedTuple

import numpy as np
from fluids.geometry import TANK

import tankcal

SHEET = """
[tank]
id = "benchmark"
shape = "horizontal"

[survey]
method = "internal-diameters"

[table]
reference_temperature = "20 degC"

[horizontal]
length = "8 m"
diameters = ["3 m"]
heads = { shape = "torispherical", crown_radius = "3 m", knuckle_radius = "0.18 m" }
"""


class Comparison(NamedTuple):
    ours_s: float
    fluids_s: float
    worst_error: float
    """As a fraction of the capacity."""

    @property
    def ratio(self) -> float:
        return self.fluids_s / self.ours_s


def compare_with_fluids(rounds: int = 9) -> Comparison:
    """The best of `rounds`, taken in turns so that both meet the same load."""
    tank = TANK(
        D=3,
        L=8,
        sideA="torispherical",
        sideB="torispherical",
        sideA_f=1,
        sideA_k=0.06,
        sideB_f=1,
        sideB_k=0.06,
    )
    levels = [millimetre / 1000 for millimetre in range(3001)]

    def theirs() -> list[float]:
        return [tank.V_from_h(level) for level in levels]

    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder) / "sheet.toml"
        sheet.write_text(SHEET, encoding="utf-8")
        error = np.abs(tankcal.capacity_table(sheet).volumes_m3 - theirs()).max() / tank.V_total
        times = [
            (
                timeit.timeit(lambda: tankcal.capacity_table(sheet), number=20) / 20,
                timeit.timeit(theirs, number=1),
            )
            for _ in range(rounds)
        ]
    ours, fluids = np.min(times, axis=0)
    return Comparison(float(ours), float(fluids), float(error))


if __name__ == "__main__":
    found = compare_with_fluids()
    print(f"tankcal.capacity_table {1000 * found.ours_s:.2f} ms, fluids {1000 * found.fluids_s:.1f} ms")
    print(f"{found.ratio:.0f} times faster; worst difference {found.worst_error:.1e} of the capacity")
