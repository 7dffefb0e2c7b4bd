"""The 16-byte stream of Lutron thermometers and force gauges, from their manuals. One frame a channel."""

import re

from drivers.errors import InstrumentError
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_FRAME = re.compile(
    rb"\x024(?P<channel>[0-9A-C])(?P<unit>[0-9A-Z]{2})(?P<sign>[01])(?P<decimals>[0-3])(?P<digits>[^\x02\r]{8})\r"
)
_UNITS = {b"01": "°C", b"02": "°F", b"55": "kg", b"56": "lb", b"57": "g", b"58": "oz", b"59": "N"}


def identify(wire: Wire, setup: Setup) -> Values:
    wire.skip_backlog()
    wire.frame(_FRAME)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    wire.skip_backlog()
    while int((frame := wire.frame(_FRAME))["channel"], 16) != setup.channel:
        pass
    if not frame["digits"].isdigit():
        raise InstrumentError("The gauge has no reading. Check the probe and measure again.")
    number = int(frame["digits"]) / 10 ** int(frame["decimals"])
    unit = _UNITS.get(frame["unit"], frame["unit"].decode())
    return setup.measured(-number if frame["sign"] == b"1" else number, unit)
