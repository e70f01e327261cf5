"""The fixed sets of names in events. It imports nothing, so the command line starts fast."""

from typing import Literal

Working = Literal["normal", "telephone", "closed", "no-communications"]
Delivery = Literal["paper", "dictation", "electronic", "radio-order", "signal"]
Banker = Literal["through", "returning"]
TrainKind = Literal["passenger", "freight"]
NoticeLetter = Literal["A", "B", "C"]
CrossingStep = Literal["closed", "driver-told", "reopened"]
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
RegisterName = Literal["e2", "telephonograms", "orders", "radio-orders", "warnings"]
Restriction = Literal["telephone", "closed", "no-communications"]
TrackException = Literal["divided-track", "locomotive", "works"]
"""Why a train may be let in onto an occupied track (TNN 18.2.1, 18.2.3)."""


def same_train(one: str, other: str) -> bool:
    """A train numbered `8001/8002` is known by either half."""
    if one == other:
        return True
    if "/" not in one + other:
        return False
    return not set(one.split("/")).isdisjoint(other.split("/"))
