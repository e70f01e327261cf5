"""Reads a file of warnings. `docs/warning-files.md` describes its columns."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from budetojas.basics.clock import day_and_time
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.basics.user_input import fold, km_text, read_text, read_train, read_words, shown
from budetojas.exchange.imports import places, tracks
from budetojas.exchange.imports.kilometres import Spot, read_spots
from budetojas.exchange.imports.statuses import heads_cancelled_rows, is_cancelled
from budetojas.exchange.imports.warning_columns import HEADINGS
from budetojas.exchange.imports.warning_remarks import check_remarks, gauges_in
from budetojas.exchange.imports.warning_rows import STATIONS, RowPlaces
from budetojas.exchange.imports.warning_terms import (
    has_days,
    has_own_start,
    other_limits,
    read_cancellation,
    read_period,
    read_speeds,
)
from budetojas.exchange.sheets.sheet import Fraction
from budetojas.exchange.tables.cells import as_typed, is_blank, read_yes
from budetojas.exchange.tables.table import Row, Table
from budetojas.station.book import Book, Section
from budetojas.traffic.events import LineWarning, MainTrack
from budetojas.traffic.warnings import CONDITIONS_LIMIT, lacks_kilometres, with_watchfulness

WARNING_LIMIT = 2000  # rows for other places do not count

_CAUSE = re.compile(r"(?:323/EV ?)?(14\.(?:7\.[1-3]|1[01]|[1-9]))\.?(?: ?p\.?)?", re.I)
_LIKE_A_CLAUSE = re.compile(r"(323/EV ?)?[0-9.,]+( ?p\.?)?", re.I)
_EVERY_TRAIN = {"visi", "visiems", "visitraukiniai", "visiemstraukiniams", "all"}


@dataclass
class WarningList:
    name: str
    warnings: list[LineWarning] = field(default_factory=list)
    cancelled: list[LineWarning] = field(default_factory=list)  # in the file, as far as readable
    notes: list[Note] = field(default_factory=list)


def read_warnings(path: Path, book: Book) -> list[LineWarning]:
    """Every warning in the file, in its order, or one error that lists the faults."""
    return read_list(path, book).warnings


def read_list(path: Path, book: Book) -> WarningList:
    """The same, with an account of every cell that did not become part of a warning."""
    table = Table(path, HEADINGS, partial(_caption, book))
    found, row_places = WarningList(path.name), RowPlaces(book, table.rows)
    for row in table.rows:
        cancellation = row.struck or read_cancellation(row)
        warnings = _warnings(book, row, row_places)
        if isinstance(cancellation, datetime):
            warnings = [_ending_by(warning, cancellation) for warning in warnings]
            why = _("Read as the warning's end")
            row.notes.append(Note(why, row.where, day_and_time(cancellation)))
            cancellation = any(w.ends and w.ends <= w.starts for w in warnings)
        if row.struck:
            row.leave_out(_("Left out, as it is struck through"))
        elif cancellation:
            row.leave_out(_("Left out, as the file says that it is cancelled"))
        (found.cancelled if cancellation else found.warnings).extend(warnings)
        if len(found.warnings) + len(found.cancelled) > WARNING_LIMIT:
            message = _(
                "{name} has more than {limit} warnings for this station. "
                "Copy those that still hold to a new file.",
                name=path.name,
                limit=WARNING_LIMIT,
            )
            raise BadInput(message)
    found.notes = table.close()
    return found


def warning_way(section: Section, track_text: str) -> MainTrack:
    """The main track that is named. On a double line, none or both give the empty road."""
    return tracks.main_track(section, track_text)


def _caption(book: Book, text: str) -> dict[str, str]:
    gauges = gauges_in(text)
    if len(gauges) != 1:
        return _plain_caption(book, text)
    rest = re.sub(r"(?i)\(?(1520|1435) ?(mm)?( v[eė][zž]\w+)?\)?", "", text).strip(" ,")
    return (_plain_caption(book, rest) if rest else {}) | {"gauge": str(*gauges)}


def _plain_caption(book: Book, text: str) -> dict[str, str]:
    if heads_cancelled_rows(text):
        return {"status": "atšauktas"}
    if fold(text) in ("stotyse", "stotys", "stociukeliai", "stociukeliuose"):
        return {STATIONS: text}
    if tracks.is_heading(text):
        return {"track": text}
    names = re.split(places.DASH, text)
    is_place = any(places.is_known(book, name) for name in (text, *names))
    is_far = len(names) == 2 and all(map(places.is_like_a_name, names))
    is_station = places.says_station(text) and places.is_like_a_name(text)
    return {"section": text} if len(text) <= 100 and (is_place or is_far or is_station) else {}


def _ending_by(warning: LineWarning, moment: datetime) -> LineWarning:
    return warning.model_copy(update={"ends": min(warning.ends or moment, moment)})


def _warnings(book: Book, row: Row, row_places: RowPlaces) -> list[LineWarning]:
    """One for each place, station track and train that the row names."""
    trains = row.read("train", _trains) or [""]
    spots = read_spots(row, book.pickets)
    located = row_places.read(row, spots, for_a_train=any(trains))
    if row.left_out:
        return []
    if not is_blank(row.text("length")) and len({(s.low, s.high) for s in spots.values()}) == 1:
        row.refuse("length", _("Nothing says which way it runs. Give the kilometres of both ends."))
    row.skip("length")
    speeds, period = read_speeds(row), None if is_cancelled(row.text("ends")) else read_period(row)
    terms = {
        "speed_freight": speeds.freight,
        "speed_passenger": speeds.passenger,
        "watchful": speeds.watchful,
        "conditions": _conditions(row, spots, in_section=any("points" not in at for at in located)),
        "requester": row.read("requester", lambda text: "" if is_blank(text) else read_words(text)),
        "cause": row.read("cause", _cause) or row.read("reason", _cause_among_words),
        "red_sign": row.read("red_sign", read_yes),
    }
    if row.faults or period is None:
        return []
    common: dict[str, Any] = {key: value for key, value in terms.items() if value} | vars(period)
    warnings = [LineWarning(**common, **at, train=train) for at in located for train in trains]
    warnings = [with_watchfulness(warning) for warning in warnings]
    check_remarks(book, row, warnings)
    if not row.text("gauge") and any(_has_both_gauges(book, w) for w in warnings):
        row.note(
            _("Read as 1520 mm, as no gauge is given"), row.heading("section"), row.text("section")
        )
    if any(map(lacks_kilometres, warnings)):
        row.refuse("km" if row.has("km") else "from_km", _("This cannot be empty. Type it in."))
    if warnings and book.pickets is None and any(spot.written for spot in spots.values()):
        why = _("Pickets read by both conventions, as the station book's `pickets` names neither")
        ends = (km_text(km or 0) for km in (warnings[0].from_km, warnings[0].to_km))
        row.notes.append(Note(why, row.where, f"{_pickets(spots)} → {'–'.join(ends)} km"))
    return warnings


def _has_both_gauges(book: Book, warning: LineWarning) -> bool:
    """The line of the other gauge runs through the station that this section leads to."""
    way = warning.way
    return bool(way and any(way.neighbour in section.through for section in book.sections))


def _trains(text: str) -> list[str]:
    if is_blank(text) or fold(text) in _EVERY_TRAIN:
        return []
    listed = re.sub(r"(?i)^nr\.? ?", "", as_typed(read_text(text, CONDITIONS_LIMIT)))
    numbers = re.split(r"[,;\s]+(?:ir\s+)?", listed)
    return list(dict.fromkeys(map(read_train, numbers)))


def _pickets(spots: dict[str, Spot]) -> str:
    return " – ".join(dict.fromkeys(spot.written for spot in spots.values() if spot.written))


def _conditions(row: Row, spots: dict[str, Spot], *, in_section: bool) -> str:
    """All the words that the driver is to read, in one text."""
    reason, remarks = row.read("reason", str) or "", list(row.free_texts("remarks"))
    parts = [
        "" if _is_clause(reason) and not row.text("cause") else reason,
        row.read("conditions", str) or "",
        *(text for name, text in remarks if HEADINGS.knows(name)),
    ]
    labelled = [(name, text) for name, text in remarks if not HEADINGS.knows(name)]
    labelled += other_limits(row)
    if (has_own_start(row) or has_days(row)) and fold(row.text("period")) not in ("taip", "yes"):
        labelled.append((row.heading("period"), row.text("period")))
    if in_section:
        labelled.append((row.heading("points"), row.text("points")))
    parts += [f"{name}: {text}" for name, text in labelled if not is_blank(text)]
    parts.append(_pickets(spots))
    said = [part for part in dict.fromkeys(parts) if not is_blank(part)]
    try:
        return read_text("; ".join(said) or parts[1], CONDITIONS_LIMIT)
    except BadInput as error:
        row.refuse("conditions", str(error))
        return ""


def _is_clause(text: str) -> bool:
    return bool(_LIKE_A_CLAUSE.fullmatch(text))


def _cause_among_words(text: str) -> str:
    return _cause(text) if _is_clause(text) else ""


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
