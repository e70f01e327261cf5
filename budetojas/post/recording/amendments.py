"""Cancels, corrects and follows up what is in the journal. Each is a new entry."""

from datetime import datetime, timedelta

from budetojas.basics.clock import hhmm, read_past
from budetojas.basics.errors import BadInput, Fault, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import letters_of, read_reason, read_words, without_letters
from budetojas.post.authorities.delivery import withdraw
from budetojas.post.output.print_jobs import withdraw_jobs
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.post.recording.trains import follow_correction
from budetojas.post.recording.working import read_order_number
from budetojas.traffic.events import (
    Authority,
    DispatcherOrder,
    Entry,
    Event,
    Followup,
    Movement,
    NeighbourReport,
    PostPassed,
    Source,
    Strike,
    Telephonogram,
    WorkingChange,
)
from budetojas.traffic.layout import layout_of
from budetojas.traffic.restrictions import named

_RETYPED = Movement | NeighbourReport | PostPassed
"""One of these may correct another."""


class Unfinished(Fault):
    """The entry stands, but something that should have followed it failed."""

    def __init__(self, entry: Entry, message: str) -> None:
        super().__init__(message)
        self.entry = entry


def authority_at(post: Post, entry: int) -> tuple[Entry, Authority]:
    found = post.entry(entry)
    if not isinstance(found.event, Authority):
        raise BadInput(
            _(
                "Entry {entry} is no authority or certificate. Look it up in the journal.",
                entry=entry,
            )
        )
    return found, found.event


def first_of_set(post: Post, entry: int) -> tuple[Entry, Authority]:
    """A train's and its banker's papers stand or fall together, under the first one's entry."""
    found, authority = authority_at(post, entry)
    return (
        authority_at(post, authority.issued_with) if authority.issued_with else (found, authority)
    )


def papers_of_set(post: Post, entry: int) -> list[Entry]:
    first = first_of_set(post, entry)[0]
    return [first, *(e for e in post.journal.about(first.id) if isinstance(e.event, Authority))]


def followed_by(post: Post, entry: int, kind: str) -> bool:
    """By an entry that has not been struck out."""
    later = [each.id for each in post.journal.about(entry) if each.event.kind == kind]
    return bool(later) and not post.journal.corrections_of(later).keys() >= set(later)


def is_cancelled(post: Post, entry: int) -> bool:
    return followed_by(post, first_of_set(post, entry)[0].id, "cancellation")


def cancel(post: Post, entry: int, reason: str, *, given_up: bool = False) -> Entry:
    """Withdraws an authority. It holds its section until the driver has given it up."""
    reason = read_reason(reason)
    with post.writing():
        first, authority = first_of_set(post, entry)
        if is_cancelled(post, entry):
            raise BadInput(_("Entry {entry} is cancelled already.", entry=entry))
        cancellation = post.enter(
            Followup(
                kind="cancellation", entry=first.id, train=first.train, subject=authority.name
            ),
            Remarks(reason=reason),
        )
        if given_up:
            give_up(post, entry)
    papers, troubles = papers_of_set(post, entry), []
    try:
        withdraw_jobs(post.home, [paper.id for paper in papers])
    except Fault as fault:
        troubles.append(_("It is cancelled, but may still be printed. {fault}", fault=fault))
    is_sent = authority.delivery == "electronic" and not authority.by_hand
    for paper in papers if is_sent else ():
        try:
            withdraw(post, paper)
        except Fault as fault:
            message = _(
                "It is cancelled, but the outbox does not show it. "
                "Tell the driver by voice. {fault}",
                fault=fault,
            )
            troubles.append(message)
    if troubles:
        raise Unfinished(cancellation, " ".join(dict.fromkeys(troubles)))
    return cancellation


def give_up(post: Post, entry: int, remarks: Remarks = NO_REMARKS) -> Entry:
    """The driver has handed a cancelled authority back, or confirmed that it is void."""
    with post.writing():
        first, authority = first_of_set(post, entry)
        if not is_cancelled(post, entry):
            raise BadInput(_("Entry {entry} still stands. Cancel it first.", entry=entry))
        if followed_by(post, first.id, "given-up"):
            raise BadInput(_("Entry {entry} was given up already.", entry=entry))
        event = Followup(kind="given-up", entry=first.id, train=first.train, subject=authority.name)
        return post.enter(event, remarks)


def confirm_receipt(post: Post, entry: int, remarks: Remarks = NO_REMARKS) -> Entry:
    """The driver has read back what was spoken, or confirmed what was sent electronically."""
    with post.writing():
        first, authority = first_of_set(post, entry)
        if first.id not in post.state.undelivered:
            raise BadInput(_("Entry {entry} awaits no receipt. Check the number.", entry=entry))
        event = Followup(kind="receipt", entry=first.id, train=first.train, subject=authority.name)
        return post.enter(event, remarks)


def read_back(post: Post, entry: int, by: str, remarks: Remarks = NO_REMARKS) -> Entry:
    """The receiver has read a telephonogram back correctly."""
    with post.writing():
        waiting = post.state.unconfirmed.get(entry)
        if waiting is None:
            raise BadInput(_("Entry {entry} awaits no read-back. Check the number.", entry=entry))
        event = Followup(
            kind="read-back",
            entry=entry,
            train=waiting.train,
            subject=waiting.subject,
            by=read_words(by),
        )
        return post.enter(event, remarks)


