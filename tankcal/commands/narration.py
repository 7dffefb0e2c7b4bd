"""What a survey without screens says as it goes, and at its end."""

from acquisition.log.records import Outcome, Record
from acquisition.result import Result
from acquisition.survey.wording import headline, mark_of
from tankcal.commands.common import say, show


def narrate(record: Record) -> None:
    """Only what did not go smoothly."""
    if record.outcome not in (Outcome.GOOD, Outcome.AGAIN):
        say(f"{mark_of(record).symbol} {record.title or record.step}: {record.message}")


def summarise(result: Result) -> None:
    for notice in result.notices:
        say(f"! {notice.message}")
    show(headline(result))
