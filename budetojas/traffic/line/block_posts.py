"""Offers from the block post that divides one of our sections."""

from collections.abc import Iterator

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.station.book import Section
from budetojas.traffic.events import (
    MainTrack,
    PostPassed,
    Source,
)
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.meeting import Neighbour
from budetojas.traffic.line.news import Offer
from budetojas.traffic.line.side import Word, names_of
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.reports import before_post
from budetojas.traffic.state import State
from budetojas.traffic.words import event_words


def offers(state: State, section: Section, ours: Account, post: Neighbour) -> Iterator[Offer]:
    """That a train has passed it."""
    onward = post.account.side(section.to, section.gauge)
    passes = [
        (word, side is onward)
        for side in post.account.sides.values()
        for word in side.words
        if word.step == "departed" and word.first_hand and not word.undone
    ]
    for road in state.roads_of(section):
        for claim in road.claims:
            for word, outward in passes if claim is before_post(road, claim.train) else ():
                is_its = names_of(claim.train) & word.names and claim.outward == outward
                is_new = claim.since < word.at + CLOCK_SLACK and word.copy.hash not in ours.answers
                if is_its and is_new:
                    yield _passing(post, word, claim, road.way)


def _passing(post: Neighbour, word: Word, claim: Claim, way: MainTrack) -> Offer:
    copy, event = word.copy, PostPassed(train=claim.train, way=way, post=post.station)
    source = Source(station=post.station, entry=copy.entry.id, hash=copy.hash)
    return Offer(copy.number, source, way, claim.train, word.at, event_words(event), event)
