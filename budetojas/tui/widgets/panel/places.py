"""The station as the panel sees it: each main track and station track, with what is on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from budetojas.basics.language import N_, _
from budetojas.station.book import Direction, Gauge, Section, Track
from budetojas.traffic import light_vehicles
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.names import overlap, same_train
from budetojas.traffic.state import OpenAuthority
from budetojas.traffic.station_events import FaultFound
from budetojas.tui.widgets.pane import ALARM
from budetojas.tui.widgets.panel import marks
from budetojas.tui.widgets.panel.marks import FAULTY, Mark
from budetojas.tui.widgets.panel.unplaced import unplaced

Column = Literal["odd", "tracks", "even"]
COLUMNS: tuple[Column, ...] = ("odd", "tracks", "even")

_LONGEST_TAG = 16
_RAILS = {1520: "─", 1435: "═"}
_STROKES = {"telephone": "·", "closed": "x", "no-communications": "?"}
_TAGS = {
    "automatic": N_("AUTO"),
    "semi-automatic": N_("SEMI"),
    "telephone": N_("PHONE"),
    "closed": N_("CLOSED"),
    "no-communications": N_("NO COMMS"),
}


@dataclass(frozen=True)
class Place:
    name: str
    column: Column
    gauge: Gauge
    stroke: str
    marks: tuple[Mark, ...]  # on a main track, from the station outwards
    left_signal: tuple[Mark, ...] = ()  # the faults of the signal at that end of its stroke
    right_signal: tuple[Mark, ...] = ()
    tag: str = ""
    is_restricted: bool = False
    is_siding: bool = False

    @property
    def is_in_use(self) -> bool:
        return bool(self.marks or self.is_restricted or self.left_signal or self.right_signal)

    @property
    def things(self) -> list[Mark]:
        """All that must be said of it when it is not drawn."""
        working = [Mark(self.tag)] if self.is_restricted else []
        signals = dict.fromkeys((*self.left_signal, *self.right_signal))
        return [*working, *self.marks, *signals]


@dataclass(frozen=True)
class Station:
    places: tuple[Place, ...]
    unplaced: tuple[Mark, ...]
    is_block_post: bool


def station_of(scene: Snapshot) -> Station:
    book, state = scene.book, scene.state
    let_in = [held for held in state.authorities.values() if held.move == "receive"]
    faults = [each.fault for each in state.faults.values()]
    places = [_station_track(scene, track, let_in, faults) for track in book.tracks]
    for section in book.sections:
        roads = state.roads_of(section)
        if section.end == "odd":  # so that the odd trains' track is the upper one at both ends
            roads.reverse()
        places += [_main_track(scene, section, road, let_in, faults) for road in roads]
    return Station(tuple(places), tuple(unplaced(scene)), book.kind == "block-post")


def _main_track(
    scene: Snapshot,
    section: Section,
    road: MainTrackState,
    let_in: list[OpenAuthority],
    faults: list[FaultFound],
) -> Place:
    own = [fault for fault in faults if road.way in fault.ways]
    signal = tuple(marks.of_fault(fault) for fault in own if fault.device == "entry-signal")
    block = [Mark(f"{FAULTY} {_('BLOCK')}", ALARM) for fault in own if fault.device == "block"]
    stroke = _STROKES.get(road.worked_by(section), _RAILS[section.gauge])
    if section.gauge == 1435 and road.working == "normal":
        stroke = _RAILS[1435]
    return Place(
        name=section.label + (f" {road.way.road}" if section.line == "double" else ""),
        column=section.end,
        gauge=section.gauge,
        stroke=stroke,
        marks=(*_trains(scene, section, road, let_in), *_obstacles(scene, road), *block),
        left_signal=signal if section.end == "even" else (),
        right_signal=signal if section.end == "odd" else (),
        tag=_tag(scene, section, road),
        is_restricted=road.working != "normal",
    )


def _tag(scene: Snapshot, section: Section, road: MainTrackState) -> str:
    tag = _(_TAGS[road.worked_by(section)])
    if road.working in ("telephone", "closed"):
        return marks.cut(f"{tag} {road.order}", _LONGEST_TAG)
    if road.working == "normal" and section.key_token:
        roads = scene.state.roads_of(section)
        is_out = any(claim.key_token for each in roads for claim in each.claims)
        return tag if is_out else f"{tag} K"
    return tag


def _trains(
    scene: Snapshot, section: Section, road: MainTrackState, let_in: list[OpenAuthority]
) -> Iterator[Mark]:
    """Nearest first: the last of ours to leave, and the first of the neighbour's."""
    ours = [claim for claim in reversed(road.claims) if claim.outward]
    theirs = [claim for claim in road.claims if not claim.outward]
    ours.sort(key=lambda claim: claim.stage == "moving")
    theirs.sort(key=lambda claim: claim.stage != "moving")
    yield from (marks.of_claim(scene, section, claim) for claim in ours)
    for held in let_in:
        is_known = any(same_train(claim.train, held.train) for claim in road.claims)
        if held.way == road.way and not (is_known or scene.state.track_of(held.train)):
            yield marks.of_reception(held, section.end)
    yield from (marks.of_claim(scene, section, claim) for claim in theirs)


def _obstacles(scene: Snapshot, road: MainTrackState) -> Iterator[Mark]:
    state = scene.state
    for parted in state.parted:
        if parted.way == road.way:
            yield Mark(_("PART OF {train}", train=parted.train), ALARM)
    for light in light_vehicles.out(state, scene.now):
        if light.way == road.way:
            yield Mark(f"{{{light.train}}}")
    for going in state.works.values():
        if road.way in going.works.ways:
            yield marks.of_works(going.works, scene.now)


def _station_track(
    scene: Snapshot, track: Track, let_in: list[OpenAuthority], faults: list[FaultFound]
) -> Place:
    state, name = scene.state, track.name
    standing = state.tracks.get(name, [])
    found = [marks.of_standing(holds) for holds in standing]
    shared = (other for other, there in state.tracks.items() if there and other != name)
    found += [Mark(f"={other}", count=0) for other in shared if overlap(other, name)]
    found += [marks.of_reception(a, _end_of(scene, a)) for a in let_in if a.track == name]
    if shoes := state.shoes_on(name):
        found.append(marks.of_shoes(shoes))
    stroke = _RAILS[track.gauge]
    for shunt in state.shunting.values():
        if name in shunt.shunting.tracks:
            found.insert(0 if shunt.shunting.end == "odd" else len(found), Mark(_("SHUNTING")))
            stroke = "~"
    for going in state.works.values():
        if going.works.track == name:
            found.append(marks.of_works(going.works, scene.now))
            stroke = "x"
    signals = [fault for fault in faults if fault.device == "exit-signal" and name in fault.tracks]
    return Place(
        name=name,
        column="tracks",
        gauge=track.gauge,
        stroke=stroke,
        marks=tuple(found),
        left_signal=tuple(marks.of_fault(fault) for fault in signals if fault.end != "even"),
        right_signal=tuple(marks.of_fault(fault) for fault in signals if fault.end != "odd"),
        is_siding=track.siding,
    )


def _end_of(scene: Snapshot, held: OpenAuthority) -> Direction | None:
    way = held.way
    own = (s for s in scene.book.sections if (s.to, s.gauge) == (way.neighbour, way.gauge))
    return next((section.end for section in own), None)
