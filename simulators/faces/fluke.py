"""Fluke (Hart) thermometers. What they send for an open probe is not published; dots are our invention."""

from simulators.faces.base import GaugeFace


class Fluke1521Face(GaugeFace):
    senses = "temperature"
    own_faults = frozenset({"empty", "nan", "no-reading", "other-unit"})
    reading_commands: tuple[bytes, ...] = (b"FETCH?", b"READ?", b"MEAS?")
    width = 0

    def measures(self, request: bytes) -> bool:
        return request.strip().upper() in self.reading_commands

    def answer(self, request: bytes, fault: str | None) -> bytes:
        if not self.measures(request):
            return b""
        celsius = float("nan") if fault == "nan" else self.sense(fault)
        if celsius is None or fault == "empty":
            return b"t:\r\n" if fault == "empty" else b"t: ........ C\r\n"
        shown, unit = (celsius * 1.8 + 32, "F") if fault == "other-unit" else (celsius, "C")
        return f"t: {shown:{self.width}.3f} {unit}\r\n".encode()


class Fluke1502Face(Fluke1521Face):
    """In full duplex, so it echoes each command."""

    reading_commands = (b"T",)
    width = 8

    def answer(self, request: bytes, fault: str | None) -> bytes:
        echo = request.strip() + b"\r\n"
        if request.strip().upper() == b"*IDN?":
            return echo + f"HART,1502A,{self.serial},1.10\r\n".encode()
        return echo + super().answer(request, fault)
