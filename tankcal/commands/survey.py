"""`tankcal survey`."""

from pathlib import Path

import click

from acquisition.results import result_of_log
from acquisition.survey.headless import run_headless
from acquisition.survey.opening import open_survey
from tankcal.commands.common import FAILED, FILE, style_options
from tankcal.commands.narration import narrate, summarise


@click.command()
@click.argument("source", type=FILE)
@click.option("--log", type=FILE, help="The survey's log.  [default: the sheet's name, with .db]")
@click.option("--headless", is_flag=True, help="Run without screens, asking nothing.")
@style_options
def command(source: Path, log: Path | None, headless: bool) -> None:
    """Start a survey from a sheet, or resume one from its log."""
    if not headless:
        from acquisition.survey.conductor import Conductor
        from tankcal.screens import open_screens

        open_screens(lambda: Conductor(open_survey(source, log)))
        return
    with open_survey(source, log) as survey:
        run_headless(survey, narrate)
        result = result_of_log(survey.ledger.records)
    summarise(result)
    if result.draft:
        raise SystemExit(FAILED)
