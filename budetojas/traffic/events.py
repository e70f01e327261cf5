"""What can be entered in the journal. These models are the stored format, defaults included:
add to them freely, but never rename, remove or re-default a field."""

import re
from typing import Annotated, Literal, cast

from pydantic import AwareDatetime, Field

from budetojas.basics.values import Value
from budetojas.blanks.blank import Blank
from budetojas.rules.rulebook import FormName, Means, Signal
from budetojas.station.book import Gauge
from budetojas.traffic.main_track import MainTrack as MainTrack
from budetojas.traffic.names import (
    Banker,
    CrossingStep,
    Delivery,
    Message,
    Move,
    NoticeLetter,
    Restriction,
    Run,
    TrainKind,
    Working,
    move_of,
)
from budetojas.traffic.station_events import StationEvent


class BookInForce(Value):
    """The station book that the entries from here on are made under."""

    kind: Literal["book"] = "book"
    contents: str  # the whole book, as JSON
    layout: dict[str, str]  # what the guards rely on at each place: see `layout.py`


class Settlement(Value):
    """What became of a section or station track that the book changed while it was in use."""

    kind: Literal["settlement"] = "settlement"
    name: str
    places: tuple[str, ...]  # as `layout.py` names them
    ways: dict[str, MainTrack] = Field(
        default_factory=dict
    )  # the main track that each of them now is
    track: str = ""  # or the station track. With neither, it is gone with all that it held.


class Shift(Value):
    """The entry's officer takes over, and accepts what is listed."""

    kind: Literal["shift"] = "shift"
    relieved: str = ""
    accepted: tuple[str, ...] = ()
    book: BookInForce | None = None  # a post's first book comes with its first officer


class Movement(Value):
    kind: Literal["arrival", "departure", "pass"]
    train: str
    track: str
    came: MainTrack | None = None
    went: MainTrack | None = None
    banker: bool = False  # it is the train's banker that has come back
    train_kind: TrainKind | None = None
    wagons: int | None = None
    mass: int | None = None
    length: int | None = None  # metres
    on_the_way: tuple[str, ...] = ()  # the next stations, where they bound no section (320/E 2.1.3)


class NeighbourReport(Value):
    """Word from a neighbour that is no telephonogram. `heard` is a consent listened to."""

    kind: Literal["left", "reached", "heard"]
    train: str
    way: MainTrack
    errand: bool = False  # the neighbour sends it into the closed section to work or assist
    returns: bool = False  # by the neighbour's journal, the train is to go back, or has
    banker: Banker | None = None  # that it left with. One that has `reached` is back by itself.
    unspoken: bool = False  # only the line says so, and its telephonogram is still to come


class PostPassed(Value):
    """Word that a train has passed the block post that divides its section."""

    kind: Literal["post-passed"] = "post-passed"
    train: str
    way: MainTrack
    post: str


class OffLine(Value):
    """Word that a light vehicle or a trolley has been taken off the line (323/EV 14.11)."""

    kind: Literal["off-line"] = "off-line"
    train: str
    way: MainTrack


class Renumbering(Value):
    """The same run goes on under another number."""

    kind: Literal["renumbering"] = "renumbering"
    train: str
    was: str


class Established(Value):
    """A ground, and how it was established."""

    id: str
    text: str
    reference: str
    numbered: bool = False


