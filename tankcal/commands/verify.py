"""`tankcal verify`."""

from pathlib import Path

import click

from acquisition.survey.audit import verify
from tankcal.commands.common import FAILED, FILE, say, show, sound_log, style_options


@click.command()
@click.argument("log", type=FILE)
@click.option("--fingerprint", help="As printed on a certificate.")
@style_options
def command(log: Path, fingerprint: str | None) -> None:
    """Check that a log is whole and unaltered."""
    with sound_log():
        passed, findings = verify(log, fingerprint)
    for finding in findings:
        (show if passed else say)(finding)
    if not passed:
        raise SystemExit(FAILED)
