"""One thing that can be looked up: an aspect, a sign, a hand or sound signal, or a limit."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from budetojas.basics.values import Phrase, Value

Kind = Literal["aspect", "indicator", "sign", "hand", "sound", "marking", "limit", "wheel-flat"]
Colour = Literal["green", "yellow", "red", "white", "blue"]
Shape = Literal["lamp", "strip", "arrow", "direction", "number", "A", "P", "V"]
TrainKind = Literal["passenger", "freight"]


@dataclass(frozen=True)
class Light:
    colour: Colour
    flashing: bool = False
    shape: Shape = "lamp"

    @property
    def code(self) -> str:
        """As the data files write it: `red`, `flashing yellow`, `green strip`."""
        flashing = "flashing " if self.flashing else ""
        return f"{flashing}{self.colour} {self.shape}".removesuffix(" lamp")


def _from_code(code: object) -> object:
    if not isinstance(code, str):
        return code
    colour, _, shape = code.removeprefix("flashing ").partition(" ")
    return {"colour": colour, "flashing": code.startswith("flashing "), "shape": shape or "lamp"}


class Item(Value):
    clause: Annotated[str, Field(pattern=r"^(ST|TNN) [0-9]+(\.[0-9]+)+[¹²³]?$")]
    kind: Kind
    name: Phrase
    meaning: Phrase
    max_speed: Annotated[int, Field(gt=0)] | None = None
    lights: tuple[Annotated[Light, BeforeValidator(_from_code)], ...] = ()
    sound: Annotated[str, Field(pattern=r"^[—·*]+$")] | None = None
    signal: str | None = None
    also_on: tuple[str, ...] = ()
    printed_as: str | None = None  # where the rulebook misprints the number
    keywords: str = ""


class WheelFlat(Item):
    """What may be done with a flat deeper than `over_mm` and no deeper than `up_to_mm`."""

    vehicles: tuple[str, ...]
    trains: tuple[TrainKind, ...] = ("passenger", "freight")
    over_mm: float = -math.inf
    up_to_mm: float = math.inf

    @property
    def conditions(self) -> Phrase:
        return self.meaning
