"""Mark-10 force gauges (GCL2), from the Series 4, Series 5 and 7i user's guides."""

import re

from drivers.errors import InstrumentError
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_REFUSAL = r"\*(?P<code>[0-9]{2})"
_READING = re.compile(rf"{_REFUSAL}|(?P<number>-? *[0-9]+(?:\.[0-9]+)?) *(?P<unit>[A-Za-z]+)?")
# The guides give no layout for these replies. Asking for a digit tells them from an echo.
_TEXT = re.compile(rf"{_REFUSAL}|(?P<text>[ -~]*[0-9][ -~]*)")
_ILLEGAL_COMMAND = "10"


def identify(wire: Wire, setup: Setup) -> Values:
    answers = []
    for command in (b"RM\r", b"RS\r", b"RV\r"):
        wire.ask(command)
        answers.append(wire.expect(_TEXT)["text"] or "")
    return identity(*answers)


def read(wire: Wire, setup: Setup) -> Values:
    wire.ask(b"?C\r")  # The live force, even while the display holds a peak.
    reply = wire.expect(_READING)
    if reply["code"] == _ILLEGAL_COMMAND:
        wire.ask(b"?\r")  # Series 4 can only send what it displays.
        reply = wire.expect(_READING)
    if reply["code"]:
        raise InstrumentError(
            "The gauge refused with error {code}. Return it to its measuring screen.", code=reply["code"]
        )
    return setup.measured(float(reply["number"].replace(" ", "")), reply["unit"])
