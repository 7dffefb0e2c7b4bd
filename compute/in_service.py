"""Corrections from a table's conditions to those of the day (ISO 7507-1, Annexes E, F and H)."""


def shell_temperature(liquid: float, air: float) -> float:
    """Of a shell without insulation (E.3)."""
    return (7 * liquid + air) / 8


def section_factor(expansion: float, warming: float) -> float:
    """The shell's part of H.4.3. The tape's part is a `linear_factor`."""
    return 1 + 2 * expansion * warming


def dip_of_ullage(reference_height: float, ullage: float, growth: float | None = None) -> float:
    """What a dip tape would read, so that its own correction is then made once, as for any dip.

    Annex F's depth is this reading times the tape's factor. Only radar on an insulated tank differs
    (F.2.4 b): the whole shell is taller by the factor `growth`, and the beam is not.
    """
    return reference_height - (ullage if growth is None else ullage / growth)


def ullage_of_dip(reference_height: float, dip: float, growth: float | None = None) -> float:
    return (reference_height - dip) * (1.0 if growth is None else growth)
