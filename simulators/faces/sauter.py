"""A Sauter FH showing newtons. What it sends with no reading is not published; dashes are our invention."""

import re
from types import MappingProxyType

from simulators.faces.base import GaugeFace


class SauterFace(GaugeFace):
    senses = "force"
    settings = MappingProxyType({"unit": "N"})
    request_pattern = re.compile(rb"[0-9]")
    own_faults = frozenset({"no-reading", "held-peak"})
    _peak_mode = False

    def possible_faults(self, request: bytes) -> frozenset[str]:
        return super().possible_faults(request) if request == b"9" else frozenset()

    def answer(self, request: bytes, fault: str | None) -> bytes:
        if request != b"9":
            self._peak_mode = {b"6": False, b"7": True}.get(request, self._peak_mode)
            return b""
        tension = self.sense(fault)
        if tension is None or abs(tension) > 970:
            return b"1------"
        shown = tension + 20 * self._peak_mode
        self._peak_mode |= fault == "held-peak"  # Someone presses the key before the next reading.
        return b"%d%06.2f" % (shown >= 0, abs(shown))
