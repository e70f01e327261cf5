"""One thing that can be looked up: an aspect, a sign, a hand or sound signal, a limit or a duty.

These are plain dataclasses: pydantic models would put `lookup` over its start-up budget.
"""

import math
from dataclasses import dataclass
from typing import Literal

from budetojas.basics.language import language

Kind = Literal[
    "aspect",
    "indicator",
    "sign",
    "hand",
    "sound",
    "marking",
    "limit",
    "wheel-flat",
    "duty",
    "general",
]
Colour = Literal["green", "yellow", "red", "white", "blue"]
Shape = Literal["lamp", "strip", "arrow", "direction", "number", "A", "P", "V"]
TrainKind = Literal["passenger", "freight"]


@dataclass(frozen=True)
class Phrase:
    """Text in both languages. It prints in the one being spoken."""

    lt: str
    en: str

    def __str__(self) -> str:
        return self.lt if language() == "lt" else self.en


@dataclass(frozen=True)
class Light:
    colour: Colour
    flashing: bool = False
    shape: Shape = "lamp"

    @property
    def steady(self) -> "Light":
        return Light(self.colour, False, self.shape)


@dataclass(frozen=True, kw_only=True)
class Item:
    clause: str
    kind: Kind
    name: Phrase
    meaning: Phrase
    max_speed: int | None = None
    lights: tuple[Light, ...] = ()
    beside_red: bool = False  # the signal's red may be lit as well
    sound: str | None = None
    signal: str | None = None
    also_on: tuple[str, ...] = ()
    printed_as: str | None = None  # where the rulebook misprints the number
    keywords: str = ""
    supplement: bool = False  # never comes before the best of the signals and limits


@dataclass(frozen=True, kw_only=True)
class WheelFlat(Item):
    """What may be done with a flat deeper than `over_mm` and no deeper than `up_to_mm`."""

    vehicles: tuple[str, ...]
    trains: tuple[TrainKind, ...] = ("passenger", "freight")
    over_mm: float = -math.inf
    up_to_mm: float = math.inf

    @property
    def conditions(self) -> Phrase:
        return self.meaning
