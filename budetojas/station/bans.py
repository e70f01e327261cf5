"""What a station book forbids at one time."""

from typing import Literal, Self

from pydantic import model_validator

from budetojas.basics.language import _
from budetojas.basics.values import Phrase, Value
from budetojas.station.parts import Direction, Gauge, Name


class Place(Value):
    """Some of the traffic at a gauge crossing. A key that is left out matches anything."""

    gauge: Gauge
    sections: tuple[Name, ...] = ()
    track: Name | None = None

    def covers(self, section: str, gauge: int, track: str | None = None) -> bool:
        return (
            gauge == self.gauge
            and (not self.sections or section in self.sections)
            and (not self.track or track in (None, self.track))
        )


class Ban(Value):
    """While one thing is under way at a gauge crossing, another is forbidden."""

    clause: Name
    after: Literal["consent", "departure", "route"]
    of: Place
    forbids: tuple[Literal["departure", "reception"], ...]
    at: Place
    says: Phrase
    shunting: Direction | None = None  # the end of the station at which it forbids shunting too

    @property
    def shunting_end(self) -> Direction | None:
        """A book from before the key has Marijampolė's ban on shunting in its words alone."""
        return self.shunting or ("even" if self.clause == "320/E 2.3.3" else None)


class Simultaneous(Value):
    """While a train is received from one neighbour, another movement is forbidden."""

    receiving_from: Name
    and_from: Name | None = None  # TNN 18.2.8
    and_sending_to: Name | None = None  # TNN 18.3.9
    gauge: Gauge = 1520

    @property
    def clause(self) -> str:
        return "TNN 18.2.8" if self.and_from else "TNN 18.3.9"

    @property
    def other(self) -> str:
        return self.and_from or self.and_sending_to or ""

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if bool(self.and_from) == bool(self.and_sending_to):
            raise ValueError(_("give either and_from or and_sending_to."))
        if self.other == self.receiving_from:
            raise ValueError(_("name two different neighbours."))
        return self
