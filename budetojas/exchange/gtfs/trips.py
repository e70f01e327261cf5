"""Picks out the trips of a feed that call at this station."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from struct import Struct
from typing import NamedTuple

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.exchange.gtfs import limits
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.routes import read_routes
from budetojas.exchange.gtfs.stops import Stop, Stops
from budetojas.exchange.gtfs.values import (
    is_past_midnight,
    listed_twice,
    not_listed,
    read_time,
    read_whole,
    train_number,
)

_STOP_TIMES = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
_PACKED = Struct("<QIIii?")  # sequence, row, stop's index, arrival, departure, closed
_NO_TIME = -1


class Visit(NamedTuple):
    stop: Stop
    arrives: timedelta | None
    departs: timedelta | None
    closed: bool  # no one gets on or off


@dataclass(frozen=True, slots=True)
class Trip:
    id: str
    row: int  # of trips.txt
    service: str
    name: str  # as the feed has it
    train: str | None  # by its names alone; `numbering.py` has the last word
    is_rail: bool
    repeats: bool
    visits: list[Visit]
    route: str = ""
    route_name: str = ""
    short_name: str = ""


def read_trips(feed: Feed, stops: Stops, here: Container[str]) -> list[Trip]:
    return list(each_trip(feed, stops, here))


def each_trip(feed: Feed, stops: Stops, here: Container[str]) -> Iterator[Trip]:
    """Reads `stop_times.txt` twice, since its rows may be in any order and too many to keep."""
    first_rows = _calling(feed, stops, here)
    repeating = _repeating(feed, first_rows)
    packed, stop_ids = _packed(feed, first_rows)
    stops.load(stop_ids)
    visited = [stops.by_id[id_] for id_ in stop_ids]
    listed = _listed(feed, first_rows)
    routes = read_routes(feed, {route for _row, route, _service, _name in listed.values()})
    for id_, (row, route, service, name) in listed.items():
        if route not in routes and feed.has("routes.txt"):
            raise feed.fault("trips.txt", row, str(not_listed("route_id", route, "routes.txt")))
        route_name, is_rail = routes.get(route, ("", True))
        yield Trip(
            id=id_,
            row=row,
            service=service,
            name=name or route_name,
            train=train_number(name, route_name),
            is_rail=is_rail,
            repeats=id_ in repeating,
            visits=_visits(feed, packed.pop(id_), visited),
            route=route,
            route_name=route_name,
            short_name=name,
        )


def _calling(feed: Feed, stops: Stops, here: Container[str]) -> dict[str, int]:
    """The row in which each trip first calls here. It checks every row on the way."""
    first_rows: dict[str, int] = {}
    calls = limits.Tally(limits.CALLS)
    with feed.rows("stop_times.txt", _STOP_TIMES) as rows:
        for trip, stop, sequence, arrival, departure in rows:
            read_whole(sequence)
            arrives, departs = read_time(arrival), read_time(departure)
            if stop in here:
                calls.add()
                if trip not in first_rows:
                    feed.text.add(len(trip))
                    first_rows[trip] = feed.row
                if _leaves_first(arrives, departs):
                    raise BadInput(_("The departure is before the arrival. Check both."))
            elif stop and stop not in stops.ids:  # an on-demand service has no stop
                raise not_listed("stop_id", stop, "stops.txt")
    return first_rows


def _leaves_first(arrives: timedelta | None, departs: timedelta | None) -> bool:
    if arrives is None or departs is None:
        return False
    return departs < arrives and not is_past_midnight(departs, arrives)


def _packed(feed: Feed, trips: Iterable[str]) -> tuple[dict[str, bytearray], list[str]]:
    """The rows of each trip, at a tenth of the room that objects take, and the stops' ids."""
    packed: dict[str, bytearray] = {trip: bytearray() for trip in trips}
    indexes: dict[str, int] = {}
    kept = limits.Tally(limits.STOP_TIMES)
    with feed.rows("stop_times.txt", _STOP_TIMES, ("pickup_type", "drop_off_type")) as rows:
        for trip, stop, sequence, arrival, departure, on, off in rows:
            if trip in packed and stop:
                kept.add()
                if stop not in indexes:
                    feed.text.add(len(stop))
                    indexes[stop] = len(indexes)
                    limits.STOPS.check(len(indexes))
                times = _seconds(arrival), _seconds(departure)
                closed = on == off == "1"
                packed[trip] += _PACKED.pack(int(sequence), feed.row, indexes[stop], *times, closed)
    return packed, list(indexes)


def _seconds(text: str) -> int:
    time = read_time(text)
    return _NO_TIME if time is None else int(time.total_seconds())


def _visits(feed: Feed, packed: bytearray, stops: list[Stop]) -> list[Visit]:
    limits.TRIP_LENGTH.check(len(packed) // _PACKED.size)
    visits: dict[int, Visit] = {}
    for sequence, row, stop, *times, closed in sorted(_PACKED.iter_unpack(packed)):
        arrives, departs = (None if time == _NO_TIME else timedelta(0, time) for time in times)
        visit = Visit(stops[stop], arrives, departs, closed)
        if visits.setdefault(sequence, visit) != visit:
            cause = listed_twice("stop_sequence", str(sequence))
            raise feed.fault("stop_times.txt", row, str(cause))
    return list(visits.values())


def _listed(feed: Feed, first_rows: dict[str, int]) -> dict[str, tuple[int, str, str, str]]:
    """The row, route, service and short name of each trip."""
    listed = {}
    columns = ("trip_id", "route_id", "service_id")
    with feed.rows("trips.txt", columns, ("trip_short_name",)) as rows:
        for id_, route, service, name in rows:
            if id_ in listed:
                raise listed_twice("trip_id", id_)
            if id_ in first_rows:
                feed.text.add(len(route + service + name))
                listed[id_] = feed.row, route, service, name
    for id_, row in first_rows.items():
        if id_ not in listed:
            raise feed.fault("stop_times.txt", row, str(not_listed("trip_id", id_, "trips.txt")))
    return listed


def _repeating(feed: Feed, trips: Container[str]) -> set[str]:
    if not feed.has("frequencies.txt"):
        return set()
    with feed.rows("frequencies.txt", ("trip_id",)) as rows:
        return {trip for (trip,) in rows if trip in trips}
