import json
from pathlib import Path

import numpy as np
import pytest

import tankcal
from acquisition.sheet.reading import load_sheet
from acquisition.survey.runner import Survey
from compute.fits.circle import fit_circle
from drivers.files.points import read_points

EXAMPLES = sorted(path.parent for path in (Path(__file__).parents[1] / "examples").glob("*/expected.json"))


def radii(path):
    found = read_points(path.read_bytes(), path.name)
    levels = found.course + found.level
    return [fit_circle(found.x[levels == at], found.y[levels == at]).radius for at in np.unique(levels)]


@pytest.mark.parametrize("folder", EXAMPLES, ids=lambda folder: folder.name)
def test_an_example_gives_its_expected_figures(folder):
    table = tankcal.capacity_table(folder / "sheet.toml")
    assert not table.draft
    assert (np.diff(table.volumes_m3) >= 0).all()

    def at(column, level):
        assert table.levels_mm[0] <= level <= table.levels_mm[-1] + 1e-6
        return np.interp(level, table.levels_mm, column)

    for check in json.loads((folder / "expected.json").read_text(encoding="utf-8"))["checks"]:
        if "radii_m" in check:
            misses = np.subtract(radii(folder / check["points"]), check["radii_m"])
            assert (np.abs(misses) <= check["within_m"]).all()
            continue
        volume = at(table.volumes_m3, check["level_mm"])
        if "uncertainty_percent" in check:
            low, high = check["uncertainty_percent"]
            assert low <= 100 * at(table.uncertainties_m3, check["level_mm"]) / volume <= high
        else:
            below = at(table.volumes_m3, check["from_mm"]) if "from_mm" in check else 0
            assert volume - below == pytest.approx(check["m3"], abs=check["within_m3"])


def test_the_live_sheet_starts_a_survey():
    sheet = load_sheet(EXAMPLES[0].with_name("live-eodr-internal") / "sheet.toml")
    with Survey.begin(sheet, None) as survey:
        assert survey.step is not None
