"""Picks out the trips of a feed that call at this station."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.stops import Stop, Stops
from budetojas.exchange.gtfs.values import (
    listed_twice,
    not_listed,
    read_time,
    read_whole,
    train_number,
)

_RAIL = {2, *range(100, 200)}  # route_type, basic and extended
_STOP_TIMES = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")


class Visit(NamedTuple):
    stop: Stop
    arrives: timedelta | None
    departs: timedelta | None
    closed: bool  # no one gets on or off


@dataclass(frozen=True)
class Trip:
    id: str
    row: int  # of trips.txt
    service: str
    name: str  # as the feed has it
    train: str | None
    is_rail: bool
    repeats: bool
    visits: list[Visit]


def read_trips(feed: Feed, stops: Stops, here: Container[str]) -> list[Trip]:
    """Reads `stop_times.txt` twice, since its rows may be in any order and too many to keep."""
    first_rows = _calling(feed, stops, here)
    routes, repeating = _routes(feed), _repeating(feed, first_rows)
    visits = _visits(feed, stops, first_rows)
    trips: dict[str, Trip] = {}
    columns = ("trip_id", "route_id", "service_id")
    with feed.rows("trips.txt", columns, ("trip_short_name",)) as rows:
        for id_, route, service, name in rows:
            if id_ not in visits:
                continue
            if id_ in trips:
                raise listed_twice("trip_id", id_)
            if route not in routes and feed.has("routes.txt"):
                raise not_listed("route_id", route, "routes.txt")
            route_name, is_rail = routes.get(route, ("", True))
            trips[id_] = Trip(
                id=id_,
                row=feed.row,
                service=service,
                name=name or route_name,
                train=train_number(name, route_name),
                is_rail=is_rail,
                repeats=id_ in repeating,
                visits=[visit for _sequence, visit in sorted(visits[id_].items())],
            )
    for id_, row in first_rows.items():
        if id_ not in trips:
            raise feed.fault("stop_times.txt", row, str(not_listed("trip_id", id_, "trips.txt")))
    return list(trips.values())


def _calling(feed: Feed, stops: Stops, here: Container[str]) -> dict[str, int]:
    """The row in which each trip first calls here. It checks every row on the way."""
    first_rows: dict[str, int] = {}
    with feed.rows("stop_times.txt", _STOP_TIMES) as rows:
        for trip, stop, sequence, arrival, departure in rows:
            read_whole(sequence)
            arrives, departs = read_time(arrival), read_time(departure)
            if stop in here:
                first_rows.setdefault(trip, feed.row)
                if arrives is not None and departs is not None and departs < arrives:
                    raise BadInput(_("The departure is before the arrival. Check both."))
            elif stop and stop not in stops.by_id:  # an on-demand service has no stop
                raise not_listed("stop_id", stop, "stops.txt")
    return first_rows


def _visits(feed: Feed, stops: Stops, trips: Container[str]) -> dict[str, dict[int, Visit]]:
    visits: dict[str, dict[int, Visit]] = {}
    with feed.rows("stop_times.txt", _STOP_TIMES, ("pickup_type", "drop_off_type")) as rows:
        for trip, stop, sequence, arrival, departure, on, off in rows:
            if trip in trips and stop:
                times = read_time(arrival), read_time(departure)
                visit = Visit(stops.by_id[stop], *times, closed=on == off == "1")
                if visits.setdefault(trip, {}).setdefault(int(sequence), visit) != visit:
                    raise listed_twice("stop_sequence", sequence)
    return visits


def _routes(feed: Feed) -> dict[str, tuple[str, bool]]:
    """Each route's short name, and whether it is a railway's."""
    if not feed.has("routes.txt"):
        return {}
    with feed.rows("routes.txt", ("route_id",), ("route_short_name", "route_type")) as rows:
        return {id_: (name, not kind or read_whole(kind) in _RAIL) for id_, name, kind in rows}


def _repeating(feed: Feed, trips: Container[str]) -> set[str]:
    if not feed.has("frequencies.txt"):
        return set()
    with feed.rows("frequencies.txt", ("trip_id",)) as rows:
        return {trip for (trip,) in rows if trip in trips}
