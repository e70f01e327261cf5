"""Chooses the printer and paper, and deals with a job that did not print."""

from concurrent.futures import Future, wait
from functools import partial
from pathlib import Path
from threading import Thread

from budetojas.basics.clock import Clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.paper.spool.job_words import advice_words, job_words
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.spooler import Media, Printer
from budetojas.post.home import Home
from budetojas.post.output import printer_choice
from budetojas.post.output.print_entries import retry
from budetojas.post.output.print_jobs import dismiss, queue_of
from budetojas.post.post import Post
from budetojas.post.recording.amendments import authority_at
from budetojas.tui.conversation import Alert, Done, Heading, Talk
from budetojas.tui.desk import Desk

Search = Future[list[Printer]]

_BLINK_SECONDS = 0.1


def where_printed(home: Home, path: Path) -> str:
    """All that is known when a task ends. The print service tells the rest."""
    printer = home.settings().printer
    return _("Queued for {printer}.", printer=printer) if printer else f"PDF: {path}"


def choose_printer(desk: Desk, talk: Talk) -> Done:
    return Done(then=partial(_choose, post=desk.post, search=_search()))


def _choose(talk: Talk, post: Post, search: Search) -> Done:
    talk.title = _("Printer")
    talk.show(printer_choice.choice_words(post.home))
    sizes: dict[Media, str] = {"A5": "A5", "A4": "A4"}
    paper = talk.choose(_("Which paper is in the printer?"), sizes)
    options: dict[str | None, str] = {}
    if chosen := post.home.settings().printer:  # it can be kept while the spooler is down
        options[chosen] = chosen
    options |= _printers(talk, search).items()
    printer = talk.choose(_("Which printer?"), options | {None: _("None: only leave PDFs")})
    trial = printer and talk.choose(
        _("Print a test page?"), {True: _("Save, and print a test page"), False: _("Only save")}
    )
    printer_choice.set_printer(post.home, printer)
    post.change_settings(paper=paper)
    if trial:
        printer_choice.print_trial(post.home)
    return Done(printer_choice.choice_words(post.home))


def mend(talk: Talk, home: Home, clock: Clock, job: int) -> Done:
    talk.title = _("Printing")
    found = next((each for each in queue_of(home).jobs() if each.id == job), None)
    if found is None or not found.needs_attention:
        return Done(job_words(found) if found else "")
    talk.show(*advice_words(found))
    options: dict[str, str] = {}
    if found.can_retry and found.pdf:
        options |= {"retry": _("Try again"), "other": _("Use another printer…")}
        options |= {"hand": _("Show the text to copy by hand…")} if found.entry else {}
    options["dismiss"] = _("Dismiss it")
    match talk.choose(job_words(found), options):
        case "retry":
            with Post(home, clock) as post:
                return Done(job_words(retry(post, job)))
        case "other":
            return Done(then=partial(_send_elsewhere, home, clock, found, _search()))
        case "hand" if found.entry:
            with Post(home, clock) as post:
                blank = authority_at(post, found.entry)[1].blank
            talk.show(Heading(_("Copy it onto an empty blank, with its number:")), blank or "")
            talk.confirm(_("It is copied by hand, and need not be printed"))
    return Done(job_words(dismiss(home, job)))


def _send_elsewhere(home: Home, clock: Clock, job: Job, search: Search, talk: Talk) -> Done:
    talk.title = _("Printing")
    talk.show(*advice_words(job))
    others = {name: label for name, label in _printers(talk, search).items() if name != job.printer}
    if not others:
        talk.stop(_("There is no other printer. Go back, and copy it by hand."))
    printer = talk.choose(_("Which printer, for this and from now on?"), others)
    with Post(home, clock) as post:
        again = retry(post, job.id, printer)
    printer_choice.set_printer(home, printer)
    return Done(job_words(again))


def _search() -> Search:
    """Lists the printers once for a task, however often it is replayed, and off its thread."""
    search = Search()

    def work() -> None:
        try:
            search.set_result(printer_choice.list_printers())
        except Exception as error:
            search.set_exception(error)

    Thread(target=work, name="printers", daemon=True).start()
    wait([search], _BLINK_SECONDS)
    return search


def _printers(talk: Talk, search: Search) -> dict[str, str]:
    if not search.done():
        talk.choose(_("Looking for printers."), {True: _("Show them…")})
        raise Problem(_("The print service has not answered yet. Try again in a moment."))
    try:
        found = search.result()
    except Problem as problem:
        talk.show(Alert(str(problem)))
        return {}
    return {each.name: each.name + (f" ({_('paused')})" if each.paused else "") for each in found}
