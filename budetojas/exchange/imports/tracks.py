"""Reads the names that offices give to main tracks and station tracks."""

import re

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown, unaccented
from budetojas.exchange.tables.cells import as_typed, is_blank
from budetojas.station.book import Book, Direction, Section, Track
from budetojas.traffic.events import MainTrack

_EVERY_TRACK = {"abu", "abiem", "abi", "abiejuose", "visi", "visos", "both", "all"}
_TRACK_WORDS = re.compile(
    r"\b(keli(as|ai|u|ais|yje|uose)|kel|tracks?|nr|pagr(indin\w+)?|krypt\w+|stoties)\b\.?"
    r"|(?<=[\divx])-(as|asis|ais|is)\b"
)
_AND = re.compile(r"[,;/+&]| ir | and ")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ARABIC = {"x" * (n // 10) + _UNITS[n % 10]: str(n) for n in range(1, 40)}


def _bare(text: str) -> str:
    return _TRACK_WORDS.sub("", unaccented(as_typed(text))).strip()


def _numeral(name: str) -> str:
    name = unaccented(name)
    return _ARABIC.get(name, name)


def is_every_track(text: str) -> bool:
    return is_blank(_bare(text)) or _bare(text) in _EVERY_TRACK


def name_in(text: str) -> str:
    """Of a track that the book does not list: `II` for `II kelias`."""
    return _bare(text).upper()


def direction_in(text: str) -> Direction | None:
    words = _bare(text)
    if re.fullmatch(r"nelyg(in\w+|\.)?|n|odd", words):
        return "odd"
    return "even" if re.fullmatch(r"lyg(in\w+|\.)?|l|even", words) else None


def is_heading(text: str) -> bool:
    """`II kelias` or `Nelyginė kryptis`, standing over some rows."""
    words = unaccented(text)
    return bool(
        re.fullmatch(r"([ivx]+|\d+) (pagr\S+ )?kelias|(ne)?lygin\w+ (kelias|kryptis)", words)
    )


def main_track(section: Section, text: str, here: str = "") -> MainTrack:
    """The main track that is named. On a double line, none or both give the empty road.

    `link Beržynės` is the one that trains rightly take that way; `here` is our own genitive.
    """
    roads = {_numeral(road): road for road in section.roads}
    roads |= {way: section.road(outward=way == section.leaving) for way in ("odd", "even")}
    for end, outward in ((section.genitive, True), (here, False)):
        if end and fold(_bare(text)) in (f"link{fold(end)}", f"{fold(end)}link", fold(end)):
            return MainTrack.of(section, section.road(outward=outward))
    towards = re.fullmatch(r"(i|is) (\w+)", unaccented(text))
    if towards and fold(section.to).startswith(towards[2][:-2]) and len(towards[2]) > 4:
        return MainTrack.of(section, section.road(outward=towards[1] == "i"))
    names = re.split(rf"{_AND.pattern}|[()]|(?<=\w)[-–](?=\w)", _bare(text))
    named = {roads.get(direction_in(name) or _numeral(name)) for name in names if name.strip()}
    if whole := roads.get(_numeral(_bare(text))):
        return MainTrack.of(section, whole)
    if is_every_track(text) or named == set(section.roads):
        return MainTrack.of(section, section.roads[0] if section.line == "single" else "")
    if len(named) == 1 and (road := named.pop()):
        return MainTrack.of(section, road)
    raise BadInput(
        _(
            "The section to {name} has no main track “{text}”. Give {roads}, or none for all.",
            name=section.label,
            text=shown(text),
            roads=_(" or ").join(sorted(section.roads)),
        )
    )


def station_track(book: Book, text: str) -> Track:
    """By the book's own name or, where the book has no such name, in the other numerals."""
    for spelling in (as_typed(text), _bare(text)):
        if not spelling.strip().startswith("-") and not re.search(r"\d[.,]\d", spelling):
            same = [track for track in book.tracks if fold(track.name) == fold(spelling)]
            alike = [track for track in book.tracks if _numeral(track.name) == _numeral(spelling)]
            if found := same or alike:
                return found[0]
    raise BadInput(
        _(
            "{station} has no track “{name}”. Its tracks: {tracks}.",
            station=book.name,
            name=shown(text),
            tracks=", ".join(track.name for track in book.tracks),
        )
    )


def station_tracks(book: Book, text: str) -> list[Track]:
    names = [name.strip() for name in _AND.split(as_typed(text))]
    return list(dict.fromkeys(station_track(book, name) for name in names))
