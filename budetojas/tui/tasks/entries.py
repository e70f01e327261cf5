"""Enter at the desk: records the line that was typed, or opens the chosen entry."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from budetojas.basics.clock import day_and_time, hhmm
from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason
from budetojas.post.authorities.revocation import (
    forgotten_train,
    has_overrun,
    keep_in_section,
    revocation,
)
from budetojas.post.output.print_entries import reprint
from budetojas.post.post import Post
from budetojas.post.queries.search_terms import read_search
from budetojas.post.recording import amendments
from budetojas.post.recording.movement_line import read_line, write_line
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
from budetojas.tui.conversation import Alert, Done, Heading, Shown, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.journal_view import JournalView
from budetojas.tui.tasks.asking import ask_order, entered, past_guards
from budetojas.tui.tasks.printer import where_printed

Deed = Callable[[Talk, Post, Entry], Done]


def on_enter(desk: Desk, talk: Talk) -> Done:
    line = desk.line.text.strip()
    if line.startswith("/"):
        desk.view = JournalView.finding(desk.post, read_search(desk.post.book, line[1:]))
        desk.line.set("")
    elif line:
        return _record_line(desk, talk, line)
    elif row := desk.view.chosen(desk.post):
        return Done(then=partial(open_entries, post=desk.post, entries=row.entries))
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
            deeds[_cancel] = _("Cancel it")
        elif (event.issued_with or entry.id) in post.state.authorities:
            deeds[_give_up] = _("The driver has given it up")
        return deeds
    if isinstance(event, Movement | NeighbourReport | PostPassed):
        deeds[_correct] = _("Correct it")
    if isinstance(event, WorkingChange | DispatcherOrder):
        deeds[_correct_order] = _("Correct the order's number")
    if event.kind not in ("cancellation", "book"):
        deeds[_strike] = _("Void it") if event.kind == "telephonogram" else _("Strike it out")
    return deeds


def undo(talk: Talk, post: Post, entry: Entry) -> Done:
    """Takes the next step towards being rid of an entry."""
    if not isinstance(entry.event, Authority):
        return _strike(talk, post, entry)
    return (_give_up if amendments.is_cancelled(post, entry.id) else _cancel)(talk, post, entry)


def _reprint(talk: Talk, post: Post, entry: Entry) -> Done:
    return Done(where_printed(post.home, reprint(post, entry.id)))


def _cancel(talk: Talk, post: Post, entry: Entry) -> Done:
    first = amendments.first_of_set(post, entry.id)[0].id
    if first in post.state.authorities_used():
        talk.panel.insert(
            0,
            Alert(
                _("{train} has already left on it, and stays in the section.", train=entry.train)
            ),
        )
    reason = talk.ask(_("Why is it cancelled?"), read_reason)
    if revocation(post, first):  # like the authority, it is registered before it is spoken
        talk.confirm(_("Cancel it?"))
        return replace(
            _cancelled(post, first, reason), then=partial(take_back, post=post, entry=first)
        )
    given_up = talk.choose(
        _("Has the driver given it up?"),
        {
            True: _("Yes: it is back, or was never handed over"),
            False: _("Not yet: it still holds the section"),
        },
    )
    is_out = given_up and _is_still_out(talk, post, first)
    talk.confirm(_("Cancel it?"))
    if is_out and has_overrun(post, first):
        given_up = False
    elif is_out:
        keep_in_section(post, first)
    return _cancelled(post, entry.id, reason, given_up=given_up)


def _cancelled(post: Post, entry: int, reason: str, *, given_up: bool = False) -> Done:
    try:
        return entered(amendments.cancel(post, entry, reason, given_up=given_up))
    except amendments.Unfinished as trouble:
        return Done(f"{entered(trouble.entry).message}\n{trouble}", failed=True)


def _is_still_out(talk: Talk, post: Post, entry: int) -> bool:
    """Asked where nothing but the authority says that its train is in the section."""
    if not forgotten_train(post, entry):
        return False
    if has_overrun(post, entry):
        answers = {
            True: _("Still past the exit signal: its route stays held"),
            False: _("Not past it, or its route need no longer be held"),
        }
    else:
        answers = {
            True: _("In the section, or at the entry signal: it keeps the section"),
            False: _("Not there: the authority was a mistake, and the section is free"),
        }
    return talk.choose(_("Where is {train}?", train=post.entry(entry).train), answers)


def _give_up(talk: Talk, post: Post, entry: Entry) -> Done:
    return take_back(talk, post, entry.id)


def take_back(talk: Talk, post: Post, entry: int) -> Done:
    """A cancelled authority holds its places until the driver has given it up."""
    talk.title = _("Cancellation")
    is_out = _is_still_out(talk, post, entry)
    if words := revocation(post, entry):
        talk.show(Heading(_("Say to the driver:")), words)
        talk.confirm(_("The driver has read it back correctly"))
    else:
        talk.confirm(_("It is back, or the driver has confirmed that it is void"))
    if is_out and has_overrun(post, entry):
        return Done(forgotten_train(post, entry))
    if is_out:
        keep_in_section(post, entry)
    return entered(amendments.give_up(post, entry))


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


def _strike(talk: Talk, post: Post, entry: Entry) -> Done:
    reason = talk.ask(_("Why is it struck out?"), read_reason)
    if agreed := amendments.is_open_consent(post, entry):
        talk.confirm(
            _("The neighbour agrees that no authority and no train stands on this consent")
        )
    talk.confirm(_("Strike it out? It stays readable."))
    return entered(amendments.strike(post, entry.id, reason, agreed=agreed))
