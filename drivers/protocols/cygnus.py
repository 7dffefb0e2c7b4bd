"""Cygnus subsea thickness gauges, from the Cygnus 1 ROV, UW-TSR and Mini ROV manuals.

The gauge only talks: 01, a status byte, four digits if it has a reading, 17.
"""

import re

from drivers.errors import InstrumentError
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_FRAME = re.compile(rb"\x01([\x80-\xff])([0-9]{4}| [0-9]{3}|  [0-9]{2}|   [0-9]|    |)\x17")
_NO_READING, _HIGH_RANGE, _INCH, _HIGH_RESOLUTION = 0x01, 0x10, 0x20, 0x40


def identify(wire: Wire, setup: Setup) -> Values:
    wire.skip_backlog()
    wire.frame(_FRAME)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    wire.skip_backlog()
    (status,), digits = wire.frame(_FRAME).groups()
    if status & _NO_READING or not digits.strip():
        raise InstrumentError("The gauge hears no echo. Add couplant, hold the probe flat and measure again.")
    if status & _INCH:
        return setup.measured(int(digits) / (100 if status & _HIGH_RANGE else 1000), "in")
    hundredths = status & _HIGH_RESOLUTION and not status & _HIGH_RANGE
    return setup.measured(int(digits) / (100 if hundredths else 10), "mm")
