"""What we need from the system's spooler, and the ways in which printing goes wrong."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol, runtime_checkable

ANSWER_SECONDS = 4.0
"""A spooler that takes longer than this over a simple question is hanging."""

Media = Literal["A5", "A4"]
Progress = Literal["waiting", "sent", "dropped", "unknown"]
Trouble = Literal[
    "missing",  # the spooler knows no such printer
    "paused",
    "refused",
    "silent",  # the spooler is stopped, or hangs
    "absent",  # there is no spooler on this machine, or our way to it does not load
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
        """Returns the job's ticket. `limit` is how many seconds the printer may take over it.

        Nothing may rest on that: CUPS counts only once it is printing, so never on a paused
        queue, and Windows has no such limit.
        """

    def release(self, printer: str, ticket: int) -> None:
        """Safe to repeat."""

    def progress(self, printer: str, ticket: int) -> Progress: ...

    def withdraw(self, printer: str, ticket: int) -> None:
        """Returns only if the job is no longer waiting. Safe to repeat."""


@runtime_checkable
class Explaining(Protocol):
    """A spooler that has words of its own for what goes wrong."""

    def explain(self, printer: str, ticket: int | None) -> str:
        """What it says of the job and of its printer, if anything. It never raises."""


@dataclass(frozen=True)
class NoSpooler:
    """Stands for a spooler whose module does not load, so that its jobs fail like any others."""

    cause: str

    def printers(self) -> list[Printer]:
        raise PrinterTrouble("absent", self.cause)

    def hold(self, printer: str, pdf: Path, media: Media, title: str, limit: int | None) -> int:
        raise PrinterTrouble("absent", self.cause)

    def release(self, printer: str, ticket: int) -> None:
        raise PrinterTrouble("absent", self.cause)

    def progress(self, printer: str, ticket: int) -> Progress:
        raise PrinterTrouble("absent", self.cause)

    def withdraw(self, printer: str, ticket: int) -> None:
        raise PrinterTrouble("absent", self.cause)
