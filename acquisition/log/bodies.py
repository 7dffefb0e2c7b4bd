"""What the body of each kind of record must hold, since a sound chain alone does not make a survey."""

from collections.abc import Mapping
from typing import Any

from acquisition.log.records import OPENING, Entry, Outcome, Record

_WORDS = {"template": str, "values": dict}

NEEDED: Mapping[str, Mapping[str, Any]] = {
    Entry.SHEET: {"text": str, "files": dict},
    Entry.PLAN: {"rules": int, "limits": dict},
    Entry.CONNECTED: {"role": str, "values": dict},
    Entry.READING: {
        "origin": str,
        "values": dict,
        "verdict": {"outcome": tuple(Outcome), "code": str, "message": _WORDS},
    },
    Entry.FAILURE: {"role": str, "operation": str, "code": str, "message": _WORDS},
    Entry.SKIP: {"reason": _WORDS},
    Entry.OVERRIDE: {"reading": int, "reason": _WORDS},
    Entry.REDO: {"steps": list, "reason": _WORDS},
    Entry.NOTE: {"text": str},
}
"""Under each key: a type, the choices, or further keys."""
_KINDS = frozenset(Entry)


def flaw_in(record: Record) -> str | None:
    """The first column or key that is missing or makes no sense."""
    if record.kind not in _KINDS or (record.seq <= len(OPENING) and record.kind != OPENING[record.seq - 1]):
        return "kind"
    part = "time"
    try:
        if record.when.tzinfo is None:
            return part
        part = "body"
        if flaw := _misfit(record.body, NEEDED.get(record.kind, {}), part):
            return flaw
        part = "body.raw"
        record.transcripts  # noqa: B018
        part = "body.reading"
        if record.kind == Entry.OVERRIDE and not len(OPENING) < record.body["reading"] < record.seq:
            return part
    except (ValueError, TypeError, RecursionError):
        return part
    return None


def _misfit(value: object, wanted: Any, key: str) -> str | None:
    if isinstance(wanted, dict) and isinstance(value, dict):
        flaws = (_misfit(value.get(name), inner, f"{key}.{name}") for name, inner in wanted.items())
        return next(filter(None, flaws), None)
    if isinstance(wanted, tuple):
        return None if value in wanted else key
    return None if isinstance(wanted, type) and isinstance(value, wanted) else key
