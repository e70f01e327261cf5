"""A print job, and what is known of it."""

from datetime import datetime, timedelta
from typing import Literal

from pydantic import AwareDatetime

from budetojas.basics.values import Value
from budetojas.paper.spool.spooler import Media, Trouble

State = Literal["queued", "sent", "failed", "withdrawn", "dismissed"]


class Job(Value):
    """`sent` means that the spooler passed all of it to the printer. Paper is never known of."""

    id: int = 0
    name: str
    pdf: str
    media: Media
    printer: str
    queued_at: AwareDatetime
    entry: int | None = None  # of the authority, if this is an issued blank
    original: bool = False
    replaces: int | None = None  # the job that must be out of the spooler before this one goes in
    state: State = "queued"
    trouble: Trouble | None = None
    detail: str = ""  # the spooler's own words
    ticket: int | None = None  # set for as long as the spooler may hold it
    maybe_printed: bool = False  # set before the spooler is told to go ahead
    released: bool = False  # set after
    noted: bool = False  # the officer knows that it could not be withdrawn

    @property
    def is_moving(self) -> bool:
        """There is still something to send, to watch or to withdraw."""
        return self.state == "queued" or self.ticket is not None

    @property
    def can_retry(self) -> bool:
        return self.state == "failed" or (self.state == "queued" and self.trouble is not None)

    @property
    def lingers(self) -> bool:
        """It is not wanted any more, but the spooler may yet print it."""
        return self.state != "queued" and self.ticket is not None and self.maybe_printed

    @property
    def needs_attention(self) -> bool:
        return self.can_retry or (self.lingers and self.trouble is not None and not self.noted)

    def age(self, now: datetime) -> timedelta:
        """A clock that was set back must not let a job wait for longer."""
        return abs(now - self.queued_at)
