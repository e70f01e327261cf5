"""The officer's words for what is recorded of the station's inside."""

from collections.abc import Iterable
from datetime import datetime

from budetojas.basics.clock import NEAR, day_and_time, hhmm
from budetojas.basics.language import N_, _
from budetojas.station.parts import Direction, TrainClass
from budetojas.traffic.main_track import MainTrack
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
from budetojas.traffic.station_state import OpenFault, OpenWorks, Parted, Shoe

ENDS: dict[Direction, str] = {"odd": N_("odd end"), "even": N_("even end")}

CLASSES: dict[TrainClass, str] = {
    "passenger": N_("passengers"),
    "explosive": N_("explosives"),
    "out-of-gauge": N_("an out-of-gauge load"),
}

_FAULT_STEPS = {
    "fault-told": N_("Fault {entry} ({device}): {who} is told"),
    "fault-work": N_("Fault {entry} ({device}): {who} is allowed to work on it"),
    "fault-mended": N_("Fault {entry} ({device}): back in use, on the word of {who}"),
}

_CHECKS = {
    ("complete", False): N_("{train} has arrived complete from {neighbour}"),
    ("complete", True): N_("{train} has left complete towards {neighbour}"),
    ("incomplete", False): N_("{train} has NOT arrived complete from {neighbour}"),
    ("incomplete", True): N_("{train} has NOT left complete towards {neighbour}"),
}
_ACCOUNTED_FOR = N_("All of {train} is accounted for: none of it is left on the line")


def station_event_words(event: StationEvent) -> str:
    match event:
        case FaultFound():
            return _("Fault: {device} – {text}", device=device_words(event), text=event.text)
        case FaultStep():
            device = device_words(event.fault)
            return _(_FAULT_STEPS[event.kind], entry=event.entry, device=device, who=event.who)
        case Works():
            return works_words(event)
        case WorksStep():
            return _works_step_words(event)
        case Securing():
            laid = N_("Track {track}: shoes {shoes} laid by {by}")
            off = N_("Track {track}: shoes {shoes} taken off by {by}")
            wording = laid if event.kind == "secured" else off
            return _(wording, track=event.track, shoes=", ".join(event.shoes), by=event.by)
        case Shunting():
            return shunting_words(event)
        case ShuntingEnded():
            return _("Shunting has ended: {place}", place=shunting_place(event.shunting))
        case TrainCheck():
            wording = _CHECKS.get((event.kind, event.outward), _ACCOUNTED_FOR)
            said = _(wording, train=event.train, neighbour=event.way)
            return said + (f" ({event.by})" if event.by else "")
        case StartGiven():
            return _("The driver of {train} is told to start", train=event.train)
        case Particulars():
            return particulars_words(event)


def device_words(fault: FaultFound) -> str:
    end = [_(ENDS[fault.end])] if fault.end else []
    match fault.device:
        case "exit-signal":
            return ", ".join([_("exit signal of track {track}", track=fault.tracks[0]), *end])
        case "entry-signal":
            return _("entry signal from {neighbour}", neighbour=fault.ways[0]) + _roads(fault.ways)
        case "block":
            return _("block towards {neighbour}", neighbour=fault.ways[0]) + _roads(fault.ways)
        case "points":
            tracks = [_tracks(fault.tracks)] if fault.tracks else []
            return ", ".join([_("points {name}", name=fault.name), *tracks, *end])
        case "other":
            return fault.name


def fault_words(each: OpenFault) -> str:
    return _("Fault {entry}: {device}", entry=each.entry, device=device_words(each.fault))


def open_fault_words(each: OpenFault) -> str:
    """With all that a relieving officer must know of it."""
    stage = _("nobody is told yet")
    if each.worked_by:
        stage = _("{who} is working on it", who=each.worked_by)
    elif each.told:
        stage = _("{who} is told", who=each.told)
    return f"{fault_words(each)} ({each.fault.text}), {day_and_time(each.since)}; {stage}"


def works_place(works: Works) -> str:
    if works.track:
        return _tracks([works.track])
    return _("section to {neighbour}", neighbour=works.ways[0]) + _roads(works.ways)


def works_words(works: Works, now: datetime | None = None) -> str:
    """Their end has its date, unless it is near to `now`."""
    is_near = now and abs(works.until - now) <= NEAR
    time = hhmm(works.until) if is_near else day_and_time(works.until)
    place = ", ".join(filter(None, (works_place(works), works.limits)))
    values = {"place": place, "time": time, "manager": works.manager}
    return _("Works until {time}: {place}; manager {manager}", **values)


def open_works_words(each: OpenWorks) -> str:
    return f"{works_words(each.works)} ({_('entry {entry}', entry=each.entry)})"


def _works_step_words(step: WorksStep) -> str:
    values = {"entry": step.entry, "place": works_place(step.works), "by": step.by}
    if step.kind == "works-finished":
        return _("Works {entry} ({place}) are finished and the track is clear: {by}", **values)
    time = day_and_time(step.works.until)
    return _("Works {entry} ({place}) will last until {time}: {by}", time=time, **values)


def shoes_words(shoes: list[Shoe]) -> str:
    """Those of one track."""
    numbers = ", ".join(shoe.number for shoe in shoes)
    who = ", ".join(dict.fromkeys(shoe.by for shoe in shoes))
    return _(
        "Shoes {shoes} lie on track {track} ({by})", shoes=numbers, track=shoes[0].track, by=who
    )


def shunting_place(shunting: Shunting) -> str:
    end = [_(ENDS[shunting.end])] if shunting.end else []
    return ", ".join([_tracks(shunting.tracks), *end])


def shunting_words(shunting: Shunting) -> str:
    return _("Shunting: {place}; led by {by}", place=shunting_place(shunting), by=shunting.by)


def parted_words(parted: Parted) -> str:
    return _(
        "{train} was not complete: part of it may be in the section to {neighbour}",
        train=parted.train,
        neighbour=parted.way,
    )


def kept_words(train: str, what: TrainClass, tracks: list[str]) -> str:
    return _(
        "{train} carries {what}. The station book has these tracks for it: {tracks}.",
        train=train,
        what=_(CLASSES[what]),
        tracks=", ".join(tracks),
    )


def particulars_words(particulars: Particulars) -> str:
    length = [f"{particulars.length} m"] if particulars.length else []
    said = [*length, *(_(CLASSES[load]) for load in particulars.carries)]
    return f"{particulars.train}: {', '.join(said) or _('nothing special')}"


def _tracks(names: Iterable[str]) -> str:
    first, *others = names
    if others:
        return _("tracks {tracks}", tracks=", ".join([first, *others]))
    return _("track {track}", track=first)


def _roads(ways: tuple[MainTrack, ...]) -> str:
    return f" ({', '.join(way.road for way in ways)})"
