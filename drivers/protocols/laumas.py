"""Laumas load-cell transmitters, from the TLU, TLB4 and LCB manuals.

Weights are magnitudes, and their signs are in the status word, so both come in one request.
"""

from drivers.errors import InstrumentError
from drivers.protocols.registers import read_registers
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire

_STATUS_REGISTER = 6
_BROKEN, _OVERLOADED, _NET_NEGATIVE, _STABLE = 0x0003, 0x003C, 0x0100, 0x0800


def identify(wire: Wire, setup: Setup) -> Values:
    firmware, _type, _year, serial = read_registers(wire, setup.address, 3, 0, 4)
    return identity(serial=str(serial), firmware=str(firmware))


def read(wire: Wire, setup: Setup) -> Values:
    status, *_gross, net_high, net_low = read_registers(wire, setup.address, 3, _STATUS_REGISTER, 5)
    if status & _BROKEN:
        raise InstrumentError("The transmitter reports a fault in the load cell. Check its wires.")
    if status & _OVERLOADED:
        raise InstrumentError("The gauge is overloaded. Ease the load at once.")
    if not status & _STABLE:
        raise InstrumentError("The load is not steady. Hold it still and measure again.")
    return setup.measured((net_high << 16 | net_low) * (-1 if status & _NET_NEGATIVE else 1))
