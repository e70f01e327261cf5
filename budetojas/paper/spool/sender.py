"""Moves the queue's jobs through the spooler. It waits on printers, so the desk never calls it."""

import sys
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from budetojas.basics.clock import Clock, system_clock
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.print_queue import PrintQueue
from budetojas.paper.spool.spooler import Explaining, NoSpooler, PrinterTrouble, Spooler

SLOW = timedelta(seconds=10)
"""The officer is told of a job that the printer has not taken by now."""

LONGEST_WAIT = timedelta(minutes=2)
"""An issued blank is withdrawn after this, so that it cannot come out when nobody expects it."""


def system_spooler() -> Spooler:
    try:
        if sys.platform == "win32":
            from budetojas.paper.spool.windows import WindowsSpooler

            return WindowsSpooler()
        from budetojas.paper.spool.cups import Cups

        return Cups()
    except Exception as error:  # a library that lacks a DLL raises more than ImportError
        return NoSpooler(str(error))


class Sender:
    def __init__(
        self, queue: PrintQueue, spooler: Spooler | None = None, clock: Clock = system_clock
    ) -> None:
        self.queue = queue
        self.spooler = spooler or system_spooler()
        self.clock = clock

    def tend(self) -> list[Job]:
        """Takes every job as far as it goes now, unless another process is doing so."""
        jobs = self.queue.jobs()
        if not any(job.is_moving for job in jobs):
            return jobs
        with self.queue.turn("sender") as ours:
            if ours:
                self._round()
        return self.queue.jobs()

    def tend_until(self, done: Callable[[list[Job]], bool], seconds: float) -> list[Job]:
        deadline, pause = time.monotonic() + seconds, 0.05
        while not done(jobs := self.tend()) and time.monotonic() + pause < deadline:
            time.sleep(pause)
            pause = min(pause * 1.5, 1)
        return jobs

    def _round(self) -> None:
        """Withdrawals go first. A silent spooler is waited for once, not once for each job."""
        moving = [job for job in self.queue.jobs() if job.is_moving]
        silence = None
        for job in sorted(moving, key=lambda job: job.state == "queued"):
            try:
                if silence:
                    raise silence
                self._advance(job)
            except PrinterTrouble as trouble:
                silence = trouble if trouble.trouble == "silent" else None
                self._fail(job, trouble)

    def _advance(self, job: Job) -> None:
        if job.state == "queued":
            try:
                job = self._watch(job) if job.released else self._send(job)
            except PrinterTrouble as trouble:
                if trouble.trouble == "silent":
                    raise
                job = self._fail(job, trouble)
        if job.state != "queued" and job.ticket is not None:
            self.spooler.withdraw(job.printer, job.ticket)
            self._note(job, ticket=None)

    def _send(self, job: Job) -> Job:
        if job.age(self.clock()) > LONGEST_WAIT:
            raise PrinterTrouble("interrupted")
        if any(old.id == job.replaces and old.lingers for old in self.queue.jobs()):
            raise PrinterTrouble("blocked")
        self._check_printer(job)
        ticket = job.ticket
        if ticket is None:
            limit = int(LONGEST_WAIT.total_seconds()) if job.entry else None
            pdf = self.queue.folder.parent / job.pdf
            ticket = self.spooler.hold(job.printer, pdf, job.media, job.name, limit)
            self._note(job, ticket=ticket)
        job = self._while_queued(job, maybe_printed=True)
        if job.state != "queued":  # it was withdrawn meanwhile
            return job
        self.spooler.release(job.printer, ticket)
        return self._note(job, released=True)

    def _watch(self, job: Job) -> Job:
        assert job.ticket is not None
        progress, age = self.spooler.progress(job.printer, job.ticket), job.age(self.clock())
        if progress == "sent" and job.entry and age > 2 * LONGEST_WAIT:
            progress = "unknown"  # nobody was watching, so it may have come out at any time
        if progress == "sent":
            return self._while_queued(job, state="sent", ticket=None, trouble=None, detail="")
        if progress != "waiting":
            said = self._explain(job) if progress == "dropped" else ""
            return self._while_queued(
                job, state="failed", ticket=None, trouble=progress, detail=said
            )
        self._check_printer(job)
        if job.entry and age > LONGEST_WAIT:
            raise PrinterTrouble("expired", self._explain(job))
        if age > SLOW:
            return self._while_queued(job, trouble="slow", detail=self._explain(job))
        return self._while_queued(job, trouble=None, detail="")

    def _check_printer(self, job: Job) -> None:
        """A spooler takes a job for a paused printer without a word, and prints it hours later."""
        named = (p for p in self.spooler.printers() if p.name.lower() == job.printer.lower())
        printer = next(named, None)
        if printer is None:
            raise PrinterTrouble("missing")
        if printer.paused:
            raise PrinterTrouble("paused", self._explain(job))

    def _explain(self, job: Job) -> str:
        if isinstance(self.spooler, Explaining):
            return self.spooler.explain(job.printer, job.ticket)
        return ""

    def _fail(self, job: Job, trouble: PrinterTrouble) -> Job:
        """A job that has failed already keeps its first cause.

        It keeps its ticket too, however old: a spooler keeps a paused printer's jobs for ever.
        """
        with self.queue.editing() as ledger:
            now = ledger.get(job.id)
            if now is None:
                return job.model_copy(update={"state": "failed"})
            if now.state == "queued":
                now = ledger.change(now, state="failed", trouble=None)
            if now.trouble:
                return now
            return ledger.change(now, trouble=trouble.trouble, detail=trouble.detail)

    def _while_queued(self, job: Job, **changes: Any) -> Job:
        """The officer may have withdrawn it while we waited on the spooler, and that stands."""
        with self.queue.editing() as ledger:
            now = ledger.get(job.id)
            if now and now.state == "queued":
                return ledger.change(now, **changes)
            return now or job.model_copy(update={"state": "withdrawn"})

    def _note(self, job: Job, **changes: Any) -> Job:
        with self.queue.editing() as ledger:
            now = ledger.get(job.id)
            return ledger.change(now, **changes) if now else job.model_copy(update=changes)
