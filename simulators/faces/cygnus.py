"""A Cygnus gauge, which streams the thickness that sound at 6400 m/s would mean."""

from simulators.faces.base import GaugeFace

_ASSUMED_OVER_STEEL = 6400 / 5920


class CygnusFace(GaugeFace):
    senses = "thickness"
    interval = 0.25
    own_faults = frozenset({"no-reading", "stale", "other-unit"})

    def answer(self, request: bytes, fault: str | None) -> bytes:
        thickness = self.sense(fault)
        if thickness is None or not 0 < thickness < 0.2:
            return b"\x01\xc3\x17"
        millimetres = thickness * 1000 * _ASSUMED_OVER_STEEL
        if fault == "other-unit":
            status, digits = 0xEE, 2 * round(millimetres / 25.4 / 0.002)
        elif millimetres < 99.97:
            status, digits = 0xCE, 5 * round(millimetres / 0.05)
        else:
            status, digits = 0xDE, round(millimetres * 10)
        return b"\x01%c%4d\x17" % (status, digits)
