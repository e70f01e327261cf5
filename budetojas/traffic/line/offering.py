"""Turns a neighbour's word on its trains into offers."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import (
    Authority,
    Event,
    MainTrack,
    NeighbourReport,
)
from budetojas.traffic.line.meeting import LONGEST_RUN, REMEMBERED, Meeting
from budetojas.traffic.line.news import Offer
from budetojas.traffic.line.side import ENDINGS, Copy, Word, names_of
from budetojas.traffic.line.wording import word_words
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.names import same_train
from budetojas.traffic.reports import has_come_since


def offers(meeting: Meeting) -> Iterator[Offer]:
    yield from () if meeting.far else _bankers(meeting)
    yield from _new_words(meeting)
    yield from _on_other_terms(meeting)


def offer_of(meeting: Meeting, copy: Copy, way: MainTrack, train: str, said: str) -> Offer:
    """One that is only to be noted. A neighbour's clock may be ahead of ours."""
    at, text = min(copy.entry.at, meeting.now), f"{meeting.theirs.station}: {said}"
    text += _(" (lost when its journal was restored)") if copy.given_up else ""
    return Offer(copy.number, meeting.source(copy), way, train, at, text)


def _new_words(meeting: Meeting) -> Iterator[Offer]:
    hearing = meeting.inward
    for word in hearing.unheard():
        is_open = not (hearing.answer(word) or _waits_for_a_voiding(meeting, word))
        if is_open and _is_news(meeting, word) and _can_be_entered(meeting, word):
            yield _as_ours(meeting, word)
    for word in hearing.untold():
        claim = _claim(meeting, word, "moving", outward=False)
        if claim and claim.unspoken and not hearing.answer(word):
            yield replace(_as_ours(meeting, word), binds=False)
    for word in hearing.arrivals:
        if not meeting.far and _is_owed_to_the_register(meeting, word):
            yield replace(_as_ours(meeting, word), binds=False)


def _waits_for_a_voiding(meeting: Meeting, word: Word) -> bool:
    """We have it by a telephonogram that is void, and that must be struck out first."""
    withdrawn = meeting.inward.withdrawn.items()
    same = (said for told, said in withdrawn if told.step == word.step and told.names & word.names)
    return any(said.copy is said.gram and word.copy is not word.gram for said in same)


def _on_other_terms(meeting: Meeting) -> Iterator[Offer]:
    """We have the word, but for another track or another run. The neighbour's replaces it."""
    hearing = meeting.inward
    for word, heard in hearing.heard.items():
        if hearing.is_overtaken(word) or hearing.answer(word) or not _is_news(meeting, word):
            continue
        for told in (each for each in heard[:1] if meeting.on_other_terms(word, each)):
            yield replace(_as_ours(meeting, word), strikes=told.copy.entry.id)


def _bankers(meeting: Meeting) -> Iterator[Offer]:
    """A typed "has left", or the train's arrival, says nothing of the banker that is still out."""
    hearing, side = meeting.inward, meeting.theirs.side
    for word in (each for each in hearing.said if each.leaves_a_banker):
        heard = hearing.heard.get(word, ())
        if not (heard or word in hearing.arrivals) or any(told.leaves_a_banker for told in heard):
            continue
        back = side.last(frozenset(f"{name}*" for name in word.names))
        is_out = not back or back.copy.entry.id < word.copy.entry.id
        is_held = meeting.state.road(_way(meeting, word)).banker_of(
            word.copy.entry.train, outward=False
        )
        if is_out and not (is_held or hearing.answer(word)) and meeting.now - word.at < SAME_RUN:
            yield _as_ours(meeting, word)


def _is_owed_to_the_register(meeting: Meeting, word: Word) -> bool:
    """The telephonogram of a departure whose train has come in before it was accepted."""
    hearing = meeting.inward
    if not word.gram or any(told.gram for told in hearing.heard.get(word, ())):
        return False
    is_recent = meeting.now - word.at < SAME_RUN and not hearing.answer(word)
    train, way = word.gram.entry.train, _way(meeting, word)
    return is_recent and has_come_since(meeting.state, train, way, word.at)


def _is_news(meeting: Meeting, word: Word) -> bool:
    """Whether a word that we lack still bears on the section."""
    if word.step in ENDINGS:
        claim = _claim(meeting, word, "moving", outward=_is_of_ours(meeting, word))
        is_its = claim is not None and _set_out(meeting, word, claim) < word.at + CLOCK_SLACK
        return is_its and not (word.incomplete or _has_left_again(meeting, word))
    if meeting.now - word.at < SAME_RUN:
        return True
    if word not in meeting.still_out or meeting.now - word.at >= LONGEST_RUN:
        return False
    if meeting.now - word.at < REMEMBERED - SAME_RUN:
        return True
    moves = filter(None, map(meeting.state.last_move, word.names))
    has_come = any(move.at + CLOCK_SLACK > word.at for move in moves)
    return not (has_come or _claim(meeting, word, "moving", outward=False))


def _set_out(meeting: Meeting, ending: Word, claim: Claim) -> datetime:
    """A station that only stands beside the section may enter the train's pass after its arrival.

    There the run dates from the word that it had left.
    """
    if not meeting.far:
        return claim.since
    sides = (meeting.ours.account.side(s.to, s.gauge) for s in (meeting.section, meeting.far))
    told = (w for side in sides for w in side.of(ending.names) if not (w.first_hand or w.undone))
    left = max((word.at for word in told if word.step == "departed"), default=claim.since)
    return left if claim.since - left < SAME_RUN and left < claim.since else claim.since


