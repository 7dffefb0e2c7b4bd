"""Things a reader assumed or left out, which the user should hear of."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(init=False)
class Remark:
    """Like an error, it keeps its wording apart from its values, so that callers can translate it."""

    template: str
    values: dict[str, object]

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, for a message."""
    return ", ".join(map(str, items[:most])) + (", …" if len(items) > most else "")


def excerpt(text: str, most: int = 40) -> str:
    """A file's own text, made short and printable for a message."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:most])
    return shown + ("…" if len(text) > most else "")
