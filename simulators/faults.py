"""Named, seeded faults. A face makes those that need its protocol; the rest are made here."""

import random
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

FAULTS: Mapping[str, str] = {
    "late": "The reply comes after the driver's timeout.",
    "lost": "The reply never comes. At a rate of 1, the instrument is silent.",
    "empty": "The reply reports success but holds no values.",
    "too-few": "The reply lacks a value or a register.",
    "nan": "A value is not a number.",
    "warned": "A wrong value comes with a warning code or an overload flag.",
    "no-reading": "No echo, no target or no sensor, such as 8000 in a register.",
    "stale": "An old distance is still held, or a stream arrives as a backlog.",
    "dribble": "The reply arrives byte by byte.",
    "truncated": "The reply stops part of the way through.",
    "blocked": "The link stalls in the middle of a reply, as Bluetooth does.",
    "echo": "The request comes back before the reply.",
    "stray-byte": "A 00 comes before the reply.",
    "padding": "Filler bytes follow the reply.",
    "banner": "A line of greeting comes before the reply.",
    "noise": "A byte inside the reply is lost to a framing error, and reads as 00.",
    "wrong-digit": "A digit changes in a reply that has a checksum.",
    "wrong-function": "A Modbus reply carries another function code.",
    "held-peak": "The force gauge is left holding a peak.",
    "other-unit": "The instrument is switched to another unit, and says so.",
    "unplugged": "The connection drops instead of replying. It can be made again at once.",
    "unchecked-digit": "A digit changes in a reply that has no checksum. No driver can notice.",
    "no-licence": "A GeoCOM station refuses to turn, with code 27.",
    "unknown-command": "A GeoCOM station answers an optional request with code 3081.",
}

ONLY_BY_NAME = frozenset({"unchecked-digit", "no-licence", "unknown-command"})
"""These change what an instrument is, or defeat every driver, so they are not among the default faults."""

LINE_FAULTS = frozenset(
    {"late", "lost", "dribble", "truncated", "blocked", "echo", "stray-byte", "padding", "banner", "noise"}
)


@dataclass
class Faults:
    """Spoils a share of the replies, each with one of the named faults that apply to it."""

    rate: float
    seed: int
    names: Collection[str] | None = None
    lateness: float = 3.0
    """Seconds by which `late` and `blocked` hold a reply up. Make it more than the driver's timeout."""
    injected: Counter[str] = field(default_factory=Counter, init=False)

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.names or ()) - set(FAULTS)):
            raise ValueError(f"There is no fault {unknown[0]}. Choose from {', '.join(FAULTS)}.")
        if not 0 <= self.rate <= 1:
            raise ValueError(f"The fault rate must be from 0 to 1, not {self.rate}.")

    def dice(self, instrument: str) -> random.Random:
        """Each instrument throws its own, so that one's timing cannot change another's faults."""
        return random.Random(f"{self.seed} {instrument}")

    def choose(self, dice: random.Random, possible: Collection[str]) -> str | None:
        wanted = set(FAULTS) - ONLY_BY_NAME if self.names is None else set(self.names)
        choices = sorted(wanted.intersection(possible))
        if not choices or dice.random() >= self.rate:
            return None
        self.injected[name := dice.choice(choices)] += 1
        return name

    def spoil(
        self, dice: random.Random, fault: str | None, request: bytes, reply: bytes, *, text: bool
    ) -> list[tuple[float, bytes]]:
        """The reply as it goes out: pieces, each with the pause before it."""
        inside = dice.randrange(1, max(2, len(reply.rstrip(b"\r\n")))) if fault else 0
        match fault:
            case "late":
                return [(self.lateness, reply)]
            case "lost":
                return []
            case "dribble":
                return [(0.0002, bytes([byte])) for byte in reply]
            case "blocked":
                return [(0, reply[:inside]), (self.lateness, reply[inside:])]
            case "truncated":
                reply = reply[:inside]
            case "echo":
                reply = request + reply
            case "stray-byte":
                reply = b"\x00" + reply
            case "padding":
                reply += b"\x00\xff\x00"
            case "banner":
                reply = b"Gauge Started.\r\n" + reply
            case "noise":
                reply = reply[:inside] + b"\x00" + reply[inside + 1 :]
            case "wrong-digit" | "unchecked-digit":
                digits = [at for at, byte in enumerate(reply) if not text or byte in b"0123456789"]
                if digits:
                    at = dice.choice(digits)
                    reply = reply[:at] + bytes([reply[at] ^ 1]) + reply[at + 1 :]
        return [(0, reply)]
