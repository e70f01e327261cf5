"""Who else holds a main track, and whether that keeps a train out of it."""

from collections.abc import Iterable, Iterator

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic.state import Claim, Road
from budetojas.traffic.words import claim_words


def in_the_way(section: Section, road: Road, train: str, *, outward: bool) -> list[Claim]:
    """The claims of other trains that keep this one out.

    Trains may follow one another on automatic block and, spaced by time, with no communications.
    They never oppose, and never follow one that will come back or that left under other working.
    """
    means = road.worked_by(section)

    def may_follow(claim: Claim) -> bool:
        if claim.outward != outward or claim.returns or claim.banker == "returning":
            return False
        if means == "no-communications":
            return claim.stage == "moving"
        return means == "automatic" and claim.working == "normal"

    def is_own(claim: Claim) -> bool:
        came_before = claim.stage == "moving" and claim.returns
        return (claim.train, claim.outward) == (train, outward) and not came_before

    return [claim for claim in road.claims if not (is_own(claim) or may_follow(claim))]


def held(road: Road, claims: Iterable[Claim], clause: str = "TNN 18.3.2") -> Iterator[Objection]:
    for claim in claims:
        yield Objection(clause, f"{claim_words(claim, road.way)}. {_next_step(claim)}")


def _next_step(claim: Claim) -> str:
    if claim.stage == "consented":
        return _("Let it run first, or agree with the neighbour to void the consent.")
    if claim.stage == "authorised":
        return _("Let it run first, or cancel entry {entry}.", entry=claim.authority)
    if claim.stage == "cancelled":
        return _("Confirm that the driver has given up entry {entry}.", entry=claim.authority)
    if claim.outward == claim.returns:
        return _("Wait for it, and record its arrival.")
    if claim.returns:
        return _("Wait for the neighbour's word that it has returned.")
    return _("Wait for the neighbour's word that it has arrived.")
