"""Runs tankcal from this checkout, in a virtual environment that it makes as .venv.

python3 dev.py demo [OPTION...]     a guided survey of a simulated tank, as "tankcal demo"
python3 dev.py test [OPTION...]     the tests, as "pytest"
python3 dev.py bundle [OPTION...]   a folder that installs with no network
python3 dev.py setup                only the environment, with the test and lint tools
"""

# Standard library only, in syntax that an old Python can read as far as the version check.
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def demo(options):
    install()
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()) and "--headless" not in options:
        say("There is no terminal for the screens, so the demo runs with --headless.")
        options = [*options, "--headless"]
    return hand_over("tankcal", "demo", *options)


def test(options):
    install("test")
    options = options or ["--numprocesses=auto", "--dist=loadfile"]
    return hand_over("pytest", *options, cwd=ROOT, env={**os.environ, "TANKCAL_DEBUG": "1"})


def bundle(options):
    install("bundle")
    return hand_over("offline.bundle", *options, env={**os.environ, "PYTHONPATH": str(ROOT)})


def setup(options):
    install("test", "lint", "bundle")
    return 0


def install(*extras):
    """Does nothing unless pyproject.toml has changed, or the checkout has moved."""
    if not (PYTHON.exists() and succeeds(PYTHON, "-c", "import pip")):
        say(f"Making {VENV}")
        shutil.rmtree(VENV, ignore_errors=True)
        if not succeeds(sys.executable, "-m", "venv", VENV):
            sys.exit(
                "Python could not make a virtual environment. On Debian or Ubuntu, install python3-venv."
            )
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).digest()
    stamps = [VENV / f"installed-{name}" for name in ("tankcal", *extras)]
    if all(stamp.exists() and stamp.read_bytes() == wanted for stamp in stamps):
        return
    say("Installing tankcal and its libraries. This needs the network, and takes a minute or two.")
    project = f".[{','.join(extras)}]" if extras else "."
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. Check the network and try again, or see docs/install.md.")
    for stamp in stamps:
        stamp.write_bytes(wanted)


def succeeds(*command):
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def hand_over(module, *options, **how):
    child = subprocess.Popen([PYTHON, "-m", module, *options], **how)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the child too, which must finish first.
    return child.wait()


def say(text):
    print(text, file=sys.stderr, flush=True)


def main(command="", *options):
    if sys.version_info < OLDEST:
        found = sys.version.split()[0]
        sys.exit(f"tankcal needs Python 3.11 or later, and this is {found}. Run dev.py with a newer Python.")
    commands = {"demo": demo, "test": test, "bundle": bundle, "setup": setup}
    if command not in commands:
        say(__doc__)
        return 0 if command in ("-h", "--help") else 2
    try:
        return commands[command](options)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
