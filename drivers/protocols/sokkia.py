"""Sokkia SET, from Sokkia's note on two-way communication and the SET300/500/600 manual."""

import re

from drivers.errors import InstrumentError
from drivers.readings import Values, identity, shot
from drivers.setup import Setup
from drivers.units import sexagesimal
from drivers.wire import Wire, garbled

_ANGLES, _SHOT = b"\x00\r", b"\x11\r"
_IDENTITY = re.compile(r"A ([ -+\--~]*),([ -+\--~]*),([ -+\--~]*),[ -~]*")
_SETTINGS = re.compile(r"(?:B *)?([0-9])(?:, *-?[0-9]+){3}, *([0-9])(?:[, ][ -~]*)?")
_FIELD = r"[0-9]{7}|E[0-9]{3}"
_MEASUREMENT = re.compile(
    rf"(?P<text>(?:(?P<slope>{_FIELD}) +)?(?P<zenith>{_FIELD}) +(?P<hz>{_FIELD}) *?)"
    r"(?P<sum>(?<= )[0-9A-F]{2})?"
)


def identify(wire: Wire, setup: Setup) -> Values:
    wire.ask(b"A\r")
    model, serial, firmware = (field.strip() for field in wire.expect(_IDENTITY).groups())
    return identity(model, serial, firmware, tells_angles=True)


def read(wire: Wire, setup: Setup) -> Values:
    reply = _measure(wire, setup, _SHOT)
    if not reply["slope"]:
        raise garbled(reply[0])
    return shot(_angle(reply["hz"]), _angle(reply["zenith"]), int(_digits(reply["slope"])) / 1000)


def angles(wire: Wire, setup: Setup) -> Values:
    reply = _measure(wire, setup, _ANGLES)
    return {"hz_rad": _angle(reply["hz"]), "zenith_rad": _angle(reply["zenith"])}


def _measure(wire: Wire, setup: Setup, request: bytes) -> re.Match[str]:
    # A measurement names no units, and the keyboard can change them at any time.
    wire.ask(b"B\r")
    if wire.expect(_SETTINGS).groups() != ("0", "0"):
        raise InstrumentError("Set the station to metres and degrees.")
    wire.ask(request)
    reply = wire.expect(_MEASUREMENT)
    if (reply["sum"] or setup.checksum) and reply["sum"] != f"{sum(reply['text'].encode()) % 256:02X}":
        raise garbled(reply[0])
    return reply


def _digits(field: str) -> str:
    if field.startswith("E"):
        raise InstrumentError(
            "The station could not measure ({code}). Check its level and its aim, and measure again.",
            code=field,
        )
    return field


def _angle(field: str) -> float:
    angle = sexagesimal(_digits(field))
    if angle is None:
        raise garbled(field)
    return angle
