"""One module a protocol, named in `drivers.catalogue`.

Each has `identify(wire, setup)` and `read(wire, setup)`. A total station's may add `angles`, `level`
and `turn(wire, setup, aim)`.
"""

from importlib import import_module

from drivers.catalogue import DRIVERS
from drivers.errors import InstrumentError, NoMotorError
from drivers.readings import Aim, Operation, Values, check_plausible
from drivers.setup import Setup
from drivers.wire import Wire


def carry_out(wire: Wire, setup: Setup, operation: Operation, aim: Aim | None) -> Values:
    protocol = import_module(f"{__name__}.{DRIVERS[setup.driver].protocol}")
    if not hasattr(protocol, operation):
        raise InstrumentError("This instrument cannot report that by cable. Read it from the display.")
    if aim is not None:
        if not (setup.motor and hasattr(protocol, "turn")):
            raise NoMotorError("This instrument does not turn by command. Aim it by hand.")
        protocol.turn(wire, setup, aim)
    values: Values = getattr(protocol, operation)(wire, setup)
    check_plausible(values, setup.max_temperature)
    return values
