"""An invented gauge for the `line` driver: `M` is answered by a line such as `VAL 12.345 mm`."""

from simulators.faces.base import GaugeFace
from simulators.sensors import Gauge

_DISPLAYS = {"thickness": ("mm", 1000), "force": ("N", 1), "temperature": ("degC", 1)}


class LineFace(GaugeFace):
    senses = "thickness"
    can_sense = ("force", "temperature")
    own_faults = frozenset({"empty", "nan", "no-reading"})

    def __init__(self, gauge: Gauge, serial: str, senses: str | None = None) -> None:
        super().__init__(gauge, serial, senses)
        self._unit, self._per_si = _DISPLAYS[self.senses]
        self.settings = {
            "request": r"M\r",
            "pattern": rf"^VAL (\S+) {self._unit}$",
            "unit": self._unit,
            "no_reading": "----",
        }

    def answer(self, request: bytes, fault: str | None) -> bytes:
        if request.strip() != b"M":
            return b"ERR\r\n"
        value = self.sense(fault)
        shown = "----" if value is None else f"{value * self._per_si:.3f}"
        shown = {"empty": "", "nan": "nan"}.get(fault or "", shown)
        return f"VAL {shown} {self._unit}\r\n".encode()
