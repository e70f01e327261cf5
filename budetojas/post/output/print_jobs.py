"""A post's print queue: what goes into it, and what is taken back. Nothing here waits."""

from collections.abc import Collection
from pathlib import Path

from budetojas.basics.clock import system_clock
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.print_queue import Ledger, PrintQueue
from budetojas.paper.spool.spooler import Media
from budetojas.post.home import Home


def queue_of(home: Home) -> PrintQueue:
    return PrintQueue(home.path / "print-queue")


def new_job(home: Home, printer: str, name: str, pdf: Path, media: Media) -> Job:
    """Its file is named from the home, which may be moved."""
    place = pdf.relative_to(home.path).as_posix()
    return Job(name=name, pdf=place, media=media, printer=printer, queued_at=system_clock())


def spool(home: Home, name: str, pdf: Path, media: Media) -> None:
    """Queues a PDF that is not an issued blank, if the post has a printer."""
    if printer := home.settings().printer:
        with queue_of(home).editing() as ledger:
            ledger.add(new_job(home, printer, name, pdf, media))


def job_of(home: Home, pdf: Path) -> Job | None:
    """The latest job for a file."""
    return next((j for j in reversed(queue_of(home).jobs()) if home.path / j.pdf == pdf), None)


def find_job(ledger: Ledger, job: int) -> Job:
    if found := ledger.get(job):
        return found
    raise BadInput(_("There is no print job {job}. See `budetojas printer queue`.", job=job))


def withdraw_jobs(home: Home, entries: Collection[int]) -> None:
    """Stops these entries' blanks. The sender then takes them out of the spooler."""
    queue = queue_of(home)
    if queue.file.exists():
        with queue.editing() as ledger:
            for job in list(ledger.jobs):
                if job.entry in entries and job.state in ("queued", "failed"):
                    ledger.change(job, state="withdrawn", trouble=None, detail="")


def dismiss(home: Home, job: int) -> Job:
    """Gives a job up, or takes note that one still lingers in the spooler."""
    with queue_of(home).editing() as ledger:
        found = find_job(ledger, job)
        if found.state in ("queued", "failed"):
            return ledger.change(found, state="dismissed", trouble=None, detail="")
        if found.needs_attention:
            return ledger.change(found, noted=True)
        return found
