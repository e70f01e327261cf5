"""The command line. Its modules import the post only when a command needs it, to start fast."""

from budetojas.cli import advice, authorities, desk, line, lookup, movements, reading, warnings
from budetojas.cli.door import app, main

__all__ = [
    "advice",
    "app",
    "authorities",
    "desk",
    "line",
    "lookup",
    "main",
    "movements",
    "reading",
    "warnings",
]
