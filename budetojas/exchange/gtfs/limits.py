"""Bounds what an import keeps of a feed, and so its memory. `docs/gtfs.md` lists the limits."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass

from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _


class OverLimit(BadInput):
    """The feed is too big, though no row of it is at fault."""


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, count: int) -> None:
        if count > self.most:
            raise OverLimit(
                _(
                    "The feed is over the limit for {what}, which is {limit}. "
                    "Ask its publisher for a feed of fewer lines or a shorter period.",
                    what=_(self.what),
                    limit=self.most,
                )
            )


ZIP_LIST = Limit(1_000_000, N_("the bytes in a zip's list of files"))
IDS = Limit(2_000_000, N_("the rows of one table of stops, routes or trips"))
CALLS = Limit(10_000, N_("calls at this station"))
STOP_TIMES = Limit(400_000, N_("the stop times of the trips that call here"))
TRIP_LENGTH = Limit(5_000, N_("the stops of one trip"))
STOPS = Limit(5_000, N_("the stops of the trips that call here"))
NAMESAKES = Limit(500, N_("stops with this station's name"))
DATES = Limit(100_000, N_("the calendar dates of the trips that call here"))
TEXT = Limit(1_500_000, N_("the characters in the names and ids of the trips that call here"))
PAIRS = Limit(2_000_000, N_("pairs of trips with one number"))


class Tally:
    """A running count that may not pass its limit."""

    def __init__(self, limit: Limit) -> None:
        self._limit = limit
        self._count = 0

    def add(self, count: int = 1) -> None:
        self._count += count
        self._limit.check(self._count)


class IdSet:
    """Tells whether an id is in a table, at 8 bytes an id: it keeps only their hashes."""

    _PARTS = 256  # sorted one at a time, as sorting takes five times the room

    def __init__(self, ids: Iterable[str]) -> None:
        self._parts = [array("q") for _part in range(self._PARTS)]
        for count, code in enumerate(map(hash, ids), 1):
            IDS.check(count)
            self._parts[code % self._PARTS].append(code)
        for part in self._parts:
            part[:] = array("q", sorted(part))

    def __contains__(self, id_: object) -> bool:
        code = hash(id_)
        part = self._parts[code % self._PARTS]
        place = bisect_left(part, code)
        return place < len(part) and part[place] == code
