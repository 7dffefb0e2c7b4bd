"""A copy of a log that is whole and checked, even while the survey is running."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from acquisition.errors import StorageError
from acquisition.log.reader import read_records
from acquisition.log.records import Record
from acquisition.log.writer import write_new_log


def back_up(records: Sequence[Record], log: Path, target: Path) -> Path:
    """`target` is a new file; or a folder, in which the copy is named after the log and the time."""
    if target.is_dir():
        target /= f"{log.stem}-{datetime.datetime.now():%Y%m%d-%H%M%S}-{len(records)}.db"
    write_new_log(target, records)
    if list(read_records(target)) != list(records):
        raise StorageError("The copy {name} does not read back as it was written.", name=str(target))
    return target
