"""Works out where each row of a warnings list lies, from all the columns that may say so."""

import re
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_words, shown
from budetojas.exchange.imports import places, tracks
from budetojas.exchange.imports.kilometres import Spot
from budetojas.exchange.imports.places import Place, Span
from budetojas.exchange.tables.cells import is_blank
from budetojas.exchange.tables.row import Row
from budetojas.station.book import STATION_LENGTH, Book, Section

STATIONS = "stations"  # a heading gives this to rows that are all of stations

_NAMES = ("section", "station", "from_station", "to_station")


class RowPlaces:
    def __init__(self, book: Book, rows: list[Row]) -> None:
        self._book = book
        for row in rows:
            _move_track(row)
        texts = {row.text("section")[:100] for row in rows}
        ends = (name for text in texts for pair in places.pairs(text) for name in pair)
        self._stations = {fold(places.bare(name)) for name in ends}  # those that the list knows

    def read(self, row: Row, spots: dict[str, Spot], *, for_a_train: bool) -> list[dict[str, Any]]:
        """The fields that place each of the row's warnings. A row for elsewhere is left out."""
        earlier = len(row.faults)
        gauge = row.read("gauge", self._gauge)
        if row.faults[earlier:]:
            return []
        span = _span(spots)
        if for_a_train and all(is_blank(row.text(key)) for key in (*_NAMES, "track")) and not span:
            return [{}]
        found = self._places(row, gauge, span)
        if found == []:
            row.leave_out(_("Left out, as this post's slips do not reach there"))
        return [at for place in found or [] for at in self._located(row, place, gauge, spots)]

    def _places(self, row: Row, gauge: int | None, span: Span | None) -> list[Place] | None:
        def find(text: str, *, station: bool = False) -> list[Place]:
            return places.find_places(self._book, text, gauge, station=station, span=span)

        ends = [row.text(key) for key in _NAMES[2:] if not is_blank(row.text(key))]
        if ends and not row.at(row.header.places.get("section")):
            names = list(dict.fromkeys(ends))
            return row.read(
                "from_station", lambda _text: find("–".join(names), station=not names[1:])
            )
        for key in _NAMES[2:]:
            row.skip(key)
        station = None
        if not is_blank(row.text("station")):
            station = row.read("station", lambda text: find(text, station=True))
            if is_blank(row.at(row.header.places.get("section"))):
                return station
        elif not (row.has("section") or row.text("section")):
            row.refuse("section", _("The row names no place. Add a column “Tarpstotis”."))
            return None
        in_section = row.read(
            "section", lambda text: find(text, station=self._is_station(row, span))
        )
        if not station or in_section in (None, station):
            if in_section != station:
                row.skip("station")
            return in_section
        ours = [place.section for place in in_section or [] if place.section and not place.beyond]
        if not ours and any(self._is_far(place, span) for place in station):
            row.skip("station")
            return in_section
        if not ours:
            row.skip("section")
            return station
        if not places.is_clear_of_stations(ours[0], span):
            row.refuse("station", _("The row names both a section and a station. Keep one."))
        row.skip("station")
        return in_section

    def _is_far(self, station: Place, span: Span | None) -> bool:
        """Whether the book shows these kilometres to lie outside a neighbour's station."""
        section = station.section
        if not (span and section and section.km and station.beyond == (section.to,)):
            return False
        return min(abs(km - section.km[1]) for km in span) > STATION_LENGTH

    def _is_station(self, row: Row, span: Span | None) -> bool:
        """Whether a lone name means that station, and not the section that leads to it."""
        book, text = self._book, row.text("section")
        may_be = (
            places.says_station(row.heading("section"))
            and "gretima" not in row.heading("section").lower()
        )
        may_be = may_be or STATIONS in row.given
        may_be = may_be or fold(row.heading("section")) in ("vieta", "place", "location")
        if not places.is_known(book, text):
            return may_be or fold(places.bare(text)) in self._stations
        words = " ".join([row.text("conditions"), *(t for _name, t in row.free_texts("remarks"))])
        is_said = bool(re.search(r"(?i)\bstoties \S+ kel|\bstotyje\b", words))
        own = [s for s in book.sections if fold(text) in (fold(s.to), fold(s.genitive))]
        if any(places.is_clear_of_stations(section, span) for section in own):
            return False
        return may_be or is_said or bool(row.text("station_track") or row.text("points"))

    def _located(
        self, row: Row, place: Place, gauge: int | None, spots: dict[str, Spot]
    ) -> list[dict[str, Any]]:
        section = None if place.beyond else place.section
        points = row.read("points", lambda text: "" if is_blank(text) else read_words(text)) or ""
        keys = ("station_track", "track", "direction") if not section else ("track", "direction")
        key, *spare = [key for key in keys if not is_blank(row.text(key))] or ["track"]
        if not section and key == "track" and row.is_given(key) and not row.is_given("section"):
            row.refuse(key, _("Its heading may mean a main track. Give this row its own track."))
        if key == "direction" and not tracks.direction_in(row.text(key)):
            key, spare = "track", [key]  # every track, then
        found = row.read(key, lambda text: places.located(self._book, place, text, points, gauge))
        for unused in spare:
            row.skip(unused)
        if section and not is_blank(row.text("station_track")):
            row.refuse("station_track", _("The row names both a section and a station. Keep one."))
        span = _span(_within(row, section, spots) if section else spots)
        for name, spot in spots.items() if place == Place() else ():
            try:
                self._book.check_station_km(spot.low)
            except BadInput as error:
                row.refuse(name.strip(), str(error))
        kilometres = {"from_km": span[0], "to_km": span[1]} if span else {}
        return [at | kilometres for at in found or []]

    def _gauge(self, text: str) -> int | None:
        if is_blank(text):
            return None
        if not (match := re.fullmatch(r"(1520|1435)(?:[.,]0+)?\s*(?:mm)?", text, re.I)):
            raise BadInput(_("“{text}” is not a gauge. Write 1520 or 1435.", text=shown(text)))
        return self._book.gauge(int(match[1]))


def _move_track(row: Row) -> None:
    """A track that is written after the place's name is read as if it stood in its own column."""
    for key in ("section", "station"):
        place, track = places.without_track(row.text(key))
        if track and is_blank(row.text("track")):
            row.amended |= {key: place, "track": track}


def _span(spots: dict[str, Spot]) -> Span | None:
    if not spots:
        return None
    return min(spot.low for spot in spots.values()), max(spot.high for spot in spots.values())


def _within(row: Row, section: Section, spots: dict[str, Spot]) -> dict[str, Spot]:
    """Of a picket's stretch, the part that lies in the section."""
    first, last = sorted(section.km) if section.km else (0, float("inf"))
    kept = {}
    for key, spot in spots.items():
        low, high = max(spot.low, first), min(spot.high, last)
        try:
            section.check_km(low if low <= high else spot.low)
        except BadInput as error:
            row.refuse(key.strip(), str(error))
        kept[key] = Spot(low, high, spot.written)
    return kept
