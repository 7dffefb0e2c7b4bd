"""dev.py, with pip stood in for."""

import sys
from pathlib import Path

import pytest

import dev


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """What pip is asked for, in a checkout of its own. Asking for the extra "broken" fails."""
    asked = []
    (tmp_path / "pyproject.toml").write_bytes(b"one")
    for name, value in (("ROOT", tmp_path), ("VENV", tmp_path), ("PYTHON", Path(sys.executable))):
        monkeypatch.setattr(dev, name, value)
    monkeypatch.setattr(dev, "succeeds", lambda *command: True)
    monkeypatch.setattr(
        dev.subprocess, "call", lambda pip, **how: asked.append(pip[-1]) or "broken" in pip[-1]
    )
    return asked


def test_it_installs_only_what_is_missing_or_has_changed(installs, tmp_path):
    for extras in ((), (), ("test",), (), ("test",)):
        dev.install(*extras)
    (tmp_path / "pyproject.toml").write_bytes(b"two")
    dev.install("test")
    assert installs == [".", ".[test]", ".[test]"]


def test_a_failed_installation_is_tried_again(installs):
    for _ in range(2):
        with pytest.raises(SystemExit, match="Check the network"):
            dev.install("broken")
    assert len(installs) == 2


def test_with_no_terminal_the_demo_is_headless(installs, monkeypatch, capsys):
    monkeypatch.setattr(dev, "hand_over", lambda *words: words)
    assert dev.main("demo", "--seed", "3") == ("tankcal", "demo", "--seed", "3", "--headless")


def test_an_old_python_is_told_so(monkeypatch):
    monkeypatch.setattr(dev, "OLDEST", (3, 99))
    with pytest.raises(SystemExit, match="needs Python"):
        dev.main("demo")
