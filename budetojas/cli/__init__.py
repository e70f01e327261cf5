"""The command line. Its modules import the post only when a command needs it, to start fast."""

from budetojas.cli import (
    administration,
    advice,
    authorities,
    desk,
    doctor,
    hub,
    line,
    link,
    lookup,
    movements,
    printer,
    reading,
    roster,
    station,
    timetable,
    trains,
    warnings,
)
from budetojas.cli.runner import run

__all__ = [
    "administration",
    "advice",
    "authorities",
    "desk",
    "doctor",
    "hub",
    "line",
    "link",
    "lookup",
    "movements",
    "printer",
    "reading",
    "roster",
    "run",
    "station",
    "timetable",
    "trains",
    "warnings",
]
