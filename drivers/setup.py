"""One instrument's checked settings. `drivers.catalogue.configure` makes them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from drivers.errors import InstrumentError
from drivers.readings import MAX_TEMPERATURE, VALUE_NAMES, Kind, Values
from drivers.units import Unit, find_unit

STEEL_VELOCITY = 5920.0


class Framing(NamedTuple):
    baud: int
    data_bits: int
    parity: str
    stop_bits: int


@dataclass(frozen=True)
class Setup:
    driver: str
    kinds: tuple[Kind, ...]
    """What it may measure: one thing, except for a meter whose own frames say which."""

    # The line
    timeout: float = 2.0
    baud: int = 9600
    data_bits: int = 8
    parity: str = "N"
    stop_bits: int = 1

    # Total stations
    motor: bool = True
    reflectorless: bool = True
    checksum: bool = False
    crlf: bool = False
    angle_unit: str = "deg"
    distance_unit: str = "m"

    # From a gauge's number to SI
    unit: Unit | None = None
    imperial_unit: str = "lbf"
    scale: float = 1.0
    sign: int = 1
    velocity: float = STEEL_VELOCITY
    gauge_velocity: float | None = None
    max_temperature: float = MAX_TEMPERATURE
    channel: int = 1

    # Lines of text
    request: bytes = b""
    pattern: re.Pattern[str] | None = None
    no_reading: str = ""

    # Modbus
    address: int = 1
    function: int = 3
    register: int = 0
    type: str = "int16"
    word_order: str = "big"
    byte_order: str = "big"
    fault_values: tuple[float, ...] = ()

    @property
    def kind(self) -> Kind:
        return self.kinds[0]

    @property
    def framing(self) -> Framing:
        return Framing(self.baud, self.data_bits, self.parity, self.stop_bits)

    def measured(self, number: float, unit_name: str | None = None) -> Values:
        """A gauge's number in SI. A unit that came with the number outranks the one in the settings."""
        unit = find_unit(unit_name) if unit_name else self.unit
        if unit is None and not unit_name:
            raise InstrumentError("The instrument sent no unit. Add the setting unit, as on its display.")
        if unit is None or unit.kind not in self.kinds:
            raise InstrumentError(
                "The instrument reads in {unit}, which is not a unit of this measurement. "
                "Change the unit on the instrument.",
                unit=unit_name,
            )
        value = unit.to_si(number * self.scale * (1 if unit.kind is Kind.TEMPERATURE else self.sign))
        if self.gauge_velocity:
            value *= self.velocity / self.gauge_velocity
        return {VALUE_NAMES[unit.kind]: value + 0.0}  # Adding zero turns -0.0 into 0.0.
