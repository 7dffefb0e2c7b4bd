"""Installs tankcal from the wheels beside this script, with no network."""

import argparse
import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path.home() / "tankcal-app", help="default: %(default)s"
    )
    folder = parser.parse_args().folder.resolve()
    wanted = json.loads((HERE / "target.json").read_text(encoding="utf-8"))
    found = {"python": sysconfig.get_python_version(), "platform": sysconfig.get_platform()}
    if found != wanted:
        sys.exit(
            f"This bundle is for Python {wanted['python']} on {wanted['platform']}, but this is"
            f" Python {found['python']} on {found['platform']}. Use that Python, or build another bundle."
        )
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    try:
        # Without pip, which Debian's Python cannot add offline. The bundle's own runs from its wheel.
        venv.create(folder, symlinks=os.name != "nt")
        (pip,) = (HERE / "wheels").glob("pip-*.whl")
        subprocess.check_call(
            [
                *(scripts / "python", "-I", pip / "pip", "--isolated", "--disable-pip-version-check"),
                *("install", "--quiet", "--force-reinstall", "--no-index", "--find-links=wheels", "tankcal"),
            ],
            cwd=HERE,
        )
        subprocess.check_call([scripts / "tankcal", "--version"])
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\nNot installed. Check that the bundle was copied whole, and that there is room.")
    print(f"Installed. Start it with: {scripts / 'tankcal'}")


if __name__ == "__main__":
    main()
