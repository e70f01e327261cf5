"""The level crossings of the 1435 mm line (320/E, annex)."""

from typing import Literal

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Value
from budetojas.station.book import Book


class Crossing(Value):
    km: str
    at: tuple[str, ...]  # its station, or the two that it lies between
    worked: Literal["officer", "keeper", "automatic", "farm", "unprotected"]
    post: str | None = None


class _Line(Value):
    stations: tuple[str, ...]
    crossings: tuple[Crossing, ...]


def _line() -> _Line:
    return load_shipped("data/lines/320e.toml", _Line)


def crossings_of(book: Book) -> tuple[Crossing, ...]:
    return _line().crossings if book.crossings else ()


def crossings_to_work(book: Book, neighbour: str) -> list[Crossing]:
    """Those that this post closes, itself or through a keeper, for a train on that section."""
    stations = _line().stations
    if not (book.crossings and book.name in stations and neighbour in stations):
        return []
    first, last = sorted(map(stations.index, (book.name, neighbour)))
    return [
        crossing
        for crossing in crossings_of(book)
        if crossing.post == book.name
        and crossing.worked in ("officer", "keeper")
        and set(crossing.at) <= set(stations[first : last + 1])
    ]
