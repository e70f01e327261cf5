"""Picks this station's rows from a timetable that has several stations."""

import re
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, unaccented
from budetojas.exchange.imports import places
from budetojas.exchange.imports.timetable_cells import read_offset
from budetojas.exchange.tables.captions import ABOVE
from budetojas.exchange.tables.cells import as_typed, is_blank
from budetojas.exchange.tables.relevance import DAYS
from budetojas.exchange.tables.row import Row
from budetojas.station.book import Book

_DAY = timedelta(days=1)
_NEXT_DOOR = timedelta(hours=3)  # a call at a neighbour that is further off is another run's


@dataclass(frozen=True)
class _CallNextDoor:
    neighbour: str
    at: timedelta


class Stations:
    """Making it leaves out the rows of other stations."""

    def __init__(self, book: Book, rows: list[Row]) -> None:
        self._book = book
        self._next_door: dict[str, list[_CallNextDoor]] = {}
        _carry_trains_down(rows)
        ours = [row for row in rows if places.is_own(book, _station(row))]
        trains = {_train(row) for row in ours}
        our_sheets = {row.sheet.title for row in ours if places.is_own(book, row.sheet.title)}
        headed = list({_station(row) for row in rows} - {""})
        others: dict[str, list[Row]] = {}
        self._clock_times: dict[str, list[timedelta]] = {}  # of each train, at other stations
        self._dated_elsewhere: set[Row] = set()  # ours whose days are the whole train's
        for row in rows:
            name = _station(row)
            if is_blank(name):
                if (
                    _train(row) in trains
                    or (_shares_its_train(row) and not _is_under_days(row))
                    or (our_sheets and _may_be_a_station(row.sheet.title))
                ):
                    cause = _("Other rows name their station. Name this one's, like “Beržynė st.”.")
                    row.refuse("station", cause)
            elif not places.is_own(book, name) and (
                ours or headed[1:] or _is_surely_a_station(row)
            ):
                has_ours = bool(ours) or any(is_blank(_station(each)) for each in rows[:1])
                self._leave_out(row, name, has_ours=has_ours)
                others.setdefault(_train(row), []).append(row)
        for row in ours:
            _share_terms(row, own := others.get(_train(row), []))
            if any(each.text("days") == row.text("days") for each in own) or _shares_its_train(row):
                self._dated_elsewhere.add(row)
            if own and all(is_blank(row.text(key)) for key in ("arrives", "departs")):
                row.leave_out(_("Left out, as the train has no time at this station"))

    def days_later(self, row: Row, at: timedelta) -> timedelta:
        """A train's days are those on which it sets out, which may be before midnight.

        Its first call is taken to be the one after the longest gap on the clock.
        """
        if row not in self._dated_elsewhere or at >= _DAY:
            return timedelta()
        times = sorted({at, *(time % _DAY for time in self._clock_times.get(_train(row), ()))})
        gaps = [((later - time) % _DAY, later) for time, later in pairwise([*times, times[0]])]
        return _DAY if at < max(gaps)[1] else timedelta()

    def neighbour(self, row: Row, at: timedelta, *, before: bool) -> str | None:
        """The sole one at which the row's train calls shortly before, or after, this time."""
        calls = self._next_door.get(_train(row), ())
        gaps = {((at - c.at if before else c.at - at) % _DAY, c.neighbour) for c in calls}
        near = {neighbour for gap, neighbour in gaps if timedelta() < gap <= _NEXT_DOOR}
        return near.pop() if len(near) == 1 else None

    def _leave_out(self, row: Row, name: str, *, has_ours: bool) -> None:
        try:
            places.refuse_misspelt(self._book, name, only_own=True)
        except BadInput as error:
            row.refuse_cell(row.heading("station"), name, str(error))
            return
        if not has_ours:
            cause = _(
                "No row is for {station}. Check that this is its file. If this is not the station "
                "of the call, put # before the name of its column, heading or sheet.",
                station=self._book.name,
            )
            row.refuse_cell(row.heading("station"), name, cause)
            return
        names = ((s.to, (fold(s.to), fold(s.genitive))) for s in self._book.sections)
        neighbour = next((to for to, forms in names if fold(places.bare(name)) in forms), None)
        at = row.read("departs", read_offset) or row.read("arrives", read_offset)
        if at is not None:
            self._clock_times.setdefault(_train(row), []).append(at)
        if neighbour and at is not None and not row.struck:
            self._next_door.setdefault(_train(row), []).append(_CallNextDoor(neighbour, at))
        row.leave_out(_("Left out, as it is another station's"))


def _carry_trains_down(rows: list[Row]) -> None:
    """Where each station has a row, a train's number may stand on its first alone. So may a
    station's name on the first of its trains."""
    for above, row in pairwise(rows):
        if row.has("station") and row.header is above.header and row.number == above.number + 1:
            for key in ("train", "station"):
                row.given.setdefault(key, above.text(key))


def _share_terms(ours: Row, others: list[Row]) -> None:
    """So may its days."""
    for key in ("days", "valid_from", "valid_until", "date", "not_on", "status"):
        said = {text for row in others if (text := row.at(row.header.places.get(key)))}
        if said and not ours.at(ours.header.places.get(key)):
            ours.given[key] = said.pop()
            if said:
                ours.refuse(key, _("The train's other rows disagree. Fill it in on this row."))


def _may_be_a_station(title: str) -> bool:
    return places.is_like_a_name(title) and not re.match(
        "(ne)?lygin|tesin|papild|sheet|lapas", fold(title)
    )


def _is_surely_a_station(row: Row) -> bool:
    """A neighbour's bare name over some rows may be their direction."""
    return row.has("station") or _shares_its_train(row) or places.says_station(_station(row))


def _station(row: Row) -> str:
    is_named_above = _shares_its_train(row) and not _is_under_days(row)
    return row.text("station") or (row.given.get(ABOVE, "") if is_named_above else "")


def _is_under_days(row: Row) -> bool:
    return bool(re.search(DAYS, unaccented(row.given.get(ABOVE, ""))))


def _shares_its_train(row: Row) -> bool:
    """One train's times stand side by side, so each pair is another station's."""
    return row.header.places["train"] in row.header.shared


def _train(row: Row) -> str:
    return fold(as_typed(row.text("train")))
