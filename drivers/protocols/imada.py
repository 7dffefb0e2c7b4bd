"""Imada DST and DSV force gauges, from three open-source drivers."""

import re

from drivers.errors import InstrumentError
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_READING = re.compile(r"E|(?P<number>[-+][0-9]+(?:\.[0-9]*)?)(?P<unit>[NKO])(?P<mode>[TP])(?P<state>[OLHE])")
_DONE = re.compile("[RE]")


def identify(wire: Wire, setup: Setup) -> Values:
    _display(wire)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    reply = _display(wire)
    if reply["mode"] == "P":
        wire.ask(b"T\r")
        wire.expect(_DONE)
        reply = _display(wire)
    if reply["mode"] == "P":
        raise InstrumentError("The gauge is holding a peak. Switch it to live readings.")
    if reply["state"] == "E":
        raise InstrumentError("The gauge is overloaded. Ease the load at once.")
    unit = {"N": "N", "K": "kgf", "O": setup.imperial_unit}[reply["unit"]]
    return setup.measured(float(reply["number"]), unit)


def _display(wire: Wire) -> re.Match[str]:
    wire.ask(b"D\r")
    reply = wire.expect(_READING)
    if not reply["number"]:
        raise InstrumentError("The gauge did not understand the request. Measure again.")
    return reply