class Authority(Value):
    """One blank or radio order, or a departure by signal or key token that needed the guide."""

    kind: Literal["authority"] = "authority"
    train: str
    way: MainTrack
    track: str
    means: Means
    parts: tuple[str, ...]
    facts: dict[str, str]
    grounds: tuple[Established, ...] = ()
    clauses: tuple[str, ...]
    fields: dict[str, str] = Field(default_factory=dict)
    delivery: Delivery
    handed_by: str = ""
    holder: Literal["train", "banker"] = "train"
    blank: Blank | None = None
    warnings: tuple[int, ...] = ()  # the register's entries that its slip lists
    until: AwareDatetime | None = None  # of a slip or a certificate
    by_hand: bool = False  # it was written on paper, and entered afterwards
    issued_with: int | None = None  # the first entry of the set, on all but that one
    others: tuple[int, ...] = ()  # the light vehicles and runs that its slip tells of, by entry
    back_by: AwareDatetime | None = None  # when its train or vehicle is to be out of the section
    awaits_word: bool = False  # its light vehicle is out until word comes; before format 3, `until`

    @property
    def name(self) -> str:
        """`E-15 Nr. 3`, or the parts of an authority that has no words."""
        if self.blank:
            return f"{self.blank.form} Nr. {self.blank.number}"
        return " + ".join(self.parts)

    @property
    def form(self) -> FormName | None:
        """Its blank's form, whichever languages that is in."""
        return cast("FormName", self.blank.form.rstrip("RL")) if self.blank else None

    @property
    def move(self) -> Move:
        return move_of(self.facts)

    @property
    def banker(self) -> Banker | None:
        bankers: dict[Run, Banker] = {"banker-through": "through", "banker-returning": "returning"}
        return bankers.get(self.run)

    @property
    def run(self) -> Run:
        if self.move == "shunt-out":
            return "returning"
        return cast("Run", self.facts.get("run", "through"))

    @property
    def by_signal(self) -> bool:
        return self.includes("signal") or self.includes("reverse-head")

    @property
    def by_exit_signal(self) -> bool:
        """Shunting out has a signal of its own (TNN 8.2.5)."""
        return self.by_signal and self.move != "shunt-out"

    def includes(self, part: Signal | FormName) -> bool:
        """Whether its set of papers and signals has this one."""
        return any(each.partition("/")[0] == part for each in self.parts)


class Followup(Value):
    """Something done about an earlier entry."""

    kind: Literal["cancellation", "given-up", "reprint", "read-back", "receipt", "warning-lifted"]
    entry: int
    train: str
    subject: str  # the blank or telephonogram, by name and number
    by: str = ""


class Strike(Value):
    """The entry that this one corrects should not have been made."""

    kind: Literal["strike"] = "strike"
    train: str = ""


class WorkingChange(Value):
    kind: Literal["working"] = "working"
    ways: tuple[MainTrack, ...]
    working: Working
    order: str = ""
    lifts: tuple[Restriction, ...] | None = None  # format 1 did not say, and lifted all the others


class DispatcherOrder(Value):
    kind: Literal["order"] = "order"
    gauge: Gauge = 1520
    order: str
    text: str


class Telephonogram(Value):
    kind: Literal["telephonogram"] = "telephonogram"
    message: Message
    train: str
    way: MainTrack
    sent: bool
    outward: bool  # the train leaves this station
    number: int
    banker: Banker | None = None
    km: str = ""
    text: str

    @property
    def step(self) -> str:
        """Its step in the sequence. `passed` is an arrival behind and a departure ahead."""
        if self.message == "passed":
            return "departed" if self.sent == self.outward else "arrived"
        return self.message.removesuffix("-returning")


class Reported(Value):
    """The reports of a movement were made."""

    kind: Literal["reported"] = "reported"
    entry: int
    train: str
    to: tuple[str, ...]  # neighbours by name, and DISPATCHER


class TrackChange(Value):
    """Shunting left something on a station track, or cleared it."""

    kind: Literal["track"] = "track"
    track: str
    holds: str = ""
    leave: str = ""  # the dispatcher's, for wagons on a reception track (TNN 18.1.7)

    @property
    def has_wagons(self) -> bool:
        """Anything but a train's number is taken for wagons."""
        return bool(self.holds) and not re.fullmatch(r"[0-9/]+[A-Z]{0,4}\*?", self.holds)


class Route(Value):
    """A route over a gauge crossing was set for a train, or released unused."""

    kind: Literal["route", "route-released"]
    train: str
    way: MainTrack
    track: str


class CrossingWork(Value):
    kind: Literal["crossing"] = "crossing"
    crossing: str  # its kilometre or, where another station's officer is told, that station
    train: str
    step: CrossingStep


class Notice(Value):
    """An E-16 notice that has come from the neighbour."""

    kind: Literal["notice"] = "notice"
    way: MainTrack
    letter: NoticeLetter
    train: str = ""  # the one that brought notice A or B
    next_train: str = ""


