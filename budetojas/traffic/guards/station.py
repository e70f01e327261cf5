"""Guards on works, shoes and shunting, and on the movements that they stand in the way of."""

from collections.abc import Iterator

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.basics.user_input import fold
from budetojas.traffic.events import Authority, MainTrack, Movement, TrackChange, WorkingChange
from budetojas.traffic.guards import trains
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.guards.occupancy import new_alarms, new_conflicts, objections, unsettled
from budetojas.traffic.hold import BY_NUMBER, Hold, spread
from budetojas.traffic.holds import holds
from budetojas.traffic.interlocking import Conflict, may_share
from budetojas.traffic.names import WITHOUT_A_ROUTE, same_train
from budetojas.traffic.restrictions import after
from budetojas.traffic.station_events import (
    FaultFound,
    FaultStep,
    Particulars,
    Securing,
    Shunting,
    ShuntingEnded,
    StartGiven,
    StationEvent,
    TrainCheck,
    Works,
    WorksStep,
)
from budetojas.traffic.station_holds import on_approaches, where_it_stands
from budetojas.traffic.station_words import (
    fault_words,
    open_works_words,
    parted_words,
    shoes_words,
    shunting_words,
)
from budetojas.traffic.words import road_words

RECEIVING, SENDING = "TNN 18.2.4", "TNN 18.3.2"  # each has shunting stopped first


def check(scene: Snapshot, event: StationEvent) -> Findings:
    match event:
        case FaultFound():
            yield from _open_already(scene, event)
            yield from new_alarms(scene, event)
        case Works():
            yield from _works(scene, event)
        case WorksStep():
            yield from _given_by(event)
        case Securing():
            yield from _securing(scene, event)
        case Shunting():
            yield from objections(scene, new_conflicts(scene, event))
            yield from _routes_at_its_end(scene, event)
        case TrainCheck():
            yield from new_alarms(scene, event)
        case StartGiven():
            yield from trains.check_start(scene, event)
        case Particulars():
            yield from trains.check_particulars(scene, event)
        case FaultStep() | WorksStep() | ShuntingEnded():
            pass  # each is checked by its own action in `post`


def _open_already(scene: Snapshot, fault: FaultFound) -> Findings:
    for each in scene.state.faults.values():
        if each.fault.model_copy(update={"text": fault.text}) == fault:
            said = _(
                "{fault}. It is open already, and each is mended by itself.",
                fault=fault_words(each),
            )
            yield Reminder("TNN 8.16.4", said)


def _works(scene: Snapshot, works: Works) -> Findings:
    for way in works.ways:
        section, road = scene.at(way)
        yield from unsettled(scene, way)
        closure = road.restriction("closed")
        if not (closure and closure.order):
            message = _(
                "{road} is not closed. Get the dispatcher's order, and record it, first.",
                road=road_words(way, section.line),
            )
            yield Objection("TNN 10.2.7", message)
    yield from objections(scene, new_conflicts(scene, works))
    if standing := scene.state.tracks.get(works.track):
        said = _("Track {track} holds {trains}.", track=works.track, trains=", ".join(standing))
        yield Reminder("TNN 10.2.5", said)
    for each in scene.state.works.values():
        if (works.track and each.works.track == works.track) or {*works.ways} & {*each.works.ways}:
            yield Reminder("TNN 10.2.5", f"{open_works_words(each)}.")


def _given_by(step: WorksStep) -> Findings:
    """The journal knows no one's rank, so for a section it can only ask."""
    works = step.works
    if works.ways and step.kind == "works-finished":
        said = _(
            "Is the notice in writing, by telegram or by telephonogram, from the track district's "
            "head or their delegate of at least a track foreman's rank?"
        )
        yield Reminder("TNN 10.2.8", said, routine=True)
    elif fold(step.by) != fold(works.manager):
        said = _("Their manager is {name}. Is the notice given for them?", name=works.manager)
        yield Reminder("TNN 10.2.7" if works.ways else "TNN 10.2.5", said, routine=True)


def check_reopening(scene: Snapshot, change: WorkingChange) -> Findings:
    for way in change.ways:
        road = scene.state.road(way)
        is_lifted = road.restriction("closed") and "closed" not in after(road, change)
        if is_lifted or "closed" in (change.lifts or ()):
            for each in (each for each in scene.state.works.values() if way in each.works.ways):
                step = _("Record the notice that they are finished first.")
                yield Objection("TNN 10.2.8", f"{open_works_words(each)}. {step}")
            for parted in (each for each in scene.state.parted if each.way == way):
                step = _("Find it, and record that the train is complete, first.")
                yield Objection("Rinkinys 4.2/3", f"{parted_words(parted)}. {step}")


