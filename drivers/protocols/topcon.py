"""Topcon GTS and GPT, from three field programs and two real downloads. No manual was found.

A frame is text, the XOR of that text as three digits, and 03. Each is acknowledged by the other side.
"""

import math
import re
from functools import reduce
from operator import xor

from drivers.errors import InstrumentError, SilentError
from drivers.readings import Values, identity, shot
from drivers.setup import Setup
from drivers.units import GON, sexagesimal
from drivers.wire import Wire, garbled, no_shot

_ACK, _SLOPE_MODE, _MEASURE = b"\x06", b"Z34", b"C"
_ACKNOWLEDGED = re.compile(rb"\x06006\x03")
_SHOT = re.compile(
    rb"(?P<text>[?R]\+(?P<slope>[0-9]{8})(?P<length_unit>[a-z])(?P<zenith>[0-9]{7})"
    rb"(?P<hz_sign>[-+])(?P<hz>[0-9]{7})(?P<angle_unit>[a-z])[-+](?P<horizontal>[0-9]{8})[ -~]{9})"
    rb"(?P<check>[0-9]{3})\x03"
)


def identify(wire: Wire, setup: Setup) -> Values:
    _command(wire, setup, _SLOPE_MODE)
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    _command(wire, setup, _SLOPE_MODE)
    _command(wire, setup, _MEASURE)
    wire.start_afresh()
    try:
        frame = wire.frame(_SHOT)
    except SilentError:
        raise no_shot() from None
    if int(frame["check"]) != reduce(xor, frame["text"]):
        raise garbled(frame[0])
    wire.tell(_framed(setup, _ACK))
    if frame["length_unit"] != b"m" or frame["angle_unit"] not in (b"d", b"g"):
        raise InstrumentError("Set the station to metres, and to degrees or gon.")
    hz, zenith = (
        sexagesimal(digits.decode()) if frame["angle_unit"] == b"d" else int(digits) * 1e-4 * GON
        for digits in frame.group("hz", "zenith")
    )
    if hz is None or zenith is None:
        raise garbled(frame[0])
    slope, horizontal = int(frame["slope"]) / 1000, int(frame["horizontal"]) / 1000
    # Room for rounding, and for the station's correction for the earth's curvature.
    if abs(slope * abs(math.sin(zenith)) - horizontal) > 0.003 + 1e-4 * slope:
        raise InstrumentError(
            "The station's distances do not agree with its vertical angle. Set it to zenith angles."
        )
    return shot(-hz % math.tau if frame["hz_sign"] == b"-" else hz, zenith, slope)


def _command(wire: Wire, setup: Setup, text: bytes) -> None:
    wire.ask(_framed(setup, text))
    wire.frame(_ACKNOWLEDGED)


def _framed(setup: Setup, text: bytes) -> bytes:
    return b"%s%03d\x03%s" % (text, reduce(xor, text), b"\r\n" * setup.crlf)
