"""The units in which instruments answer."""

import math
from typing import NamedTuple

from drivers.readings import Kind

INCH = 0.0254
FOOT = 0.3048
KILOGRAM_FORCE = 9.80665
POUND_FORCE = 0.45359237 * KILOGRAM_FORCE
GON = math.tau / 400
ARTILLERY_MIL = math.tau / 6400


class Unit(NamedTuple):
    kind: Kind
    size: float
    zero: float = 0.0
    """What the instrument shows when the SI value (or °C) is zero."""

    def to_si(self, number: float) -> float:
        return (number - self.zero) * self.size


_SPELLINGS = {
    "m": Unit(Kind.THICKNESS, 1.0),
    "cm": Unit(Kind.THICKNESS, 1e-2),
    "mm": Unit(Kind.THICKNESS, 1e-3),
    "um µm μm": Unit(Kind.THICKNESS, 1e-6),
    "in inch": Unit(Kind.THICKNESS, INCH),
    "mil mils thou": Unit(Kind.THICKNESS, INCH / 1000),
    "n": Unit(Kind.FORCE, 1.0),
    "dan": Unit(Kind.FORCE, 10.0),
    "kn": Unit(Kind.FORCE, 1000.0),
    "gf g": Unit(Kind.FORCE, KILOGRAM_FORCE / 1000),
    "kgf kg": Unit(Kind.FORCE, KILOGRAM_FORCE),
    "tf t": Unit(Kind.FORCE, KILOGRAM_FORCE * 1000),
    "ozf oz": Unit(Kind.FORCE, POUND_FORCE / 16),
    "lbf lb": Unit(Kind.FORCE, POUND_FORCE),
    "klbf": Unit(Kind.FORCE, POUND_FORCE * 1000),
    "degc °c c": Unit(Kind.TEMPERATURE, 1.0),
    "degf °f f": Unit(Kind.TEMPERATURE, 5 / 9, 32.0),
    "k": Unit(Kind.TEMPERATURE, 1.0, 273.15),
    "degr °r r": Unit(Kind.TEMPERATURE, 5 / 9, 491.67),
}
_UNITS = {name: unit for names, unit in _SPELLINGS.items() for name in names.split()}


def find_unit(name: str) -> Unit | None:
    return _UNITS.get(name.strip().lower())


def sexagesimal(digits: str, decimals: int = 0) -> float | None:
    """Radians from `DDDMMSS` followed by `decimals` digits of a second; None if that is no angle."""
    rest, seconds = divmod(int(digits), 100 * 10**decimals)
    degrees, minutes = divmod(rest, 100)
    if minutes >= 60 or seconds >= 60 * 10**decimals:
        return None
    return math.radians(degrees + minutes / 60 + seconds / 10**decimals / 3600)
