"""What the post knows of its line at one moment. `replay.py` derives it from the journal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from budetojas.station.book import Section
from budetojas.traffic.events import Entry, LineWarning, Way
from budetojas.traffic.names import Banker, CrossingStep, Message, TrainKind, Working

Stage = Literal["consented", "authorised", "cancelled", "moving"]


@dataclass
class Claim:
    """A train's hold on a main track, from the consent until it is out of the section."""

    train: str
    outward: bool
    stage: Stage
    since: datetime
    working: Working  # how the track was worked when the claim was made
    returns: bool = False
    is_banker: bool = False
    banker: Banker | None = None
    consent: int | None = None  # the entry of the telephonogram
    consent_number: int | None = None
    authority: int | None = None
    key_token: bool = False
    pushing_back: bool = False
    warned: int = 0  # the entry up to which its driver knows of the warnings
    notice: str = ""  # the letter of the E-16 that the train carries
    train_kind: TrainKind | None = None


@dataclass
class Ask:
    train: str
    outward: bool
    returns: bool
    banker: Banker | None
    km: str


@dataclass
class Road:
    """One main track of a section."""

    way: Way
    working: Working = "normal"
    order: str = ""
    claims: list[Claim] = field(default_factory=list)
    asks: list[Ask] = field(default_factory=list)
    last_arrival: str = ""
    turn: Literal["first", "ours", "theirs"] = "first"  # who sends next, by the notices

    def claims_of(self, train: str, *, outward: bool) -> list[Claim]:
        return [c for c in self.claims if (c.train, c.outward) == (train, outward)]

    def claim(self, train: str, *stages: Stage, outward: bool) -> Claim | None:
        """The train's own claim, not its banker's, in the first of `stages` that it has."""
        own = [claim for claim in self.claims_of(train, outward=outward) if not claim.is_banker]
        return next((claim for stage in stages for claim in own if claim.stage == stage), None)

    def ask(self, train: str, *, outward: bool) -> Ask | None:
        return next((a for a in self.asks if (a.train, a.outward) == (train, outward)), None)

    def worked_by(self, section: Section) -> str:
        """The block system or, if it is not in use, the working."""
        return section.block if self.working == "normal" else self.working


@dataclass
class OpenAuthority:
    entry: int
    name: str
    train: str
    way: Way
    track: str
    move: str
    until: datetime | None = None
    cancelled: bool = False


@dataclass
class OwedReport:
    """A movement that a neighbour or, with no way, the dispatcher has yet to be told of."""

    entry: int
    train: str
    at: datetime
    message: Message
    outward: bool
    way: Way | None
    banker: Banker | None = None


@dataclass
class Unconfirmed:
    """A telephonogram yet to be read back, or a paper whose receipt is yet to be confirmed."""

    entry: int
    train: str
    subject: str
    binding: bool = False  # the train may not leave before it is confirmed


@dataclass
class SetRoute:
    train: str
    way: Way
    track: str


@dataclass
class CrossingState:
    crossing: str
    train: str
    step: CrossingStep


@dataclass
class Registered:
    """A row of the warnings register."""

    entry: int
    number: int
    warning: LineWarning

    @classmethod
    def of(cls, entry: Entry) -> "Registered":
        assert isinstance(entry.event, LineWarning) and entry.number
        return cls(entry.id, entry.number, entry.event)


@dataclass
class Slip:
    """The E-20 that a train holds."""

    entry: int
    way: Way
    until: datetime
    warnings: tuple[int, ...]


@dataclass
class Moved:
    """A train's latest movement here."""

    kind: str
    at: datetime
    track: str


@dataclass
class State:
    officer: str = ""
    last_entered: datetime | None = None
    roads: dict[str, Road] = field(default_factory=dict)
    tracks: dict[str, list[str]] = field(default_factory=dict)
    moved: dict[str, Moved] = field(default_factory=dict)
    authorities: dict[int, OpenAuthority] = field(default_factory=dict)
    owed: list[OwedReport] = field(default_factory=list)
    unconfirmed: dict[int, Unconfirmed] = field(default_factory=dict)
    undelivered: dict[int, Unconfirmed] = field(default_factory=dict)
    warnings: dict[int, Registered] = field(default_factory=dict)
    slips: dict[str, Slip] = field(default_factory=dict)
    routes: list[SetRoute] = field(default_factory=list)
    crossings: list[CrossingState] = field(default_factory=list)

    def road(self, way: Way) -> Road:
        return self.roads.setdefault(way.key, Road(way))

    def roads_of(self, section: Section) -> list[Road]:
        return [self.road(Way.of(section, name)) for name in section.roads]

    def claims(self) -> Iterator[tuple[Road, Claim]]:
        return ((road, claim) for road in list(self.roads.values()) for claim in road.claims)

    def authorities_used(self) -> set[int | None]:
        """The entries on which a train has already left."""
        return {claim.authority for _road, claim in self.claims() if claim.stage == "moving"}

    def track_of(self, train: str) -> str | None:
        return next((track for track, trains in self.tracks.items() if train in trains), None)

    def way_of(self, train: str, section: Section, *, outward: bool, wrong_track: bool) -> Way:
        """The main track on which the train is known or, failing that, the one it should take."""
        if not wrong_track:
            for road in self.roads_of(section):
                live = [c for c in road.claims_of(train, outward=outward) if c.stage != "cancelled"]
                if live:
                    return road.way
        return Way.of(section, section.road(outward=outward, wrong_track=wrong_track))
