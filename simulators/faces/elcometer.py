"""An Elcometer 456 whose operator takes a reading every second."""

from simulators.faces.base import GaugeFace


class ElcometerFace(GaugeFace):
    senses = "thickness"
    interval = 1.0
    own_faults = frozenset({"no-reading", "nan"})

    def possible_faults(self, request: bytes) -> frozenset[str]:
        # Nothing is asked of it, so nothing that it says can be late.
        return super().possible_faults(request) - {"late"}

    def answer(self, request: bytes, fault: str | None) -> bytes:
        thickness = float("nan") if fault == "nan" else self.sense(fault)
        if thickness is None:
            return b"     ---      F1    \r\n"
        return b" %6.2f mil  N1    \r\n" % (thickness / 25.4e-6)