class LineWarning(Value):
    """A row of the warnings register. An extension is a new row.

    With a `way` it lies in that section, or `beyond` it. Without one it lies in this station, or
    holds for the whole run of its `train`.
    """

    kind: Literal["warning"] = "warning"
    way: MainTrack | None = None  # with no road, it holds for every main track
    from_km: float | None = None
    to_km: float | None = None
    speed_freight: int | None = None
    speed_passenger: int | None = None
    red_sign: bool = False  # stop at the red sign; the speeds hold where there is none
    starts: AwareDatetime
    ends: AwareDatetime | None = None  # None is until cancelled
    conditions: str = ""
    cause: str = ""  # a clause of 323/EV 14, such as "14.1"
    requester: str = ""
    extends: int | None = None
    station: str = ""  # this station's name, if it lies here
    beyond: tuple[str, ...] = ()  # a station at or past the end of `way`, or a section's two
    track: str = ""  # of this station, or of the place beyond
    points: str = ""  # or any other spot in a station that is not one track
    gauge: Gauge | None = None  # in this station, if it is on one gauge alone
    train: str = ""  # it holds for this train alone
    watchful: bool = False  # a speed that it does not state is not limited
    source: str = ""  # the file that it came from


class SpokenWarning(Value):
    """An urgent warning given to a driver by voice (323/EV 15.5)."""

    kind: Literal["spoken-warning"] = "spoken-warning"
    train: str
    text: str
    about: tuple[int, ...] | None = None  # the entries told of; before format 3, all that stood


class Restoration(Value):
    """The journal was rebuilt up to the entry before this one."""

    kind: Literal["restoration"] = "restoration"
    source: str
    lost: int = 0
    unread: tuple[str, ...] = ()  # the sources that could not be read
    complete: bool = True  # false if entries may have been made after the last one known
    abandoned: tuple[str, ...] | None = None  # the heads left out, by hash; from format 3 on


class NumbersSpent(Value):
    """Lost entries had taken the numbers of this entry's series, up to its own."""

    kind: Literal["numbers-spent"] = "numbers-spent"


class Source(Value):
    """An entry of a neighbour's journal."""

    station: str
    entry: int
    hash: str


class LineAnswer(Value):
    """What the officer made of a neighbour's entry, or of a disagreement, that changes nothing."""

    kind: Literal["declined", "noted", "talked-over"]
    train: str = ""
    way: MainTrack
    text: str  # what was on show
    dispute: str = ""  # the key of the one that was talked over


DISPATCHER = "dispatcher"

LineEvent = (
    Shift
    | Movement
    | NeighbourReport
    | Authority
    | Followup
    | Strike
    | WorkingChange
    | DispatcherOrder
    | Telephonogram
    | Reported
    | TrackChange
    | Route
    | CrossingWork
    | Notice
    | LineWarning
    | SpokenWarning
    | Restoration
    | NumbersSpent
    | BookInForce
    | Settlement
    | PostPassed
    | Renumbering
    | OffLine
    | LineAnswer
)
Event = LineEvent | StationEvent


class Entry(Value):
    """An event as the journal holds it."""

    id: int
    at: AwareDatetime
    entered: AwareDatetime
    officer: str = ""
    event: Annotated[Event, Field(discriminator="kind")]
    note: str = ""
    reason: str = ""
    against: tuple[str, ...] = ()  # the clauses of the guards that it was recorded against
    corrects: int | None = None
    series: str | None = None
    number: int | None = None
    source: Source | None = None  # the neighbour's entry that was accepted or declined

    @property
    def irregular(self) -> bool:
        return bool(self.against)

    @property
    def train(self) -> str:
        # A model is slow to say that it lacks an attribute, and `verify` asks a million times.
        train: str = vars(self.event).get("train", "")
        return train

    @property
    def refers(self) -> int | None:
        """The earlier entry that this one is about."""
        event = self.event
        if event.kind == "authority":
            return event.issued_with
        if event.kind == "warning":
            return event.extends
        return vars(event).get("entry")
