"""Commands for the printer and its queue, and how every command reports what it printed."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from budetojas.basics.language import _
from budetojas.cli.runner import Output, command, find_home, open_post

if TYPE_CHECKING:
    from budetojas.paper.spool.jobs import Job
    from budetojas.post.home import Home

WAIT_SECONDS = 3.0


Pdf = Annotated[
    Path | None, Option("--pdf", dir_okay=False, help="Write the PDF here, and do not print it.")
]
JobId = Annotated[int, Argument(metavar="JOB", help="Its number in `printer queue`.")]


@command("printer list")
def list_all() -> Output:
    """List the system's printers, and show the post's choice."""
    from budetojas.post.output.printer_choice import list_printers

    chosen, printers = _choice(find_home()), list_printers()
    lines = [
        f"{'*' if each.name == chosen.data['printer'] else ' '} {each.name}"
        + (f" ({_('paused')})" if each.paused else "")
        for each in printers
    ] or [_("The system has no printers. Add one in its settings.")]
    data = chosen.data | {"printers": [vars(each) for each in printers]}
    return Output(data, "\n".join([*lines, chosen.text]))


@command("printer choose")
def choose(name: Annotated[str, Argument(help="As `printer list` shows it.")]) -> Output:
    """Print on this printer from now on."""
    from budetojas.post.output.printer_choice import find_printer, set_printer

    set_printer(find_home(), find_printer(name).name)
    return _choice(find_home())


@command("printer clear")
def clear() -> Output:
    """Use no printer: only leave PDFs in the post's folder."""
    from budetojas.post.output.printer_choice import set_printer

    set_printer(find_home(), None)
    return _choice(find_home())


@command("printer paper")
def paper(size: Annotated[Literal["A5", "A4"], Argument(case_sensitive=False)]) -> Output:
    """Set the paper for blanks. Registers and handovers are always A4."""
    find_home().change_settings({"paper": size})
    return _choice(find_home())


@command("printer test")
def trial(pdf: Pdf = None) -> Output:
    """Print a test page."""
    from budetojas.post.output.printer_choice import print_trial

    path = print_trial(find_home(), pdf)
    return printed(path) if pdf else on_paper(find_home(), path)


@command("printer queue")
def queue() -> Output:
    """Show the latest print jobs, after moving on those that wait."""
    from budetojas.basics.clock import day_and_time
    from budetojas.paper.spool.job_words import job_words
    from budetojas.post.output.print_entries import find_unqueued
    from budetojas.post.output.print_jobs import queue_of

    home = find_home()
    if home.is_set_up:
        with open_post() as post:
            find_unqueued(post)
    jobs = see_off(home, queue_of(home).jobs())
    lines = []
    for job in jobs:
        lines.append(f"{job.id:>5}  {day_and_time(job.queued_at)}  {job_words(job)}")
        if job.needs_attention and job.detail:
            lines.append(f"{'':7}{job.detail}")
    if any(job.can_retry for job in jobs):
        lines.append(_("Run `budetojas printer retry JOB`, or `budetojas printer dismiss JOB`."))
    data = [job_data(job) | {"pdf": str(home.path / job.pdf) if job.pdf else None} for job in jobs]
    return Output(data, "\n".join(lines) or _("The print queue is empty."))


@command("printer retry")
def retry_job(
    job: JobId,
    printer: Annotated[str | None, Option(help="Send it there, this once.")] = None,
) -> Output:
    """Send a failed job again. A blank that may have come out goes as a logged copy."""
    from budetojas.post.output.print_entries import retry
    from budetojas.post.output.printer_choice import find_printer

    with open_post() as post:
        again = retry(post, job, find_printer(printer).name if printer else None)
    return _report(post.home.path / again.pdf, *see_off(post.home, [again]))


@command("printer dismiss")
def dismiss_job(job: JobId) -> Output:
    """Give up a job that waits or has failed."""
    from budetojas.post.output.print_jobs import dismiss

    (ended,) = see_off(find_home(), [dismiss(find_home(), job)])
    return Output({"print": job_data(ended)} | warning([ended]), job_text(ended))


def printed(path: Path) -> Output:
    return Output({"pdf": str(path.absolute())}, f"PDF: {path.absolute()}")


def on_paper(home: "Home", path: Path) -> Output:
    """Reports a PDF that was written to the post's folder, and queued if there is a printer."""
    return _report(path, sent_off(home, [path]).get(path))


def sent_off(home: "Home", paths: Sequence[Path]) -> dict[Path, "Job"]:
    """The jobs just queued for these files, after a brief wait."""
    from budetojas.post.output.send_and_wait import send_files

    return send_files(home, paths, WAIT_SECONDS)


def see_off(home: "Home", jobs: Sequence["Job"]) -> list["Job"]:
    from budetojas.post.output.send_and_wait import send_jobs

    return send_jobs(home, jobs, WAIT_SECONDS)


def job_data(job: "Job | None") -> dict[str, Any]:
    from budetojas.paper.spool.job_words import job_words

    if job is None:
        return {"state": "pdf"}
    keys = {"state", "printer", "media", "entry", "trouble", "detail", "maybe_printed"}
    return {"job": job.id} | job.model_dump(include=keys) | {"message": job_words(job)}


def job_text(job: "Job") -> str:
    from budetojas.paper.spool.job_words import advice_words, job_words

    lines = [job_words(job).rstrip(".") + "."]
    if job.needs_attention:
        lines += advice_words(job)
    if job.can_retry:
        lines.append(_("Then run `budetojas printer retry {job}`.", job=job.id))
    elif job.state == "queued":
        lines.append(_("The printer has not taken it yet. See `budetojas printer queue`."))
    text = " ".join(lines)
    return _("Warning: {text}", text=text) if _is_unsettled(job) else text


def warning(jobs: Sequence["Job"]) -> dict[str, str]:
    text = "\n".join(job_text(job) for job in jobs if _is_unsettled(job))
    return {"warning": text} if text else {}


def _is_unsettled(job: "Job") -> bool:
    return job.state in ("queued", "failed") or job.lingers


def _report(path: Path, job: "Job | None") -> Output:
    written = printed(path)
    if job is None:
        return Output(written.data | {"print": job_data(None)}, written.text)
    data = written.data | {"print": job_data(job)} | warning([job])
    return Output(data, f"{written.text}\n{job_text(job)}")


def _choice(home: "Home") -> Output:
    from budetojas.post.output.printer_choice import choice_words

    settings = home.settings()
    return Output({"printer": settings.printer, "paper": settings.paper}, choice_words(home))
