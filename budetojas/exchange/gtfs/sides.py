"""Works out which neighbour a train runs through, from the stops that it makes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from budetojas.exchange.gtfs.stops import bare
from budetojas.station.book import Book

Onward = tuple[str, ...]  # the names of a trip's stops on one side of this station, nearest first


@lru_cache(maxsize=4096)
def _bare(name: str) -> str:
    return bare(name)[:100]  # folding can make a name 18 times as long


class Sides:
    """Only trips that call here teach: any other may run through this station unseen."""

    def __init__(self, book: Book, trips: Iterable[Onward]) -> None:
        self._neighbours: dict[str, str] = {}
        self._gauges: dict[str, set[int]] = defaultdict(set)
        for section in book.sections:
            self._gauges[section.to].add(section.gauge)
            for name in filter(None, (section.to, section.genitive, section.polish)):
                self._neighbours[_bare(name)] = section.to
        self._reached_by: dict[str, set[str]] = defaultdict(set)
        for stops in set(trips):
            if neighbour := self._first_neighbour(stops):
                for stop in stops:
                    self._reached_by[self._key(stop)].add(neighbour)

    def neighbour(self, stops: Onward, gauge: int | None) -> str | None:
        """The sole one that fits, on the gauge of the train's track if that is known."""
        if first := self._first_neighbour(stops):
            # A neighbour on one gauge may lie beyond another on the other gauge.
            others = self._reached_by[first]
            found = {first, *(o for o in others if self._gauges[o] != self._gauges[first])}
        else:
            found = self._reached_by[self._key(stops[0])] if stops else set()
        fitting = [name for name in found if gauge is None or gauge in self._gauges[name]]
        return fitting[0] if len(fitting) == 1 else None

    def _first_neighbour(self, stops: Onward) -> str | None:
        return next(filter(None, map(self._neighbours.get, map(_bare, stops))), None)

    def _key(self, stop: str) -> str:
        return self._neighbours.get(_bare(stop), _bare(stop))
