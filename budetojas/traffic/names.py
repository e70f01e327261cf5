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
