"""Reads a log without ever changing it, and tells whether it is whole."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from acquisition.errors import InputError
from acquisition.language import Message
from acquisition.log.records import Record
from acquisition.log.schema import COLUMNS, check_format, is_sqlite, not_a_log


class DamagedLogError(InputError):
    """A log that is cut short, corrupted or altered."""


@dataclass(frozen=True)
class Inspection:
    records: Sequence[Record]
    faults: Sequence[Message]


def read_records(path: Path) -> Sequence[Record]:
    """Every record of a log that is whole and unaltered."""
    found = inspect_log(path)
    if found.faults:
        raise damaged(path, found.faults[0])
    return found.records


def inspect_log(path: Path) -> Inspection:
    """The records as they stand, and each break in their chain."""
    require_sqlite(path)
    try:
        with _read_only(path) as connection:
            check_format(connection, path.name)
            connection.execute("BEGIN")
            rows = connection.execute(f"SELECT {COLUMNS} FROM records ORDER BY seq").fetchall()
            written = connection.execute("SELECT max(seq) FROM sqlite_sequence").fetchone()[0] or 0
    except sqlite3.Error as error:
        raise damaged(path, Message("SQLite reports: {detail}.", detail=str(error))) from None
    records = [Record(*row) for row in rows]
    return Inspection(records, list(_faults(records, written)))


def require_sqlite(path: Path) -> None:
    if not path.is_file():
        raise InputError("There is no file {name}.", name=str(path))
    if not is_sqlite(path):
        raise not_a_log(path.name)


def damaged(path: Path, fault: Message) -> DamagedLogError:
    return DamagedLogError(
        "{name} is damaged or has been altered. {fault} It has not been touched;"
        " “tankcal salvage” saves what is sound.",
        name=path.name,
        fault=fault,
    )


def _faults(records: Sequence[Record], written: int) -> Iterator[Message]:
    last = None
    for record in records:
        expected = last.seq + 1 if last else 1
        if record.seq != expected:
            yield Message("Records {first} to {last} have been removed.", first=expected, last=record.seq - 1)
        elif not record.follows(last):
            yield Message("Record {seq} has been edited or moved.", seq=record.seq)
        last = record
    held = last.seq if last else 0
    if held < max(written, 1):
        yield Message("Records {first} to {last} have been removed.", first=held + 1, last=max(written, 1))


@contextmanager
def _read_only(path: Path) -> Iterator[sqlite3.Connection]:
    location = path.resolve().as_posix()
    uri = f"file://{'' if location.startswith('/') else '/'}{quote(location)}?mode=ro"
    with closing(sqlite3.connect(uri, uri=True)) as connection:
        try:
            connection.execute("SELECT count(*) FROM sqlite_master")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_READONLY_ROLLBACK":
                raise
        else:
            yield connection
            return
    # Power failed in mid-write. Undoing that half record means writing, so it is done on a copy.
    with scratch_copy(path) as copy, closing(sqlite3.connect(copy)) as connection:
        yield connection


@contextmanager
def scratch_copy(path: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy.db"
        shutil.copyfile(path, copy)
        if (journal := Path(f"{path}-journal")).exists():
            shutil.copyfile(journal, f"{copy}-journal")
        yield copy
