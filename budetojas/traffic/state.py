"""What the post knows of its line at one moment. `replay.py` derives it from the journal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, TypeVar

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.station.book import Section
from budetojas.traffic.events import Entry, LineWarning, MainTrack
from budetojas.traffic.names import (
    Banker,
    CrossingStep,
    Message,
    Move,
    Restriction,
    TrainKind,
    WorkedBy,
    Working,
    same_train,
)

T = TypeVar("T")

Stage = Literal["consented", "authorised", "cancelled", "moving"]


@dataclass
class Claim:
    """A train's hold on a main track, from the consent until it is out of the section."""

    train: str
    outward: bool
    stage: Stage
    since: datetime
    working: Working  # the working that it was sent under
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
    run: int = 0  # its identity, whatever its number: the entry that first told of it
    entry: int = 0  # the entry that gave it this stage
    km: str = ""  # how far it may go, if not through
    errand: bool = False  # it is sent into a closed section to work or assist
    assists: str = ""  # the stalled train that it is sent to
    sent_to_return: bool = False  # `returns`, leaving aside any pushing back
    unseen: bool = False  # only an authority to push back says that it is in the section
    past_post: bool = False  # it has passed the section's block post
    restart: int | None = None  # the authority on which it goes on after overrunning its signal
    halted: bool = False  # it has overrun, and has not gone on yet
    halted_at: datetime | None = None
    went_on_at: datetime | None = None
    fetches: bool = False  # its errand may be to bring a train back
    pushes_on: bool = False  # or to push it on towards the neighbour
    must_return: bool = False  # its errand ends back here, so it never just reaches the neighbour
    may_be_fetched: bool = False  # such a train has gone in after it
    leftover: bool = False  # a consent whose authority was cancelled; any new request ends it
    told_in: int | None = None  # a telephonogram of ours says that it has come in

    @property
    def is_due_here(self) -> bool:
        """Ours come in only if they are to come back, and the neighbour's only if they are not."""
        if self.outward:
            return self.returns or self.errand or self.may_be_fetched
        return not self.returns

    @property
    def last_started(self) -> datetime:
        """When it left or, if it overran its signal, when it went on from there."""
        return max(filter(None, (self.since, self.halted_at, self.went_on_at)))

    @property
    def unused_authority(self) -> int | None:
        """The entry on which it has yet to leave, or to go on after overrunning its signal."""
        if self.stage == "moving":
            return self.restart if self.halted else None
        return self.authority

    @property
    def order(self) -> tuple[datetime, int]:
        """Earlier and later follow the times. Only at the same time does the typing decide."""
        return self.since, self.entry


@dataclass(frozen=True)
class Restricted:
    """One of the three facts about a main track, each of which is lifted by itself."""

    working: Restriction
    order: str
    since: datetime
    entry: int
    renewed: datetime  # the latest time at which it was imposed


@dataclass(frozen=True)
class PastWorking:
    """How a main track was worked until a change, and that change's entry."""

    working: Working
    until: datetime
    entry: int


@dataclass(frozen=True)
class Lifted:
    """An order that ended a restriction, and the order that had imposed that."""

    order: str
    imposed_by: str
    at: datetime


@dataclass
class Ask:
    train: str
    outward: bool
    returns: bool
    banker: Banker | None
    km: str


@dataclass
class MainTrackState:
    """One main track of a section."""

    way: MainTrack
    working: Working = "normal"  # the restriction that decides, and its order
    order: str = ""
    claims: list[Claim] = field(default_factory=list)
    asks: list[Ask] = field(default_factory=list)
    last_arrival: str = ""  # the train that may have brought a notice not yet entered
    turn: Literal["first", "ours", "theirs"] = "first"  # who sends next, by the notices
    turn_since: datetime | None = None  # the time of the notice that decided it
    invited: bool = False  # notice C has come, and no train since
    announced: str = ""  # the train that notice B has announced, until it comes
    restrictions: tuple[Restricted, ...] = ()  # in the order in which they were imposed
    earlier: tuple[PastWorking, ...] = ()
    lifted: tuple[Lifted, ...] = ()  # the latest few
    last_change: tuple[Working, str] | None = None  # and the order's number
    last_reached: tuple[str, datetime] | None = None  # our latest train to reach the neighbour
    last_words: tuple[str, ...] = ()  # the latest reports received by telephonogram

    def claims_of(self, train: str, *, outward: bool) -> list[Claim]:
        return [c for c in self.claims if c.outward == outward and same_train(c.train, train)]

    def claim(self, train: str, *stages: Stage, outward: bool) -> Claim | None:
        """The train's own claim, not its banker's, in the first of `stages` that it has.

        Of two runs under one number, it is the one in front.
        """
        own = [claim for claim in self.claims_of(train, outward=outward) if not claim.is_banker]
        return next((claim for stage in stages for claim in own if claim.stage == stage), None)

    def last_sent(self, train: str) -> Claim | None:
        """The latest of our runs in the section under this number."""
        own = reversed(self.claims_of(train, outward=True))
        return next((c for c in own if c.stage == "moving" and not c.is_banker), None)

    def banker_of(self, train: str, *, outward: bool) -> Claim | None:
        return next((c for c in self.claims_of(train, outward=outward) if c.is_banker), None)

    def ask(self, train: str, *, outward: bool) -> Ask | None:
        asks = (ask for ask in self.asks if ask.outward == outward)
        return next((ask for ask in asks if same_train(ask.train, train)), None)

    def restriction(self, working: Restriction) -> Restricted | None:
        return next((each for each in self.restrictions if each.working == working), None)

    @property
    def is_cut_off(self) -> bool:
        """Communications are lost, whether or not the track is also closed."""
        return self.restriction("no-communications") is not None

    def working_at(self, moment: datetime) -> Working:
        """Typed times have no seconds, so the minute of a change counts as after it."""
        before = (past.working for past in self.earlier if moment + CLOCK_SLACK <= past.until)
        return next(before, self.working)

    def has_later_notice(self, moment: datetime) -> bool:
        return self.turn_since is not None and moment + CLOCK_SLACK <= self.turn_since

    def changes_since(self, claim: Claim) -> int:
        return sum((past.until, past.entry) > claim.order for past in self.earlier)

    def worked_by(self, section: Section) -> WorkedBy:
        """The block system or, if it is not in use, the working."""
        return means_of(self.working, section)


def means_of(working: Working, section: Section) -> WorkedBy:
    return section.block if working == "normal" else working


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
    way: MainTrack
    until: datetime
    warnings: tuple[int, ...]


@dataclass
class Moved:
    """A train's latest movement here."""

    kind: str
    at: datetime
    track: str
    came: MainTrack | None = None  # by which this run came in, and when
    came_at: datetime | None = None


@dataclass
class State:
    officer: str = ""
    last_entered: datetime | None = None
    roads: dict[str, MainTrackState] = field(default_factory=dict)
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
    taken_at: dict[str, datetime] = field(default_factory=dict)  # a track's latest occupation
    book: str = ""  # the station book last recorded, and its layout
    book_layout: dict[str, str] = field(default_factory=dict)
    layout: dict[str, str] = field(default_factory=dict)  # the places as the journal knows them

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

    def last_move(self, train: str) -> Moved | None:
        names = [*train.split("/"), *(name for name in self.moved if "/" in name)]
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


def _copied(value: T) -> T:
    """As `copy.copy`, in a quarter of the time: every guard copies the state."""
    twin = object.__new__(type(value))
    twin.__dict__ = value.__dict__.copy()
    return twin
