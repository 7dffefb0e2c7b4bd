"""Leica GeoCOM ASCII, from the TPS1100 and TPS1200 GeoCOM reference manuals.

request  %R1Q,<rpc>,<id>[,<crc>]:<parameters>
reply    %R1P,<communication code>,<id>[,<crc>]:<return code>[,<values>]
"""

import math
import re
from enum import IntEnum
from typing import NamedTuple

from drivers.errors import InstrumentError, NoMotorError
from drivers.readings import Aim, Values, identity, shot
from drivers.setup import Setup
from drivers.wire import Wire, garbled


class Rpc(IntEnum):
    PING = 0
    ANGLES_AND_LEVEL = 2003
    DISTANCE = 2008
    SET_EDM_MODE = 2020
    EDM_MODE = 2021
    ANGLES = 2107
    FETCH = 2108
    SERIAL = 5003
    NAME = 5004
    FIRMWARE = 5034
    TURN = 9027
    MEASURE_AND_FETCH = 17017
    SET_TARGET_TYPE = 17021


_MEASURE, _CLEAR = 1, 3
_TILT_FROM_SENSOR, _TILT_AUTOMATIC = 0, 1
_REFLECTORLESS_TARGET, _REFLECTORLESS_SINGLE = 1, 5

_ABSENT = (5, 27, 3081)  # Not implemented, not licensed, unknown.
_ANGLES_ONLY = 1285

_REPLY = re.compile(r"%R1P,([0-9]{1,5})(?:,([0-9]{1,5})(?:,([0-9]{1,5}))?)?:([ -~]*)")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class Reply(NamedTuple):
    code: int
    fields: list[str]

    def numbers(self, count: int) -> list[float] | None:
        fields = self.fields[:count]
        if len(fields) < count or not all(_NUMBER.fullmatch(field) for field in fields):
            return None
        return [float(field) for field in fields]


def identify(wire: Wire, setup: Setup) -> Values:
    _call(wire, setup, Rpc.PING)
    name, serial, firmware = (_probe(wire, setup, rpc) for rpc in (Rpc.NAME, Rpc.SERIAL, Rpc.FIRMWARE))
    if setup.reflectorless:
        _choose_reflectorless(wire, setup)
    aim = _probe(wire, setup, Rpc.ANGLES, _TILT_AUTOMATIC).numbers(2)
    tilt = _probe(wire, setup, Rpc.ANGLES_AND_LEVEL, _TILT_FROM_SENSOR)
    # Turning to where it already points shows whether it has a motor and the licence for it.
    turns = setup.motor and (aim is None or _turn(wire, setup, Aim(*aim)).code not in _ABSENT)
    return identity(
        ",".join(name.fields).strip('"'),
        "".join(serial.fields),
        ".".join(firmware.fields),
        turns=turns,
        tells_angles=aim is not None,
        tells_level=tilt.code not in _ABSENT and (tilt.code != 0 or tilt.numbers(6) is not None),
    )


def turn(wire: Wire, setup: Setup, aim: Aim) -> None:
    reply = _turn(wire, setup, aim)
    if reply.code in _ABSENT:
        raise NoMotorError(
            "The station has no motor, or no licence to turn by command (code {code}). Aim it by hand.",
            code=reply.code,
        )
    _check(reply)


def read(wire: Wire, setup: Setup) -> Values:
    # Fetching hands over any distance that the station still holds, so that must be cleared first.
    cleared = _call(wire, setup, Rpc.DISTANCE, _CLEAR, _TILT_AUTOMATIC)
    if cleared.code in _ABSENT:
        return shot(*_values(_call(wire, setup, Rpc.MEASURE_AND_FETCH, 2), 3))
    _check(cleared)
    _check(_call(wire, setup, Rpc.DISTANCE, _MEASURE, _TILT_AUTOMATIC))
    wait_ms = round(setup.timeout * 800)  # The station must give up before we do.
    return shot(*_values(_call(wire, setup, Rpc.FETCH, wait_ms, _TILT_AUTOMATIC), 3))


def angles(wire: Wire, setup: Setup) -> Values:
    hz, zenith = _values(_call(wire, setup, Rpc.ANGLES, _TILT_AUTOMATIC), 2, _ANGLES_ONLY)
    return {"hz_rad": hz, "zenith_rad": zenith}


def level(wire: Wire, setup: Setup) -> Values:
    *_, across, along = _values(_call(wire, setup, Rpc.ANGLES_AND_LEVEL, _TILT_FROM_SENSOR), 6, _ANGLES_ONLY)
    return {"tilt_rad": math.hypot(across, along)}


