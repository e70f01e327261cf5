"""Which registers an entry of the station's inside is in, and under what place."""

from budetojas.basics.language import _
from budetojas.traffic.events import Event, TrackChange
from budetojas.traffic.names import RegisterName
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


def listing(event: Event) -> tuple[list[RegisterName], str]:
    if isinstance(event, TrackChange):
        return ["shunting"], _tracks(event.track)
    if not isinstance(event, StationEvent):
        return [], ""
    match event:
        case FaultFound() | FaultStep():
            fault = event.fault if isinstance(event, FaultStep) else event
            if fault.device == "points":
                return ["inspection"], _("points {name}", name=fault.name)
            return ["inspection"], fault.name or _tracks(*fault.tracks) or str(fault.ways[0])
        case Works() | WorksStep():
            works = event.works if isinstance(event, WorksStep) else event
            if works.track:  # TNN 10.2.5
                return ["works", "inspection"], _tracks(works.track)
            return ["works"], str(works.ways[0])
        case Securing():
            return ["securing"], _tracks(event.track)
        case Shunting():
            return ["shunting"], _tracks(*event.tracks)
        case ShuntingEnded():
            return ["shunting"], _tracks(*event.shunting.tracks)
        case TrainCheck() | StartGiven() | Particulars():
            return ["trains"], event.train


def _tracks(*names: str) -> str:
    return _("track {track}", track=", ".join(names)) if names else ""
