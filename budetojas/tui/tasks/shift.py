"""Taking over duty."""

from dataclasses import replace
from functools import partial

from budetojas.basics.language import _
from budetojas.post.output.print_entries import reprint
from budetojas.post.recording import shifts
from budetojas.post.roster_file import Roster
from budetojas.traffic.events import Entry
from budetojas.traffic.words import entry_with_remarks
from budetojas.tui.conversation import Alert, Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import read_person
from budetojas.tui.tasks.printer import where_printed
from budetojas.tui.tasks.roster import ask_pin


def take_over(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Handover of duty")
    post = desk.post
    roster, fault = shifts.roster_at_hand(post)
    lines = shifts.to_accept(post)
    listed = [f"• {line}" for line in lines]
    talk.show(
        *([Alert(fault)] if fault else []),
        Heading(_("You take over:")),
        *(listed or [_("Nothing is open: the sections and tracks are free.")]),
    )
    officer = _ask_officer(talk, roster)
    member = roster.find(officer)
    without = _("Just Enter goes on without it, and the take-over is marked irregular")
    pin = ask_pin(talk, member, without) if member else ""
    statement = _("I have read all of this, and I take over duty")
    if doubt := shifts.standing(post, officer, pin).doubt:
        statement += ". " + _("It is marked irregular: {why}.", why=_(doubt))
    talk.confirm(statement, about=str(lines))
    relieves = bool(post.state.officer)
    entry = shifts.take_over(post, officer, pin=pin)
    offer = partial(_offer_printing, desk, entry=entry.id)
    return replace(_entered(entry), then=offer if relieves else None)


def _ask_officer(talk: Talk, roster: Roster) -> str:
    names = {member.name: member.name for member in roster.officers}
    picked = talk.choose(_("Who takes over?"), names | {"": _("Someone else…")}) if names else ""
    question = _("Your name and surname, as they go on the blanks")
    return picked or talk.ask(
        question, lambda text: shifts.read_officer(read_person(text)), label="{}"
    )


def _entered(entry: Entry) -> Done:
    return Done(_("Entered: {what}", what=entry_with_remarks(entry)))


def _offer_printing(desk: Desk, talk: Talk, entry: int) -> Done:
    talk.title = _("Handover of duty")
    post = desk.post
    answer = talk.aside(_("It is entered. Print it to sign?"))
    if answer == "yes":
        return Done(where_printed(post.home, reprint(post, entry)))
    if answer != "no":
        desk.line.insert(answer)
    return _entered(post.entry(entry))