def _has_left_again(meeting: Meeting, ending: Word) -> bool:
    """A later departure under its number, which our state has taken for the same run."""
    own = (word for word in meeting.ours.side.of(ending.names) if not word.undone)
    if not any(
        w.step == "departed" and w.first_hand and w.at > ending.at + CLOCK_SLACK for w in own
    ):
        return False
    claims = (claim for road in meeting.state.roads_of(meeting.section) for claim in road.claims)
    return not any(names_of(c.train) & ending.names and c.since > ending.at for c in claims)


def _can_be_entered(meeting: Meeting, word: Word) -> bool:
    """Under telephone working only the telephonogram frees the section (TNN 18.4.1)."""
    if meeting.far:
        is_answered = word.step == "ask" and meeting.theirs.side.last(word.names) is not word
        return not is_answered and (
            meeting.section.listening or word.step not in ("ask", "consent")
        )
    needs_gram = _is_by_telephone(meeting, _way(meeting, word))
    return word.step not in ENDINGS or bool(word.gram) or not needs_gram


def _is_by_telephone(meeting: Meeting, way: MainTrack) -> bool:
    means = meeting.state.road(way).worked_by(meeting.section)
    return means == "telephone" and not meeting.section.listening


def _claim(meeting: Meeting, word: Word, *stages: str, outward: bool) -> Claim | None:
    names = word.names | _new_names(meeting, word)
    for road in meeting.state.roads_of(meeting.section):
        for claim in road.claims:
            is_its = names_of(claim.train, banker=claim.is_banker) & names
            if is_its and claim.outward == outward and claim.stage in stages:
                return claim
    return None


def _is_of_ours(meeting: Meeting, word: Word) -> bool:
    """Whether its train runs away from us, as one does that has turned back beside or beyond us."""
    if word.step == "returned" and meeting.far and not word.is_bankers:
        return _claim(meeting, word, "moving", outward=True) is not None
    return word.step in ("consent", "arrived")


def _new_names(meeting: Meeting, word: Word) -> frozenset[str]:
    """Those that we have given its run, if word of them and this word have crossed."""
    account, section = meeting.ours.account, meeting.section
    if word.is_bankers:
        return word.names | account.bankers_names(word.latest.entry.train, word.at)
    own = account.side(section.to, section.gauge).last(word.names)
    if own is None or own.step in ENDINGS or word.is_under_a_former_number:
        return frozenset()
    return own.renumbered - names_of(word.latest.entry.train)


def _our_number(meeting: Meeting, word: Word) -> str:
    """The word is entered under the number that our journal has for its train."""
    names = _new_names(meeting, word)
    sections = filter(None, (meeting.section, meeting.far))
    roads = [road for section in sections for road in meeting.state.roads_of(section)]
    known = [(claim.train, claim.is_banker) for road in roads for claim in road.claims]
    known += ((ask.train, False) for road in roads for ask in road.asks)
    ours = (train for train, is_banker in known if names_of(train, banker=is_banker) & names)
    said = word.latest.entry.train
    return next((train for train in ours if not same_train(train, said)), said)


def _way(meeting: Meeting, word: Word) -> MainTrack:
    """An ending frees the track on which we have the train. If they differ, that is a dispute."""
    outward = _is_of_ours(meeting, word)
    if word.step == "consent" and meeting.far:
        return MainTrack.of(meeting.far, meeting.far.road(outward=False))
    claim = _claim(meeting, word, "moving", outward=outward) if word.step in ENDINGS else None
    roads = (road for road in meeting.state.roads_of(meeting.section) if claim in road.claims)
    return next((road.way for road in roads), meeting.way(word.way.road, outward=outward))


def _as_ours(meeting: Meeting, word: Word) -> Offer:
    way, said = _way(meeting, word), word_words(word, meeting.section)
    train = _our_number(meeting, word)
    if train != word.latest.entry.train:
        said += _(" (now {train})", train=train)
    offer = offer_of(meeting, word.latest, way, train, said)
    is_heard = word.step == "consent" and bool(meeting.far)  # it may bar a gauge crossing
    is_unspoken = word.step in ENDINGS and not word.gram
    ours = _claim(meeting, word, "moving", outward=True) if word.step in ENDINGS else None
    at = max(word.at, ours.since) if ours and meeting.far else word.at  # see `_set_out`
    return replace(
        offer,
        at=min(at, meeting.now),
        event=_event(meeting, word, way),
        binds=word.step == "departed" or is_heard,
        tells_of=word.copy.number,
        assurance=_("The neighbour has said that it came in complete") if is_unspoken else "",
    )


def _event(meeting: Meeting, word: Word, way: MainTrack) -> Event | None:
    """A station that listens registers no telephonogram (320/E 2.1.2)."""
    gram, train = word.telephonogram, _our_number(meeting, word)
    if gram and not meeting.far:
        ours = {"train": train, "way": way, "sent": False, "outward": not gram.outward}
        return gram.model_copy(update=ours)
    if word.step == "ask":
        return None
    if word.step == "consent":
        return NeighbourReport(kind="heard", train=train, way=way)
    if word.is_bankers:
        return NeighbourReport(kind="reached", train=train, way=way, banker="returning")
    if word.step in ENDINGS:
        is_home = not _is_of_ours(meeting, word)
        return NeighbourReport(kind="reached", train=train, way=way, returns=is_home)
    left = NeighbourReport(
        kind="left", train=train, way=way, unspoken=_is_by_telephone(meeting, way)
    )
    return left.model_copy(update=_terms(meeting, word.authority))


def _terms(meeting: Meeting, authority: Authority | None) -> dict[str, object]:
    """What the neighbour would say of how the train was sent. One that is to go back may still
    pass a station that only stands beside its section."""
    if authority is None:
        return {}
    if authority.means == "closed":
        return {"errand": True}
    if meeting.far:
        return {}
    return {"returns": authority.run == "returning", "banker": authority.banker}
