"""Guards on recording a movement. Against any of them it can still be recorded, with a reason."""

from dataclasses import replace
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK, day_and_time
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.basics.user_input import without_letters
from budetojas.rules.figures import FOLLOWING_MARGIN, SAME_RUN
from budetojas.traffic.claims import coming_in, is_another_days
from budetojas.traffic.events import MainTrack, Movement, Route
from budetojas.traffic.guards import bans, equipment, reminders, runs, station, trains
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot, is_wrong_track
from budetojas.traffic.guards.occupancy import held, new_conflicts, objections, unsettled
from budetojas.traffic.guards.receptions import is_due_here
from budetojas.traffic.guards.reports import after_it_left, in_its_order, unconsented
from budetojas.traffic.guards.reports import check_approach as check_approach
from budetojas.traffic.guards.reports import check_reached as check_reached
from budetojas.traffic.guards.reports import check_report as check_report
from budetojas.traffic.hold import Hold
from budetojas.traffic.main_track_state import Claim, means_of
from budetojas.traffic.names import BLOCK_SYSTEMS, WorkedBy, same_train
from budetojas.traffic.reports import has_come_since
from budetojas.traffic.words import WORKINGS, claim_words, name_words, sentence

_ENTERED_AFTERWARDS = timedelta(minutes=10)
"""By this much an arrival may come before the entry of the signal that let it in."""


def check(scene: Snapshot, move: Movement) -> Findings:
    is_objected_to = False
    for finding in _check(scene, move):
        is_objected_to |= isinstance(finding, Objection)
        yield finding
    if move.went and not is_objected_to:
        yield from _under_alarm(scene, move.train, move.went)


