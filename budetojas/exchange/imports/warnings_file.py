"""Reads a file of warnings. `docs/warning-files.md` describes its columns."""

import re
from functools import partial
from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_text, read_words, shown
from budetojas.exchange.imports.warning_columns import HEADINGS
from budetojas.exchange.tables.cells import (
    is_blank,
    read_end,
    read_kilometre,
    read_speed,
    read_start,
    read_yes,
)
from budetojas.exchange.tables.sheet import Fraction
from budetojas.exchange.tables.table import Row, read_table
from budetojas.station.book import Book, Section
from budetojas.traffic.events import LineWarning, MainTrack
from budetojas.traffic.warnings import CONDITIONS_LIMIT

_EVERY_TRACK = {"abu", "abiem", "visi", "both", "all"}
_ARABIC = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_CAUSE = re.compile(r"(?:323/EV ?)?(14\.(?:7\.[1-3]|1[01]|[1-9]))\.?(?: ?p\.?)?", re.I)


def read_warnings(path: Path, book: Book) -> list[LineWarning]:
    """Every warning in the file, in its order, or one error that lists the faults."""
    return read_table(path, HEADINGS, partial(_warning, book))


def warning_way(section: Section, track_text: str) -> MainTrack:
    """The main track that is named. On a double line, none or both give the empty road."""
    words = re.sub(r"\b(keli(as|ai|u|ais)|tracks?|nr)\b\.?", "", track_text.lower()).strip()
    roads = {_numeral(road): road for road in section.roads}
    if _numeral(words) in roads:
        return MainTrack.of(section, roads[_numeral(words)])
    named = {_numeral(word) for word in re.split(r"[,;/+&]| ir | and ", words)}
    if is_blank(words) or words in _EVERY_TRACK or named == set(roads):
        return MainTrack.of(section, section.roads[0] if section.line == "single" else "")
    raise BadInput(
        _(
            "The section to {name} has no main track “{text}”. Give {roads}, or none for all.",
            name=section.label,
            text=shown(track_text),
            roads=_(" or ").join(sorted(section.roads)),
        )
    )


def _numeral(road: str) -> str:
    road = road.strip().lower()
    return _ARABIC.get(road, road)


def _warning(book: Book, row: Row) -> LineWarning | None:
    gauge = row.read("gauge", partial(_gauge, book))
    section = None if row.faults else row.read("section", partial(_section, book, gauge))
    way = row.read("track", partial(warning_way, section)) if section else None
    from_km = row.read("from_km", partial(_kilometre, section))
    to_km = row.read("to_km", partial(_kilometre, section))
    freight = row.read("speed_freight", read_speed)
    passenger = row.read("speed_passenger", read_speed)
    starts = row.read("starts", lambda text: read_start(_needed(text)))
    ends = row.read("ends", read_end)
    if starts and ends and ends <= starts:
        row.refuse("ends", _("The end is not after the start. Check both."))
    conditions = row.read("conditions", partial(read_text, limit=CONDITIONS_LIMIT))
    requester = row.read("requester", lambda text: "" if is_blank(text) else read_words(text))
    cause = row.read("cause", _cause)
    red_sign = row.read("red_sign", read_yes)
    if row.faults or way is None or from_km is None or to_km is None or starts is None:
        return None
    return LineWarning(
        way=way,
        from_km=min(from_km, to_km),
        to_km=max(from_km, to_km),
        speed_freight=freight,
        speed_passenger=passenger,
        red_sign=bool(red_sign),
        starts=starts,
        ends=ends,
        conditions=conditions or "",
        cause=cause or "",
        requester=requester or "",
    )


def _needed(text: str) -> str:
    if not text:
        raise BadInput(_("This cannot be empty. Type it in."))
    return text


def _gauge(book: Book, text: str) -> int | None:
    if is_blank(text):
        return None
    if not (match := re.fullmatch(r"(1520|1435)(?:[.,]0+)?\s*(?:mm)?", text, re.I)):
        raise BadInput(_("“{text}” is not a gauge. Write 1520 or 1435.", text=shown(text)))
    return book.gauge(int(match[1]))


def _section(book: Book, gauge: int | None, text: str) -> Section:
    """The neighbour, alone or joined to this station. Either name may itself hold a dash."""
    text = read_words(text, limit=100)
    for dash in re.finditer("[-‐‑‒–—−/]", text):
        before, after = text[: dash.start()], text[dash.end() :]
        for here, neighbour in ((before, after), (after, before)):
            if fold(here) in (fold(book.name), fold(book.genitive)):
                return book.section(neighbour.strip(), gauge)
    return book.section(text, gauge)


def _kilometre(section: Section | None, text: str) -> float:
    km = read_kilometre(_needed(text))
    return section.check_km(km) if section else km


def _cause(text: str) -> str:
    if is_blank(text):
        return ""
    if text == "14,1" or (text == "14.1" and isinstance(text, Fraction)):
        raise BadInput(_("As a number, this may be 14.1 or 14.10. Write “14.1 p.” or “14.10 p.”."))
    if not (match := _CAUSE.fullmatch(text.replace(",", "."))):
        raise BadInput(
            _(
                "“{text}” is not a clause of 323/EV 14. "
                "Give one from 14.1 to 14.11, and put words among the conditions.",
                text=shown(text),
            )
        )
    return match[1]
