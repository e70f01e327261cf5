"""Enter at the desk: records the line that was typed, or opens the chosen entry."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from budetojas.basics.clock import day_and_time, hhmm
from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason
from budetojas.post.output.print_entries import reprint
from budetojas.post.post import Post
from budetojas.post.queries.search_terms import read_search
from budetojas.post.recording import amendments
from budetojas.post.recording.movement_line import picked_train, read_line, write_line
from budetojas.traffic.events import (
    Authority,
    DispatcherOrder,
    Entry,
    Movement,
    NeighbourReport,
    PostPassed,
    Shift,
    WorkingChange,
)
from budetojas.traffic.words import (
    DELIVERIES,
    entry_with_remarks,
    entry_words,
    event_words,
    remarks_words,
)
from budetojas.tui.conversation import Done, Shown, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.journal_view import JournalView
from budetojas.tui.tasks.asking import ask_order, entered, past_guards
from budetojas.tui.tasks.cancelling import cancel, give_up
from budetojas.tui.tasks.printer import where_printed
from budetojas.tui.tasks.train import pick

Deed = Callable[[Talk, Post, Entry], Done]


def on_enter(desk: Desk, talk: Talk) -> Done:
    """A marked row comes first, since any key that changes the line lets go of it."""
    line = desk.line.text.strip()
    if row := desk.view.chosen(desk.post):
        return Done(then=partial(open_entries, post=desk.post, entries=row.entries))
    if line.startswith("/"):
        desk.view = JournalView.finding(desk.post, read_search(desk.post.book, line[1:]))
        desk.line.set("")
    elif train := picked_train(line):
        desk.line.set("")
        return Done(then=pick(desk, train))
    elif line:
        return _record_line(desk, talk, line)
    return Done()


def _record_line(desk: Desk, talk: Talk, line: str) -> Done:
    post = desk.post
    event, remarks = read_line(post, line)
    talk.title = event_words(event)
    entry = post.record(event, past_guards(talk, post, event, remarks)).entry
    desk.line.set("")
    desk.view = JournalView()
    return entered(entry)


def open_entries(talk: Talk, post: Post, entries: tuple[Entry, ...]) -> Done:
    talk.title = _("Entry")
    entry = entries[0]
    if len(entries) > 1:
        labels = {index: f"{hhmm(e.at)} {entry_words(e)}" for index, e in enumerate(entries)}
        entry = entries[talk.choose(_("Which entry of this row?"), labels)]
    talk.show(*details(post, entry))
    deeds = _deeds(post, entry)
    if not deeds:
        talk.stop(entry_words(entry))
    return talk.choose(entry_words(entry), deeds)(talk, post, entry)


def details(post: Post, entry: Entry) -> list[Shown]:
    """All that the journal holds about an entry."""
    event = entry.event
    heading = _("Entry {id}: {at}", id=entry.id, at=day_and_time(entry.at))
    late = (
        _("entered {time}", time=day_and_time(entry.entered)) if entry.at != entry.entered else ""
    )
    lines: list[Shown] = [
        ", ".join(filter(None, (heading, late, entry.officer))),
        *remarks_words(entry),
    ]
    for later in post.journal.about(entry.id):
        lines.append(f"{hhmm(later.entered)} {entry_with_remarks(later)}")
    if isinstance(event, Shift):
        lines += [f"• {line}" for line in event.accepted]
    if isinstance(event, Authority):
        lines += [event.blank] if event.blank else []
        lines.append(", ".join(filter(None, (_(DELIVERIES[event.delivery]), event.handed_by))))
        lines += [f"✓ {ground.text} ({ground.reference})" for ground in event.grounds]
        lines.append(_("Clauses: {clauses}", clauses=", ".join(event.clauses)))
    return lines


def _deeds(post: Post, entry: Entry) -> dict[Deed, str]:
    event = entry.event
    deeds: dict[Deed, str] = {}
    if any(later.corrects for later in post.journal.about(entry.id)):
        return deeds
    if isinstance(event, Shift) or (isinstance(event, Authority) and event.blank):
        deeds[_reprint] = _("Print") if isinstance(event, Shift) else _("Print a copy")
    if isinstance(event, Authority):
        if not amendments.is_cancelled(post, entry.id):
            deeds[cancel] = _("Cancel it")
        elif (event.issued_with or entry.id) in post.state.authorities:
            deeds[give_up] = _("The driver has given it up")
        return deeds
    if isinstance(event, Movement | NeighbourReport | PostPassed):
        deeds[_correct] = _("Correct it")
    if isinstance(event, WorkingChange | DispatcherOrder):
        deeds[_correct_order] = _("Correct the order's number")
    if event.kind not in ("cancellation", "book"):
        deeds[_strike] = _("Void it") if event.kind == "telephonogram" else _("Strike it out")
    return deeds


def undo(talk: Talk, post: Post, entry: Entry, why: str = "") -> Done:
    """Takes the next step towards being rid of an entry. `why` is offered as the reason."""
    if not isinstance(entry.event, Authority):
        return _strike(talk, post, entry, why)
    if amendments.is_cancelled(post, entry.id):
        return give_up(talk, post, entry)
    return cancel(talk, post, entry, why)


def _reprint(talk: Talk, post: Post, entry: Entry) -> Done:
    return Done(where_printed(post.home, reprint(post, entry.id)))


def _correct(talk: Talk, post: Post, entry: Entry) -> Done:
    event, remarks = talk.ask(
        _("Put the line right"),
        partial(read_line, post, corrects=entry.id),
        default=write_line(post.book, entry),
    )
    reason = talk.ask(_("Why is it corrected?"), read_reason)
    at = day_and_time(remarks.at or entry.at)
    talk.confirm(_("Enter it? {what}", what=f"{at} {event_words(event)}"))
    return entered(amendments.correct(post, entry.id, event, replace(remarks, reason=reason)))


def _correct_order(talk: Talk, post: Post, entry: Entry) -> Done:
    order = ask_order(talk)
    reason = talk.ask(_("Why is it corrected?"), read_reason)
    talk.confirm(_("Enter it? {what}", what=_("The order's number is {order}", order=order)))
    return entered(amendments.correct_order(post, entry.id, order, reason))


def _strike(talk: Talk, post: Post, entry: Entry, suggested: str = "") -> Done:
    reason = talk.ask(_("Why is it struck out?"), read_reason, suggested=suggested)
    if agreed := amendments.is_open_consent(post, entry):
        talk.confirm(
            _("The neighbour agrees that no authority and no train stands on this consent")
        )
    talk.confirm(_("Strike it out? It stays readable."))
    return entered(amendments.strike(post, entry.id, reason, agreed=agreed))
