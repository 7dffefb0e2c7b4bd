"""Fluke (Hart) 1502A, 1504, 1521 and 1522 thermometers, from their user's guides.

The request differs by model and is in the catalogue. A 1502A in full duplex echoes it.
"""

import re

from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_READING = re.compile(r"[tT]: *(?P<number>-?[0-9]+\.[0-9]+) *(?P<unit>[CFKRO])(?:[ ,][-0-9:, ]*)?")
_IDENTITY = re.compile(r"\w+, *([\w-]+), *(\w+), *([\w.]+)", re.ASCII)
_TELLS_IDENTITY = ("fluke-1502",)


def identify(wire: Wire, setup: Setup) -> Values:
    if setup.driver in _TELLS_IDENTITY:
        wire.ask(b"*IDN?\r")
        return identity(*wire.expect(_IDENTITY).groups())
    wire.ask(setup.request)
    wire.expect(_READING)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    wire.ask(setup.request)
    reply = wire.expect(_READING)
    return setup.measured(float(reply["number"]), reply["unit"].replace("O", "Ω"))
