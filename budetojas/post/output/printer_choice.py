"""Chooses the post's printer and paper, and tries them."""

from contextlib import closing
from pathlib import Path

from budetojas.basics.clock import day_and_time, system_clock
from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.basics.writing import write_whole
from budetojas.journal.store import Journal
from budetojas.paper.spool.job_words import cause_words, remedy_words
from budetojas.paper.spool.sender import system_spooler
from budetojas.paper.spool.spooler import Printer, PrinterTrouble
from budetojas.post.home import Home
from budetojas.post.output.print_jobs import queue_of, spool


def list_printers() -> list[Printer]:
    """Asks the spooler, which may take seconds."""
    try:
        return system_spooler().printers()
    except PrinterTrouble as error:
        cause, remedy = error.detail or cause_words(error.trouble), remedy_words(error.trouble)
        raise Fault(
            _("Cannot list the printers: {cause}. {remedy}", cause=cause.rstrip("."), remedy=remedy)
        ) from None


def find_printer(name: str) -> Printer:
    printers = list_printers()
    for printer in printers:
        if printer.name.lower() == name.lower():
            return printer
    raise BadInput(
        _(
            "There is no printer “{name}”. The system has: {known}.",
            name=shown(name),
            known=", ".join(printer.name for printer in printers) or "–",
        )
    )


def set_printer(home: Home, printer: str | None) -> None:
    """None leaves PDFs in the folder. Blanks from before there was a printer are owed no job."""
    if printer and not home.settings().printer and home.journal.exists():
        with closing(Journal(home.journal, read_only=True)) as journal:
            head = journal.head()[0]
        with queue_of(home).editing() as ledger:
            ledger.accounted = head
    home.change_settings({"printer": printer})


def print_trial(home: Home, to: Path | None = None) -> Path:
    from budetojas.paper.pdf.trial_page import trial_pdf

    settings = home.settings()
    path = to or home.printed / "test-page.pdf"
    when = day_and_time(system_clock())
    write_whole(path, trial_pdf(settings.printer or "PDF", settings.paper, when))
    if to is None:
        spool(home, _("Test page"), path, settings.paper)
    return path


def choice_words(home: Home) -> str:
    settings = home.settings()
    if settings.printer:
        return _(
            "Blanks go to {printer}, on {size}.", printer=settings.printer, size=settings.paper
        )
    return _("No printer is set. Blanks are left as {size} PDFs.", size=settings.paper)
