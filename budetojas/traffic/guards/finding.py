"""What a guard looks at, and what it finds."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from budetojas.basics.errors import Objection
from budetojas.station.book import Book, Section
from budetojas.traffic.events import Way
from budetojas.traffic.state import Road, State


@dataclass(frozen=True)
class Reminder:
    """Something to confirm. A routine one comes with every such movement."""

    clause: str
    message: str
    routine: bool = False

    def __str__(self) -> str:
        return f"{self.message} ({self.clause})"


Findings = Iterator[Objection | Reminder]


@dataclass(frozen=True)
class Review:
    objections: tuple[Objection, ...] = ()
    reminders: tuple[Reminder, ...] = ()

    @classmethod
    def of(cls, findings: Findings) -> "Review":
        found = list(dict.fromkeys(findings))
        return cls(
            tuple(finding for finding in found if isinstance(finding, Objection)),
            tuple(finding for finding in found if isinstance(finding, Reminder)),
        )


@dataclass(frozen=True)
class Scene:
    book: Book
    state: State
    now: datetime
    happened: datetime | None = None  # when the event under review took place, if not now

    def at(self, way: Way) -> tuple[Section, Road]:
        return self.book.section(way.neighbour, way.gauge), self.state.road(way)

    def roads(self) -> Iterator[tuple[Section, Road]]:
        for section in self.book.sections:
            for road in self.state.roads_of(section):
                yield section, road


def is_wrong_track(section: Section, way: Way, *, outward: bool) -> bool:
    return way.road != section.road(outward=outward)


def needs_consent(section: Section, way: Way, *, outward: bool) -> bool:
    """Under telephone working: on a single line and on the wrong track (TNN 18.3.1)."""
    return section.line == "single" or is_wrong_track(section, way, outward=outward)
