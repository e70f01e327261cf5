"""Reads a timetable from a CSV or XLSX table. `docs/timetable.md` describes its columns."""

import re
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_train
from budetojas.exchange.imports.timetable_cells import read_offset, read_weekdays
from budetojas.exchange.tables.cells import as_typed, is_blank, read_end
from budetojas.exchange.tables.dates import read_date_time
from budetojas.exchange.tables.header import Column, Headings
from budetojas.exchange.tables.table import Row, read_table
from budetojas.station.book import Book, Track
from budetojas.station.directions import neighbour_named
from budetojas.station.timetable import EVERY_DAY, Calendar, Call, Timetable

LONGEST_NIGHT_STOP = timedelta(hours=12)  # past this, a departure before the arrival is a slip

HEADINGS = Headings(
    Column(
        "train",
        ("traukinys", "traukinio nr.", "traukinio numeris", "tr. nr.", "train no.", "train number"),
        ("nr.", "numeris", "number", "no."),
    ),
    Column(
        "arrives",
        ("atvyksta", "atvykimas", "atvykimo laikas", "atv.", "arrival", "arrival time", "arr."),
    ),
    Column(
        "departs",
        ("išvyksta", "išvykimas", "išvykimo laikas", "išv.", "departure", "departure time", "dep."),
    ),
    Column("from", ("iš", "iš kur", "iš stoties", "atvyksta iš", "comes from"), required=False),
    Column("to", ("į", "į kur", "į stotį", "išvyksta į", "vyksta į", "goes to"), required=False),
    Column("track", ("kelias", "kelio nr.", "kelio numeris", "stoties kelias"), required=False),
    Column(
        "days",
        ("dienos", "savaitės dienos", "kursavimo dienos", "kursuoja", "weekdays", "runs"),
        ("periodiškumas", "kursavimas", "running days", "days of week"),
        required=False,
    ),
    Column(
        "valid_from",
        ("galioja nuo", "galiojimo pradžia", "kursuoja nuo", "start date"),
        ("nuo", "pradžia", "starts"),
        required=False,
    ),
    Column(
        "valid_until",
        ("galioja iki", "galiojimo pabaiga", "kursuoja iki", "valid to", "end date"),
        ("iki", "pabaiga", "until", "ends"),
        required=False,
    ),
)


def read_timetable(path: Path, book: Book) -> Timetable:
    """Every call in the file, or one error that lists the faults."""
    calls = read_table(path, HEADINGS, partial(_call, book))
    if not calls:
        raise BadInput(_("{name} has no trains below its header. Add them.", name=path.name))
    return Timetable.of(calls)


def _call(book: Book, row: Row) -> tuple[Calendar, Call] | None:
    train = row.read("train", lambda text: read_train(re.sub(" */ *", "/", as_typed(text))))
    arrives, departs = _times(row)
    track = row.read("track", lambda text: None if is_blank(text) else book.track(as_typed(text)))
    came = row.read("from", partial(_neighbour, book, track))
    went = row.read("to", partial(_neighbour, book, track))
    calendar = _calendar(row)
    if row.faults or train is None:
        return None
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


def _times(row: Row) -> tuple[timedelta | None, timedelta | None]:
    earlier_faults = len(row.faults)
    arrives, departs = row.read("arrives", read_offset), row.read("departs", read_offset)
    if arrives is None and departs is None and len(row.faults) == earlier_faults:
        row.refuse("departs", _("The train has no time. Give its arrival, departure or both."))
    if arrives is not None and departs is not None and departs < arrives:
        departs += timedelta(days=1)
        if not timedelta() <= departs - arrives <= LONGEST_NIGHT_STOP:
            row.refuse("departs", _("The departure is before the arrival. Check both."))
    return arrives, departs


def _neighbour(book: Book, track: Track | None, text: str) -> str | None:
    """This station's own name says that the train starts or ends here."""
    if is_blank(text) or fold(text) in (fold(book.name), fold(book.genitive)):
        return None
    return book.section(text, track.gauge).to if track else neighbour_named(book, text)


def _calendar(row: Row) -> Calendar:
    weekdays = row.read("days", read_weekdays)
    first, last = row.read("valid_from", _first_day), row.read("valid_until", _last_day)
    if first and last and last < first:
        row.refuse("valid_until", _("The end is before the start. Check both."))
    return Calendar(weekdays=weekdays or EVERY_DAY, first=first, last=last)


def _first_day(text: str) -> date | None:
    return None if is_blank(text) else day_of(read_date_time(text))


def _last_day(text: str) -> date | None:
    return _first_day(text) if read_end(text) else None
