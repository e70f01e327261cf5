"""Tells the trains of a feed from its buses and trams."""

import re
from collections.abc import Container

from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.limits import IdSet
from budetojas.exchange.gtfs.values import read_whole

_RAIL = {2, *range(100, 200)}  # route_type, basic and extended
_BUS = re.compile(r"\b(bus|autobus\w*|zka)\b", re.I)  # ZKA is a Polish replacement bus


def read_routes(feed: Feed, wanted: Container[str]) -> dict[str, tuple[str, bool]]:
    """The short name of each of those routes, and whether it is a railway's."""
    routes = {}
    if feed.has("routes.txt"):
        with feed.rows("routes.txt", ("route_id",), ("route_short_name", "route_type")) as rows:
            for id_, name, kind in rows:
                is_rail = _is_rail(kind)
                if id_ in wanted:
                    feed.text.add(len(name))
                    routes[id_] = name, is_rail
    return routes


def names_a_bus(name: str) -> bool:
    return bool(_BUS.search(name))


def served(feed: Feed, stops: Container[str]) -> tuple[set[str], set[str]]:
    """Those of `stops` at which trains call, and those at which anything else does."""
    feed.will_reread("trips.txt", "stop_times.txt")
    others = _other_trips(feed)
    by_train: set[str] = set()
    by_other: set[str] = set()
    with feed.rows("stop_times.txt", ("trip_id", "stop_id")) as rows:
        for trip, stop in rows:
            if stop in stops:
                (by_other if trip in others else by_train).add(stop)
    return by_train, by_other


def _other_trips(feed: Feed) -> Container[str]:
    if not feed.has("routes.txt"):
        return ()
    with feed.rows("routes.txt", ("route_id",), ("route_type",)) as rows:
        routes = IdSet(id_ for id_, kind in rows if not _is_rail(kind))
    with feed.rows("trips.txt", ("trip_id", "route_id")) as rows:
        return IdSet(id_ for id_, route in rows if route in routes)


def _is_rail(kind: str) -> bool:
    return not kind or read_whole(kind) in _RAIL
