"""Holds the new numbers that two journals have given a train against each other."""

from collections.abc import Iterator
from dataclasses import replace

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import MainTrack
from budetojas.traffic.line.disputes import Stance, disagreement
from budetojas.traffic.line.hearing import End
from budetojas.traffic.line.meeting import GRACE, Meeting
from budetojas.traffic.line.news import Dispute, Offer
from budetojas.traffic.line.offering import offer_of
from budetojas.traffic.line.side import ENDINGS, NewNumber, names_of
from budetojas.traffic.line.wording import reason_words
from budetojas.traffic.names import same_train
from budetojas.traffic.words import event_words


def offers(meeting: Meeting) -> Iterator[Offer]:
    for change in _unmatched(meeting, meeting.theirs, meeting.ours):
        way, event = _where(meeting, change.event.was, change), change.event
        source = change.copy.entry.source
        is_an_echo = source and (meeting.far or source.station == meeting.ours.station)
        if way and not (is_an_echo or meeting.is_answered(change.copy)):
            offer = offer_of(meeting, change.copy, way, event.was, event_words(event))
            yield replace(offer, event=event)
    for own in _unmatched(meeting, meeting.ours, meeting.theirs):
        way, struck = _where(meeting, own.event.train, own), _struck_twin(meeting.theirs, own)
        if way and struck and struck.undone and not meeting.is_answered(struck.undone):
            said = _("struck out: {what}", what=event_words(own.event))
            offer = offer_of(meeting, struck.undone, way, own.event.train, said)
            yield replace(offer, strikes=own.copy.entry.id)


def disputes(meeting: Meeting) -> Iterator[Dispute]:
    ends = meeting.ours, meeting.theirs
    for one, other in (ends[::-1],) if meeting.far else (ends, ends[::-1]):
        for change in _unmatched(meeting, one, other):
            if rival := _other_stance(meeting, one, other, change):
                stances = [(change.copy, event_words(change.event)), rival]
                ours, theirs = stances if one is meeting.ours else stances[::-1]
                key = min(copy.hash for copy, _said in stances if copy)[:6]
                text, entry = disagreement(meeting, ours, theirs), ours[0] and ours[0].entry.id
                yield Dispute(key, meeting.way(""), change.event.was, "TNN 15.4", text, entry)


def _unmatched(meeting: Meeting, one: End, other: End) -> Iterator[NewNumber]:
    """One end's changes on this section, beyond as many of the same as the other end has."""
    spare = [each for each in other.account.renumberings if not each.undone]
    for change in (each for each in one.side.renumberings if not each.undone):
        if twin := next((each for each in spare if _are_twins(each, change)), None):
            spare.remove(twin)
        elif meeting.now - change.copy.entry.at < SAME_RUN:
            yield change


def _are_twins(one: NewNumber, other: NewNumber) -> bool:
    first, second = one.event, other.event
    is_near = abs(one.copy.entry.at - other.copy.entry.at) < SAME_RUN
    return is_near and same_train(first.was, second.was) and same_train(first.train, second.train)


def _struck_twin(end: End, change: NewNumber) -> NewNumber | None:
    struck = (each for each in reversed(end.account.renumberings) if each.undone)
    return next((each for each in struck if _are_twins(each, change)), None)


def _where(meeting: Meeting, train: str, change: NewNumber) -> MainTrack | None:
    """The main track on which we have had that train since before the change, or it came by."""
    state, latest = meeting.state, change.copy.entry.at + CLOCK_SLACK
    is_heard_of = any(word.at < latest for word in meeting.ours.side.under_way(names_of(train)))
    for section in filter(None, (meeting.section, meeting.far)):
        for road in state.roads_of(section):
            known = [claim.train for claim in road.claims if is_heard_of or claim.since < latest]
            known += (ask.train for ask in road.asks)
            if any(same_train(each, train) for each in known):
                return road.way
    return _came_by(meeting, train, change)


def _came_by(meeting: Meeting, train: str, change: NewNumber) -> MainTrack | None:
    """A train may come in before word of its number is accepted, and still stand or run on."""
    state, last = meeting.state, meeting.state.last_move(train)
    if not (last and last.came and last.came_at and last.came.shares_section(meeting.way(""))):
        return None
    is_about = state.track_of(train) or any(same_train(c.train, train) for _, c in state.claims())
    is_that_run = abs(last.came_at - change.copy.entry.at) < SAME_RUN
    return last.came if is_about and is_that_run else None


def _other_stance(meeting: Meeting, one: End, other: End, change: NewNumber) -> Stance | None:
    """What the other end has instead, unless it may yet enter the same."""
    old = names_of(change.event.was)
    own, last = one.side.last(old), other.side.last(old)
    if own and last and own.current & last.current:  # by another way, it has come to the same
        return None
    for rival in _unmatched(meeting, other, one):
        if same_train(rival.event.was, change.event.was):
            return rival.copy, event_words(rival.event)
    if not last or last.step in ENDINGS:
        return None
    answer = other.account.answers.get(change.copy.hash)
    if answer:
        return answer, _("declined") + reason_words(answer.entry.reason)
    is_overdue = other.would_have(change.copy.entry.entered, GRACE)
    return (None, _("nothing of the kind")) if is_overdue else None
