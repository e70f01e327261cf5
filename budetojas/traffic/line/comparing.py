"""All the offers and disputes of one post, from its own account and its neighbours'."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from budetojas.station.book import Book
from budetojas.traffic.line import block_posts, disputes, new_numbers, offering, undoing, workings
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.agreed import Agreed
from budetojas.traffic.line.meeting import Neighbour, meetings
from budetojas.traffic.line.news import Dispute, LineNews, Offer
from budetojas.traffic.line.reused_numbers import without_guesses
from budetojas.traffic.state import State


def compare(
    book: Book,
    state: State,
    now: datetime,
    ours: Account,
    neighbours: Iterable[Neighbour],
    agreed: Agreed | None = None,
) -> LineNews:
    """`agreed` is what earlier comparisons of these same accounts have learnt."""
    agreed = agreed or Agreed()
    offers: list[Offer] = []
    found: list[Dispute] = []
    for neighbour in neighbours:
        for whole in meetings(book, state, now, ours, neighbour):
            meeting = agreed.narrowed(whole)
            offered, disputed = workings.compare(meeting)
            offered += (*offering.offers(meeting), *undoing.offers(meeting))
            offered += new_numbers.offers(meeting)
            disputed += (*disputes.disputes(meeting), *new_numbers.disputes(meeting))
            agreed.learn(whole, meeting, (*offered, *disputed))
            offered, disputed = without_guesses(meeting, offered, disputed)
            offers += offered
            found += disputed
        for section in book.sections:
            if section.block_post and section.block_post.name == neighbour.station:
                passed = block_posts.offers(state, section, ours, neighbour)
                offers += (replace(each, at=min(each.at, now)) for each in passed)
    offers = [each for each in offers if each.source.hash not in ours.accepted]
    standing = {each.key: each for each in reversed(found) if each.key not in ours.answers}
    return LineNews(_in_order(offers), tuple(reversed(standing.values())))


def _in_order(offers: list[Offer]) -> tuple[Offer, ...]:
    """Each section's in the order in which they happened, and first those where word binds.

    A correction is one offer, which strikes our entry out and enters the right one.
    """
    once: dict[int, Offer] = {}
    for offer in sorted(offers, key=lambda each: not each.strikes):
        first = once.setdefault(offer.id, offer)
        if first is not offer and first.strikes and offer.event:
            text = f"{offer.text}. {first.text}"
            binds = first.binds or offer.binds
            once[offer.id] = replace(offer, text=text, strikes=first.strikes, binds=binds)
    binding = {(offer.station, offer.way.gauge) for offer in once.values() if offer.binds}

    def place(offer: Offer) -> tuple[bool, datetime, int]:
        minute = offer.at.replace(second=0, microsecond=0)  # a typed time has no seconds
        return (offer.station, offer.way.gauge) not in binding, minute, offer.tells_of or offer.id

    return tuple(sorted(once.values(), key=place))
