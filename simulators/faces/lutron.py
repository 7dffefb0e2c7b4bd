"""A Lutron thermometer or force gauge. Its over-range bytes are not published; dashes are our invention."""

from simulators.faces.base import NEWTONS_PER_POUND, GaugeFace


def _frame(channel: int, unit: int, decimals: int, value: float | None) -> bytes:
    digits = "--------" if value is None else f"{round(abs(value) * 10**decimals):08d}"
    return f"\x024{channel}{unit:02d}{(value or 0) < 0:d}{decimals}{digits}\r".encode()


class LutronFace(GaugeFace):
    senses = "temperature"
    can_sense = ("force",)
    interval = 0.5
    own_faults = frozenset({"no-reading", "stale", "other-unit"})

    def answer(self, request: bytes, fault: str | None) -> bytes:
        value = self.sense(fault)
        other = value is not None and fault == "other-unit"
        if self.senses == "force":
            return _frame(1, 56, 3, (value or 0) / NEWTONS_PER_POUND) if other else _frame(1, 59, 2, value)
        probe = _frame(1, 2, 2, (value or 0) * 1.8 + 32) if other else _frame(1, 1, 1, value)
        return probe + _frame(2, 1, 1, None)  # The second input is open.
