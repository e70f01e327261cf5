"""Writes the station book of one of the register's stations."""

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold
from budetojas.exchange.rinf.finding import as_spelt, find_station
from budetojas.exchange.rinf.network import Network
from budetojas.exchange.rinf.sections import station_sections
from budetojas.exchange.rinf.tracks import station_tracks
from budetojas.exchange.rinf.walking import ways_from
from budetojas.station.book_files import read_book, shipped_books, write_book
from budetojas.station.genitives import likely_genitive

SECTION_LIMIT = 50
TRACK_LIMIT = 1000  # Radviliškis has 101; the book must stay within its own limit


def draft_book(network: Network, station: str) -> tuple[str, list[str]]:
    """The book's text, and notes on what could not be taken as it stands."""
    point = find_station(network, station)
    spelt = as_spelt(point, station)
    name = spelt or point.name
    notes = [
        _(
            "The shipped book has this station's sections and bans under 320/E, which the "
            "register lacks. For those, set up {name} without the register.",
            name=shipped,
        )
        for shipped in shipped_books()
        if fold(shipped) == fold(point.name)
    ]
    if point.is_border:
        notes.append(_("The register lists it as a station, but its code is a border point's."))
    if len(point.tracks + point.sidings) > TRACK_LIMIT or (
        len(ways_from(network, point)) > SECTION_LIMIT
    ):
        raise BadInput(
            _(
                "The register gives {name} over {tracks} tracks or {sections} sections. "
                "Take a new copy of it.",
                name=name,
                tracks=TRACK_LIMIT,
                sections=SECTION_LIMIT,
            )
        )
    if not (sections := station_sections(network, point, notes)):
        raise BadInput(
            _(
                "The register has no 1520 or 1435 mm line from {name} to another station. "
                "Open the desk and describe the station there.",
                name=name,
            )
        )
    gauges = list(dict.fromkeys(section["gauge"] for section in sections))
    contents = {
        "name": name,
        "genitive": likely_genitive(name),
        "examples": ["genitive"] if spelt else ["name", "genitive"],
        "tracks": station_tracks(point, gauges, notes),
        "sections": sections,
    }
    notes = list(dict.fromkeys(notes))
    credit = _(
        "From the EU Register of Infrastructure (RINF): {code} in {file}, read on {day}. "
        "What an `examples` list names is not from the register.",
        code=point.code,
        file=network.source,
        day=network.day,
    )
    text = write_book(contents, [credit, *notes])
    read_book(text, network.source)
    return text, notes
