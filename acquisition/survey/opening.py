"""From what a person names, a sheet or a log, to a survey under way."""

from pathlib import Path

from acquisition.errors import InputError
from acquisition.log.schema import is_sqlite
from acquisition.sheet.reading import load_sheet
from acquisition.survey.runner import Survey


def open_survey(source: Path, log: Path | None = None) -> Survey:
    """Resumes the log if it exists, taking any corrections from the sheet; otherwise begins it."""
    if is_sqlite(source) or source.suffix.lower() == ".db":
        if log and log.resolve() != source.resolve():
            raise InputError("{name} is already a log, so leave out --log.", name=source.name)
        return Survey.resume(source)
    sheet, log = load_sheet(source), log or source.with_suffix(".db")
    return Survey.resume(log, sheet) if log.exists() else Survey.begin(sheet, log)
