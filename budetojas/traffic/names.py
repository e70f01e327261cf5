"""The fixed sets of names in events. It imports little, so the command line starts fast."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, cast

from budetojas.basics.user_input import without_letters

Working = Literal["normal", "telephone", "closed", "no-communications"]
WorkedBy = Literal["automatic", "semi-automatic", "telephone", "closed", "no-communications"]
"""A main track's block system or, where that is not in use, its working."""

Move = Literal[
    "depart",
    "receive",
    "pass-route-signal",
    "shunt-out",
    "push-back",
    "special-vehicle",
    "light-vehicle",
    "trolley-as-train",
    "warn",  # an E-20 slip by itself
    "notice",  # notice C
]
"""What an authority allows."""

Run = Literal["through", "returning", "banker-through", "banker-returning"]
Delivery = Literal["paper", "dictation", "electronic", "radio-order", "signal"]
Banker = Literal["through", "returning"]
TrainKind = Literal["passenger", "freight"]
NoticeLetter = Literal["A", "B", "C"]
CrossingStep = Literal["closed", "driver-told", "reopened", "officer-told"]
Device = Literal["exit-signal", "entry-signal", "points", "block", "other"]
Message = Literal[
    "ask",
    "consent",
    "departed",
    "arrived",
    "passed",
    "ask-returning",
    "consent-returning",
    "returned",
]
RegisterName = Literal[
    "e2",
    "telephonograms",
    "orders",
    "radio-orders",
    "warnings",
    "inspection",
    "works",
    "securing",
    "shunting",
    "trains",
]
Restriction = Literal["telephone", "closed", "no-communications"]
TrackException = Literal["divided-track", "locomotive", "works"]
"""Why a train may be let in onto an occupied track (TNN 18.2.1, 18.2.3)."""

# The type checker sees a misspelling in these, but not in a bare `move in ("a", "b")`.
BLOCK_SYSTEMS: frozenset[WorkedBy] = frozenset({"automatic", "semi-automatic"})
INWARD_MOVES: frozenset[Move] = frozenset({"receive", "push-back"})
MESSAGES_ONLY: frozenset[Move] = frozenset({"warn", "notice"})
WITHOUT_A_ROUTE: frozenset[Move] = frozenset({"push-back", "notice"})
"""These take no station track: a train that pushes back stops at the station's limit."""


def move_of(facts: Mapping[str, str]) -> Move:
    """The facts were checked against `data/rules/facts.toml` when they were given."""
    return cast("Move", facts.get("move", "depart"))


def same_train(one: str, other: str) -> bool:
    """A train numbered `8001/8002` is known by either half, and `3270SV` without its letters."""
    return one == other or not _halves(one).isdisjoint(_halves(other))


@lru_cache(maxsize=4096)
def _halves(train: str) -> frozenset[str]:
    return frozenset(without_letters(train).split("/"))


def overlap(track: str, other: str) -> bool:
    """A station track named `1+1A` is those two, end to end."""
    return not set(track.split("+")).isdisjoint(other.split("+"))
