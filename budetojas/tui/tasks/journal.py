"""Chooses what the journal pane shows, and prints it."""

from collections.abc import Callable
from typing import Literal

from budetojas.basics.clock import read_day
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.post.output.print_entries import print_register
from budetojas.post.queries import search_terms as terms
from budetojas.post.queries.journal_pages import registers_kept
from budetojas.station.book import Book
from budetojas.traffic.names import RegisterName
from budetojas.traffic.registers import TITLES
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.journal_view import JournalView
from budetojas.tui.tasks.printer import where_printed

_Deed = Literal["train", "day", "print", "search", "inside"]


def browse(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Journals")
    post, view = desk.post, desk.view
    inside = {name: _(TITLES[name]) for name, gauge in registers_kept(post)[1:] if not gauge}
    both_gauges = len(post.book.gauges) > 1
    options: dict[_Deed | tuple[RegisterName, int | None], str] = {
        (name, gauge): _(TITLES[name]) + (f", {gauge} mm" if gauge and both_gauges else "")
        for name, gauge in registers_kept(post)
        if name not in inside
    }
    options["train"] = _("Find a train…")
    options["day"] = _("Go to a day…")
    if not (view.train or view.search):
        options["print"] = _("Print: {page}", page=view.title(post))
    options["inside"] = _("Inspection journal, works, shoes…")
    options["search"] = _("Search by neighbour, form or words…")
    match talk.choose(_("What do you want to see?"), options):
        case "inside":
            desk.view = JournalView(talk.choose(_("Which register?"), inside), None, view.day)
        case "train":
            train = talk.ask(_("Train number"), terms.read_sought_train, numeric=True)
            desk.view = JournalView(train=train)
        case "search":
            desk.view = JournalView.finding(post, _ask_search(talk, post.book))
        case "day":
            view.go_to(post, talk.ask(_("Which day?"), read_day, numeric=True, hint="2026-12-20"))
        case "print":
            path = print_register(post, view.name, view.shown_day(post), view.gauge)
            return Done(where_printed(post.home, path))
        case (name, gauge):
            desk.view = JournalView(name, gauge, view.day)
    return Done()


def _ask_search(talk: Talk, book: Book) -> terms.Search:
    def ask(question: str, read: Callable[[str], str], *, numeric: bool = False) -> str:
        return talk.ask(
            question,
            lambda text: read(text) if text.strip() else "",
            numeric=numeric,
            hint=_("Just Enter for any"),
        )

    names = {section.to: section.to for section in book.sections}
    sought = terms.Search(
        neighbour=talk.choose(_("Which neighbour?"), {"": _("Any neighbour"), **names}),
        form=ask(_("Which form?"), terms.read_form, numeric=True),
        train=ask(_("Train number"), terms.read_sought_train, numeric=True),
        words=ask(_("Which words?"), terms.read_sought_words),
    )
    if sought == terms.Search():
        raise BadInput(_("There is nothing to search for. Type a word or a number."))
    return sought
