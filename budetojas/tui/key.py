"""A key, as the desk sees it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Key:
    name: str
    text: str = ""
    """What it types: one character, or many if it was a paste."""
