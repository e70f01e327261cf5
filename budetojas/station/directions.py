"""What the officer has told of where trains come from and go to, where the timetable is silent."""

from dataclasses import replace
from typing import Literal

from budetojas.basics.user_input import fold
from budetojas.basics.values import Value
from budetojas.station.book import Book
from budetojas.station.timetable import Call, Planned

End = Literal["came", "went"]


def neighbour_named(book: Book, name: str) -> str:
    """As the book spells it. Both gauges may lead there: the track tells which is used."""
    for section in book.sections:
        if fold(name) in (fold(section.to), fold(section.genitive), fold(section.label)):
            return section.to
    return book.section(name).to  # refuses it, and lists the sections


class Leg(Value):
    """One end of a call, as the timetable has it."""

    train: str
    end: End
    stop: str = ""  # the adjacent one in a feed, folded
    stated: str | None = None

    @classmethod
    def of(cls, call: Call | Planned, end: End) -> "Leg | None":
        """None where the train starts or ends here."""
        moment, stop, stated = (
            (call.arrives, call.stop_before, call.came)
            if end == "came"
            else (call.departs, call.stop_after, call.went)
        )
        if moment is None:
            return None
        return cls(train=call.train, end=end, stop=fold(stop), stated=stated)

    def is_same(self, other: "Leg") -> bool:
        """A number alone is not enough: a feed may give one to the trips of both directions."""
        stops_agree = self.stop == other.stop or not (self.stop and other.stop)
        return self.train == other.train and self.end == other.end and stops_agree


class Answer(Value):
    leg: Leg
    neighbour: str


class Directions(Value):
    format: Literal[1] = 1
    answers: tuple[Answer, ...] = ()  # the latest first

    def told(self, leg: Leg, neighbour: str) -> "Directions":
        kept = (answer for answer in self.answers if answer.leg != leg)
        return Directions(answers=(Answer(leg=leg, neighbour=neighbour), *kept))

    def applied(self, call: Planned) -> Planned:
        if not self.answers:
            return call
        came, went = Leg.of(call, "came"), Leg.of(call, "went")
        return replace(
            call,
            came=self.neighbour(came) if came else None,
            went=self.neighbour(went) if went else None,
        )

    def neighbour(self, leg: Leg) -> str | None:
        """An answer yields to a later timetable that names another neighbour."""
        fitting = [answer for answer in self.answers if leg.stated in (None, answer.leg.stated)]
        found = [answer for answer in fitting if answer.leg.is_same(leg)]
        if not found and leg.stop not in ("", fold(leg.stated or "")):
            found = [answer for answer in fitting if answer.leg.stop == leg.stop]
        return found[0].neighbour if found else leg.stated
