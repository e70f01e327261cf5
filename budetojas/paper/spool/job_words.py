"""A print job's state in words, short enough for one line of the desk."""

import sys

from budetojas.basics.language import N_, _
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.spooler import Trouble

_CAUSES: dict[Trouble, str] = {
    "missing": N_("there is no printer {printer}"),
    "paused": N_("{printer} is paused"),
    "refused": N_("the print service refused it"),
    "silent": N_("the print service does not answer"),
    "absent": N_("CUPS is not installed"),
    "slow": N_("{printer} has not taken it"),
    "expired": N_("{printer} did not take it in time"),
    "dropped": N_("it was cancelled at {printer}"),
    "unknown": N_("it left the queue unseen"),
    "blocked": N_("the earlier job is not withdrawn"),
    "interrupted": N_("the program was stopped"),
}
_REMEDIES: dict[Trouble, str] = {
    "missing": N_("Choose another printer."),
    "paused": N_("Resume the printer, or choose another."),
    "refused": N_("Check the printer's settings, or choose another."),
    "silent": N_("Restart the print service."),
    "blocked": N_("Cancel the earlier job in the system's print queue."),
    "absent": N_("Install CUPS, or print to PDF."),
    "slow": N_("Check its power, cable and paper."),
    "expired": N_("Check its power, cable and paper."),
}
if sys.platform == "win32":
    _CAUSES["absent"] = N_("a library for printing does not load")
    _REMEDIES["absent"] = N_("Install Budėtojas again, or print to PDF.")


def job_words(job: Job) -> str:
    names = {"what": job.name, "printer": job.printer}
    if job.trouble == "damaged":
        return _("The print queue was damaged. Check what has come out.")
    if job.lingers and job.state != "failed":
        if job.trouble:
            return _("{what} may still come out of {printer}: destroy it", **names)
        return _("{what}: being withdrawn from {printer}", **names)
    if job.can_retry and job.trouble:
        names["cause"] = cause_words(job.trouble, job.printer)
        if job.state == "queued":
            return _("{what} still waits: {cause}", **names)
        if job.maybe_printed:
            return _("{what} may not be printed: {cause}", **names)
        return _("{what} is not printed: {cause}", **names)
    if job.state == "queued":
        return _("{what}: queued for {printer}", **names)
    if job.state == "sent":
        return _("{what}: sent to {printer}", **names)
    if job.maybe_printed:
        return _("{what}: withdrawn, but look in the tray of {printer}", **names)
    return _("{what}: withdrawn unprinted", **names)


def cause_words(trouble: Trouble, printer: str = "") -> str:
    return _(_CAUSES[trouble], printer=printer)


def remedy_words(trouble: Trouble | None) -> str:
    return _(_REMEDIES[trouble]) if trouble in _REMEDIES else ""


def advice_words(job: Job) -> list[str]:
    """What to do about a job that needs attention."""
    lines = [job.detail and job.detail.rstrip(".") + ".", remedy_words(job.trouble)]
    if job.lingers and job.state == "failed":
        lines.append(_("It could not be withdrawn yet, and may still come out."))
    if job.can_retry and job.maybe_printed:
        lines.append(_("Look in the printer's tray first."))
        lines += [_("A retry is logged, and marked KOPIJA.")] if job.entry else []
    return list(filter(None, lines))
