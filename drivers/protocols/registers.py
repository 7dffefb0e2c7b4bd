"""Reading Modbus registers, RTU or TCP.

pymodbus builds, checks and decodes the frames. Its clients are not used, because they accept a late
reply, a short one or another function's, lose a good one after a stray byte, and cannot be replayed.
"""

from collections.abc import Callable, Iterator
from functools import partial

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.register_message import ReadHoldingRegistersRequest, ReadInputRegistersRequest

from drivers.errors import InstrumentError, OutOfStepError
from drivers.wire import Wire

_DECODER = DecodePDU(is_server=False)
_RTU, _TCP = FramerRTU(_DECODER), FramerSocket(_DECODER)
_REQUESTS = {3: ReadHoldingRegistersRequest, 4: ReadInputRegistersRequest}
_EXCEPTION = 0x80


def read_registers(wire: Wire, address: int, function: int, first: int, count: int) -> list[int]:
    request = _REQUESTS[function](address=first, count=count, dev_id=address)
    if wire.modbus_tcp:
        wire.trust_ids()
        request.transaction_id = wire.next_id(lambda recorded: int.from_bytes(recorded[:2]))
        wire.ask(sent := _TCP.buildFrame(request))
        frame = wire.take(partial(_first_to_end, sent, _tcp_frames))
        pdu = frame[7:] if frame[6] == address else b""
    else:
        wire.ask(sent := _RTU.buildFrame(request))
        pdu = wire.take(partial(_first_to_end, sent, _rtu_frames))[1:-2]
    if len(pdu) == 2 and pdu[0] == function | _EXCEPTION:
        raise InstrumentError(
            "The device refused the request with Modbus exception {code}. "
            "Check the address, the function and the register.",
            code=pdu[1],
        )
    whole = pdu[:2] == bytes([function, 2 * count]) and len(pdu) == 2 + 2 * count
    reply = _DECODER.decode(pdu) if whole else None
    if reply is None:
        raise OutOfStepError("The device answered a different request from the one sent. Measure again.")
    return list(reply.registers)


def _rtu_frames(request: bytes, data: bytes) -> Iterator[tuple[int, int]]:
    """Spans that begin with the device's address and end with a right CRC."""
    for start in range(len(data) - 4):
        if data[start] == request[0]:
            end = start + 5 + (0 if data[start + 1] & _EXCEPTION else data[start + 2])
            if end <= len(data) and _RTU.check_CRC(
                data[start : end - 2], int.from_bytes(data[end - 2 : end])
            ):
                yield start, end


def _tcp_frames(request: bytes, data: bytes) -> Iterator[tuple[int, int]]:
    """Spans that begin with the request's transaction id and are as long as their header says."""
    for start in range(len(data) - 7):
        if data.startswith(request[:5], start) and start + 8 <= (end := start + 6 + data[start + 5]) <= len(
            data
        ):
            yield start, end


def _first_to_end(
    request: bytes, frames: Callable[[bytes, bytes], Iterator[tuple[int, int]]], data: bytes
) -> tuple[int, int] | None:
    """Choosing by the end makes the choice the same however the bytes arrive. An echo is passed over."""
    spans = [(start, end) for start, end in frames(request, data) if not request.startswith(data[start:end])]
    return min(spans, key=lambda span: span[1], default=None)
