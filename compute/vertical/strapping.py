"""A tape laid round the shell: its tolerance, what lifts it off the plate, and its uncertainty."""

import math

RECTANGLE = 1 / math.sqrt(12)
"""The standard deviation of a rectangular distribution of unit width."""
TAPE_DIVISION = 0.001


def repeat_tolerance(circumference: float) -> float:
    """How closely two readings of one level must agree (7.4)."""
    bands = ((25, 0.002), (50, 0.003), (100, 0.005), (200, 0.006))
    return next((tolerance for longest, tolerance in bands if circumference <= longest), 0.008)


def butt_seams(count: int, rise: float, width: float, diameter: float) -> float:
    """The tape's extra length over butt seams or straps: 2Ntw/d + (8Nt/3)√(t/d) (16.1.3)."""
    return 2 * count * rise * width / diameter + 8 * count * rise / 3 * math.sqrt(rise / diameter)


def lap_seams(count: int, rise: float, diameter: float) -> float:
    """The tape's extra length over lap seams: (4Nt/3)√(t/2d) (16.1.4)."""
    return 4 * count * rise / 3 * math.sqrt(rise / (2 * diameter))


def unlike_metals(tape_expansion: float, shell_expansion: float, warming: float) -> float:
    """Brings a strapping to the tape's reference temperature: 1 + (α_tape − α_shell)ΔT.

    16.1.6 prints a minus sign, but a warm stainless shell must come out smaller once corrected.
    """
    return 1 + (tape_expansion - shell_expansion) * warming


def laying_error(tolerance: float, lengths: int) -> float:
    """The standard uncertainty of one level from reading, tension and alignment (D.4.2 to D.4.4)."""
    return RECTANGLE * math.hypot(lengths * TAPE_DIVISION, tolerance, math.sqrt(lengths - 1) * TAPE_DIVISION)


def tilt_factor(tilt: float) -> float:
    """A horizontal section's area over that of the section which a tape follows: √(1 + b²) (16.2 g)."""
    return math.hypot(1, tilt)
