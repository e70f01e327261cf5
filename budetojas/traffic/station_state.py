"""What is open inside the station. Each is replaced, and never changed in place."""

from dataclasses import dataclass
from datetime import datetime

from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.station_events import FaultFound, Particulars, Shunting, Works


@dataclass(frozen=True)
class OpenFault:
    entry: int
    fault: FaultFound
    since: datetime
    told: str = ""  # the maintainer who was told
    worked_by: str = ""  # and who was allowed to work on it
    mended: datetime | None = None


@dataclass(frozen=True)
class OpenWorks:
    entry: int
    works: Works
    since: datetime


@dataclass(frozen=True)
class Shoe:
    entry: int
    number: str
    track: str
    by: str
    since: datetime


@dataclass(frozen=True)
class OpenShunting:
    entry: int
    shunting: Shunting
    since: datetime


@dataclass(frozen=True)
class Parted:
    """A train that was not complete, so that some of it may be on this main track."""

    entry: int
    movement: int
    train: str
    way: MainTrack
    outward: bool
    since: datetime
    run: int = 0  # of the rest of it, while that is in the section too
    left: datetime | None = None  # when it left this station, which puts it behind earlier trains


@dataclass(frozen=True)
class Described:
    particulars: Particulars
    at: datetime
    letters: tuple[str, ...] = ()  # all that have been typed after its number
    mistaken: tuple[str, ...] = ()  # those of them that were said to tell of no load
    has_left: bool = False
    entry: int = 0  # of its particulars, if any were recorded
