"""Temperature corrections to a table (ISO 7507-1 Annex H, API MPMS 2.2A)."""

import math

MEASURED_AT = 20.0
"""The temperature, in °C, to which every measurement of a tank is first reduced."""
EXPANSION_ERROR = 2e-6 / math.sqrt(12)
"""The standard uncertainty of a steel's coefficient, from the (11 ± 1)e-6 /°C of A.1.1."""


def linear_factor(expansion: float, warming: float) -> float:
    return 1 + expansion * warming


def table_factor(expansion: float, warming: float) -> float:
    """1 + 3αΔT (H.3). Two of the three α are the section's, and the third is the dip tape's."""
    return 1 + 3 * expansion * warming


def area_factor(expansion: float, warming: float) -> float:
    """(1 + αΔT)², API's form, which leaves the dip tape out."""
    return linear_factor(expansion, warming) ** 2
