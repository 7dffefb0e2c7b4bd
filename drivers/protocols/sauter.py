"""Sauter FH, FH-M and FL force gauges, from their manuals.

The reply is a direction (1 tension, 0 compression) and six characters. It has no unit and no ending.
"""

import re

from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire, garbled

_LIVE_MODE, _SEND = b"6", b"9"
# No digit may come just before it, other than the echo of the request.
_REPLY = re.compile(rb"(?<![0-8.])([01])([0-9.]{6})")


def identify(wire: Wire, setup: Setup) -> Values:
    wire.ask(_SEND)
    wire.frame(_REPLY)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    wire.ask(_SEND, after=_LIVE_MODE)  # Nothing in the reply would show a held peak.
    reply = wire.frame(_REPLY)
    if reply[2].count(b".") != 1:
        raise garbled(reply[0])
    return setup.measured(float(reply[2]) * (1 if reply[1] == b"1" else -1))
