"""What can be entered of the station's inside. It is part of the stored format: see `events.py`."""

from typing import Literal

from pydantic import AwareDatetime

from budetojas.basics.values import Value
from budetojas.station.parts import Direction, Load
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.names import Device


class FaultFound(Value):
    """It opens a fault in the inspection journal. The device is out of use until it is mended."""

    kind: Literal["fault"] = "fault"
    device: Device
    name: str = ""  # of points, or of any other device
    tracks: tuple[str, ...] = ()  # an exit signal's track, or those that points lead to
    end: Direction | None = None  # of the station, if the fault is at one end alone
    ways: tuple[MainTrack, ...] = ()  # of an entry signal or a block
    text: str


class FaultStep(Value):
    """The maintainer was told, was allowed to work on it, or has put it back in use."""

    kind: Literal["fault-told", "fault-work", "fault-mended"]
    entry: int
    fault: FaultFound
    who: str


class Works(Value):
    """They take main tracks of one section, or one station track, out of traffic."""

    kind: Literal["works"] = "works"
    ways: tuple[MainTrack, ...] = ()
    track: str = ""
    manager: str
    limits: str = ""
    until: AwareDatetime


class WorksStep(Value):
    """The notice that they are finished, or that they will last longer."""

    kind: Literal["works-finished", "works-extended"]
    entry: int
    works: Works  # as they now stand
    by: str


class Securing(Value):
    """Brake shoes were laid on a track, or taken off it."""

    kind: Literal["secured", "unsecured"]
    track: str
    shoes: tuple[str, ...]
    by: str


class Shunting(Value):
    kind: Literal["shunting"] = "shunting"
    tracks: tuple[str, ...]
    end: Direction | None = None  # of the station. With none it may be at either.
    by: str  # who leads it


class ShuntingEnded(Value):
    kind: Literal["shunting-ended"] = "shunting-ended"
    entry: int
    shunting: Shunting


class TrainCheck(Value):
    """Whether the whole train has arrived or left (TNN 18.2.10, 18.3.10)."""

    kind: Literal["complete", "incomplete", "accounted-for"]  # the last, after "incomplete"
    entry: int  # of the movement
    train: str
    way: MainTrack  # where a missing part would be
    outward: bool
    by: str = ""  # who saw it, if not the officer


class StartGiven(Value):
    """The instruction to start, for a driver who has no proceed signal (TNN 18.3.7)."""

    kind: Literal["start"] = "start"
    entry: int  # of the authority
    train: str


class Particulars(Value):
    """What is known of a train before it is received."""

    kind: Literal["particulars"] = "particulars"
    train: str
    length: int | None = None  # metres
    carries: tuple[Load, ...] = ()
    ordinary: bool = False  # it carries nothing special, whatever its letters have said


StationEvent = (
    FaultFound
    | FaultStep
    | Works
    | WorksStep
    | Securing
    | Shunting
    | ShuntingEnded
    | TrainCheck
    | StartGiven
    | Particulars
)
