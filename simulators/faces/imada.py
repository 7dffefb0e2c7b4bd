"""An Imada DST. Which sign it gives to tension is not published; this one sends it as positive."""

from simulators.faces.base import NEWTONS_PER_KILOGRAM, GaugeFace


class ImadaFace(GaugeFace):
    senses = "force"
    own_faults = frozenset({"empty", "warned", "no-reading", "held-peak", "other-unit"})
    _mode = "T"

    def measures(self, request: bytes) -> bool:
        return request.strip() == b"D"

    def answer(self, request: bytes, fault: str | None) -> bytes:
        command = request.strip().decode("latin-1")
        if command in ("T", "P"):
            self._mode = command
        if command != "D" or fault == "empty":
            return b"R\r" if command in ("T", "P", "Z", "N", "D") else b"E\r"
        if fault == "held-peak":
            self._mode = "P"
        tension = self.sense(fault)
        if tension is None or abs(tension) > 970 or fault == "warned":
            return f"+999.9N{self._mode}E\r".encode()
        shown, unit = tension + 20 * (self._mode == "P"), "N"
        if fault == "other-unit":
            shown, unit = shown / NEWTONS_PER_KILOGRAM, "K"
        number = next(text for decimals in (3, 2, 1) if len(text := f"{shown:+.{decimals}f}") == 6)
        return f"{number}{unit}{self._mode}O\r".encode()
