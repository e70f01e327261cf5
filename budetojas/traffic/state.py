"""What the post knows of its line at one moment. `replay.py` derives it from the journal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, TypeVar

from budetojas.basics.user_input import without_letters
from budetojas.station.book import Section
from budetojas.traffic.events import DISPATCHER, Entry, LineWarning, MainTrack
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import (
    Banker,
    CrossingStep,
    Message,
    Move,
    Working,
    overlap,
    same_train,
)
from budetojas.traffic.station_state import (
    Described,
    OpenFault,
    OpenShunting,
    OpenWorks,
    Parted,
    Shoe,
)

T = TypeVar("T")


@dataclass
class OpenAuthority:
    entry: int
    name: str
    train: str
    way: MainTrack
    track: str
    move: Move
    until: datetime | None = None
    cancelled: bool = False
    since: datetime | None = None
    run: int = 0  # of the claim that it stands on, if any
    working: Working = "normal"  # of its main track when it was given
    signal: str = ""  # for a reception: `entry` or `route`
    exception: str = ""  # for a reception: why the track may be occupied
    by_consent: bool = False  # a consent is among its grounds
    consented: Claim | None = None  # that consent, as it stood before
    turn: Literal["first", "ours", "theirs"] = "first"  # for notice C: whose it was before
    by_signal: bool = False  # it rests on the exit signal
    by_block: bool = False  # or on the section's block
    awaits_start: bool = False  # its driver has yet to be told to start (TNN 18.3.7)


@dataclass
class OwedReport:
    """A movement that a neighbour or, with no way, the dispatcher has yet to be told of."""

    entry: int
    train: str
    at: datetime
    message: Message
    outward: bool
    way: MainTrack | None
    banker: Banker | None = None
    station: str = ""  # with no way: a station on the way, in place of the dispatcher
    is_checked: bool = False  # it is recorded whether the train was complete

    @property
    def is_leaving(self) -> bool:
        """One of ours that has come back is outward too."""
        return self.outward and self.message != "returned"

    @property
    def whom(self) -> str:
        return self.way.neighbour if self.way else self.station or DISPATCHER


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
    way: MainTrack
    track: str
    since: datetime | None = None
    entry: int = 0


@dataclass
class CrossingState:
    crossing: str
    train: str
    step: CrossingStep

    @property
    def is_closed(self) -> bool:
        """By this post."""
        return self.step in ("closed", "driver-told")


@dataclass
class Registered:
    """A row of the warnings register."""

    entry: int
    number: int
    warning: LineWarning
    renumbered: tuple[str, ...] = ()  # the numbers that its train has gone on under
    at: datetime | None = None

    @classmethod
    def of(cls, entry: Entry) -> "Registered":
        assert isinstance(entry.event, LineWarning) and entry.number
        return cls(entry.id, entry.number, entry.event, at=entry.at)

    def is_for(self, train: str) -> bool:
        numbers = (self.warning.train, *self.renumbered)
        return not self.warning.train or any(same_train(each, train) for each in numbers)


@dataclass
class Slip:
    """The E-20 that a train holds."""

    entry: int
    way: MainTrack
    until: datetime
    warnings: tuple[int, ...]
    others: tuple[int, ...] = ()
    km: str = ""  # where its train is to stop, and when it is to be back
    back_by: datetime | None = None
    authority: int | None = None  # the one that its train then held

    def is_for(self, claim: Claim | None) -> bool:
        """Whether its stop and return still hold: those of a cancelled authority do not."""
        if self.authority is None:
            return not (claim and (claim.back_by or (claim.km and self.km not in ("", claim.km))))
        return claim is not None and claim.authority == self.authority


@dataclass
class LightVehicle:
    """One that was given an E-21. It holds no section, but every driver there is warned of it."""

    entry: int
    train: str
    way: MainTrack
    since: datetime
    until: datetime | None
    awaits_word: bool


@dataclass
class Moved:
    """A train's latest movement here."""

    kind: str
    at: datetime
    track: str
    came: MainTrack | None = None  # by which this run came in, and when
    came_at: datetime | None = None
    renumbered: tuple[str, ...] = ()  # the numbers that it has been given since
    went: MainTrack | None = None
    entry: int = 0


