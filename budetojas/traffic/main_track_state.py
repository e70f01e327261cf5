"""What the post knows of one main track: its working, and the runs that have a claim on it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.station.book import Section
from budetojas.traffic.events import MainTrack
from budetojas.traffic.names import (
    Banker,
    Restriction,
    TrainKind,
    WorkedBy,
    Working,
    same_train,
)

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
    warned: int = 0  # the entry up to which its driver is taken to know of the warnings in force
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
    may_be_pushed: bool = False  # or one that pushes it towards the neighbour
    leftover: bool = False  # a consent whose authority was cancelled; any new request ends it
    told_in: int | None = None  # a telephonogram of ours says that it has come in
    told: tuple[int, ...] = ()  # the entries on its driver's slip, and those spoken since
    trolley: bool = False
    place_unknown: bool = False  # it helps a train whose tail is at an unknown place
    special: bool = False  # it is special rolling stock
    back_by: datetime | None = None
    unspoken: bool = False  # only the line says that it has left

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
    accepted: int = 0  # its number, if it came by the line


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
    has_delivered: bool = False  # the journal has word that a train of ours reached the neighbour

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
