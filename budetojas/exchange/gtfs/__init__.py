"""Reads this station's timetable from a GTFS feed. `docs/timetable.md` tells what is taken."""

from collections import defaultdict
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.user_input import shown
from budetojas.exchange.gtfs.calendars import read_calendars, read_feed_zone
from budetojas.exchange.gtfs.feed import Progress, open_feed
from budetojas.exchange.gtfs.sides import Onward, Sides
from budetojas.exchange.gtfs.stops import Stops
from budetojas.exchange.gtfs.trips import Trip, Visit, read_trips
from budetojas.exchange.gtfs.values import not_listed
from budetojas.station.book import Book, Track
from budetojas.station.timetable import Call, Timetable

TRIPS_NAMED = 5

_NOT_RAIL = N_("Trips left out, as they are not trains: {count} ({trips}).")
_NO_NUMBER = N_(
    "Trips left out, as neither trip_short_name nor route_short_name is a train number: "
    "{count} ({trips})."
)
_REPEATS = N_(
    "Trips left out, as frequencies.txt repeats them under one number: {count} ({trips})."
)
_NO_TIME = N_("Trips left out, as they have no time at this stop: {count} ({trips}).")


@dataclass(frozen=True)
class FromFeed:
    timetable: Timetable
    stop: str
    left_out: tuple[str, ...]  # a sentence for each cause


@dataclass(frozen=True)
class _Calling:
    """A trip at this station, with its stops on either side."""

    trip: Trip
    visit: Visit
    before: Onward
    after: Onward


def read_gtfs(
    path: Path, book: Book, stop: str | None = None, progress: Progress | None = None
) -> FromFeed:
    with open_feed(path, progress) as feed:
        zone, stops = read_feed_zone(feed), Stops(feed)
        here = stops.of_station((book.name, book.genitive) if stop is None else (stop.strip(),))
        trips = read_trips(feed, stops, here)
        calendars = read_calendars(feed, {trip.service for trip in trips})
        for trip in trips:
            if trip.service not in calendars:
                cause = not_listed("service_id", trip.service, "calendar.txt, calendar_dates.txt")
                raise feed.fault("trips.txt", trip.row, str(cause))
    callings = [calling for trip in trips for calling in _callings(trip, stops, here)]
    sides = Sides(book, (way for c in callings if c.trip.is_rail for way in (c.before, c.after)))
    calls = [(calendars[c.trip.service], _call(c, book, sides)) for c in callings if not _flaw(c)]
    name = shown(stops.station(next(iter(here.values()))).name)
    left_out = _left_out(callings)
    if not calls:
        nothing = _(
            "{name} has no train to take at {stop}. Check the stop and the feed.",
            name=feed.name,
            stop=name,
        )
        raise BadInput("\n".join([nothing, *left_out]))
    return FromFeed(Timetable.of(calls, zone), name, left_out)


def _callings(trip: Trip, stops: Stops, here: Container[str]) -> Iterator[_Calling]:
    names = [shown(stops.station(visit.stop).name) for visit in trip.visits]
    places = [place for place, visit in enumerate(trip.visits) if visit.stop.id in here]
    for place in places:
        # Of a run that leaves and comes back, only the nearer half tells the side.
        start = max(((other + place + 1) // 2 for other in places if other < place), default=0)
        end = min(((other + place) // 2 + 1 for other in places if other > place), default=None)
        before, after = names[start:place][::-1], names[place + 1 : end]
        yield _Calling(trip, trip.visits[place], tuple(before), tuple(after))


def _flaw(calling: _Calling) -> str | None:
    if not calling.trip.is_rail:
        return _NOT_RAIL
    if calling.trip.train is None:
        return _NO_NUMBER
    if calling.trip.repeats:
        return _REPEATS
    return _NO_TIME if calling.visit.arrives is calling.visit.departs is None else None


def _left_out(callings: list[_Calling]) -> tuple[str, ...]:
    by_cause: dict[str, dict[str, str]] = defaultdict(dict)
    for calling in callings:
        if cause := _flaw(calling):
            trip = calling.trip
            by_cause[cause][trip.id] = shown(f"{trip.id} “{trip.name}”" if trip.name else trip.id)
    sentences = []
    for cause, trips in by_cause.items():
        named = [*trips.values()][:TRIPS_NAMED]
        if len(trips) > TRIPS_NAMED:
            named.append("…")
        sentences.append(_(cause, count=len(trips), trips=", ".join(named)))
    return tuple(sentences)


def _call(calling: _Calling, book: Book, sides: Sides) -> Call:
    visit, before, after = calling.visit, calling.before, calling.after
    arrives = visit.departs if visit.arrives is None else visit.arrives
    departs = visit.arrives if visit.departs is None else visit.departs
    track = _track(book, visit.stop.platform)
    gauge = track.gauge if track else None
    return Call(
        train=calling.trip.train or "",
        arrives=arrives if before else None,
        departs=departs if after or not before else None,
        came=sides.neighbour(before, gauge),
        went=sides.neighbour(after, gauge),
        track=track.name if track else None,
        passes=bool(before and after) and visit.closed and arrives == departs,
        stop_before=before[0] if before else "",
        stop_after=after[0] if after else "",
    )


def _track(book: Book, platform: str) -> Track | None:
    with suppress(BadInput):
        return book.track(platform) if platform else None
    return None
