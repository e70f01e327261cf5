"""A train is sent under the number that another, still in the section, has just given up.

Word under that number may then mean either. The line says so at both desks, and does not guess.
"""

from collections.abc import Iterator
from dataclasses import replace

from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import Renumbering
from budetojas.traffic.line.meeting import Meeting
from budetojas.traffic.line.news import Dispute, Offer
from budetojas.traffic.line.side import Side, Word, names_of
from budetojas.traffic.reports import has_come_since


def without_guesses(
    meeting: Meeting, offers: list[Offer], disputes: list[Dispute]
) -> tuple[list[Offer], list[Dispute]]:
    """Of those trains, only departures and new numbers are still offered."""
    reused = list(_reused(meeting))
    names = {name for side, sent in reused for word in side.of(sent.names) for name in word.names}
    if not names:
        return offers, disputes

    def is_clear(found: Offer | Dispute) -> bool:
        return not names & names_of(found.train)

    kept = [
        offer if is_clear(offer) else _as_still_running(meeting, offer)
        for offer in offers
        if is_clear(offer) or offer.binds or isinstance(offer.event, Renumbering)
    ]
    return kept, [*filter(is_clear, disputes), *(_told(meeting, sent) for _side, sent in reused)]


def _as_still_running(meeting: Meeting, offer: Offer) -> Offer:
    """Under its own time, a departure would be ended by the other train's arrival."""
    is_taken_for_in = offer.binds and has_come_since(
        meeting.state, offer.train, offer.way, offer.at
    )
    return replace(offer, at=meeting.now) if is_taken_for_in else offer


def _reused(meeting: Meeting) -> Iterator[tuple[Side, Word]]:
    for side in (meeting.ours.side, meeting.theirs.side):
        for word in side.reused:
            if not word.undone and meeting.now - word.at < SAME_RUN:
                yield side, word


def _told(meeting: Meeting, sent: Word) -> Dispute:
    train = sent.copy.entry.train
    text = _(
        "Two trains in the section to {neighbour} have gone by {train}, so the line cannot tell "
        "their word apart. Ring, compare both journals, and type the word of their arrivals.",
        neighbour=meeting.section,
        train=train,
    )
    return Dispute(f"{sent.copy.hash[:5]}n", meeting.way(sent.way.road), train, "TNN 15.4", text)
