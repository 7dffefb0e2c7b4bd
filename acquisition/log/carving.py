"""Finds records in a file that SQLite will not read, page by page (sqlite.org/fileformat.html).

SQLite reaches a row through the header, the schema and the tree above it, and is stopped by the loss
of any of them. A row itself needs only its own pages.
"""

from collections.abc import Iterator
from contextlib import suppress

from acquisition.log.records import Record
from acquisition.log.schema import PAGE_SIZE

_TABLE_LEAF = 0x0D
_LEAF_HEADER = 8
_MOST_ON_LEAF = PAGE_SIZE - 35
_LEAST_ON_LEAF = (PAGE_SIZE - 12) * 32 // 255 - 23
_LINK = 4
"""Bytes that give the number of the page on which a long row goes on."""
_TEXT_COLUMNS = 5


def carve(data: bytes) -> Iterator[Record]:
    """In no order, and unchecked: only a record's hash can vouch for it."""
    for start in range(0, len(data), PAGE_SIZE):
        page = data[start : start + PAGE_SIZE]
        if page[0] != _TABLE_LEAF:
            continue
        cells = min(int.from_bytes(page[3:5]), PAGE_SIZE // 2)
        for pointer in range(_LEAF_HEADER, _LEAF_HEADER + 2 * cells, 2):
            with suppress(ValueError, IndexError):
                yield _record(data, page, int.from_bytes(page[pointer : pointer + 2]))


def _record(data: bytes, page: bytes, at: int) -> Record:
    size, at = _varint(page, at)
    seq, at = _varint(page, at)
    if size > len(data):
        raise ValueError("longer than the file")
    return Record(seq, *_texts(_row(data, page[at:], size)))


def _row(data: bytes, cell: bytes, size: int) -> bytes:
    if size <= _MOST_ON_LEAF:
        return cell[:size]
    here = _LEAST_ON_LEAF + (size - _LEAST_ON_LEAF) % (PAGE_SIZE - _LINK)
    if here > _MOST_ON_LEAF:
        here = _LEAST_ON_LEAF
    row, link = bytearray(cell[:here]), cell[here : here + _LINK]
    while len(row) < size:
        number = int.from_bytes(link)
        page = data[(number - 1) * PAGE_SIZE : number * PAGE_SIZE]
        if len(page) <= _LINK:
            raise ValueError("the rest of the row is lost")
        link = page[:_LINK]
        row += page[_LINK:]
    return bytes(row[:size])


def _texts(row: bytes) -> list[str]:
    """The header has a code for each column: 0 for `seq`, which is kept outside; then 13 + 2 × length."""
    start, at = _varint(row, 0)
    first, at = _varint(row, at)
    texts = []
    for _ in range(_TEXT_COLUMNS):
        code, at = _varint(row, at)
        end = start + (code - 13) // 2
        if first or code < 13 or code % 2 == 0 or end > len(row):
            raise ValueError("not a row of the records table")
        texts.append(row[start:end].decode("utf-8", "replace"))
        start = end
    return texts


def _varint(data: bytes, start: int) -> tuple[int, int]:
    """Seven bits a byte, until one whose top bit is clear. Gives the number, and where it ends."""
    number = 0
    for at in range(start, start + 8):
        number = number << 7 | data[at] & 0x7F
        if data[at] < 0x80:
            return number, at + 1
    raise ValueError("too large for any log")
