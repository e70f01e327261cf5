"""Guards on the train itself: its track, its length, its start, and whether it is complete."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.basics.user_input import letters_of
from budetojas.traffic import loads
from budetojas.traffic.events import MainTrack, Movement, Reported, Telephonogram
from budetojas.traffic.guards import reminders
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.guards.occupancy import new_alarms
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.names import same_train
from budetojas.traffic.reports import is_withheld_by, owed_by_telephonogram
from budetojas.traffic.state import OwedReport
from budetojas.traffic.station_events import Particulars, StartGiven
from budetojas.traffic.station_words import CLASSES, kept_words, parted_words
from budetojas.traffic.words import name_words

COMPLETENESS = ("TNN 18.2.10", "TNN 18.3.10")
"""The clauses of the reminders that the desk puts as a question of its own."""


def check_reception(
    scene: Snapshot, train: str, track: str, way: MainTrack, move: Movement | None = None
) -> Findings:
    """`move` is its arrival or its pass, where that is what is entered."""
    book, known = scene.book, loads.of_train(scene.state, train, scene.now)
    onto = book.track(track)
    let_in = scene.state.live_receptions(train)
    is_alone = move and (move.banker or any(held.exception == "locomotive" for held in let_in))
    kind = move.train_kind if move else None
    for what, kept in () if is_alone else loads.misplaced(book, known, train, track, kind):
        yield Objection("TNN 18.1.5", kept_words(train, what, kept))
    length = (move and move.length) or known.particulars.length
    if length and onto.length and length > onto.length and not (move and move.went):
        message = _(
            "{train} is {length} m long, and track {track} takes {room} m. "
            "Choose another, or protect the tracks beside it.",
            train=train,
            length=length,
            track=track,
            room=onto.length,
        )
        yield Reminder("TNN 18.2.9", message)
    if book.letters and not _are_named(scene, letters_of(train)):
        said = _("The station book does not name the letters of {train}.", train=train)
        yield Reminder("TNN 18.1.5", said)
    yield from _approaching_too(scene, train, way)


def check_particulars(scene: Snapshot, particulars: Particulars) -> Findings:
    """A train that is let in already may turn out not to fit."""
    if track := scene.state.track_of(particulars.train):
        where = {"train": particulars.train, "track": track}
        said = _("This is taken for the {train} that stands on track {track}.", **where)
        yield Reminder("TNN 18.1.5", said)
    known = loads.of_train(scene.state, particulars.train, scene.now)
    if particulars.ordinary and (was := loads.carried(scene.book, known, particulars.train)):
        what = ", ".join(_(CLASSES[load]) for load in was)
        said = _(
            "{train} was known to carry {what}. This withdraws that.",
            train=particulars.train,
            what=what,
        )
        yield Reminder("TNN 18.1.5", said)
    after = scene.after(particulars)
    for held in scene.state.receptions(particulars.train):
        for found in check_reception(after, held.train, held.track, held.way):
            if isinstance(found, Reminder):
                yield found
    yield from new_alarms(scene, particulars)


def _are_named(scene: Snapshot, letters: str) -> bool:
    for each in sorted(scene.book.letters, key=lambda each: -len(each.letters)):
        letters = letters.replace(each.letters, "")
    return not letters


def _approaching_too(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    """The journal does not see a signal being cleared, so it can only tell who else is near."""
    for pair in scene.book.simultaneous:
        sides = {pair.receiving_from, pair.and_from}
        if pair.and_from and pair.gauge == way.gauge and way.neighbour in sides:
            (other,) = sides - {way.neighbour}
            yield from _not_with(scene, train, other, way, pair.clause)


def check_coming_through(scene: Snapshot, train: str, track: str) -> Findings:
    """An authority to leave, given before the train is here, chooses the track that it takes."""
    coming = (claim for _road, claim in scene.state.claims() if not claim.outward)
    if any(same_train(claim.train, train) for claim in coming) and not scene.state.track_of(train):
        known = loads.of_train(scene.state, train, scene.now)
        for what, kept in loads.misplaced(scene.book, known, train, track):
            yield Reminder("TNN 18.1.5", kept_words(train, what, kept))


def check_sending(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    for pair in scene.book.simultaneous:
        if (pair.and_sending_to, pair.gauge) == (way.neighbour, way.gauge):
            yield from _not_with(scene, train, pair.receiving_from, way, pair.clause)


def _not_with(
    scene: Snapshot, train: str, side: str | None, way: MainTrack, clause: str
) -> Findings:
    for road, claim in scene.state.claims():
        is_there = (road.way.neighbour, road.way.gauge) == (side, way.gauge)
        is_coming = claim.stage == "moving" and claim.is_due_here
        if is_there and is_coming and not same_train(claim.train, train):
            message = _(
                "{other} is coming from {neighbour}, and must not be received at the same time.",
                other=claim.train,
                neighbour=road.way,
            )
            yield Reminder(clause, message)


def check_came_whole(scene: Snapshot, road: MainTrackState) -> Findings:
    """With no communications an arrival is reported to nobody, so this was not asked then."""
    cut = road.restriction("no-communications")
    moves = [(m.came_at, train) for train, m in scene.state.moved.items() if m.came == road.way]
    came = [(at, train) for at, train in moves if at and cut and at >= cut.since]
    if came:
        said = _("{train} came in complete: its tail signal was seen.", train=max(came)[1])
        yield Reminder(COMPLETENESS[False], said, routine=True)


def check_start(scene: Snapshot, start: StartGiven) -> Findings:
    if paper := scene.state.undelivered.get(start.entry):
        name = name_words(paper.subject)
        yield Objection(
            "TNN 18.3.7", _("The driver has not confirmed {name}. Record that first.", name=name)
        )
    if held := scene.state.authorities.get(start.entry):
        yield from reminders.crossings(scene, start.train, held.way)
    for alarm in scene.alarms():
        if alarm.entry == start.entry:
            yield Objection(alarm.clause, alarm.message)


def check_started(scene: Snapshot, train: str) -> Findings:
    for held in scene.state.unused_authorities():
        if held.awaits_start and same_train(held.train, train):
            yield Reminder("TNN 18.3.7", _("The driver was told to start."), routine=True)


def check_report(scene: Snapshot, report: Reported | Telephonogram) -> Findings:
    """The word that a train has come in frees the section for the neighbour."""
    for owed in reports_made(scene, report):
        for parted in (each for each in scene.state.parted if is_withheld_by(each, owed)):
            step = _("Do not report it as arrived until all of it is out of the section.")
            yield Objection("TNN 18.2.10", f"{parted_words(parted)}. {step}")
    if owed_one := unchecked(scene, report):
        said = _("Is {train} complete? That is not recorded.", train=owed_one.train)
        yield Reminder(COMPLETENESS[owed_one.is_leaving], said)


def unchecked(scene: Snapshot, report: Reported | Telephonogram) -> OwedReport | None:
    """The movement that it tells of, unless that is known to be complete or a lone banker's."""
    for owed in reports_made(scene, report):
        if not (owed.is_checked or (owed.message == "returned" and owed.banker)):
            return owed
    return None


def reports_made(scene: Snapshot, report: Reported | Telephonogram) -> list[OwedReport]:
    """Those of them that go to a neighbour."""
    if isinstance(report, Reported):
        own = (owed for owed in scene.state.owed if owed.entry == report.entry)
        return [owed for owed in own if owed.way and owed.whom in report.to]
    owed = owed_by_telephonogram(scene.state, report.train, report.way, report.message)
    return [owed] if owed and report.sent else []
