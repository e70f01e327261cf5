"""What is in the inspection journal is out of use: a faulty signal or block is no authority."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.traffic import faults
from budetojas.traffic.events import Authority, MainTrack, Movement, WorkingChange
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.names import BLOCK_SYSTEMS, WITHOUT_A_ROUTE
from budetojas.traffic.restrictions import after
from budetojas.traffic.state import OpenAuthority
from budetojas.traffic.station_state import OpenFault
from budetojas.traffic.station_words import fault_words


def check_authority(scene: Snapshot, authority: Authority) -> Findings:
    state, way, at = scene.state, authority.way, scene.happened
    signal = _exit_signal(scene, authority.train, authority.track, way)
    if signal and authority.by_exit_signal:
        yield Objection("TNN 18.3.3", _no_signal(signal))
    if authority.means == "block" and (block := faults.of_block(state, way, at)):
        yield Objection("TNN 18.4.1", _no_block(block))
    if authority.move not in WITHOUT_A_ROUTE:
        yield from _points(scene, authority.track, way)


def check_movement(scene: Snapshot, move: Movement) -> Findings:
    """By the faults of its own time, since an alarm tells only of the present."""
    state, at = scene.state, scene.happened
    if move.came:
        let_in = state.live_receptions(move.train)
        signal = faults.of_entry_signal(state, move.came, at)
        if signal and all(held.signal != "entry" for held in let_in):
            step = _("Let it in by a calling-on signal, a radio order or a written permit first.")
            yield Objection("TNN 18.2.6", f"{fault_words(signal)}. {step}")
        if not let_in:
            yield from _points(scene, move.track, move.came)
    if move.went:
        paper = _paper(scene, move.train, move.went)
        unaided = not paper and scene.means_then(move.went) in BLOCK_SYSTEMS
        block = faults.of_block(state, move.went, at)
        signal = _exit_signal(scene, "" if move.came else move.train, move.track, move.went)
        if block and (paper.by_block if paper else unaided):
            yield Objection("TNN 18.4.1", _no_block(block))
        elif signal and (paper.by_signal if paper else unaided):
            yield Objection("TNN 18.3.3", _no_signal(signal))
        if not paper:
            yield from _points(scene, move.track, move.went)


def check_working(scene: Snapshot, change: WorkingChange) -> Findings:
    """A block is taken back into use only on the maintainer's word."""
    for way in change.ways:
        road = scene.state.road(way)
        ends_telephone = road.restriction("telephone") and "telephone" not in after(road, change)
        if ends_telephone and (block := faults.of_block(scene.state, way, scene.happened)):
            step = _("Record the maintainer's word that it is back in use first.")
            yield Objection("TNN 10.2.8", f"{fault_words(block)}. {step}")


def _exit_signal(scene: Snapshot, train: str, track: str, way: MainTrack) -> OpenFault | None:
    """Of the track that is named, or of the one that the journal has the train on."""
    tracks = filter(None, (track, scene.state.track_of(train)))
    found = (
        faults.of_exit_signal(scene.state, t, scene.at(way)[0], scene.happened) for t in tracks
    )
    return next(filter(None, found), None)


def _paper(scene: Snapshot, train: str, way: MainTrack) -> OpenAuthority | None:
    own = scene.state.road(way).claims_of(train, outward=True)
    live = (claim.unused_authority for claim in own if claim.stage != "cancelled")
    return scene.state.authorities.get(next(filter(None, live), 0))


def _points(scene: Snapshot, track: str, way: MainTrack) -> Findings:
    for points in faults.of_points(scene.state, track, scene.at(way)[0], scene.happened):
        step = _("The route must avoid them, or they must be checked and locked.")
        yield Reminder("TNN 17.2.9", f"{fault_words(points)}. {step}")


def _no_signal(fault: OpenFault) -> str:
    step = _("A faulty signal is no authority. Issue the one for a failed signal.")
    return f"{fault_words(fault)}. {step}"


def _no_block(fault: OpenFault) -> str:
    step = _("Get the dispatcher's order for telephone working, and record it.")
    return f"{fault_words(fault)}. {step}"
