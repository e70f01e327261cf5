"""Chooses what the journal pane shows, and prints it."""

from typing import Literal

from budetojas.basics.clock import read_day
from budetojas.basics.language import _
from budetojas.post.output.print_entries import print_register
from budetojas.post.queries.journal_pages import registers_kept
from budetojas.traffic.names import RegisterName
from budetojas.traffic.registers import TITLES
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.journal_view import JournalView
from budetojas.tui.tasks.asking import ask_train
from budetojas.tui.tasks.printer import where_printed


def browse(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Journals")
    post, view = desk.post, desk.view
    both_gauges = len(post.book.gauges) > 1
    options: dict[Literal["train", "day", "print"] | tuple[RegisterName, int | None], str] = {
        (name, gauge): _(TITLES[name]) + (f", {gauge} mm" if gauge and both_gauges else "")
        for name, gauge in registers_kept(post)
    }
    options["train"] = _("Find a train…")
    options["day"] = _("Go to a day…")
    if not view.train:
        options["print"] = _("Print: {page}", page=view.title(post))
    match talk.choose(_("What do you want to see?"), options):
        case "train":
            desk.view = JournalView(train=ask_train(talk))
        case "day":
            view.go_to(post, talk.ask(_("Which day?"), read_day, numeric=True, hint="2026-12-20"))
        case "print":
            path = print_register(post, view.name, view.shown_day(post), view.gauge)
            return Done(where_printed(post.home, path))
        case (name, gauge):
            desk.view = JournalView(name, gauge, view.day)
    return Done()
