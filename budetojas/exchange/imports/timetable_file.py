"""Reads a timetable from a table. `docs/timetable.md` describes its columns."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.basics.user_input import fold, read_count, read_train, unaccented
from budetojas.exchange.imports import places, statuses, tracks
from budetojas.exchange.imports.running_days import read_calendar, read_days
from budetojas.exchange.imports.timetable_cells import read_offset
from budetojas.exchange.imports.timetable_columns import HEADINGS as HEADINGS
from budetojas.exchange.imports.timetable_stations import Stations
from budetojas.exchange.tables import relevance
from budetojas.exchange.tables.cells import as_typed, is_blank
from budetojas.exchange.tables.leftovers import unreadable_words
from budetojas.exchange.tables.table import Row, Table
from budetojas.station.book import Book, Track
from budetojas.station.directions import neighbour_named
from budetojas.station.timetable import Calendar, Call, Timetable

LONGEST_NIGHT_STOP = timedelta(hours=12)  # past this, a departure before the arrival is a slip

_DATE = r"(\d{4}[-./]\d\d?[-./]\d\d?|\d\d?\.\d\d?\.\d{4}|\d{4} m\. \w+ \d\d?(?: d\.)?)"
_FROM = re.compile(rf"\b(?:nuo|from|isigalioja) {_DATE}|{_DATE} ?[-–—] ?(?={_DATE})")
_UNTIL = re.compile(rf"\b(?:iki|until|to) {_DATE}|(?<=[\d.]) ?[-–—] ?{_DATE}")
_OF_ANOTHER = re.compile(r"galiojus|galiojo|\bsen[aoi]|ankstesn|vietoj|pakeicia|replaces")
_OF_A_STATION = re.compile(r"((?:[^\W\d_]+ ){1,2}?)(?:geležinkelio )?stoties\b", re.I)
_DAY_WORDS = re.compile(rf"{relevance.DAYS}|darbo d|poilsio d|kasdien|dieni(s|ai|o|u)\b")
_TITLE_WORDS = re.compile(
    r"\b(tvarkarast\w+|traukini\w+|eismo|grafikas|galioja\w*|(ne)?lygin\w+|keleivini\w+|\w+ stoties"
    r"|timetable|trains|valid)\b|[|:()]|\s[-–—]\s"
)


def read_timetable(path: Path, book: Book) -> Timetable:
    """Every call in the file, or one error that lists the faults."""
    return read_with_notes(path, book)[0]


def read_with_notes(path: Path, book: Book) -> tuple[Timetable, list[Note]]:
    """The same, with an account of every cell that did not become part of a call."""
    table = Table(path, HEADINGS, partial(_caption, book))
    stations = Stations(book, table.rows)
    found = {row: _call(book, row, stations) for row in table.rows if not row.left_out}
    _refuse_rival_sheets(found)
    notes = table.close()
    if not (calls := [call for call in found.values() if call]):
        raise BadInput(_("{name} has no trains below its header. Add them.", name=path.name))
    return Timetable.of(calls), notes


def _refuse_rival_sheets(found: dict[Row, tuple[Calendar, Call] | None]) -> None:
    """Two sheets that give one train other times for the same days are two versions."""
    seen: dict[tuple[str, Calendar], tuple[Row, Call]] = {}
    for row, (calendar, call) in ((row, each) for row, each in found.items() if each):
        first, its_call = seen.setdefault((call.train, calendar), (row, call))
        if first.sheet is not row.sheet and its_call != call:
            cause = _(
                "{where} gives this train other times. Give each its days or dates, or put # "
                "before the name of the sheet that does not hold.",
                where=first.where,
            )
            row.refuse("train", cause)


def _caption(book: Book, text: str) -> dict[str, str]:
    """A title or a heading may give its rows their days, their dates or their station."""
    if statuses.heads_cancelled_rows(text):
        return {"status": "atšauktas"}
    if places.is_known(book, text) or (places.says_station(text) and places.is_like_a_name(text)):
        return {"station": text}
    words = unaccented(text[:500])
    if re.fullmatch(r"([1-7]|[iv]{1,3})( ?[-–,] ?([1-7]|[iv]{1,3}))+", words):
        return {"days": text}
    cells = _validity(words)
    if (named := _OF_A_STATION.match(text)) and fold(named[1]) not in ("gelezinkelio", "sios"):
        cells["station"] = f"{named[1]}st."
    if _DAY_WORDS.search(words):
        rest = re.sub(rf"\b(nuo|iki|from|until|to) {_DATE}|{_DATE}", "", words)
        cells["days"] = _days_in(" ".join(_TITLE_WORDS.sub(" ", rest).split()).strip(" ,."))
    return cells


def _validity(words: str) -> dict[str, str]:
    """A date after `iki` alone may be any deadline."""
    first, last = _FROM.search(words), _UNTIL.search(words)
    if not (first or "galioja" in words or "valid" in words) or _OF_ANOTHER.search(words):
        return {}
    found = {"valid_from": first, "valid_until": last}
    return {key: match[1] or match[2] for key, match in found.items() if match}


def _days_in(words: str) -> str:
    """A title may say them in the genitive: `Savaitgalių tvarkaraštis`."""
    words = re.sub(r"(savaitgal|dien)(iu|io)\b", r"\1iais", words)
    try:
        read_days(words)
    except BadInput:
        raise BadInput(unreadable_words()) from None
    return words


def _call(book: Book, row: Row, stations: Stations) -> tuple[Calendar, Call] | None:
    status = row.read("status", statuses.read_status)
    cancelled = status or _read_remarks(row)
    if row.struck:
        row.leave_out(_("Left out, as it is struck through"))
    elif cancelled is True:
        row.leave_out(_("Left out, as the file says that it is cancelled"))
    if row.left_out:
        return None
    train = row.read("train", lambda text: read_train(re.sub(" */ *", "/", as_typed(text))))
    arrives, departs = _times(row)
    track = row.read(
        "track", lambda text: None if is_blank(text) else tracks.station_track(book, text)
    )
    came = row.read("from", partial(_neighbour, book, track))
    went = row.read("to", partial(_neighbour, book, track))
    calendar = read_calendar(row)
    if isinstance(cancelled, datetime):
        row.refuse("status", _("Give the last day that it runs in a column “Galioja iki”."))
    if row.faults or train is None:
        return None
    at = arrives or departs or timedelta()
    came = came or (None if row.text("from") else stations.neighbour(row, at, before=True))
    went = went or (
        None if row.text("to") else stations.neighbour(row, departs or at, before=False)
    )
    later = stations.days_later(row, at)
    arrives, departs = (None if time is None else time + later for time in (arrives, departs))
    if came and arrives is None:  # working timetables give a passing train one time
        arrives = departs
    if went and departs is None:
        departs = arrives
    return calendar, Call(
        train=train,
        arrives=arrives,
        departs=departs,
        came=came,
        went=went,
        track=track.name if track else None,
        passes=arrives == departs,
    )


def _read_remarks(row: Row) -> bool:
    """Whether they cancel the train. They may give its days, and anything else is only named."""
    for name, text in row.free_texts("remarks"):
        if statuses.is_cancelled(text) and statuses.read_status(text) is True:
            return True
        words = unaccented(text)
        if (_DAY_WORDS.search(words) or re.fullmatch(HEADINGS.suspect, words)) and is_blank(
            row.text("days")
        ):
            with suppress(BadInput):
                read_days(text)
                row.given["days"] = text
                continue
        if relevance.text_may_matter(text):
            row.refuse_cell(name, text, unreadable_words())
        else:
            row.note(_("Not read"), name, text)
    return False


def _times(row: Row) -> tuple[timedelta | None, timedelta | None]:
    earlier_faults = len(row.faults)
    arrives, departs = row.read("arrives", read_offset), row.read("departs", read_offset)
    if arrives is not None and departs is None and row.text("dwell"):
        departs = row.read("dwell", lambda text: _after(arrives, text))
    else:
        row.skip("dwell")
    if arrives is None and departs is None and len(row.faults) == earlier_faults:
        row.refuse("departs", _("The train has no time. Give its arrival, departure or both."))
    if arrives is not None and departs is not None and departs < arrives:
        departs += timedelta(days=1)
        if not timedelta() <= departs - arrives <= LONGEST_NIGHT_STOP:
            row.refuse("departs", _("The departure is before the arrival. Check both."))
    return arrives, departs


def _after(arrives: timedelta, minutes: str) -> timedelta | None:
    if is_blank(minutes):
        return None
    return arrives + timedelta(
        minutes=min(read_count(as_typed(minutes.removesuffix("min."))), 1440)
    )


def _neighbour(book: Book, track: Track | None, text: str) -> str | None:
    """This station's own name says that the train starts or ends here."""
    if is_blank(text) or places.is_own(book, text):
        return None
    text = places.bare(text) if places.says_station(text) else text
    return book.section(text, track.gauge).to if track else neighbour_named(book, text)
