"""Finds this station among the stops of a feed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.values import listed_twice

CHOICES_SHOWN = 8

_STATION_WORDS = re.compile(
    r"\b(gele[zž]inkelio|gel|gl[zž]|traukini[uų]|stotis|stotel[eė]|st|gs|railway|station)\b", re.I
)


@dataclass(frozen=True, slots=True)
class Stop:
    id: str
    name: str
    parent: str
    platform: str


def bare(name: str) -> str:
    """Folded, and without the words for a station: `Kauno geležinkelio stotis` is `kauno`."""
    return fold(_STATION_WORDS.sub("", name)) or fold(name)


class Stops:
    def __init__(self, feed: Feed) -> None:
        self._feed = feed.name
        self.by_id: dict[str, Stop] = {}
        optional = ("parent_station", "platform_code")
        with feed.rows("stops.txt", ("stop_id", "stop_name"), optional) as rows:
            for stop in (Stop(*cells) for cells in rows):
                if self.by_id.setdefault(stop.id, stop) != stop:
                    raise listed_twice("stop_id", stop.id)

    def station(self, stop: Stop) -> Stop:
        """The parent of a platform; any other stop is its own."""
        return self.by_id.get(stop.parent, stop) if stop.parent else stop

    def of_station(self, names: tuple[str, ...]) -> dict[str, Stop]:
        """The station with that id or one of those names, and all its platforms, by id."""
        stations = self._matching(names)
        if not stations:
            raise self._unknown(names[0])
        platforms = {station.platform for station in stations} - {""}
        if len(stations) > 1 and len(platforms) < len(stations):  # else: platforms with no parent
            raise BadInput(
                _(
                    "“{stop}” fits several stops of {name}: {choices}. Give the id of one.",
                    stop=shown(names[0]),
                    name=self._feed,
                    choices=_listed(sorted(stations, key=lambda stop: stop.id)),
                )
            )
        return {id_: stop for id_, stop in self.by_id.items() if self.station(stop) in stations}

    def _matching(self, names: tuple[str, ...]) -> set[Stop]:
        for spelling in (fold, bare):
            wanted = set(map(spelling, names)) - {""}
            found = [stop for stop in self.by_id.values() if spelling(stop.name) in wanted]
            if stations := set(map(self.station, found)):
                break
        if names[0] in self.by_id and len(stations) != 1:
            return {self.station(self.by_id[names[0]])}
        return stations

    def _unknown(self, name: str) -> BadInput:
        stations = {fold(stop.name): stop for stop in map(self.station, self.by_id.values())}
        wanted = bare(name)
        near = [known for known in stations if wanted in known]
        near += get_close_matches(wanted, stations, CHOICES_SHOWN)
        near = near or get_close_matches(wanted, stations, CHOICES_SHOWN, cutoff=0)
        return BadInput(
            _(
                "{name} has no stop “{stop}”. The nearest: {choices}. "
                "Give this station's name or id with --stop.",
                name=self._feed,
                stop=shown(name),
                choices=_listed(stations[known] for known in dict.fromkeys(near)) or "–",
            )
        )


def _listed(stops: Iterable[Stop]) -> str:
    return ", ".join(f"{shown(s.name)} ({shown(s.id)})" for s in list(stops)[:CHOICES_SHOWN])
