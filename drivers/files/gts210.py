"""Topcon GTS-210 downloads: one stream of fields, each led by `_` and a letter that says what it is.

The stream has no lines, so the number of the point's record stands for one.
"""

import math
import re
from functools import reduce
from operator import xor

from drivers.errors import FileError
from drivers.files import fieldbook
from drivers.files.fieldbook import FieldBook, Job, length

SIGNATURE = re.compile(r"_\+[^_]{0,30}_ \?[-+]\d{8}[mf]")

_SLOPE_FRAME = re.compile(r"\?\+(\d{8})m(\d{3})(\d{4})([-+]\d{3})(\d{4})([dg])[-+](\d{8}).{9}\d{3}", re.ASCII)
_ANGLES = {"d": fieldbook.dms, "g": fieldbook.gons}


def read(text: str, name: str) -> Job:
    stream = _unwrap(text, name) if "\x02" in text else text.replace("\n", "")
    book = FieldBook(name)
    records = re.sub(r"_(?=['+])", "\n", stream).lstrip("\n")
    book.read_lines(records, lambda record: _read_record(book, record), governing=r"^'|_[()]")
    return book.close("Topcon GTS-210")


def _read_record(book: FieldBook, record: str) -> None:
    # What follows the last `_` of the stream is padding.
    fields = {field[0]: field[1:] for field in re.split(r"_(?=[() *,]|$)", record.rstrip()) if field}
    if "'" in fields:
        book.occupy(fields["'"].strip())
        book.instrument_height_m = length(fields[")"]) or 0.0
        return
    if ")" in fields:  # a station whose own mark was damaged
        raise ValueError(record)
    if (height := length(fields.get(",", ""))) is not None:
        book.target_height_m = height
    frame = _SLOPE_FRAME.fullmatch(fields[" "])
    if not frame or not _check_holds(frame[0]):
        raise ValueError(record)
    angle = _ANGLES[frame[6]]
    hz, zenith = angle(f"{frame[4]}.{frame[5]}"), angle(f"{frame[2]}.{frame[3]}")
    slope, horizontal = int(frame[1]) / 1000, int(frame[7]) / 1000
    # The frame does not say where its vertical angle starts, but only a zenith angle gives this horizontal.
    if not math.isclose(slope * abs(math.sin(zenith)), horizontal, abs_tol=0.003 + 1e-4 * slope):
        raise ValueError(record)
    book.observe(fields["+"].strip(), hz, zenith, slope)


def _check_holds(text: str) -> bool:
    """The last three digits are the XOR of all before them."""
    return text[-3:] == f"{reduce(xor, map(ord, text[:-3]), 0):03d}"


def _unwrap(capture: str, name: str) -> str:
    """The stream inside a serial capture's blocks: STX, text, a digit that cycles, a check, ETX."""
    blocks: list[str] = []
    whole = True
    for block in capture.split("\x02")[1:]:
        body, end, _ = block.partition("\x03")
        # A damaged block does no harm if it was sent again, which the next digit shows.
        whole = bool(end) and _check_holds(body)
        if whole and [body] != blocks[-1:]:
            whole = body[-4:-3] == str(len(blocks) % 10)
            if not whole:
                break
            blocks.append(body)
    if not whole:
        raise FileError(
            "{name}: block {block} of the serial capture is damaged or missing. Download the job again.",
            name=name,
            block=len(blocks) + 1,
        )
    return "".join(body[:-4] for body in blocks)
