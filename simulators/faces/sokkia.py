"""A Sokkia SET without the optional sum. Its error numbers are not published; E200 is our invention."""

import re

from simulators.faces.base import StationFace, degrees_minutes_seconds


class SokkiaFace(StationFace):
    request_pattern = re.compile(rb"[\x00\x11]\r?|[!-~][ -~]*\r")
    own_faults = frozenset({"empty", "too-few", "no-reading"})

    def measures(self, request: bytes) -> bool:
        return request.startswith(b"\x11")

    def answer(self, request: bytes, fault: str | None) -> bytes:
        match request.removesuffix(b"\r"):
            case b"A":
                return f"A SET500,{self.serial},4100,2506\r\n".encode()
            case b"B":
                return b"B 0,0,0,0,0,0,0,0,0,0,0,0\r\n"
            case b"\x00":
                return self._measurement(0.0, None)
            case b"\x11":
                return self._measurement(None if fault == "no-reading" else self.telescope.distance(), fault)
        return b"\x15"

    def _measurement(self, slope: float | None, fault: str | None) -> bytes:
        hz, zenith = map(degrees_minutes_seconds, self.telescope.angles())
        fields = ["E200" if slope is None else f"{round(slope * 1000):07d}", zenith, hz]
        sent = {"empty": 0, "too-few": 2}.get(fault or "", 3)
        return "".join(field + " " for field in fields[:sent]).encode() + b"\r\n"
