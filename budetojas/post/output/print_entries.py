"""Puts entries on paper, always after they are committed.

Each PDF is written first. It is then queued, unless the post has no printer or it went `to` a file.
"""

from datetime import date, timedelta
from pathlib import Path

from budetojas.basics.clock import day_and_time, day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, speaking
from budetojas.basics.writing import write_whole
from budetojas.paper.pdf.blank import CANCELLED, COPY, blank_pdf
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.print_queue import Ledger
from budetojas.paper.spool.spooler import Media
from budetojas.post.output import outbox
from budetojas.post.output.print_jobs import find_job, new_job, queue_of, spool
from budetojas.post.post import Post
from budetojas.post.queries.journal_pages import day_register
from budetojas.post.recording.amendments import authority_at, followed_by, is_cancelled
from budetojas.traffic.events import Authority, Entry, Followup, Shift
from budetojas.traffic.names import RegisterName
from budetojas.traffic.registers import TITLES
from budetojas.traffic.words import remarks_words

_STILL_OF_USE = timedelta(days=1)


def is_for_printer(entry: Entry) -> bool:
    event = entry.event
    if not (isinstance(event, Authority) and event.blank):
        return False
    return event.delivery == "paper" and not event.by_hand


def print_issued(post: Post, entry: Entry) -> Path | None:
    """The original of a blank that has just been issued. None if the authority has no words."""
    if not (isinstance(entry.event, Authority) and entry.event.blank):
        return None
    if outbox.is_electronic(entry):
        return outbox.put_right(post, entry)
    settings = post.home.settings()
    pdf = blank_pdf([entry.event.blank], settings.paper, [COPY] if entry.event.by_hand else [])
    path = _blank_path(post, entry, entry.event)
    write_whole(path, pdf)
    if settings.printer and is_for_printer(entry):
        job = _original_job(post, entry, settings.printer, settings.paper)
        # Inside a transaction, a cancellation either came before this or will find the job.
        with post.writing(), queue_of(post.home).editing() as ledger:
            earlier = [each for each in ledger.jobs if each.pdf == job.pdf]
            if earlier and earlier[-1].trouble == "interrupted" and not earlier[-1].maybe_printed:
                ledger.jobs.remove(earlier.pop())  # a desk that just opened took it for lost
            if not earlier:
                state = "withdrawn" if is_cancelled(post, entry.id) else "queued"
                ledger.change(ledger.add(job), state=state)
    return path


def reprint(post: Post, entry: int, to: Path | None = None) -> Path:
    """A blank again, marked as a copy and logged; or a handover."""
    found = post.entry(entry)
    if isinstance(found.event, Shift):
        return _print_handover(post, found, found.event, to)
    settings, cancelled = post.home.settings(), is_cancelled(post, entry)
    path = _write_copy(post, entry, settings.paper, to)
    if settings.printer and to is None:
        job = _copy_job(post, entry, path, settings.printer, settings.paper)
        with post.writing(), queue_of(post.home).editing() as ledger:
            state = "queued" if is_cancelled(post, entry) == cancelled else "withdrawn"
            ledger.change(ledger.add(job), state=state)
    return path


def print_register(
    post: Post, name: RegisterName, day: date, gauge: int | None = None, to: Path | None = None
) -> Path:
    from budetojas.paper.pdf.register import register_pdf

    with speaking("lt"):
        register = day_register(post, name, day, gauge)
        pdf = register_pdf(post.book.name, day, [register])
    suffix = f"-{register.gauge}" if register.gauge else ""
    path = to or post.home.printed / str(day) / f"{name}{suffix}.pdf"
    write_whole(path, pdf)
    if to is None:
        spool(post.home, "E-2" if name == "e2" else _(TITLES[name]), path, "A4")
    return path


def retry(post: Post, job: int, printer: str | None = None) -> Job:
    """Queues a job anew. A blank that may have come out already goes as a logged copy."""
    queue, settings = queue_of(post.home), post.home.settings()
    with queue.editing() as ledger:
        old = find_job(ledger, job)
        if not old.can_retry or not old.pdf:
            raise BadInput(_("Print job {job} awaits no retry. Check the number.", job=job))
    printer = printer or settings.printer or old.printer
    if old.entry is None:
        again = new_job(post.home, printer, old.name, post.home.path / old.pdf, old.media)
    else:
        again = _blank_again(post, old, old.entry, printer, settings.paper)
    with post.writing(), queue.editing() as ledger:
        now = find_job(ledger, job)
        if not now.can_retry or now.maybe_printed != old.maybe_printed:
            raise BadInput(_("Print job {job} has moved on meanwhile. Look again.", job=job))
        ledger.change(now, state="dismissed", trouble=None, detail="")
        # The job before this one may linger too, if this one failed for that very reason.
        waits_for = old.id if old.maybe_printed else old.replaces
        return ledger.add(again.model_copy(update={"replaces": waits_for}))


