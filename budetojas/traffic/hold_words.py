"""The officer's words for a hold, and for what ends it."""

from budetojas.basics.language import _
from budetojas.station.book import Book
from budetojas.traffic.holds import Hold
from budetojas.traffic.interlocking import Conflict
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.state import State
from budetojas.traffic.words import WORKINGS, claim_words, name_words, sentence


def hold_words(hold: Hold, state: State) -> str:
    if hold.claim and hold.way:
        return claim_words(hold.claim, hold.way)
    if hold.kind == "closure":
        return f"{hold.way}: {_(WORKINGS['closed'])}"
    if hold.kind == "standing":
        return _("Track {track} holds {holds}", track=hold.track, holds=hold.train)
    values = {"train": hold.train, "neighbour": hold.way, "track": hold.track}
    if hold.paper is None:
        return _("Route set for {train} on track {track}", **values)
    given = state.authorities[hold.paper]
    values["name"] = name_words(given.name)
    if given.move == "receive":
        return sentence(
            _("{train} is let in from {neighbour} onto track {track} ({name})", **values)
        )
    return sentence(_("{train} may leave track {track} towards {neighbour} ({name})", **values))


def what_ends(hold: Hold, state: State) -> str:
    if hold.kind == "closure":
        return _("Only a train with an errand there may enter.")
    if hold.kind == "standing" and hold.place[0] == "main-track":
        return _("The section is free only once it has passed the post.")
    if hold.kind == "standing":
        return _("Choose a free track, or record that it has gone or has a new number.")
    if hold.claim:
        return what_ends_claim(hold.claim)
    if hold.paper is None:
        return _("Let it run first, or release its route.")
    if state.authorities[hold.paper].cancelled:
        return _("Confirm that the driver has given up entry {entry}.", entry=hold.paper)
    return _("Let it run first, or cancel entry {entry}.", entry=hold.paper)


def what_ends_claim(claim: Claim) -> str:
    if claim.stage == "consented":
        return _("Let it run first, or agree with the neighbour to void the consent.")
    if claim.stage == "authorised":
        return _("Let it run first, or cancel entry {entry}.", entry=claim.authority)
    if claim.stage == "cancelled":
        return _("Confirm that the driver has given up entry {entry}.", entry=claim.authority)
    if claim.halted:
        return _("It stands past the exit signal. Record its departure when it goes on.")
    if claim.outward == claim.returns:
        return _("Wait for it, and record its arrival.")
    if claim.returns:
        return _("Wait for the neighbour's word that it has returned.")
    return _("Wait for the neighbour's word that it has arrived.")


def clause_of(conflict: Conflict, book: Book) -> str:
    """The clause that keeps the two apart."""
    kind, name = conflict.one.place
    if kind == "crossing":
        return book.bans[int(name)].clause
    if any(hold.kind == "closure" for hold in conflict):
        return "323/EV 18.1"
    if kind == "entry-signal" and conflict.one.kind == conflict.other.kind:
        return "TNN 18.2.6"
    return "TNN 18.2.1" if kind == "station-track" else "TNN 18.3.2"
