"""A survey with nobody there: what the instruments can do alone, and the rest from the sheet."""

import time
from collections.abc import Callable

from acquisition.engine.steps import Hands, Step
from acquisition.errors import SurveyError
from acquisition.language import Message
from acquisition.log.records import Entry, Origin, Record
from acquisition.sheet.instruments import ROLES
from acquisition.survey.connections import LOST
from acquisition.survey.runner import Survey
from drivers.readings import Aim

PATIENCE = 30.0
"""Seconds for which an instrument that has been answering may stay away."""
FIRST_CONTACT_TRIES = 5
RETRY_PAUSE = 0.3


def run_headless(survey: Survey, report: Callable[[Record], None] = lambda record: None) -> None:
    """Raises SurveyError where a person is needed. The log can then be resumed."""
    stubborn = Stubbornness()
    while step := survey.step:
        time.sleep(survey.seconds_to_wait())
        if record := _advance(survey, step):
            report(record)
            stubborn.bear(record)


class Stubbornness:
    """Decides how long to keep calling an instrument that does not answer."""

    def __init__(self) -> None:
        self._tries, self._since = 0, 0.0

    def bear(self, record: Record) -> None:
        if record.kind != Entry.FAILURE or record.body["code"] not in LOST:
            self._tries = 0
            return
        if not self._tries:
            self._since = time.monotonic()
        self._tries += 1
        never_heard = record.step.startswith("instrument/") and self._tries >= FIRST_CONTACT_TRIES
        if never_heard or record.body["code"] != "disconnected" or time.monotonic() - self._since > PATIENCE:
            raise SurveyError("{key}: {problem}", key=ROLES[record.body["role"]].name, problem=record.message)
        time.sleep(RETRY_PAUSE)


def _advance(survey: Survey, step: Step) -> Record | None:
    progress, stand_in = survey.progress, step.unattended
    if progress.stuck:
        problem = progress.tries[-1].message
        if not (step.optional and step.aims and not step.vital and problem):
            raise SurveyError("A check failed at “{step}”. {verdict}", step=step.title, verdict=problem)
        survey.skip(problem)  # A target that is hidden however it is aimed at.
    elif step.hands is Hands.NEVER and progress.hands_free:
        return survey.measure()
    elif isinstance(stand_in, Aim) and progress.wired and survey.ledger.can(step.role, "turns"):
        return survey.measure(aim=stand_in, alone=True)
    elif stand_in is not None and not isinstance(stand_in, Aim) and progress.wired == bool(step.role):
        return survey.measure(stand_in, alone=True) if step.role else survey.enter(stand_in, Origin.IMPORTED)
    elif step.optional and not step.vital and not (step.aims and step.hands is Hands.NEVER):
        survey.skip(Message("The survey was run without an operator."))
    elif step.sheet_key:
        raise SurveyError(
            "“{step}” needs an operator. Resume without --headless, or give {key} in the sheet.",
            step=step.title,
            key=step.sheet_key,
        )
    else:
        raise SurveyError("“{step}” needs an operator. Resume without --headless.", step=step.title)
    return None
