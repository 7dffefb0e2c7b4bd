"""The raw bytes of one operation, in the order in which they passed."""

from typing import Literal

Direction = Literal["sent", "received", "discarded"]
"""`discarded` bytes came in before the question was asked, and so cannot answer it."""

Transcript = tuple[tuple[Direction, bytes], ...]
"""How the bytes are chunked means nothing, except that a last `("received", b"")` marks a lost port."""