def find_unqueued(post: Post) -> None:
    """Lists as failed each blank that a kill left entered but never queued."""
    settings, queue = post.home.settings(), queue_of(post.home)
    if not settings.printer:
        return
    with queue.editing() as ledger:
        accounted = ledger.accounted
    head = post.journal.head()[0]
    later = post.journal.after(head if accounted is None else accounted)
    lost = [
        _original_job(post, entry, settings.printer, settings.paper)
        for entry in later
        if is_for_printer(entry)
        and post.clock() - entry.entered < _STILL_OF_USE
        and not (is_cancelled(post, entry.id) or followed_by(post, entry.id, "reprint"))
    ]
    with queue.editing() as ledger:
        for job in lost:
            if not _is_known(ledger, job):
                ledger.change(ledger.add(job), state="failed", trouble="interrupted")
        ledger.accounted = head


def _is_known(ledger: Ledger, job: Job) -> bool:
    pruned = (job.entry or 0) <= (ledger.accounted or 0)
    return pruned or any(each.pdf == job.pdf for each in ledger.jobs)


def _blank_again(post: Post, old: Job, entry: int, printer: str, paper: Media) -> Job:
    found, authority = authority_at(post, entry)
    if authority.blank is None or not old.name.startswith(authority.name):  # after a restore
        raise BadInput(_("Entry {entry} has no blank to print.", entry=entry))
    if old.original and is_cancelled(post, entry):
        raise BadInput(_("Entry {entry} is cancelled. Dismiss its print job.", entry=entry))
    if old.original and not old.maybe_printed:
        write_whole(_blank_path(post, found, authority), blank_pdf([authority.blank], paper))
        return _original_job(post, found, printer, paper)
    if old.maybe_printed or is_cancelled(post, entry):
        return _copy_job(post, entry, _write_copy(post, entry, paper), printer, paper)
    return _copy_job(post, entry, post.home.path / old.pdf, printer, old.media)


def _write_copy(post: Post, entry: int, paper: Media, to: Path | None = None) -> Path:
    found, authority = authority_at(post, entry)
    if authority.blank is None:
        raise BadInput(_("Entry {entry} has no blank to print.", entry=entry))
    marks = [COPY, CANCELLED] if is_cancelled(post, entry) else [COPY]
    copy = post.enter(
        Followup(kind="reprint", entry=entry, train=found.train, subject=authority.name)
    )
    path = to or _blank_path(post, copy, authority, "-kopija")
    write_whole(path, blank_pdf([authority.blank], paper, marks))
    return path


def _original_job(post: Post, entry: Entry, printer: str, paper: Media) -> Job:
    assert isinstance(entry.event, Authority)
    path = _blank_path(post, entry, entry.event)
    job = new_job(post.home, printer, entry.event.name, path, paper)
    return job.model_copy(update={"entry": entry.id, "original": True})


def _copy_job(post: Post, entry: int, path: Path, printer: str, paper: Media) -> Job:
    name = f"{authority_at(post, entry)[1].name} {COPY}"
    return new_job(post.home, printer, name, path, paper).model_copy(update={"entry": entry})


def _print_handover(post: Post, entry: Entry, shift: Shift, to: Path | None) -> Path:
    from budetojas.paper.pdf.register import handover_pdf

    path = to or _path(post, entry, "perdavimas")
    with speaking("lt"):
        remarks = remarks_words(entry) if entry.irregular else []
        pdf = handover_pdf(post.book.name, day_and_time(entry.at), shift, entry.officer, remarks)
    write_whole(path, pdf)
    if to is None:
        spool(post.home, _("Handover of duty"), path, "A4")
    return path


def _blank_path(post: Post, entry: Entry, authority: Authority, suffix: str = "") -> Path:
    assert authority.blank
    return _path(post, entry, f"{authority.blank.form}-{authority.blank.number}{suffix}")


def _path(post: Post, entry: Entry, name: str) -> Path:
    return post.home.printed / str(day_of(entry.entered)) / f"{entry.id}-{name}.pdf"
