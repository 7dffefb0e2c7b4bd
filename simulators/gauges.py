"""Noisy gauges, which read whatever they have been put against."""

import random


class Probe:
    """A `Gauge`. With no `value`, it is against nothing and gives no reading."""

    def __init__(self, value: float | None, noise: float, seed: int, bias: float = 0.0) -> None:
        self.value, self.noise, self.bias = value, noise, bias
        self._dice = random.Random(seed)

    def __call__(self) -> float | None:
        value = self.value
        return None if value is None else self._dice.gauss(value + self.bias, self.noise)
