"""What the commands that start from a result share: loading it, and reporting its warnings."""

from collections.abc import Sequence
from pathlib import Path

import click

from acquisition.calibration.points import reading_progress
from acquisition.language import Message
from acquisition.result import Notice, Result
from tankcal.api import load
from tankcal.commands.common import FAILED, file_progress, say


def load_with_progress(source: Path, **conditions: str | None) -> Result:
    with file_progress() as progress:
        token = reading_progress.set(progress)
        try:
            return load(source, **conditions)
        finally:
            reading_progress.reset(token)


def finish(notices: Sequence[Notice]) -> None:
    """Say each warning, and fail if one of them makes the result a draft."""
    for notice in notices:
        say(Message("Warning: {warning}", warning=notice.message))
    if any(notice.draft for notice in notices):
        say(Message("DRAFT: these figures must not be used for gauging."))
        click.get_current_context().exit(FAILED)
