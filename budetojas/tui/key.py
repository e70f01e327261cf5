"""A key, as the desk sees it."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Key:
    name: str
    text: str = ""
    """What it types: one character, or many if it was a paste."""
    at: float | None = None
    """When it came from the terminal, in seconds on a monotonic clock."""
    held: bool = False
    """It may only be the key before it, still held down."""


REPEAT_DELAY = 1.1
"""No keyboard waits longer than this before it repeats a key that is held down."""


def marked_if_held(key: Key, before: Key | None) -> Key:
    """A terminal does not tell when a key is let go, so only a pause or another key shows it."""
    if before is None or key.at is None or before.at is None:
        return key
    return replace(key, held=key.name == before.name and key.at - before.at < REPEAT_DELAY)


def key_name(key: str) -> str:
    return key.title()
