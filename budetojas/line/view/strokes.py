"""The train graph of a line as data: each journal's movements, joined into runs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK, YEARS
from budetojas.basics.user_input import without_letters
from budetojas.line.pulse import as_text
from budetojas.rules.figures import SAME_RUN
from budetojas.station.parts import Gauge
from budetojas.traffic.events import Entry, Movement, NeighbourReport, Telephonogram

HISTORY = timedelta(hours=12)
MOST_CALLS = 1000  # of one journal; the earliest give way


@dataclass(frozen=True)
class Call:
    """A train's arrival at a station, its departure, or both."""

    train: str
    gauge: Gauge
    station: str
    at: datetime
    came: tuple[str, ...] = ()  # the stations that it may have called at last, the nearest first
    went: tuple[str, ...] = ()


@dataclass(frozen=True)
class Stroke:
    """A run between two stations or, from a station to itself, a stop. An end with no time was
    not reported."""

    train: str
    gauge: Gauge
    origin: str
    left: datetime | None
    goal: str
    arrived: datetime | None


class Calls:
    """The recent calls that one post's journal tells of."""

    def __init__(self, station: str) -> None:
        self._station = station
        self.by_entry: dict[int, Call] = {}

    def take(self, entry: Entry) -> None:
        """A correction stands in the place of what it corrects, and a strike leaves nothing.

        An entry that has come before begins a second reading, or a restored journal's new history.
        """
        while self.by_entry and next(reversed(self.by_entry)) >= entry.id:
            self.by_entry.popitem()
        self.by_entry.pop(entry.corrects or 0, None)
        if entry.at.year in YEARS and (call := _call(self._station, entry)):
            self.by_entry[entry.id] = call
        if len(self.by_entry) > MOST_CALLS:
            del self.by_entry[next(iter(self.by_entry))]


def _call(station: str, entry: Entry) -> Call | None:
    event, train = entry.event, as_text(without_letters(entry.train))
    if isinstance(event, Movement) and not event.banker and (way := event.came or event.went):
        between = tuple(map(as_text, event.on_the_way[:2]))
        came = (*between[:1], as_text(event.came.neighbour)) if event.came else ()
        went = (*between[-1:], as_text(event.went.neighbour)) if event.went else ()
        return Call(train, way.gauge, station, entry.at, came, went)
    if isinstance(event, NeighbourReport) or (isinstance(event, Telephonogram) and not event.sent):
        word = event.step if isinstance(event, Telephonogram) else event.kind
        there = train, event.way.gauge, as_text(event.way.neighbour), entry.at
        if word in ("left", "departed"):
            return Call(*there, went=(station,))
        if word in ("reached", "arrived"):
            return Call(*there, came=(station,))
    return None


def strokes(journals: Mapping[str, Calls], since: datetime) -> list[Stroke]:
    """A neighbour's word counts only for a station whose own journal is not read."""
    by_train: dict[tuple[str, int], list[Call]] = {}
    for station, journal in journals.items():
        for call in journal.by_entry.values():
            if call.at >= since and (call.station == station or call.station not in journals):
                by_train.setdefault((call.train, call.gauge), []).append(call)
    return [stroke for calls in by_train.values() for stroke in _joined(calls)]


def _joined(calls: list[Call]) -> Iterator[Stroke]:
    calls.sort(key=lambda call: (call.at, bool(call.went)))
    arrivals = [call for call in calls if call.came]
    for index, call in enumerate(calls):
        train = call.train, call.gauge
        if not call.went:
            leaving = next((c for c in calls[index + 1 :] if c.station == call.station), None)
            if leaving and not leaving.came and leaving.at - call.at < SAME_RUN:
                yield Stroke(*train, call.station, call.at, call.station, leaving.at)
        elif end := _next_arrival(call, arrivals):
            arrivals.remove(end)
            yield Stroke(*train, call.station, call.at, end.station, end.at)
        else:
            yield Stroke(*train, call.station, call.at, call.went[0], None)
    for call in arrivals:
        yield Stroke(call.train, call.gauge, call.came[0], None, call.station, call.at)


def _next_arrival(departure: Call, arrivals: list[Call]) -> Call | None:
    """The earliest or, of two that are entered for about the same time, the nearer."""
    fitting = [each for each in arrivals if _follows(departure, each)]
    earliest = (each for each in fitting if each.at <= fitting[0].at + CLOCK_SLACK)
    return min(earliest, key=lambda each: departure.went.index(each.station), default=None)


def _follows(departure: Call, arrival: Call) -> bool:
    """Typed times have no seconds, and two posts' clocks differ a little."""
    is_next = arrival.station in departure.went and departure.station in arrival.came
    return is_next and -CLOCK_SLACK <= arrival.at - departure.at < SAME_RUN
