"""The three ways in which a request can fail. Each message says what to do next."""

from collections.abc import Iterable
from dataclasses import dataclass


class Problem(Exception):
    """A failure that is shown as its message, never as a traceback."""

    exit_status = 1


class Fault(Problem):
    """The machine or the record is at fault."""


class Damaged(Fault):
    """The journal cannot be trusted or understood, and is left exactly as it is."""


class Newer(Damaged):
    """A newer version wrote it. Nothing is wrong with it, so no restore may leave any of it out."""


class BadInput(Problem):
    """What was typed or brought cannot be understood."""

    exit_status = 2


@dataclass(frozen=True)
class Objection:
    """What a rule has to say, with its clause."""

    clause: str
    message: str

    def __str__(self) -> str:
        return f"{self.message} ({self.clause})"


class Refused(Problem):
    """A rule forbids it."""

    exit_status = 3

    def __init__(self, objections: Iterable[Objection], missing_grounds: Iterable[str] = ()):
        self.objections = tuple(objections)
        self.missing_grounds = tuple(missing_grounds)
        super().__init__("\n".join(map(str, self.objections)))
