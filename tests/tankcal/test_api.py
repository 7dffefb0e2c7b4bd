import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import tankcal

SHEET = """
[tank]
id = "H"
shape = "horizontal"
[survey]
method = "internal-diameters"
shell_temperature = "20 degC"
[table]
reference_temperature = "20 degC"
[horizontal]
length = "5 m"
diameters = ["2 m"]
heads = { shape = "flat" }
"""


@pytest.fixture
def drum(tmp_path):
    (tmp_path / "drum.toml").write_text(SHEET, "utf-8")
    return tmp_path / "drum.toml"


def test_a_table_has_the_json_keys_as_attributes(drum):
    table = tankcal.capacity_table(str(drum))
    assert table.levels_mm.tolist() == list(range(2001))
    assert table.volumes_m3[[0, 1000, 2000]] == pytest.approx([0, 2.5 * math.pi, 5 * math.pi])
    assert (np.diff(table.volumes_m3) >= 0).all() and table.uncertainties_m3[-1] > 0
    assert not table.draft and not table.simulated


def test_a_recalculated_table_says_so(drum):
    table = tankcal.capacity_table(drum, "1/2 in", temperature="70 degC")
    assert table.levels_mm[:3].tolist() == [0, 12.7, 25.4]
    assert table.volumes_m3[-1] == pytest.approx(5 * math.pi * 1.00165)
    assert "recalculated" in [warning.code for warning in table.warnings]


@pytest.mark.parametrize("step", ["0 mm", "-1 mm", "1", "1 kg", 1])
def test_a_bad_step_is_named(drum, step):
    with pytest.raises(tankcal.InputError, match=r"^step: "):
        tankcal.capacity_table(drum, step)


def test_only_what_is_needed_is_imported(drum):
    script = (
        "import sys, tankcal; assert 'numpy' not in sys.modules; tankcal.capacity_table(sys.argv[1]);"
        "import tankcal.commands.table;"
        "assert not {'scipy', 'reportlab', 'openpyxl', 'textual', 'sqlite_utils'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, drum], cwd=Path(__file__).parents[2]).returncode == 0
