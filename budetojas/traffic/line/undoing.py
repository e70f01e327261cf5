"""Offers that follow from what a neighbour has struck out, cancelled or turned down."""

from collections.abc import Iterator
from dataclasses import replace

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import (
    LineAnswer,
)
from budetojas.traffic.line.meeting import Meeting
from budetojas.traffic.line.news import Offer
from budetojas.traffic.line.offering import offer_of
from budetojas.traffic.line.side import ENDINGS, Copy, Word, names_of
from budetojas.traffic.line.wording import reason_words, word_words
from budetojas.traffic.words import name_words


def offers(meeting: Meeting) -> Iterator[Offer]:
    yield from _withdrawals(meeting)
    if not meeting.far:
        yield from _cancellations(meeting)
        yield from _turned_down(meeting)


def _withdrawals(meeting: Meeting) -> Iterator[Offer]:
    """What the neighbour has struck out, and we still have. A permission is gone at once."""
    for told, word in meeting.inward.withdrawn.items():
        assert word.undone
        if not meeting.is_answered(word.undone) and _still_counts(meeting, told):
            said = _("struck out: {what}", what=word_words(word, meeting.section))
            said += reason_words(word.undone.entry.reason)
            offer = offer_of(meeting, word.undone, told.way, told.latest.entry.train, said)
            permits = told.step in ENDINGS or (told.step == "consent" and not meeting.far)
            yield replace(offer, strikes=told.copy.entry.id, binds=permits)


def _still_counts(meeting: Meeting, told: Word) -> bool:
    road, made = meeting.state.road(told.way), told.copy.entry
    if told.step == "ask":
        return road.ask(made.train, outward=False) is not None
    if told.step in ENDINGS:
        return meeting.now - told.at < SAME_RUN
    own = (claim for claim in road.claims if names_of(claim.train) & told.names)
    if told.step == "consent":
        return any(claim.stage != "moving" and claim.outward != bool(meeting.far) for claim in own)
    return any(claim.stage == "moving" and not claim.outward for claim in own)


def _cancellations(meeting: Meeting) -> Iterator[Offer]:
    """Our consent may be voided only once the driver has given the authority up."""
    side = meeting.theirs.side
    for index, paper in enumerate(side.papers):
        copy = paper.given_up or paper.cancelled
        if not copy or meeting.is_answered(copy) or meeting.now - copy.entry.at >= SAME_RUN:
            continue
        later = (word for word in side.of(paper.names) if word.copy.entry.id > paper.copy.entry.id)
        has_gone = any(word.step != "ask" and word.first_hand and not word.undone for word in later)
        if has_gone or any(other.names & paper.names for other in side.papers[index + 1 :]):
            continue
        given, way = paper.authority, meeting.way(paper.authority.way.road)
        values = {"name": name_words(given.name), "train": given.train}
        if paper.given_up:
            said = _("{name} of {train} is cancelled, and given up", **values)
        else:
            said = _("{name} of {train} is cancelled, but not yet given up", **values)
        offer = offer_of(meeting, copy, way, given.train, said)
        ours = (each for each in meeting.state.road(way).claims if not each.outward)
        promised = (each for each in ours if each.stage == "consented")
        claim = next((each for each in promised if names_of(each.train) & paper.names), None)
        if paper.given_up and claim and claim.since < copy.entry.at + CLOCK_SLACK:
            offer = _voiding(offer, claim.consent)
        if offer.strikes or not _was_voided(meeting, paper.names, paper.copy):
            yield offer


def _was_voided(meeting: Meeting, names: frozenset[str], since: Copy) -> bool:
    own = (word.undone for word in meeting.ours.side.of(names) if word.step == "consent")
    return any(each and each.entry.entered + CLOCK_SLACK > since.entry.entered for each in own)


def _voiding(offer: Offer, consent: int | None) -> Offer:
    assurance = _("The neighbour agrees that no authority and no train stands on this consent")
    return replace(offer, strikes=consent, assurance=assurance)


def _turned_down(meeting: Meeting) -> Iterator[Offer]:
    """A request or a consent of ours that the neighbour has declined or voided."""
    hearing = meeting.outward
    for word in hearing.unheard():
        copy = hearing.answer(word) if word.step in ("ask", "consent") else None
        if not copy or meeting.is_answered(copy) or meeting.now - copy.entry.at >= SAME_RUN:
            continue
        what = word_words(word, meeting.section) + reason_words(copy.entry.reason)
        if isinstance(copy.entry.event, LineAnswer):
            said = _("declines our {what}", what=what)
        else:
            said = _("has voided our {what}", what=what)
        offer, made = (
            offer_of(meeting, copy, word.way, word.copy.entry.train, said),
            word.copy.entry,
        )
        if word.step == "ask":
            yield replace(offer, strikes=made.id)
        elif any(claim.consent == made.id for claim in meeting.state.road(word.way).claims):
            yield _voiding(offer, made.id)