def correct(
    post: Post, entry: int, event: Event, remarks: Remarks, *, source: Source | None = None
) -> Entry:
    """Puts a movement, a neighbour's word or an order right, in its place.

    No guard stands in the way of the truth. If it brings a conflict to light, an alarm says so.
    """
    with post.writing():
        wrong = _not_struck_out(post, entry)
        signed = Remarks(remarks.at or wrong.at, remarks.note, read_reason(remarks.reason))
        event = _in_its_place(post, wrong, event)
        if signed.at != wrong.at or _without_letters(event) != _without_letters(wrong.event):
            event = _keeping_the_letters(wrong, event)
        right = post.enter(event, signed, corrects=entry, source=source)
        follow_correction(post, wrong, right)
        return right


def correct_order(post: Post, entry: int, order: str, reason: str) -> Entry:
    """Puts only the number of a dispatcher's order right."""
    wrong = post.entry(entry)
    if not isinstance(wrong.event, WorkingChange | DispatcherOrder):
        raise BadInput(_("Entry {entry} is no order. Look it up in the journal.", entry=entry))
    event = wrong.event.model_copy(update={"order": read_order_number(order)})
    return correct(post, entry, event, Remarks(note=wrong.note, reason=reason))


def _in_its_place(post: Post, wrong: Entry, event: Event) -> Event:
    """What the correction does not say again stays as the corrected entry had it."""
    before = wrong.event
    if isinstance(before, _RETYPED) and isinstance(event, _RETYPED):
        event = _under_its_old_names(post, wrong, event)
        return _keeping_the_banker(before, event) if isinstance(event, Movement) else event
    if isinstance(before, DispatcherOrder) and isinstance(event, DispatcherOrder):
        return event
    if isinstance(before, WorkingChange) and isinstance(event, WorkingChange):
        if event.working != before.working or not set(event.ways) >= set(before.ways):
            return named(post.state_for(wrong.id), event)
        lifts = before.lifts if event.lifts is None else event.lifts
        return before.model_copy(update={"order": event.order or before.order, "lifts": lifts})
    raise BadInput(
        _(
            "Only a movement, a neighbour's word or an order can be corrected, each by its own "
            "kind. Strike this out and enter it anew."
        )
    )


def _under_its_old_names(post: Post, wrong: Entry, event: Event) -> Event:
    """The correction is replayed in the past, where a section had the name that it had then."""
    now = layout_of(post.book)
    for key in ("came", "went", "way"):
        old, new = getattr(wrong.event, key, None), getattr(event, key, None)
        if old and new and old.key not in now and new.key not in post.state_for(wrong.id).layout:
            event = event.model_copy(update={key: old})
    return event


def _without_letters(event: Event) -> Event:
    return event.model_copy(update={"train": without_letters(getattr(event, "train", ""))})


def _keeping_the_letters(wrong: Entry, event: Event) -> Event:
    """They are dropped only by a correction that changes nothing else."""
    if not isinstance(event, _RETYPED) or letters_of(event.train):
        return event
    return event.model_copy(update={"train": event.train + letters_of(wrong.train)})


def _keeping_the_banker(before: Event, move: Movement) -> Movement:
    if not (isinstance(before, Movement) and move.came and before.came):
        return move
    same = (move.train, move.came.neighbour) == (before.train, before.came.neighbour)
    return move.model_copy(update={"banker": before.banker}) if same else move


def as_corrected(
    wrong: Entry, event: Movement | NeighbourReport, at: datetime | None
) -> tuple[Movement | NeighbourReport, datetime]:
    """A retyped line in the setting of the entry that it corrects, not of the present.

    Its clock time is taken on the nearest day, and a return stays a return.
    """
    if isinstance(event, Movement):
        event = _keeping_the_banker(wrong.event, event)
    if at is None or hhmm(at) == hhmm(wrong.at):
        return event, wrong.at
    return event, min(at, read_past(hhmm(at), wrong.at + timedelta(hours=12)))


def strike(
    post: Post, entry: int, reason: str, *, agreed: bool = False, source: Source | None = None
) -> Entry:
    """Strikes out an entry, or voids a telephonogram. `agreed` is the neighbour's word on it."""
    reason = read_reason(reason)
    with post.writing():
        wrong = _not_struck_out(post, entry)
        if isinstance(wrong.event, Authority):
            raise BadInput(_("An authority or a certificate is never struck out. Cancel it."))
        if wrong.event.kind in ("strike", "cancellation"):
            raise BadInput(_("This cannot be undone. Enter or issue it anew."))
        if wrong.event.kind == "book":
            raise BadInput(_("This only records the station book. Change the book itself."))
        _check_consent(post, wrong, agreed)
        struck = Strike(train=wrong.train)
        return post.enter(struck, Remarks(reason=reason), corrects=entry, source=source)


def is_open_consent(post: Post, entry: Entry) -> bool:
    """A consent of ours on which the neighbour may have given an authority."""
    gram = entry.event
    given = isinstance(gram, Telephonogram) and gram.sent
    return given and any(claim.consent == entry.id for _road, claim in post.state.claims())


def _check_consent(post: Post, entry: Entry, agreed: bool) -> None:
    if is_open_consent(post, entry) and not agreed:
        message = _(
            "The neighbour may have sent a train on this consent. Void it only once the "
            "neighbour agrees that nothing stands on it."
        )
        raise Refused([Objection("TNN 18.3.1", message)])
    for _road, claim in post.state.claims():
        if claim.consent == entry.id and claim.authority:
            message = _(
                "Entry {entry} stands on this consent. Cancel it, and take it back, first.",
                entry=claim.authority,
            )
            raise Refused([Objection("TNN 18.3.1", message)])


def _not_struck_out(post: Post, entry: int) -> Entry:
    found = post.entry(entry)
    for later in post.journal.about(entry):
        if later.corrects == entry:
            raise BadInput(
                _("Entry {entry} is struck out already, by entry {by}.", entry=entry, by=later.id)
            )
    return found