def _choose_reflectorless(wire: Wire, setup: Setup) -> None:
    target = _call(wire, setup, Rpc.SET_TARGET_TYPE, _REFLECTORLESS_TARGET)
    mode = _call(wire, setup, Rpc.SET_EDM_MODE, _REFLECTORLESS_SINGLE)
    refused = any(reply.code not in (0, *_ABSENT) for reply in (target, mode))
    if mode.code == 0 and not refused:
        refused = _probe(wire, setup, Rpc.EDM_MODE).numbers(1) not in (None, [_REFLECTORLESS_SINGLE])
    if refused:
        raise InstrumentError(
            "The station would not change to reflectorless measuring. "
            "Choose the mode on the station, and set reflectorless to false."
        )


def _turn(wire: Wire, setup: Setup, aim: Aim) -> Reply:
    return _call(wire, setup, Rpc.TURN, f"{aim.hz % math.tau:.10f}", f"{aim.zenith:.10f}", 0, 0, 0)


def _probe(wire: Wire, setup: Setup, rpc: Rpc, *parameters: object) -> Reply:
    """Ask for something optional. A reply without values means "absent" only if it is repeated."""
    for _ in range(3):
        reply = _call(wire, setup, rpc, *parameters)
        if reply.code in _ABSENT:
            return Reply(reply.code, [])
        if reply.fields:
            break
    return reply


def _values(reply: Reply, count: int, harmless: int = 0) -> list[float]:
    if reply.code != harmless:
        _check(reply)
    numbers = reply.numbers(count)
    if numbers is None:
        raise InstrumentError("The station reported success but did not send all the values. Measure again.")
    return numbers


def _check(reply: Reply) -> None:
    match code := reply.code:
        case 0:
            return
        case 1283 | 1288:
            raise InstrumentError(
                "The station could not correct for tilt (code {code}). Level it and measure again.", code=code
            )
        case 1284 | 1289:
            raise InstrumentError(
                "The station does not vouch for this measurement (code {code}). "
                "Let it stand still and measure again.",
                code=code,
            )
        case 1285 | 1292:
            raise InstrumentError(
                "The station got no distance (code {code}). Aim at a clean, dry spot and measure again.",
                code=code,
            )
        case 13 | 1293:
            raise InstrumentError("The station is busy (code {code}). Wait and measure again.", code=code)
        case 1291:
            raise InstrumentError(
                "The station's ppm or prism constant is wrong (code {code}). Correct it there.", code=code
            )
        case 8704 | 8707 | 8708:
            raise InstrumentError(
                "The station did not reach the aim (code {code}). Check that it can turn freely.", code=code
            )
        case 5 | 27 | 3081:
            raise InstrumentError(
                "The station lacks this function, or the licence for it (code {code}).", code=code
            )
    raise InstrumentError("The station answered with GeoCOM code {code}. Try again.", code=code)


def _call(wire: Wire, setup: Setup, rpc: Rpc, *parameters: object) -> Reply:
    number = wire.next_id(_id_in_request)
    head, tail = f"%R1Q,{rpc:d},{number}", ":" + ",".join(map(str, parameters))
    if setup.checksum:
        head += f",{crc16(head + tail)}"
    # A leading line feed empties the station's input buffer of anything left from before.
    wire.ask(("\n" * (rpc is Rpc.PING) + head + tail + "\r\n").encode("ascii"))
    while True:
        match = wire.expect(_REPLY)
        communication, answered, crc, body = match.groups()
        if int(answered or 0) == number:
            wire.trust_ids()
            break
        if int(answered or 0) == 0:  # It does not echo ids, or could not read this one.
            break
    if int(communication):
        return Reply(int(communication), [])
    if setup.checksum and int(crc or -1) != crc16(f"%R1P,{communication},{answered}:{body}"):
        raise garbled(match[0])
    code, *fields = (field.strip() for field in body.split(","))
    if not re.fullmatch("[0-9]{1,5}", code):
        raise garbled(match[0])
    return Reply(int(code), fields)


def _id_in_request(request: bytes) -> int:
    match = re.search(rb"%R1Q,[0-9]+,([0-9]{1,5})", request)
    return int(match[1]) if match else 0


def crc16(text: str) -> int:
    """CRC-16/ARC."""
    crc = 0
    for byte in text.encode("ascii"):
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return crc
