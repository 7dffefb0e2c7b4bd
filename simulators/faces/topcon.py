"""A Topcon GTS. No error frame is published, so a shot that finds nothing is never sent."""

import math
import re
from types import MappingProxyType

from simulators.faces.base import StationFace, degrees_minutes_seconds


def _frame(text: str) -> bytes:
    check = 0
    for character in text:
        check ^= ord(character)
    return f"{text}{check:03d}\x03\r\n".encode()


class TopconFace(StationFace):
    pty_settings = MappingProxyType({"data_bits": 8, "parity": "none"})
    request_pattern = re.compile(rb"[^\x03\r\n]+\x03")
    checksum = True
    own_faults = frozenset({"empty", "too-few", "no-reading", "other-unit"})

    def measures(self, request: bytes) -> bool:
        return request == b"C067\x03"

    def answer(self, request: bytes, fault: str | None) -> bytes:
        acknowledgement = _frame("\x06")
        if not self.measures(request):
            return acknowledgement if request in (b"Z34093\x03", b"N078\x03") else b""
        hz, zenith = self.telescope.angles()
        slope = self.telescope.distance()
        if slope is None or fault == "no-reading":
            return acknowledgement
        if fault == "other-unit":
            angles = "{:07d}+{:07d}g".format(*(round(angle / math.tau * 4e6) for angle in (zenith, hz)))
        else:
            angles = f"{degrees_minutes_seconds(zenith)}+{degrees_minutes_seconds(hz)}d"
        horizontal = slope * abs(math.sin(zenith))
        text = f"?+{round(slope * 1000):08d}m{angles}+{round(horizontal * 1000):08d}t60+00+00"
        return acknowledgement + _frame({"empty": "?", "too-few": text[:18]}.get(fault or "", text))
