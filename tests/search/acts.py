"""The judge's words: tracks, what an officer may do, vehicles and papers."""

from typing import NamedTuple

LAWFUL, UNLAWFUL, UNTRUE = "lawful", "unlawful", "untrue"
PACE = 4  # minutes from one act to the next
RUNNING_TIME = 60
INTERVAL = RUNNING_TIME + 3  # TNN 18.4.5
CONSENT_LASTS = 12 * 60  # reading 72
BLOCKS = ("automatic", "semi-automatic")
SENDING = ("permit", "shunt", "special", "trolley", "errand", "help")
PAPERS = (*SENDING, "restart", "push-back", "receive", "route-signal", "light", "invite")
MEANS_OF_FORM = {"E-13": "telephone", "E-17": "cut", "E-22": "closed"}


class Track(NamedTuple):
    """A main track. `usual` is "out" or "in" on a double line."""

    to: str
    block: str
    road: str = "I"
    usual: str = "both"
    gauge: int = 1520
    post: bool = False
    odd: bool = True  # the trains that leave by it
    listening: bool = False

    def __repr__(self):
        return f"{self.to}/{self.gauge}/{self.road}"

    def needs_consent(self, outward):
        """TNN 18.3.1."""
        return self.usual != ("out" if outward else "in")


class Act(NamedTuple):
    """Something that the officer tries to enter. A `flaw` makes it wrong whatever the state."""

    verb: str
    train: str = ""
    track: Track | None = None
    how: str = ""
    platform: str = ""  # the station track
    flaw: str = ""
    letters: str = ""  # after the train's number, which tell of its load

    def __repr__(self):
        return " ".join(str(part) for part in self if part)


class Step(NamedTuple):
    """An act that was entered, at a time in minutes. `form` is what was handed to the driver."""

    act: Act
    at: int
    form: str = ""
    entry: int = 0
    forced: bool = False  # it took a reason

    def __repr__(self):
        return f"{self.at:>4} {self.act} {self.form}{' (with a reason)' * self.forced}"


class Mover(NamedTuple):
    """A vehicle on a main track, or one that a consent or a paper lets onto it."""

    train: str
    track: Track
    outward: bool
    role: str  # run, banker, consent, or the verb of its paper
    means: str
    at: int
    back: str = ""  # train or banker
    errand: bool = False
    far: bool = False  # its paper is for the further of two kilometres
    helps: str = ""
    through: bool = False  # its errand takes it to the neighbour's end
    past_post: bool = False
    pushing: bool = False
    fetched: bool = False
    halted: int = 0  # since when it has stood past the exit signal
    went_on: int = 0  # and when it was last known there
    spoilt: bool = False  # a consent whose paper was taken back
    unseen: bool = False  # only its paper to push back says that it is there
    told: bool = False  # the neighbour was told that it had come in

    @property
    def is_running(self):
        return self.role in ("run", "banker", "receive")

    @property
    def place(self):
        """The lower, the further in front."""
        return (self.role != "receive") + (not self.is_running), self.at


class Paper(NamedTuple):
    act: Act
    at: int
    means: str
    entry: int
    cancelled: bool = False
    unconfirmed: bool = False
    by_signal: bool = False
    started: bool = False  # its driver was told to start


def comes_back(how):
    return {"returning": "train", "banker": "banker"}.get(how, "")
