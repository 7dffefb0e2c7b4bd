"""The Elcometer 456 coating gauge, from one open-source driver. It sends each reading as it is taken."""

import re

from drivers.errors import InstrumentError, SilentError
from drivers.readings import Values, identity
from drivers.setup import Setup
from drivers.wire import Wire, no_key_pressed

# Only "mil" has been seen. How the gauge spells metric units is not known, so the usual ways are taken.
_LINE = re.compile(
    r"(?:-{3,}|(?P<number>-?[0-9]+(?:\.[0-9]+)?) *(?P<unit>mils?|thou|mm|(?:u|Â?µ)m)) +[FN][0-9]?"
)


def identify(wire: Wire, setup: Setup) -> Values:
    wire.skip_old_lines()
    return identity()


def read(wire: Wire, setup: Setup) -> Values:
    wire.skip_old_lines()
    try:
        line = wire.expect(_LINE)
    except SilentError:
        raise no_key_pressed() from None
    wire.tell(b"O")
    if not line["number"]:
        raise InstrumentError("The gauge has no reading. Check the probe and measure again.")
    return setup.measured(float(line["number"]), line["unit"].removeprefix("Â"))
