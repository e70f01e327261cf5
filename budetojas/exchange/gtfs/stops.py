"""Finds this station among the stops of a feed."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import combinations
from typing import NamedTuple

from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.user_input import fold, shown
from budetojas.exchange.gtfs import limits
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.places import Stop as Stop
from budetojas.exchange.gtfs.places import are_near, read_name, read_position, spellings
from budetojas.exchange.gtfs.places import bare as bare
from budetojas.exchange.gtfs.routes import served
from budetojas.exchange.gtfs.values import listed_twice

CHOICES_SHOWN = 8

_POOL = 2000  # names that are compared at a time

_NO_TRAINS = N_("Stops of this name left out, as no train calls there: {stops}.")
_NOT_TAKEN = N_(
    "Trains also call at {stops}, and those were left out. "
    "If that is this station too, give all its ids with --stop, parted by commas."
)
_ASSUMED = N_(
    "These stops were taken as one station by their name alone: {stops}. "
    "If they are not, give this station's ids with --stop, parted by commas."
)


class _Row(NamedTuple):
    id: str
    name: str
    parent: str
    platform: str
    latitude: str
    longitude: str


class Stops:
    """A feed may have millions, so only those that are asked for are kept."""

    def __init__(self, feed: Feed) -> None:
        self._feed = feed
        self.by_id: dict[str, Stop] = {}
        self.remarks: list[str] = []  # what the officer should know of the choice of stops
        with feed.rows("stops.txt", ("stop_id", "stop_name")) as rows:
            self.ids = limits.IdSet(id_ for id_, _name in rows)

    def load(self, ids: Iterable[str]) -> None:
        """Puts those stops and their parents in `by_id`."""
        ids = set(ids)
        self._load(ids)
        self._load(self.by_id[id_].parent for id_ in ids if id_ in self.by_id)

    def station(self, stop: Stop) -> Stop:
        """The parent of a platform; any other stop is its own."""
        if not stop.parent:
            return stop
        self._load([stop.parent])
        return self.by_id.get(stop.parent, stop)

    def of_station(self, names: tuple[str, ...]) -> dict[str, Stop]:
        """The station with those ids or one of those names, and all its platforms, by id."""
        exact, alike = self._named(names)
        given = self._with_ids(names[0])
        named = exact or alike
        if not (named or given):
            raise self._unknown(names[0])
        by_id = bool(given) and len(named) != 1 and not given < named
        if by_id:
            exact, alike = self._named(tuple(station.name for station in given))
        stations = exact | alike | (given if by_id else set()) | self._longer_named(named)
        platforms = self._platforms(stations)
        with_trains, with_others = self._served(stations, platforms)
        if by_id:
            chosen = given
        else:
            chosen = self._one_place(
                exact, (with_trains & (exact | alike)) or named, given, names[0]
            )
            self._remark(_NO_TRAINS, (named & with_others) - with_trains - chosen)
        self._remark(_NOT_TAKEN, with_trains - chosen)
        return {stop.id: stop for stop in platforms if self.station(stop) in chosen}

    def _one_place(
        self, exact: set[Stop], stations: set[Stop], given: set[Stop], name: str
    ) -> set[Stop]:
        """Those with the very name, and those with a like name that stand by them."""
        best = stations & exact or stations
        limits.NAMESAKES.check(len(stations))
        nearness = {are_near(*pair) for pair in combinations(best, 2)}
        if False in nearness:
            if given:  # the name is also the id of one
                return given
            raise BadInput(
                _(
                    "“{stop}” fits stops of {name} that lie far apart: {choices}. "
                    "Give this station's ids with --stop, parted by commas.",
                    stop=shown(name),
                    name=self._feed.name,
                    choices=_listed(_in_order(best)),
                )
            )
        if None in nearness and len({stop.platform for stop in best} - {""}) < len(best):
            self._remark(_ASSUMED, best)
        return best | {stop for stop in stations if any(are_near(stop, own) for own in best)}

    def _named(self, names: tuple[str, ...]) -> tuple[set[Stop], set[Stop]]:
        """The stations with one of the names, and those that differ by a word like `stotis`."""
        folded, bared = set(map(fold, names)) - {""}, set(map(bare, names)) - {""}

        letters = [set(name) for name in bared]

        def fits(row: _Row) -> bool:
            if not any(map(set(fold(row.name)).issuperset, letters)):  # quick, and true of most
                return False
            own = spellings(row.name, row.platform)
            return any(bare(name) in bared or fold(name) in folded for name in own)

        found = self._keep(fits)
        self.load(stop.id for stop in found)
        exact = {
            self.station(stop)
            for stop in found
            if folded & set(map(fold, spellings(stop.name, stop.platform)))
        }
        return exact, set(map(self.station, found)) - exact

    def _longer_named(self, stations: set[Stop]) -> set[Stop]:
        """Such as `Kaunas (1435 mm)`, which may be a platform or another station altogether."""
        starts = tuple({f"{stop.name.casefold()}{mark}" for stop in stations for mark in " ,"})
        return set(
            map(self.station, self._keep(lambda row: row.name.casefold().startswith(starts)))
        )

    def _with_ids(self, text: str) -> set[Stop]:
        ids = [text] if text in self.ids else [id_.strip() for id_ in text.split(",")]
        if not all(id_ and id_ in self.ids for id_ in ids):
            return set()
        self.load(ids)
        return {self.station(self.by_id[id_]) for id_ in ids}

    def _platforms(self, stations: set[Stop]) -> list[Stop]:
        ids = {station.id for station in stations}
        return self._keep(lambda stop: stop.id in ids or stop.parent in ids)

    def _served(self, stations: set[Stop], platforms: list[Stop]) -> tuple[set[Stop], set[Stop]]:
        """The stations at which trains call, and those at which anything else does."""
        if len(stations) == 1:  # there is no choice to make
            return set(), set()
        station_of = {stop.id: self.station(stop) for stop in platforms}
        by_train, by_other = served(self._feed, station_of)
        with_trains = {station_of[id_] for id_ in by_train}
        return stations & with_trains, stations & {station_of[id_] for id_ in by_other}

    def _remark(self, sentence: str, stops: Collection[Stop]) -> None:
        if stops:
            self.remarks.append(_(sentence, stops=_listed(_in_order(stops))))

    def _load(self, ids: Iterable[str]) -> None:
        if missing := {id_ for id_ in ids if id_ and id_ not in self.by_id and id_ in self.ids}:
            self._keep(lambda stop: stop.id in missing)

    def _keep(self, wanted: Callable[[_Row], bool]) -> list[Stop]:
        found = {}
        with self._all() as rows:
            for row in filter(wanted, rows):
                stop = Stop(*row[:4], read_position(row.latitude, row.longitude))
                if stop.id not in self.by_id:
                    self._feed.text.add(len(stop.id + stop.name + stop.parent + stop.platform))
                    self.by_id[stop.id] = stop
                    limits.STOPS.check(len(self.by_id))
                if self.by_id[stop.id] != stop:
                    raise listed_twice("stop_id", stop.id)
                found[stop.id] = self.by_id[stop.id]
        return list(found.values())

    @contextmanager
    def _all(self) -> Iterator[Iterator[_Row]]:
        self._feed.will_reread("stops.txt")
        optional = ("parent_station", "platform_code", "stop_lat", "stop_lon")
        with self._feed.rows("stops.txt", ("stop_id", "stop_name"), optional) as rows:
            yield (
                _Row(id_, read_name(name), parent, read_name(platform), north, east)
                for id_, name, parent, platform, north, east in rows
            )

    def _unknown(self, name: str) -> BadInput:
        wanted = bare(name)
        pool: dict[str, Stop] = {}
        with self._all() as stops:
            for stop in stops:
                if not (stop.parent and stop.parent in self.ids):
                    if len(pool) == _POOL:
                        pool = {known: pool[known] for known in _nearest(wanted, pool)}
                    pool[fold(stop.name)] = Stop(shown(stop.id), stop.name, "", "")
        near = _nearest(wanted, pool) or get_close_matches(wanted, pool, CHOICES_SHOWN, cutoff=0)
        return BadInput(
            _(
                "{name} has no stop “{stop}”. The nearest: {choices}. "
                "Give this station's name or id with --stop.",
                name=self._feed.name,
                stop=shown(name),
                choices=_listed(pool[known] for known in near) or "–",
            )
        )


def _nearest(wanted: str, names: Collection[str]) -> list[str]:
    near = [known for known in names if wanted in known]
    near += get_close_matches(wanted, names, CHOICES_SHOWN)
    return [*dict.fromkeys(near)][:CHOICES_SHOWN]


def _in_order(stops: Iterable[Stop]) -> list[Stop]:
    return sorted(stops, key=lambda stop: stop.id)


def _listed(stops: Iterable[Stop]) -> str:
    names = [f"{shown(stop.name)} ({shown(stop.id)})" for stop in stops]
    return ", ".join(names[:CHOICES_SHOWN] + ["…"] * (len(names) > CHOICES_SHOWN))
