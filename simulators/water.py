"""Water in a true tank: its mass is what stays the same."""

from collections.abc import Callable

STEEL = 11e-6
_PATTERSON_MORRIS = (7.0134e-8, 7.926504e-6, -7.575677e-8, 7.314894e-10, -3.596458e-12)


def water_density(temperature: float) -> float:
    """In kg/m³, by Patterson and Morris (1994); the calculation uses another formula, Tanaka's."""
    x = temperature - 3.9818
    return 999.97358 * (1 - sum(c * x**power for power, c in enumerate(_PATTERSON_MORRIS, 1)))


class WaterInTank:
    """`volume` is the tank's at 20 °C, by dip. The shell and the dip tape take the water's temperature."""

    def __init__(self, volume: Callable[[float], float], height: float, temperature: float) -> None:
        self._volume, self._height = volume, height
        self.temperature = temperature
        self.mass = 0.0

    def pour(self, volume: float, temperature: float) -> None:
        """A negative volume draws water off."""
        self.mass = max(self.mass + volume * water_density(temperature), 0.0)

    def dip(self) -> float:
        """0 until the water reaches the dip point."""
        from scipy.optimize import brentq

        held = self.mass / water_density(self.temperature) / (1 + STEEL * (self.temperature - 20)) ** 3
        if held <= self._volume(0.0):
            return 0.0
        if held >= self._volume(self._height):
            return self._height
        return float(brentq(lambda level: self._volume(level) - held, 0.0, self._height, xtol=1e-6))