def _securing(scene: Snapshot, securing: Securing) -> Findings:
    state = scene.state
    if securing.kind == "unsecured":
        stays = len(state.shoes_on(securing.track)) > len(securing.shoes)
        if state.tracks.get(securing.track) and not stays:
            said = _("The locomotive is coupled, or the wagons are secured otherwise.")
            yield Reminder("TNN 17.3.12", said, routine=True)
        return
    for shoe in (each for each in state.shoes.values() if each.number in securing.shoes):
        step = _("Check the number, or record that it was taken off.")
        yield Objection("TNN 17.3.12", f"{shoes_words([shoe])}. {step}")
    if not state.tracks.get(securing.track):
        said = _("By the journal, nothing stands on track {track}.", track=securing.track)
        yield Reminder("TNN 17.3.12", said)
    yield from new_alarms(scene, securing)


def check_track_change(scene: Snapshot, change: TrackChange) -> Findings:
    shoes, was_on = (
        scene.state.shoes_on(change.track),
        None if change.has_wagons else scene.state.track_of(change.holds),
    )
    if change.has_wagons:
        if not (change.leave or scene.book.track(change.track).siding):
            said = _("Wagons on a reception track need the dispatcher's leave.")
            yield Reminder("TNN 18.1.7", said)
        if not shoes:
            yield Reminder(
                "TNN 17.3.12", _("Have them secured, and record the shoes."), routine=True
            )
    if was_on and was_on != change.track:
        shoes = scene.state.shoes_on(was_on)
    elif change.holds:
        shoes = []
    if shoes:
        step = _("They stay in the journal until they are recorded as taken off.")
        yield Reminder("TNN 17.3.12", f"{shoes_words(shoes)}. {step}")
    for each in scene.state.works.values():
        if change.holds and each.works.track == change.track:
            yield Reminder("TNN 10.2.5", f"{open_works_words(each)}.")


def check_authority(scene: Snapshot, authority: Authority) -> Findings:
    if authority.move not in (*WITHOUT_A_ROUTE, "light-vehicle", "shunt-out"):
        clause = RECEIVING if authority.move == "receive" else SENDING
        yield from _shunting_at_that_end(scene, authority.track, authority.way, clause)


def check_movement(scene: Snapshot, move: Movement) -> Findings:
    """A movement holds its track and its approaches only while it runs over them."""
    state = scene.state
    if not (state.works or state.shoes or state.shunting or scene.book.simultaneous):
        return
    papers = (held for held in state.authorities.values() if same_train(held.train, move.train))
    shunts_out = any(held.move == "shunt-out" and not held.cancelled for held in papers)
    own = Hold(("station-track", move.track), "train", BY_NUMBER, move.train, track=move.track)
    own = own._replace(shunts_out=shunts_out)
    running = [
        *spread([own, *(where_it_stands(state, own) if move.kind == "departure" else ())]),
        *on_approaches(scene.book, own._replace(way=move.came), inward=True),
        *on_approaches(scene.book, own._replace(way=move.went), inward=False),
    ]
    found = [
        Conflict(one, other)
        for other in _in_the_way_of(scene, move)
        for one in running
        if one.place == other.place and not may_share(one, other)
    ]
    yield from objections(scene, found, RECEIVING if move.kind == "arrival" else "")
    for way, clause in ((move.came, RECEIVING), (move.went, SENDING)):
        if way and not shunts_out:
            yield from _shunting_at_that_end(scene, move.track, way, clause)


def _in_the_way_of(scene: Snapshot, move: Movement) -> Iterator[Hold]:
    """Shoes under wagons are not, for a train that stops short of those."""
    stops_short = move.kind == "arrival" and scene.state.tracks.get(move.track)
    for hold in holds(scene.book, scene.state, scene.now):
        is_later = scene.moment + CLOCK_SLACK <= hold.order[0]
        if is_later or (hold.kind == "shoes" and stops_short):
            continue
        if hold.record or hold.place[0] == "approaches":
            yield hold


def _shunting_at_that_end(scene: Snapshot, track: str, way: MainTrack, clause: str) -> Findings:
    for each in scene.state.shunting.values():
        shunting = each.shunting
        if shunting.end in (None, scene.at(way)[0].end) and track not in shunting.tracks:
            said = _("{shunting}. It must not cross this route.", shunting=shunting_words(shunting))
            yield Reminder(clause, said)


def _routes_at_its_end(scene: Snapshot, shunting: Shunting) -> Findings:
    state = scene.state
    coming = [held for held in state.authorities.values() if held.move == "receive"]
    ends = {(section.to, section.gauge): section.end for section in scene.book.sections}
    for held in (*coming, *state.unused_authorities()):
        end = ends.get((held.way.neighbour, held.way.gauge))
        if shunting.end in (None, end) and held.track not in shunting.tracks:
            said = _(
                "{train} has a route over track {track}. The shunting must not cross it.",
                train=held.train,
                track=held.track,
            )
            yield Reminder("TNN 18.2.4", said)