def _under_alarm(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    """No train leaves on an authority that is to be taken back, unless it had left before."""
    road, last = scene.state.road(way), scene.state.last_entered
    own = road.claims_of(train, outward=True)
    papers = {
        c.restart if c.halted else c.authority for c in own if c.halted or c.stage == "authorised"
    }
    is_late = scene.happened and last and scene.happened + CLOCK_SLACK <= last
    if papers and not is_late:
        for alarm in scene.alarms():
            if alarm.entry in papers:
                yield Objection(alarm.clause, alarm.message)


def _check(scene: Snapshot, move: Movement) -> Findings:
    if move.came:
        yield from _arrival(scene, move, move.came)
        yield from trains.check_reception(scene, move.train, move.track, move.came, move)
    if move.went:
        yield from _departure(scene, move, move.went)
        yield from reminders.crossings(scene, move.train, move.went)
        yield from trains.check_sending(scene, move.train, move.went)
        yield from trains.check_started(scene, move.train)
    yield from equipment.check_movement(scene, move)
    yield from station.check_movement(scene, move)
    passing = Hold(("station-track", move.track), "train", without_letters(move.train), move.train)
    found = new_conflicts(scene, move, [passing] if move.kind == "pass" else [])
    # `_unauthorised` and `_on_its_authority` have better words for a closure.
    found = [each for each in found if each.other.kind != "closure"]
    yield from objections(scene, (each for each in found if not _is_in_the_station(each.other)))
    if move.kind == "departure":
        yield from reminders.leaving_from(scene, move.train, move.track)
    yield from reminders.sequence(scene, move)


def _is_in_the_station(hold: Hold) -> bool:
    """`station.check_movement` weighs these, with their times."""
    return hold.place[0] == "station-track" and hold.record is not None


def _arrival(scene: Snapshot, move: Movement, way: MainTrack) -> Findings:
    section, road = scene.at(way)
    train = move.train
    claim = coming_in(road, train, banker=move.banker, at=scene.happened)
    yield from bans.check(scene, "reception", train, way, move.track)
    yield from reminders.on_receiving(scene, train, move.track)
    yield from _as_let_in(scene, move, way)
    if claim:
        is_at_work = section.listening and claim.outward and claim.working == "closed"
        if not is_at_work:  # a station that listens is not told how far that may go
            yield from is_due_here(road, claim)
        if claim.outward:
            yield from reminders.out_of_order(road, claim, "TNN 18.2.14", coming_back=True)
        else:
            yield from in_its_order(section, road, claim)
        if claim.stage == "moving" and not claim.unseen:
            yield from after_it_left(scene, claim)
        elif claim.stage == "consented" and scene.moment + CLOCK_SLACK <= claim.since:
            message = _(
                "That is before the consent to {train}, at {time}. Check both times.",
                train=train,
                time=day_and_time(claim.since),
            )
            yield Objection("TNN 18.3.1", message)
    elif banker := road.banker_of(train, outward=True):
        yield from after_it_left(scene, banker)
    else:
        yield from runs.has_come_already(scene, train, way, "TNN 18.2.14")
    waiting = None if claim else road.claim(train, "authorised", outward=True)
    if waiting and waiting.is_due_here and waiting.since <= scene.moment:
        message = _("{said}. Record its departure first.", said=claim_words(waiting, way))
        yield Objection("TNN 18.3.13", message)
    if not claim:
        for again in runs.has_passed_already(scene, train, way, "TNN 18.2.14"):
            may_be_a_new_run = Reminder(again.clause, again.message)
            yield again if move.went else may_be_a_new_run
    if claim and claim.outward:
        return  # our own, come back
    yield from reminders.parity(section, train, outward=False)
    yield from unconsented(scene, train, way)
    if not claim and scene.means_then(way) == "closed":
        yield from _over_a_closed_track(scene, train, way)
    for awaited in road.claims:
        if not (claim or awaited.outward) and road.worked_by(section) != "automatic":
            said = claim_words(awaited, way)
            yield Reminder("TNN 18.2.14", _("{said}, by the journal. Check the number.", said=said))
    for ours in road.claims:
        if ours.outward and not (ours.fetches and claim and claim.may_be_fetched):
            said = claim_words(ours, way)
            yield Reminder("TNN 18.3.1", _("{said}, by the journal. Put that right.", said=said))
    if way.gauge == 1435 and not section.listening and not scene.state.receptions(train):
        yield Reminder("320/E 2.1.6", _("No order to receive {train} is registered.", train=train))


def _over_a_closed_track(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    """Word of a departure is often not entered, so one that left before the order may yet come."""
    section, road = scene.at(way)
    closure = road.restriction("closed")
    running = timedelta(minutes=section.running_time) + FOLLOWING_MARGIN
    said = _("Main track {road} is closed, and the journal has no train on it.", road=way.road)
    if any(offer.binds and same_train(offer.train, train) for offer in scene.line.offers):
        said += " " + _("Word of it waits. Accept that first (Ctrl+L).")
    elif section.line == "double":
        said += " " + _("If it is for the other track, say that it is the wrong track.")
    is_too_late = closure and scene.moment - closure.since > running
    is_barred = is_too_late and not scene.book.errand_of(train)
    yield (Objection if is_barred else Reminder)("323/EV 18.1", said)


def _as_let_in(scene: Snapshot, move: Movement, way: MainTrack) -> Findings:
    for given in scene.state.receptions(move.train):
        if not given.cancelled and (given.way, given.track) != (way, move.track):
            message = _(
                "{name} is from {neighbour} onto track {track}. Check what you typed.",
                name=name_words(given.name),
                neighbour=given.way,
                track=given.track,
            )
            yield Objection("Rinkinys 2.4", sentence(message))
        elif given.since and scene.moment + _ENTERED_AFTERWARDS <= given.since:
            yield Objection("TNN 18.2.14", _before_its_authority(given.since))


def _before_its_authority(given: datetime) -> str:
    return _(
        "That is before its authority was given, at {time}. Check the time.",
        time=day_and_time(given),
    )


def _departure(scene: Snapshot, move: Movement, way: MainTrack) -> Findings:
    section, road = scene.at(way)
    train, earlier = move.train, road.last_sent(move.train)
    claim = road.claim(train, "authorised", outward=True)
    yield from unsettled(scene, way)
    if claim:
        yield from _on_its_authority(scene, way, claim)
    elif not section.listening and not (earlier and earlier.halted and earlier.restart):
        yield from _unauthorised(scene, move, way)
    if not (claim or move.came):
        yield from runs.has_left_already(scene, train, "TNN 18.3.13", way)
    if not claim:
        yield from _has_arrived_since(scene, train, way)
    if earlier and is_another_days(earlier, scene.moment):
        yield from _word_never_came(scene, way, earlier)
    yield from _papers_in_hand(scene, move, way)
    if not move.came:
        for given in scene.state.receptions(train):
            if not (given.cancelled or scene.state.track_of(train)):
                message = _(
                    "{train} is let in from {neighbour}, and has not arrived. Record that first.",
                    train=train,
                    neighbour=given.way,
                )
                yield Objection("TNN 18.2.14", message)
    yield from bans.check(scene, "departure", train, way, move.track)
    journey = replace(scene.journey(train, way), track=move.track)
    yield from reminders.on_sending(
        scene, train, way, move.train_kind, passes=bool(move.came), journey=journey
    )
    if not move.came:
        for other, coming in runs.running(scene, train, outward=False):
            said = claim_words(coming, other.way)
            yield Reminder("TNN 18.2.14", _("{said}, by the journal. Put that right.", said=said))


def _has_arrived_since(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    """Entered now, the departure would put back a train whose run is over."""
    last, at = scene.state.road(way).last_reached or ("", scene.moment)
    if same_train(last, train) and CLOCK_SLACK <= at - scene.moment < SAME_RUN:
        message = _(
            "Word that {train} had arrived is entered for {time}. Check whether this is that run.",
            train=train,
            time=day_and_time(at),
        )
        yield Objection("TNN 18.3.13", message)


def _on_its_authority(scene: Snapshot, way: MainTrack, claim: Claim) -> Findings:
    section, road = scene.at(way)
    is_early = scene.moment + CLOCK_SLACK <= claim.since
    means = road.worked_by(section) if is_early else scene.means_then(way)
    if means_of(claim.working, section) != means:
        yield Objection(
            "TNN 18.4.1",
            _(
                "Its authority predates the present working: {working}. Cancel entry {entry}.",
                working=_(WORKINGS[means]),
                entry=claim.authority,
            ),
        )
    if claim.banker == "returning" and has_come_since(scene.state, claim.train, way, scene.moment):
        message = _(
            "A later arrival of {train} is entered as the train's own. If it was its banker, "
            "strike that out first.",
            train=claim.train,
        )
        yield Objection("TNN 18.2.14", message)
    if is_early:  # its authority may have been entered late, but not out of its order
        left_since = (c for c in road.claims if c.stage == "moving" and c.since > scene.moment)
        cannot_be = any(left_since) or claim.since - scene.moment >= SAME_RUN
        message = _before_its_authority(claim.since)
        yield (Objection if cannot_be else Reminder)("TNN 18.3.13", message)


def _word_never_came(scene: Snapshot, way: MainTrack, earlier: Claim) -> Findings:
    """An earlier day's run under the same number. Only the signals can make up for its word."""
    section, road = scene.at(way)
    if means_of(earlier.working, section) == road.worked_by(section) == "automatic":
        said = claim_words(earlier, way)
        yield Reminder("TNN 18.3.13", _("{said}, by the journal. Check the number.", said=said))
    elif not road.is_cut_off:
        yield from held(road, [earlier])


def _papers_in_hand(scene: Snapshot, move: Movement, way: MainTrack) -> Findings:
    state = scene.state
    for paper in state.undelivered.values():
        if same_train(paper.train, move.train) and paper.binding:
            yield Objection(
                "323/EV 2",
                _(
                    "The driver has not confirmed {name}. Record that first.",
                    name=name_words(paper.subject),
                ),
            )
    for road, claim in state.claims():
        given = state.authorities.get(claim.authority or 0)
        is_waiting = claim.stage == "authorised" and same_train(claim.train, move.train)
        if given and is_waiting and (road.way, given.track) != (way, move.track):
            yield Objection(
                "Rinkinys 2.4",
                _(
                    "{name} is from track {track} towards {neighbour}. Check what you typed.",
                    name=name_words(given.name),
                    track=given.track,
                    neighbour=given.way,
                ),
            )


def _unauthorised(scene: Snapshot, move: Movement, way: MainTrack) -> Findings:
    """Departures that a signal alone cannot allow."""
    section, means = scene.at(way)[0], scene.means_then(way)
    if means not in BLOCK_SYSTEMS:
        clauses: dict[WorkedBy, str] = {"closed": "323/EV 18.1", "no-communications": "TNN 18.4.5"}
        clause = clauses.get(means)
        why = f"{section.to}: {_(WORKINGS[means])}"
    elif is_wrong_track(section, way, outward=True):
        clause, why = "TNN 18.5.4", _("This is the wrong track")
    elif not scene.book.track(move.track).exit_signal:
        clause, why = None, _("Track {track} has no exit signal", track=move.track)
    else:
        return
    yield Objection(
        clause or "TNN 18.3.3",
        _("{why}, and {train} holds no authority. Issue one first.", why=why, train=move.train),
    )


def check_route(scene: Snapshot, route: Route) -> Findings:
    yield from objections(scene, new_conflicts(scene, route))