@dataclass
class State:
    officer: str = ""
    last_entered: datetime | None = None
    roads: dict[str, MainTrackState] = field(default_factory=dict)
    tracks: dict[str, list[str]] = field(default_factory=dict)
    moved: dict[str, Moved] = field(default_factory=dict)  # by number, without letters
    authorities: dict[int, OpenAuthority] = field(default_factory=dict)
    owed: list[OwedReport] = field(default_factory=list)
    unconfirmed: dict[int, Unconfirmed] = field(default_factory=dict)
    undelivered: dict[int, Unconfirmed] = field(default_factory=dict)
    warnings: dict[int, Registered] = field(default_factory=dict)
    slips: dict[str, Slip] = field(default_factory=dict)
    routes: list[SetRoute] = field(default_factory=list)
    crossings: list[CrossingState] = field(default_factory=list)
    taken_at: dict[str, datetime] = field(default_factory=dict)  # a track's latest occupation
    book: str = ""  # the station book last recorded, and its layout
    book_layout: dict[str, str] = field(default_factory=dict)
    layout: dict[str, str] = field(default_factory=dict)  # the places as the journal knows them
    light_vehicles: list[LightVehicle] = field(default_factory=list)
    faults: dict[int, OpenFault] = field(default_factory=dict)
    mended: list[OpenFault] = field(default_factory=list)  # the latest few, for late entries
    works: dict[int, OpenWorks] = field(default_factory=dict)
    shoes: dict[str, Shoe] = field(default_factory=dict)  # by its entry and number
    shunting: dict[int, OpenShunting] = field(default_factory=dict)
    parted: list[Parted] = field(default_factory=list)
    described: list[Described] = field(default_factory=list)

    def road(self, way: MainTrack) -> MainTrackState:
        return self.roads.get(way.key) or self.roads.setdefault(way.key, MainTrackState(way))

    def copy(self) -> "State":
        """One that an entry can be tried on. An item that no entry changes in place is shared."""
        twin = _copied(self)
        for name, value in vars(self).items():
            if isinstance(value, dict | list | set):
                setattr(twin, name, value.copy())
        twin.roads = {key: _copied(road) for key, road in self.roads.items()}
        for road in twin.roads.values():
            road.claims, road.asks = [*map(_copied, road.claims)], road.asks.copy()
        twin.authorities = {key: _copied(held) for key, held in self.authorities.items()}
        twin.tracks = {track: trains.copy() for track, trains in self.tracks.items()}
        return twin

    def roads_of(self, section: Section) -> list[MainTrackState]:
        known = (self.roads.get(f"{section.to}/{section.gauge}/{name}") for name in section.roads)
        pairs = zip(known, section.roads, strict=True)
        return [road or self.road(MainTrack.of(section, name)) for road, name in pairs]

    def claims(self) -> Iterator[tuple[MainTrackState, Claim]]:
        return ((road, claim) for road in list(self.roads.values()) for claim in road.claims)

    def authorities_used(self) -> set[int | None]:
        """The entries on which a train has already left."""
        moving = [claim for _road, claim in self.claims() if claim.stage == "moving"]
        gone_on = {claim.restart for claim in moving if not claim.halted}
        return gone_on | {claim.authority for claim in moving}

    def track_of(self, train: str) -> str | None:
        for track, trains in self.tracks.items():
            if any(same_train(train, standing) for standing in trains):
                return track
        return None

    def standing_on(self, track: str) -> list[str]:
        """Also on a part of it, or on the whole that it is a part of."""
        return [
            each for name, there in self.tracks.items() if overlap(name, track) for each in there
        ]

    def shoes_on(self, track: str) -> list[Shoe]:
        return [shoe for shoe in self.shoes.values() if shoe.track == track]

    def shoes_by_track(self) -> list[list[Shoe]]:
        tracks = dict.fromkeys(shoe.track for shoe in self.shoes.values())
        return [self.shoes_on(track) for track in tracks]

    def unused_authorities(self) -> list[OpenAuthority]:
        """Those to leave on. A cancelled one is among them until it is given up."""
        gone = self.authorities_used()
        sending = (held for held in self.authorities.values() if held.move != "push-back")
        return [held for held in sending if held.run and held.entry not in gone]

    def slip_of(self, train: str) -> Slip | None:
        """The latest, under either half of its number."""
        own = (slip for name, slip in self.slips.items() if same_train(name, train))
        return max(own, key=lambda slip: slip.entry, default=None)

    def last_move(self, train: str) -> Moved | None:
        names = [*without_letters(train).split("/"), *(name for name in self.moved if "/" in name)]
        moves = [self.moved[n] for n in names if n in self.moved and same_train(n, train)]
        return max(moves, key=lambda move: move.at, default=None)

    def way_of(
        self, train: str, section: Section, *, outward: bool, wrong_track: bool
    ) -> MainTrack:
        """The main track on which the train is known or, failing that, the one it should take."""
        if not wrong_track:
            roads = self.roads_of(section)
            let_in = [] if outward else [held.way for held in self.receptions(train)]
            for stage in ("moving", "authorised", "consented"):
                for road in roads:
                    stages = {claim.stage for claim in road.claims_of(train, outward=outward)}
                    if stage in stages or (stage == "authorised" and road.way in let_in):
                        return road.way
        return MainTrack.of(section, section.road(outward=outward, wrong_track=wrong_track))

    def receptions(self, train: str) -> list[OpenAuthority]:
        """The authorities that let the train in."""
        given = (held for held in self.authorities.values() if held.move == "receive")
        return [held for held in given if same_train(held.train, train)]

    def live_receptions(self, train: str) -> list[OpenAuthority]:
        """Without those that are cancelled and not yet given up."""
        return [held for held in self.receptions(train) if not held.cancelled]


def _copied(value: T) -> T:
    """As `copy.copy`, in a quarter of the time: every guard copies the state."""
    twin = object.__new__(type(value))
    twin.__dict__ = value.__dict__.copy()
    return twin
