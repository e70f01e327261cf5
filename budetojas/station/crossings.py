"""The level crossings of the 1435 mm line (320/E, annex)."""

from typing import Literal

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Value
from budetojas.station.book import Book, Section


class Crossing(Value):
    km: str
    at: tuple[str, ...]  # its station, or the two that it lies between
    worked: Literal["officer", "keeper", "automatic", "farm", "unprotected"]
    post: str | None = None


class _Line(Value):
    stations: tuple[str, ...]
    genitives: tuple[str, ...]
    crossings: tuple[Crossing, ...]


def _line() -> _Line:
    return load_shipped("data/lines/320e.toml", _Line)


class LineStation(str):
    """The name of a station on the line, which a Lithuanian message can put in the genitive."""

    @property
    def genitive(self) -> str:
        return dict(zip(_line().stations, _line().genitives, strict=True)).get(self, self)


def crossings_of(book: Book) -> tuple[Crossing, ...]:
    return _line().crossings if book.crossings else ()


def crossings_to_work(book: Book, neighbour: str) -> list[Crossing]:
    """Those that this post closes, itself or through a keeper, for a train on that section."""
    return [each for each in _closed_by_hand(book, neighbour) if each.post == book.name]


def crossings_of_others(book: Book, neighbour: str) -> dict[str, list[str]]:
    """For each other station whose officer closes some on that section, their kilometres."""
    found: dict[str, list[str]] = {}
    for each in _closed_by_hand(book, neighbour):
        if each.post and each.post != book.name:
            found.setdefault(each.post, []).append(each.km)
    return found


def station_on_the_way(book: Book, section: Section) -> str:
    """The next one along a 1435 mm section, if that is not its far end (320/E 2.1.3)."""
    if section.gauge != 1435:
        return ""
    return next(iter(section.through or _stations_to(book, section.to)[1:-1]), "")


def _stations_to(book: Book, neighbour: str) -> tuple[str, ...]:
    """From this one, with both ends."""
    stations = _line().stations
    if not (book.crossings and book.name in stations and neighbour in stations):
        return ()
    here, there = stations.index(book.name), stations.index(neighbour)
    return stations[here : there + 1] if here < there else stations[there : here + 1][::-1]


def _closed_by_hand(book: Book, neighbour: str) -> list[Crossing]:
    passed = set(_stations_to(book, neighbour))
    worked = (each for each in crossings_of(book) if each.worked in ("officer", "keeper"))
    return [each for each in worked if set(each.at) <= passed]
