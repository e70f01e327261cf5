"""The officer's words for a hold, and for what ends it."""

from budetojas.basics.language import N_, _
from budetojas.station.book import Book
from budetojas.traffic.hold import Hold, HoldKind
from budetojas.traffic.interlocking import Conflict
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.state import State
from budetojas.traffic.station_state import OpenShunting, OpenWorks, Parted, Shoe
from budetojas.traffic.station_words import (
    open_works_words,
    parted_words,
    shoes_words,
    shunting_words,
)
from budetojas.traffic.words import WORKINGS, claim_words, name_words, sentence

_RECORDS: dict[HoldKind, tuple[str, str]] = {
    "works": ("TNN 10.2.5", N_("Wait for the notice that they are finished.")),
    "shoes": ("TNN 17.3.12", N_("Have them taken off, and record that, first.")),
    "shunting": ("TNN 18.3.2", N_("Stop it, and record its end, first.")),
    "parted": ("TNN 18.2.10", N_("Find it, and record that the train is complete, first.")),
}
"""For each, its clause and what ends it."""


def hold_words(hold: Hold, state: State) -> str:
    if hold.claim and hold.way:
        return claim_words(hold.claim, hold.way)
    if hold.record:
        return _record_words(hold.record, state)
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


def _record_words(record: OpenWorks | Shoe | OpenShunting | Parted, state: State) -> str:
    match record:
        case OpenWorks():
            return open_works_words(record)
        case Shoe():
            return shoes_words(state.shoes_on(record.track))
        case OpenShunting():
            return shunting_words(record.shunting)
        case Parted():
            return parted_words(record)


def what_ends(hold: Hold, state: State) -> str:
    if hold.kind in _RECORDS:
        return _(_RECORDS[hold.kind][1])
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
    if kind == "approaches":
        return book.simultaneous[int(name)].clause
    kinds = {hold.kind for hold in conflict}
    if kinds == {"shunting", "reception"}:
        return "TNN 18.2.4"
    if kind == "main-track" and "works" in kinds:
        return "TNN 10.2.8"
    for record, (clause, _way_out) in _RECORDS.items():
        if record in kinds:
            return clause
    if any(hold.kind == "closure" for hold in conflict):
        return "323/EV 18.1"
    if kind == "entry-signal" and conflict.one.kind == conflict.other.kind:
        return "TNN 18.2.6"
    return "TNN 18.2.1" if kind == "station-track" else "TNN 18.3.2"
