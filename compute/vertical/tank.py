"""From course radii to a vertical tank's capacity and the budget that all its methods share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compute.arrays import Curve, Floats
from compute.capacity import Capacity, Term
from compute.vertical.bottoms import Floor
from compute.vertical.shell import Shell

# Standard uncertainties that Annex D sets from experience.
ADDITIONAL = 2e-4  # D.5.2.7
SHAPE = 5e-4  # D.5.2.3, for strapping, which cannot see the shell's shape
SWELLING_MODEL = 1.25e-4  # D.5.3.5
BOTTOM_FLEXING = 2.5e-3  # D.5.3.5: this over the level in metres, from 1 m up
DENSITY_ERROR = 5 / math.sqrt(3)  # D.5.3.3, kg/m³
MODULUS_ERROR = 5e9 / math.sqrt(3)  # D.5.3.3, Pa
PLATE_ERROR = 0.001 / math.sqrt(12)  # D.5.2.8, m


@dataclass(frozen=True)
class Influence:
    """One source of error, as the standard uncertainty that it gives each course's radius."""

    code: str
    radii: Floats
    shared: bool
    """The same error in every course, such as a tape's, which adds up instead of averaging out."""
    allowance: bool = False
    depth: float = 0.0
    """How far the same error also lowers the floor, if it is a shared one."""


@dataclass(frozen=True)
class Swelling:
    compliances: Floats
    relative_error: float


@dataclass(frozen=True)
class VerticalTank:
    shell: Shell
    floor: Floor
    dip_point: float
    """Above the datum."""
    influences: Sequence[Influence] = ()
    swelling: Swelling | None = None

    def capacity(self) -> Capacity:
        def volumes(levels: Floats) -> Floats:
            surfaces = levels + self.dip_point
            return self.shell.volumes(surfaces) + self.floor.added(surfaces) + self.swollen(levels)

        terms = [
            Term(influence.code, self._effect(influence), influence.allowance)
            for influence in self.influences
        ]
        if swelling := self.swelling:
            terms.append(
                Term("swelling", lambda levels: swelling.relative_error * self.swollen(levels), True)
            )
        return Capacity(self.shell.top - self.dip_point, volumes, tuple(terms))

    def swollen(self, levels: Floats) -> Floats:
        if self.swelling is None:
            return np.zeros_like(levels)
        return self.shell.swelling(levels + self.dip_point, self.swelling.compliances)

    def surface_areas(self, levels: Floats) -> Floats:
        """The area of the liquid's surface, which is less than the shell's while the floor shows."""
        below, above = levels + self.dip_point, levels + self.dip_point + 1e-4
        gained = (
            self.shell.volumes(above)
            - self.shell.volumes(below)
            + self.floor.added(above)
            - self.floor.added(below)
        )
        return np.where(above > self.shell.top, self.shell.areas[-1], gained / 1e-4)

    def radius_errors(self) -> Floats:
        return np.sqrt(
            sum((influence.radii**2 for influence in self.influences), np.zeros_like(self.shell.radii))
        )

    def _effect(self, influence: Influence) -> Curve:
        areas = 2 * math.pi * self.shell.radii * influence.radii

        def standard(levels: Floats) -> Floats:
            wetted = self.shell.wetted(levels + self.dip_point)
            if not influence.shared:
                return np.sqrt(wetted**2 @ areas**2)
            return wetted @ areas + (influence.depth * self.surface_areas(levels) if influence.depth else 0)

        return standard


def swelling_error(plates: Floats, density: float, modulus: float) -> float:
    """The swelling's relative standard uncertainty (D.5.3.3); the radius adds nothing that shows."""
    return math.hypot(DENSITY_ERROR / density, MODULUS_ERROR / modulus, PLATE_ERROR / float(plates.mean()))


def fixed_allowances(capacity: Capacity, *, blind_to_shape: bool) -> list[Term]:
    def flexing(levels: Floats) -> Floats:
        return BOTTOM_FLEXING / np.maximum(levels, 1) * capacity.curve(levels)

    shares = {"additional": ADDITIONAL, "swelling-model": SWELLING_MODEL} | (
        {"shape": SHAPE} if blind_to_shape else {}
    )
    terms = [capacity.share(code, share, allowance=True) for code, share in shares.items()]
    return [*terms, Term("bottom-flexing", flexing, allowance=True)]


def on_calibrated_bottom(tank: Capacity, bottom: Capacity) -> Capacity:
    """The tank with its lowest part replaced by a liquid calibration, joined without a step (17.2)."""
    joint = np.array([bottom.height])
    step = bottom.curve(joint)[0] - tank.curve(joint)[0]

    def volumes(levels: Floats) -> Floats:
        below = bottom.curve(np.minimum(levels, bottom.height))
        return np.where(levels <= bottom.height, below, tank.curve(levels) + step)

    def above(term: Term) -> Term:
        under = abs(term.standard(joint)[0])
        return Term(
            term.code, lambda levels: np.maximum(np.abs(term.standard(levels)) - under, 0), term.allowance
        )

    def held(term: Term) -> Term:
        return Term(
            term.code, lambda levels: term.standard(np.minimum(levels, bottom.height)), term.allowance
        )

    return Capacity(tank.height, volumes, (*map(above, tank.terms), *map(held, bottom.terms)))
