"""Reads this station's timetable from a GTFS feed. `docs/gtfs.md` tells what is taken."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.gtfs import limits
from budetojas.exchange.gtfs.calendars import read_calendars, read_feed_zone
from budetojas.exchange.gtfs.callings import Calling, callings_of
from budetojas.exchange.gtfs.days import count_dates
from budetojas.exchange.gtfs.feed import Feed, Progress, open_feed
from budetojas.exchange.gtfs.joining import Dated, joined
from budetojas.exchange.gtfs.numbering import Numbering, number_trips
from budetojas.exchange.gtfs.report import NAMED_BUS, NOT_RAIL, REPEATS, TWO_TRACKS, Report
from budetojas.exchange.gtfs.report import TRIPS_NAMED as TRIPS_NAMED
from budetojas.exchange.gtfs.routes import names_a_bus
from budetojas.exchange.gtfs.sides import Sides
from budetojas.exchange.gtfs.stops import Stops
from budetojas.exchange.gtfs.trips import each_trip
from budetojas.exchange.gtfs.values import not_listed
from budetojas.station.book import Book, Track
from budetojas.station.timetable import Calendar, Call, Timetable


@dataclass(frozen=True)
class FromFeed:
    timetable: Timetable
    stop: str
    left_out: tuple[str, ...]  # a sentence for each cause, and for each assumption


def read_gtfs(
    path: Path, book: Book, stop: str | None = None, progress: Progress | None = None
) -> FromFeed:
    with open_feed(path, progress) as feed:
        zone, stops = read_feed_zone(feed), Stops(feed)
        here = stops.of_station((book.name, book.genitive) if stop is None else (stop.strip(),))
        name = shown(stops.station(next(iter(here.values()))).name)
        trips = each_trip(feed, stops, here)
        callings = [calling for trip in trips for calling in callings_of(trip, stops, here)]
        calendars = _calendars(feed, callings)
        numbering = number_trips(feed, [c for c in callings if not _flaw(c)], calendars)
    report = Report()
    taken = list(_taken(callings, calendars, numbering, report))
    sides = Sides(book, (way for c in callings if c.trip.is_rail for way in (c.before, c.after)))
    calls = ((c.calendar, _call(c, book, sides, report)) for c in _within_limits(joined(taken)))
    timetable = Timetable.of(calls, zone)
    left_out = (*stops.remarks, *report.sentences())
    if not timetable.services:
        nothing = _(
            "{name} has no train to take at {stop}. Check the stop and the feed.",
            name=feed.name,
            stop=name,
        )
        raise BadInput("\n".join([nothing, *left_out]))
    return FromFeed(timetable, name, left_out)


def _calendars(feed: Feed, callings: list[Calling]) -> dict[str, Calendar]:
    calendars = read_calendars(feed, {calling.trip.service for calling in callings})
    for trip in (calling.trip for calling in callings):
        if trip.service not in calendars:
            cause = not_listed("service_id", trip.service, "calendar.txt, calendar_dates.txt")
            raise feed.fault("trips.txt", trip.row, str(cause))
    return calendars


def _flaw(calling: Calling) -> str | None:
    if not calling.trip.is_rail:
        return NOT_RAIL
    return REPEATS if calling.trip.repeats else calling.flaw


def _taken(
    callings: list[Calling], calendars: dict[str, Calendar], numbering: Numbering, report: Report
) -> Iterator[Dated]:
    for calling in callings:
        trip = calling.trip
        if cause := _flaw(calling) or numbering.causes.get(trip.id):
            report.add(cause, trip)
        if trip.id in numbering.trains and not _flaw(calling):
            if calling.remark:
                report.add(calling.remark, trip)
            if names_a_bus(trip.name):
                report.add(NAMED_BUS, trip)
            yield Dated(numbering.trains[trip.id], calendars[trip.service], calling)


def _within_limits(calls: Iterable[Dated]) -> Iterator[Dated]:
    """Joining may give more calls and calendars than the feed has."""
    seen: set[Calendar] = set()
    dates = limits.Tally(limits.DATES)
    for count, call in enumerate(calls, 1):
        limits.CALLS.check(count)
        if call.calendar not in seen:
            seen.add(call.calendar)
            dates.add(count_dates(call.calendar))
        yield call


def _call(dated: Dated, book: Book, sides: Sides, report: Report) -> Call:
    calling = dated.calling
    before, after = calling.before, calling.after
    coming, going = calling.platforms
    if calling.arrives is None:
        coming = going = going or coming
    elif calling.departs is None:
        coming = going = coming or going
    arrival, departure = _track(book, coming or going), _track(book, going or coming)
    if arrival != departure:
        report.add(TWO_TRACKS, calling.trip)
    return Call(
        train=dated.train,
        arrives=calling.arrives,
        departs=calling.departs,
        came=sides.neighbour(before, arrival.gauge if arrival else None),
        went=sides.neighbour(after, departure.gauge if departure else None),
        track=arrival.name if arrival and arrival == departure else None,
        passes=bool(before and after) and calling.closed and calling.arrives == calling.departs,
        stop_before=before[0] if before else "",
        stop_after=after[0] if after else "",
    )


def _track(book: Book, platform: str) -> Track | None:
    with suppress(BadInput):
        return book.track(platform) if platform else None
    return None
