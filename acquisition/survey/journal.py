"""A survey's log and its progress, which only ever move together."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol

from acquisition.engine.progress import Progress
from acquisition.log.records import Entry, Record
from acquisition.planning import check_revision, logged_sheet, plan_body, plan_for, sheet_body
from acquisition.sheet.model import Sheet
from acquisition.version import VERSION

Clock = Callable[[], datetime.datetime]


def utc_now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC)


class Store(Protocol):
    def append(self, record: Record) -> None: ...
    def close(self) -> None: ...


class Unsaved:
    """Keeps nothing, for simulations that are run by the hundred."""

    def append(self, record: Record) -> None:
        pass

    def close(self) -> None:
        pass


class Journal:
    def __init__(self, store: Store, records: Sequence[Record], clock: Clock = utc_now) -> None:
        self.store = store
        self.clock = clock
        self.progress = Progress(plan_for(logged_sheet(records)), records)

    @classmethod
    def begin(cls, sheet: Sheet, path: Path | None, clock: Clock = utc_now) -> "Journal":
        plan, now = plan_for(sheet), _stamp(clock)
        first = Record.after(None, now, Entry.SHEET, "", sheet_body(sheet))
        records = [first, Record.after(first, now, Entry.PLAN, "", plan_body(plan))]
        if path is None:
            return cls(Unsaved(), records, clock)
        from acquisition.log.writer import LogWriter

        return cls(LogWriter(path, records), records, clock)

    @classmethod
    def reopen(cls, path: Path, clock: Clock = utc_now) -> "Journal":
        from acquisition.log.reader import read_records
        from acquisition.log.writer import LogWriter

        read_records(path)  # What is not a sound log is refused before anything is made beside it.
        writer = LogWriter(path)
        try:
            return cls(writer, writer.opened_with, clock)
        except BaseException:
            writer.close()
            raise

    def write(self, kind: Entry, step: str, body: Mapping[str, Any]) -> Record:
        """On disk first. If that fails, the survey stands where it stood."""
        record = Record.after(self.progress.ledger.records[-1], _stamp(self.clock), kind, step, body)
        self.store.append(record)
        self.progress.add(record)
        return record

    def revise(self, sheet: Sheet) -> None:
        """Takes a corrected sheet, such as one with another port or the certificate's number."""
        if sheet_body(sheet) == sheet_body(self.progress.plan.sheet):
            return
        revised = plan_for(sheet)
        check_revision(self.progress.plan, revised)
        # The plan goes first: cut short between the two, the sheet still differs and is taken again.
        self.write(Entry.PLAN, "", plan_body(revised))
        self.write(Entry.SHEET, "", sheet_body(sheet))
        records = self.progress.ledger.records
        self.progress = Progress(plan_for(logged_sheet(records)), records)

    def mark_resumed(self) -> None:
        self.write(Entry.RESUMED, "", {"software": VERSION})


def _stamp(clock: Clock) -> str:
    return clock().isoformat(timespec="milliseconds")
