"""Accepts and declines the neighbours' word, and records that a dispute was talked over."""

from typing import Literal

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import read_reason, shown
from budetojas.post.line.news_keeper import ANSWERS
from budetojas.post.post import Post, Recorded, Remarks
from budetojas.post.recording.amendments import correct, strike
from budetojas.traffic.events import Entry, Event, LineAnswer, Source, WorkingChange
from budetojas.traffic.line.news import Dispute, Offer


def offers(post: Post) -> list[Offer]:
    return list(post.scene().line.offers)


def disputes(post: Post) -> list[Dispute]:
    return list(post.scene().line.disputes)


def waiting(post: Post, offer: int) -> Offer:
    for each in offers(post):
        if each.id == offer:
            return each
    message = _(
        "No offer {offer} is waiting. It may have been answered, typed or overtaken: "
        "see `budetojas line offers`.",
        offer=offer,
    )
    raise BadInput(post.scene().line.fault or message)


def accept(post: Post, offer: int, reason: str = "", note: str = "") -> Recorded:
    """Enters what the officer would have typed, past the same guards. A reason overrides them."""
    with post.writing():
        found = waiting(post, offer)
        source = found.source
        if found.strikes:
            with speaking("lt"):
                why = reason or _("agreed with the neighbour")
            if found.event and _is_the_same_change(post.entry(found.strikes), found.event):
                remarks = Remarks(note=note, reason=why)
                return Recorded(correct(post, found.strikes, found.event, remarks, source=source))
            struck = strike(post, found.strikes, why, agreed=True, source=source)
            if not found.event:
                return Recorded(struck)
        if found.event:
            return post.record(found.event, Remarks(found.at, note, reason), source=source)
        return post.record(_answer_to(post, offer, "noted"), Remarks(note=note), source=source)


def _is_the_same_change(ours: Entry, event: Event) -> bool:
    """Only its order differs. Entered anew, it would undo what has been agreed under it."""
    if not (isinstance(ours.event, WorkingChange) and isinstance(event, WorkingChange)):
        return False
    return event.model_copy(update={"order": ours.event.order}) == ours.event


def decline(post: Post, offer: int, reason: str) -> Entry:
    """It binds no more. The neighbour is told, and while the journals differ both have an alarm."""
    reason = read_reason(reason)
    with post.writing():
        source = waiting(post, offer).source
        return _enter(post, _answer_to(post, offer, "declined"), reason, source)


def _answer_to(post: Post, offer: int, kind: Literal["noted", "declined"]) -> LineAnswer:
    with speaking("lt"):  # as every record is
        found = waiting(post, offer)
    return LineAnswer(kind=kind, train=found.train, way=found.way, text=found.text)


def talk_over(post: Post, key: str, reason: str) -> Entry:
    """Ends this desk's alarm, where our journal is right or can no longer be put right."""
    reason = read_reason(reason)
    with post.writing():
        with speaking("lt"):
            found = next((each for each in disputes(post) if each.key == key.strip()), None)
        if found is None:
            message = _("There is no dispute {key}. See `budetojas line disputes`.", key=shown(key))
            raise BadInput(message)
        answer = LineAnswer(
            kind="talked-over", train=found.train, way=found.way, text=found.text, dispute=found.key
        )
        return _enter(post, answer, reason)


def _enter(post: Post, answer: LineAnswer, reason: str, source: Source | None = None) -> Entry:
    number = post.journal.next_number(ANSWERS)
    return post.enter(answer, Remarks(reason=reason), series=ANSWERS, number=number, source=source)
