"""What has been heard from the hub. Its reader writes here, and the screen takes a view of it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from threading import Lock

from budetojas.line.pulse import Picture, Pulse, as_text
from budetojas.line.view.order import routes
from budetojas.line.view.sections import Span, course, spans
from budetojas.line.view.stations import SILENT_AFTER, Station
from budetojas.line.view.strokes import HISTORY, Calls, Stroke, strokes
from budetojas.station.parts import Gauge
from budetojas.traffic.events import Entry


@dataclass(frozen=True)
class LinkState:
    is_up: bool
    since: datetime
    fault: str = ""  # why it is down; with none, it is still being made


@dataclass(frozen=True)
class LineView:
    now: datetime
    link: LinkState
    own: str  # the post whose credential reads, if it is not a viewer's
    set_aside: int
    routes: tuple[tuple[str, ...], ...]
    stations: dict[str, Station]  # in the order of the routes
    spans: list[Span]

    def span(self, one: str, other: str, gauge: Gauge) -> Span | None:
        """The one that runs between two adjacent stations."""
        return self._by_step.get((frozenset((one, other)), gauge))

    @cached_property
    def _by_step(self) -> dict[tuple[frozenset[str], Gauge], Span]:
        return {
            (frozenset(step), span.gauge): span
            for span in self.spans
            for step in pairwise(span.stations)
        }

    @cached_property
    def gauges(self) -> list[Gauge]:
        return sorted({span.gauge for span in self.spans}, reverse=True) or [1520]


class Board:
    """It holds one picture and a bounded number of movements for each post."""

    def __init__(self, now: datetime, own: str = "") -> None:
        self.own = own
        self.link = LinkState(is_up=False, since=now)
        self.set_aside = 0
        self._lock = Lock()
        self._pictures: dict[str, tuple[datetime, Picture | None]] = {}
        self._journals: dict[str, Calls] = {}
        self._strokes: list[Stroke] | None = None

    def link_is(self, is_up: bool, now: datetime, fault: str = "") -> None:
        self.link = LinkState(is_up, self.link.since if is_up == self.link.is_up else now, fault)

    def take_pulse(self, pulse: Pulse, heard: datetime) -> None:
        with self._lock:
            self._pictures[as_text(pulse.station)] = heard, pulse.picture

    def take_entry(self, station: str, entry: Entry) -> None:
        station = as_text(station)
        with self._lock:
            self._journals.setdefault(station, Calls(station)).take(entry)
            self._strokes = None

    def strokes(self, now: datetime) -> list[Stroke]:
        with self._lock:
            if self._strokes is None:
                self._strokes = strokes(self._journals, now - HISTORY)
            return self._strokes

    def view(self, now: datetime) -> LineView:
        with self._lock:
            link, pictures = self.link, sorted(self._pictures.items())
        posts = {
            name: Station(name, heard, picture, link.is_up and abs(now - heard) < SILENT_AFTER)
            for name, (heard, picture) in pictures
        }
        steps = frozenset(
            step
            for post in posts.values()
            for section in post.sections
            for step in pairwise(course(post.name, section))
        )
        found = spans(posts)
        order = routes(steps, frozenset(posts))
        stations = {name: posts.get(name) or Station(name) for route in order for name in route}
        place = {name: index for index, name in enumerate(stations)}
        found.sort(key=lambda span: (place[span.stations[0]], -span.gauge))
        return LineView(now, link, self.own, self.set_aside, order, stations, found)
