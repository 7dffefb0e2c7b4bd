"""A Mark-10 Series 5. What it sends when it has no reading is not published; `*11` is our invention."""

from simulators.faces.base import NEWTONS_PER_POUND, GaugeFace


class Mark10Face(GaugeFace):
    senses = "force"
    own_faults = frozenset({"empty", "nan", "no-reading", "held-peak", "other-unit"})

    def measures(self, request: bytes) -> bool:
        return request.startswith(b"?")

    def answer(self, request: bytes, fault: str | None) -> bytes:
        command = request.strip().decode("latin-1")
        if command in ("?", "?C"):
            reply = self._reading(fault, peak=command == "?" and fault == "held-peak")
        else:
            reply = {"RN": "Series 5", "RM": "M5-100", "RV": "1.00", "RS": self.serial}.get(command, "*10")
        return reply.encode() + b"\r\n"

    def _reading(self, fault: str | None, peak: bool) -> str:
        tension = self.sense(fault)
        if tension is None:
            return "*11"
        shown = -tension - 20 * peak
        spoiled = {"empty": "", "nan": "nan N", "other-unit": f"{shown / NEWTONS_PER_POUND:.3f} lbF"}
        return spoiled.get(fault or "", f"{shown:.2f} N")
