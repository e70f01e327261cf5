"""A duty, and the step that does it."""

from dataclasses import dataclass

from budetojas.traffic.events import (
    CrossingWork,
    Followup,
    MainTrack,
    NeighbourReport,
    OffLine,
    Reported,
    SpokenWarning,
)
from budetojas.traffic.names import Message
from budetojas.traffic.station_events import StartGiven, TrainCheck


@dataclass(frozen=True)
class NextTelephonogram:
    message: Message
    train: str
    way: MainTrack
    sent: bool


@dataclass(frozen=True)
class NextAuthority:
    train: str
    way: MainTrack


@dataclass(frozen=True)
class NextSlip:
    train: str
    way: MainTrack


@dataclass(frozen=True)
class NextNotice:
    way: MainTrack


@dataclass(frozen=True)
class NextLifting:
    entry: int  # of the warning


@dataclass(frozen=True)
class NextOnRecord:
    entry: int  # of a fault, of works or of shunting


@dataclass(frozen=True)
class NextWorking:
    way: MainTrack


@dataclass(frozen=True)
class NextOffer:
    offer: int
    train: str


Step = (
    NextOffer
    | NextOnRecord
    | NextWorking
    | StartGiven
    | TrainCheck
    | NextSlip
    | NextLifting
    | OffLine
    | NextNotice
    | NextTelephonogram
    | NextAuthority
    | Followup
    | Reported
    | SpokenWarning
    | NeighbourReport
    | CrossingWork
)


@dataclass(frozen=True)
class Duty:
    text: str
    step: Step | None = None
    urgent: bool = False
