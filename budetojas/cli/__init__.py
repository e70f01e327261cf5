"""The command line. Its modules import the post only when a command needs it, to start fast."""

from budetojas.cli import (
    advice,
    authorities,
    desk,
    keeping,
    line,
    lookup,
    movements,
    printer,
    reading,
    timetable,
    warnings,
)
from budetojas.cli.door import run

__all__ = [
    "advice",
    "authorities",
    "desk",
    "keeping",
    "line",
    "lookup",
    "movements",
    "printer",
    "reading",
    "run",
    "timetable",
    "warnings",
]
