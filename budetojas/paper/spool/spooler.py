"""What we need from the system's spooler, and the ways in which printing goes wrong."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol

ANSWER_SECONDS = 4.0
"""A spooler that takes longer than this over a simple question is hanging."""

Media = Literal["A5", "A4"]
Progress = Literal["waiting", "sent", "dropped", "unknown"]
Trouble = Literal[
    "missing",  # the spooler knows no such printer
    "paused",
    "refused",
    "silent",  # the spooler is stopped, or hangs
    "absent",  # there is no spooler on this machine
    "slow",  # the printer has not taken the job yet
    "expired",  # nor did it in the time that a blank may wait
    "dropped",  # the spooler, or someone at it, ended the job
    "unknown",  # it left the spooler, but how or when cannot be told
    "blocked",  # the job that it replaces could not be withdrawn
    "interrupted",  # the program stopped before the job was sent
    "damaged",  # our own queue could not be read
]


class PrinterTrouble(Exception):
    def __init__(self, trouble: Trouble, detail: str = "") -> None:
        super().__init__(trouble, detail)
        self.trouble, self.detail = trouble, detail


@dataclass(frozen=True)
class Printer:
    name: str
    paused: bool = False


class Spooler(Protocol):
    """Every call ends in bounded time, if need be with `PrinterTrouble`.

    A job goes in held, and is released once its ticket is on our disk. So whenever we are killed,
    nothing can print that we could not withdraw.
    """

    def printers(self) -> list[Printer]: ...

    def hold(self, printer: str, pdf: Path, media: Media, title: str, limit: int | None) -> int:
        """Returns the job's ticket. `limit` is how many seconds the printer may take over it."""

    def release(self, printer: str, ticket: int) -> None:
        """Safe to repeat."""

    def progress(self, printer: str, ticket: int) -> Progress: ...

    def withdraw(self, printer: str, ticket: int) -> None:
        """Returns only if the job is no longer waiting. Safe to repeat."""
