"""What the neighbours' journals have for this post. None of it is stored, and none is a ground."""

from dataclasses import dataclass
from datetime import datetime

from budetojas.traffic.alarms import Alarm
from budetojas.traffic.events import Event, MainTrack, Source


@dataclass(frozen=True)
class Offer:
    """A neighbour's entry, as our officer would enter it. With nothing to enter, it is noted."""

    id: int
    source: Source
    way: MainTrack
    train: str
    at: datetime
    text: str
    event: Event | None = None
    strikes: int | None = None  # our entry, which the neighbour's undoes
    binds: bool = False  # it restricts, so it does not wait for the officer
    assurance: str = ""  # what the officer must have been told by voice, beyond the word itself
    tells_of: int = 0  # if it is a telephonogram, the id that its movement would be offered under

    @property
    def station(self) -> str:
        return self.source.station


@dataclass(frozen=True)
class Dispute:
    """Something on which two journals disagree."""

    key: str
    way: MainTrack
    train: str
    clause: str
    text: str
    entry: int | None = None  # ours, if we have one on it
    binds: bool = False  # we have a permission, or a free track, that the neighbour does not
    is_unrecorded: bool = False  # it has our train running, so entering that train mends it

    @property
    def alarm(self) -> Alarm:
        return Alarm(self.clause, self.text, dispute=self.key)


@dataclass(frozen=True)
class LineNews:
    offers: tuple[Offer, ...] = ()
    disputes: tuple[Dispute, ...] = ()
    fault: str = ""  # why the neighbours' entries could not be read


NO_NEWS = LineNews()
