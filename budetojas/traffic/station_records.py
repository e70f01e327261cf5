"""What the entries of the station's inside do to the state, and the places that they are at."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from budetojas.traffic import parting
from budetojas.traffic.events import Entry, MainTrack
from budetojas.traffic.state import State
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
from budetojas.traffic.station_state import (
    OpenFault,
    OpenShunting,
    OpenWorks,
    Shoe,
)

_Place = TypeVar("_Place", str, MainTrack)

_MENDED_REMEMBERED = 16


def apply(state: State, entry: Entry, event: StationEvent) -> None:
    match event:
        case FaultFound():
            state.faults[entry.id] = OpenFault(entry.id, event, entry.at)
        case FaultStep():
            _fault_step(state, entry, event)
        case Works():
            state.works[entry.id] = OpenWorks(entry.id, event, entry.at)
        case WorksStep():
            _works_step(state, event)
        case Securing():
            _secure(state, entry, event)
        case Shunting():
            state.shunting[entry.id] = OpenShunting(entry.id, event, entry.at)
        case ShuntingEnded():
            state.shunting.pop(event.entry, None)
        case TrainCheck():
            parting.check(state, entry, event)
        case StartGiven():
            if held := state.authorities.get(event.entry):
                held.awaits_start = False
        case Particulars():
            pass  # see `loads.take_note`


def _fault_step(state: State, entry: Entry, step: FaultStep) -> None:
    fault = state.faults.get(step.entry)
    if fault is None:  # it has been struck out
        return
    if step.kind == "fault-mended":
        del state.faults[step.entry]
        state.mended = [*state.mended, replace(fault, mended=entry.at)][-_MENDED_REMEMBERED:]
    elif step.kind == "fault-told":
        state.faults[step.entry] = replace(fault, told=step.who)
    else:
        state.faults[step.entry] = replace(fault, told=fault.told or step.who, worked_by=step.who)


def _works_step(state: State, step: WorksStep) -> None:
    if step.kind == "works-finished":
        state.works.pop(step.entry, None)
    elif going := state.works.get(step.entry):
        longer = going.works.model_copy(update={"until": step.works.until})
        state.works[step.entry] = replace(going, works=longer)


def _secure(state: State, entry: Entry, securing: Securing) -> None:
    """A shoe that is recorded on two tracks holds both, until it is taken off one."""
    for key, shoe in list(state.shoes.items()):
        if shoe.number in securing.shoes and shoe.track == securing.track:
            del state.shoes[key]
    for number in securing.shoes if securing.kind == "secured" else ():
        shoe = Shoe(entry.id, number, securing.track, securing.by, entry.at)
        state.shoes[f"{entry.id}/{number}"] = shoe


def tracks_in_use(state: State) -> Iterator[str]:
    yield from (track for each in state.faults.values() for track in each.fault.tracks)
    yield from (each.works.track for each in state.works.values() if each.works.track)
    yield from (shoe.track for shoe in state.shoes.values())
    yield from (track for each in state.shunting.values() for track in each.shunting.tracks)


def ways_in_use(state: State) -> Iterator[MainTrack]:
    yield from (way for each in state.faults.values() for way in each.fault.ways)
    yield from (way for each in state.works.values() for way in each.works.ways)
    yield from (each.way for each in state.parted)


def move_track(state: State, old: str, new: str) -> None:
    """All that was on it is now on `new` or, with none, is forgotten."""
    for key, fault in list(state.faults.items()):
        moved = fault.fault.model_copy(update={"tracks": _moved(fault.fault.tracks, old, new)})
        state.faults[key] = replace(fault, fault=moved)
        if moved.device == "exit-signal" and not moved.tracks:
            del state.faults[key]
    for key, going in list(state.works.items()):
        if going.works.track == old:
            state.works[key] = replace(going, works=going.works.model_copy(update={"track": new}))
            if not new:
                del state.works[key]
    for key, shunt in list(state.shunting.items()):
        tracks = _moved(shunt.shunting.tracks, old, new)
        there = shunt.shunting.model_copy(update={"tracks": tracks})
        state.shunting[key] = replace(shunt, shunting=there)
        if not tracks:
            del state.shunting[key]
    shoes = {k: replace(s, track=new) if s.track == old else s for k, s in state.shoes.items()}
    state.shoes = {key: shoe for key, shoe in shoes.items() if shoe.track}


def move_way(state: State, old: MainTrack, new: MainTrack | None) -> None:
    for key, fault in list(state.faults.items()):
        if old in fault.fault.ways:
            ways = _moved(fault.fault.ways, old, new)
            state.faults[key] = replace(fault, fault=fault.fault.model_copy(update={"ways": ways}))
            if not ways:
                del state.faults[key]
    for key, going in list(state.works.items()):
        if old in going.works.ways:
            ways = _moved(going.works.ways, old, new)
            state.works[key] = replace(going, works=going.works.model_copy(update={"ways": ways}))
            if not ways:
                del state.works[key]
    here = [each for each in state.parted if each.way == old]
    state.parted = [each for each in state.parted if each not in here]
    state.parted += [replace(each, way=new) for each in here if new]


def _moved(places: tuple[_Place, ...], old: _Place, new: _Place | None) -> tuple[_Place, ...]:
    return tuple(filter(None, (new if place == old else place for place in places)))
