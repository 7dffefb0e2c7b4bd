"""Saves what can still be read of a damaged log, without touching it."""

import json
import sqlite3
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from acquisition.errors import InputError
from acquisition.log.reader import require_sqlite, scratch_copy
from acquisition.log.records import Record
from acquisition.log.schema import COLUMNS, check_format
from acquisition.log.writer import storing, write_new_log

OPENING_RECORDS = 2
"""The sheet and the plan, without which there is no survey."""
SMALLEST_RECORD = 100
LARGEST_LOG = 2**32


@dataclass(frozen=True)
class Salvaged:
    sound: int
    """Records in the new log: the unbroken chain from the start."""
    loose: int
    """Records readable beyond the first break. A lost one may have withdrawn them, so they are set apart."""
    loose_path: Path


def salvage(source: Path, target: Path) -> Salvaged:
    require_sqlite(source)
    readable = _readable_records(source)
    sound: list[Record] = []
    for record in readable:
        if not record.follows(sound[-1] if sound else None):
            break
        sound.append(record)
    loose = readable[len(sound) :]
    loose_path = target.with_name(f"{target.name}.loose.jsonl")
    if len(sound) >= OPENING_RECORDS:
        write_new_log(target, sound)
    if loose:
        with storing(loose_path), loose_path.open("x", encoding="utf-8") as file:
            file.writelines(json.dumps(asdict(record), default=str) + "\n" for record in loose)
    if len(sound) < OPENING_RECORDS:
        raise InputError(
            "The start of {name} is unreadable, so no log can be rebuilt. Loose records found: {count}.",
            name=source.name,
            count=len(loose),
        )
    return Salvaged(len(sound), len(loose), loose_path)


def _readable_records(source: Path) -> list[Record]:
    records = []
    with scratch_copy(source) as copy:
        _restore_length(copy)
        with closing(sqlite3.connect(copy)) as connection:
            with suppress(sqlite3.Error):
                check_format(connection, source.name)
            # One at a time, so that a bad page costs only its own records.
            for seq in range(1, source.stat().st_size // SMALLEST_RECORD):
                with suppress(sqlite3.Error, UnicodeError):
                    query = f"SELECT {COLUMNS} FROM records WHERE seq = ?"
                    records += [Record(*row) for row in connection.execute(query, (seq,))]
    return records


def _restore_length(copy: Path) -> None:
    """SQLite will not open a file that is shorter than its header says, as a half-copied one is."""
    with copy.open("r+b") as file:
        header = file.read(32)
        declared = int.from_bytes(header[16:18]) * int.from_bytes(header[28:32])
        if copy.stat().st_size < declared < LARGEST_LOG:
            file.truncate(declared)
