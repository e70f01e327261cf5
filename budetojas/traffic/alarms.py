"""The audit of a state: holds in conflict, and live authorities whose ground has gone.

An alarm is derived and never stored, so it stays exactly until its cause is dealt with.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from budetojas.basics.language import _
from budetojas.station.book import Book, Section
from budetojas.traffic import faults, layout, loads
from budetojas.traffic.hold import Hold
from budetojas.traffic.hold_words import clause_of, hold_words
from budetojas.traffic.holds import has_turn, holds
from budetojas.traffic.interlocking import Conflict, conflicts
from budetojas.traffic.main_track_state import Claim, MainTrackState, means_of
from budetojas.traffic.state import OpenAuthority, State
from budetojas.traffic.station_words import kept_words, station_event_words
from budetojas.traffic.words import WORKINGS, claim_words, name_words, sentence

BOOK_CLAUSE = "TNN 17.1.2"


@dataclass(frozen=True)
class Alarm:
    """It says whom to stop, and which paper to take back."""

    clause: str
    message: str
    entry: int | None = None  # the authority to cancel, or the telephonogram to void
    unsettled: str = ""  # or the section or track to account for
    cause: str = ""  # the end of the message, where one paper may have several
    dispute: str = ""  # its key, if two journals disagree

    def __str__(self) -> str:
        return f"{self.message} ({self.clause})"


def alarms(book: Book, state: State, now: datetime) -> list[Alarm]:
    """One for each entry that must be undone, and one for each other cause."""
    found = [_conflict(book, state, each) for each in conflicts(holds(book, state, now))]
    sections = {(section.to, section.gauge): section for section in book.sections}
    for road, claim in state.claims():
        if section := sections.get((road.way.neighbour, road.way.gauge)):
            found += _groundless(state, section, road, claim)
    for paper in state.unused_authorities() if state.faults else ():
        if section := sections.get((paper.way.neighbour, paper.way.gauge)):
            found += _on_faulty_equipment(state, section, paper)
    found += _onto_other_tracks(book, state, now)
    found += map(unsettled_alarm, layout.unsettled(state, layout.layout_of(book)))
    once: dict[object, Alarm] = {}
    for alarm in found:
        key = alarm.entry or alarm.message
        first = once.setdefault(key, alarm)
        if alarm.cause not in first.message:
            once[key] = replace(first, message=f"{first.message} {alarm.cause}")
    return list(once.values())


def unsettled_alarm(place: str) -> Alarm:
    name = layout.name_of(place)
    message = _(
        "The station book has dropped or changed {name}, which is in use. No authority is given "
        "there until you say what became of it (F5, or `budetojas settle`).",
        name=_("track {track}", track=name) if layout.is_track(place) else name,
    )
    return Alarm(BOOK_CLAUSE, message, unsettled=name)


def _conflict(book: Book, state: State, conflict: Conflict) -> Alarm:
    """The later of the two gives way, if it has not left."""
    later_first = sorted(conflict, key=lambda hold: hold.order, reverse=True)
    clause = clause_of(conflict, book)
    for hold, other in (later_first, later_first[::-1]):
        if paper := _paper(state, hold):
            why = hold_words(other, state)
            is_out = hold.kind in ("reception", "train") and hold.place[0] == "main-track"
            if is_out and other.kind == "train":  # taking the paper back will not part them
                why += _(": stop it too")
            return _take_back(clause, paper, why)
    both = ". ".join(hold_words(hold, state) for hold in conflict)
    for hold in later_first:
        if hold.claim and hold.claim.stage == "consented" and hold.claim.consent:
            remedy = _(
                "Hold {train} back: agree with {neighbour} to void the consent, entry {entry}.",
                train=hold.train,
                neighbour=hold.way,
                entry=hold.claim.consent,
            )
            return Alarm(clause, f"{remedy} {both}.", hold.claim.consent)
    trains = ", ".join(dict.fromkeys(hold.train for hold in later_first if hold.train))
    remedy = _("Stop {trains} and tell the dispatcher, or put the journal right.", trains=trains)
    if not trains:
        remedy = _("Stop the shunting, or put the journal right.")
    return Alarm(clause, f"{remedy} {both}.")


def _paper(state: State, hold: Hold) -> OpenAuthority | None:
    """The authority whose return would end or lessen the hold."""
    if hold.paper:
        return state.authorities.get(hold.paper)
    given = state.authorities.values()
    pushing = (held for held in given if held.move == "push-back" and held.run == hold.run)
    return next(pushing, None) if hold.pushing_back else None


def _take_back(clause: str, paper: OpenAuthority, why: str) -> Alarm:
    values = {"train": paper.train, "name": name_words(paper.name), "entry": paper.entry}
    if paper.cancelled:
        remedy = _("Stop {train}: take back the cancelled {name}, entry {entry}.", **values)
    else:
        remedy = _("Stop {train}: cancel {name}, entry {entry}, and take it back.", **values)
    cause = f"{sentence(why)}."
    return Alarm(clause, f"{remedy} {cause}", paper.entry, cause=cause)


def _on_faulty_equipment(state: State, section: Section, paper: OpenAuthority) -> Iterator[Alarm]:
    if paper.by_signal and (fault := faults.of_exit_signal(state, paper.track, section)):
        yield _take_back("TNN 18.3.3", paper, station_event_words(fault.fault))
    if paper.by_block and (fault := faults.of_block(state, paper.way)):
        yield _take_back("TNN 18.4.1", paper, station_event_words(fault.fault))


def _onto_other_tracks(book: Book, state: State, now: datetime) -> Iterator[Alarm]:
    """A train's load may become known after it was let in."""
    for paper in state.authorities.values() if state.described else ():
        if paper.move == "receive" and paper.exception != "locomotive":
            known = loads.of_train(state, paper.train, now)
            for what, kept in loads.misplaced(book, known, paper.train, paper.track):
                yield _take_back(
                    "TNN 18.1.5", paper, kept_words(paper.train, what, kept).rstrip(".")
                )


def _groundless(
    state: State, section: Section, road: MainTrackState, claim: Claim
) -> Iterator[Alarm]:
    if claim.told_in:
        message = _(
            "{said}, but {neighbour} was told that it had come in. "
            "Void telephonogram entry {entry} and tell them, or record its arrival.",
            said=claim_words(claim, road.way),
            neighbour=road.way,
            entry=claim.told_in,
        )
        yield Alarm("TNN 18.2.14", message, claim.told_in)
    is_alone = not road.banker_of(claim.train, outward=True)
    if claim.stage == "moving" and is_alone and not claim.is_due_here:
        for given in (held for held in state.receptions(claim.train) if held.way == road.way):
            yield _take_back("TNN 18.2.6", given, claim_words(claim, road.way))
    paper = state.authorities.get(claim.unused_authority or 0)
    if paper is None:
        return
    if means_of(claim.working, section) != road.worked_by(section):
        why = f"{road.way}: {_(WORKINGS[road.worked_by(section)])}"
        yield _take_back("TNN 18.4.1", paper, why)
    elif paper.by_consent and not claim.consent:
        yield _take_back("TNN 18.3.1", paper, _("its consent no longer stands"))
    elif claim.notice and not has_turn(section, road):
        yield _take_back("Rinkinys 4.2/1", paper, _("the neighbour sends the next train"))
