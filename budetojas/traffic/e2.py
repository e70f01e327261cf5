"""The E-2 page: one row a train, and one for each other entry that belongs in the journal."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from budetojas.basics.clock import day_and_time, hhmm
from budetojas.basics.language import _
from budetojas.basics.user_input import letters_of, without_letters
from budetojas.traffic.events import (
    Authority,
    Entry,
    Followup,
    MainTrack,
    Movement,
    NeighbourReport,
    Renumbering,
    Strike,
    Telephonogram,
)
from budetojas.traffic.names import same_train
from budetojas.traffic.words import DELIVERIES, entry_words, name_words, remarks_words

NEVER_SHOWN = ("reported", "read-back", "crossing", "complete", "start")
"""The commonest kinds of entry without a row, which a page need not even read."""

_WITHOUT_A_ROW = (
    *NEVER_SHOWN,
    "strike",
    "order",
    "route",
    "route-released",
    "warning",
    "warning-lifted",
    "noted",
)
"""Any other kind has a row, so a new one cannot drop out of the journal unseen."""

_LATE_SECONDS = 30 * 60


@dataclass
class Row:
    """A train's visit or, with no `track`, a note across the page."""

    entries: list[Entry]
    serial: str = ""
    struck: bool = False
    came: MainTrack | None = None
    went: MainTrack | None = None
    track: str = ""
    left_neighbour: datetime | None = None
    arrived: datetime | None = None
    departed: datetime | None = None
    reached_neighbour: datetime | None = None
    wagons: int | None = None
    mass: int | None = None
    notes: list[str] = field(default_factory=list)
    is_numbered: bool = True  # a neighbour's word that waits for its train's row is not

    @property
    def train(self) -> str:
        """With its letters, if any of the row's entries has them."""
        first = self.entries[0].train
        return next((entry.train for entry in self.entries if letters_of(entry.train)), first)

    @property
    def at(self) -> datetime:
        return self.entries[0].at

    @property
    def irregular(self) -> bool:
        return any(entry.irregular for entry in self.entries)

    @property
    def route(self) -> str:
        came, went = (str(way) if way else "" for way in (self.came, self.went))
        return f"{came} → {went}".strip() if self.track else ""

    def cells(self) -> list[str]:
        """The ten columns of E-2, in their order."""

        def time(moment: datetime | None) -> str:
            return hhmm(moment) if moment else ""

        notes = "; ".join([self.route, *self.notes] if self.track else self.notes)
        return [
            self.serial,
            self.train,
            time(self.left_neighbour),
            time(self.arrived),
            self.track,
            time(self.departed),
            time(self.reached_neighbour),
            str(self.wagons or ""),
            str(self.mass or ""),
            notes if self.track else f"{hhmm(self.at)} {notes}",
        ]


def in_page_order(entries: Iterable[Entry]) -> list[Entry]:
    """Journal order, with each correction straight after what it corrects."""
    first: dict[int, int] = {}
    ordered = sorted(entries, key=lambda entry: entry.id)
    for entry in ordered:
        first[entry.id] = first.get(entry.corrects or 0, entry.id)
    return sorted(ordered, key=lambda entry: first[entry.id])


def page(
    entries: Sequence[Entry], belongs: Callable[[Entry], bool] = lambda entry: True
) -> list[Row]:
    """The rows for those of `entries` that belong. The others only lend times and strikes."""
    builder = _Page(entries, belongs)
    for entry in in_page_order(entries):
        builder.add(entry)
    rows = [row for row in builder.rows if row.entries and belongs(row.entries[0])]
    for serial, row in enumerate((row for row in rows if row.is_numbered), 1):
        row.serial = str(serial)
    return rows


class _Page:
    def __init__(self, entries: Sequence[Entry], belongs: Callable[[Entry], bool]) -> None:
        self.rows: list[Row] = []
        self._belongs = belongs
        self._corrections = {entry.corrects: entry for entry in entries if entry.corrects}
        self._cancelled = {e.refers for e in entries if e.event.kind == "cancellation"}
        self._visits: dict[str, Row] = {}
        self._left: dict[str, Entry] = {}
        self._waiting: dict[int, Row] = {}  # the row of each such word, until its train comes
        self._authorities: dict[str, list[str]] = {}

    def add(self, entry: Entry) -> None:
        event = entry.event
        correction = self._corrections.get(entry.id)
        if isinstance(event, Movement):
            row = self._struck(entry, event) if correction else self._visit(entry, event)
        elif isinstance(event, NeighbourReport | Telephonogram) and event.kind != "heard":
            if not correction and self._lend_time(entry, event):
                return
            if isinstance(event, Telephonogram):
                return
            row = self._note(entry)
            row.is_numbered = bool(correction or entry.irregular)
        elif event.kind not in _WITHOUT_A_ROW:
            row = self._note(entry)
        else:
            return
        row.notes += _remarks(entry)
        if not entry.corrects and (entry.entered - entry.at).total_seconds() > _LATE_SECONDS:
            row.notes.append(_("entered {time}", time=day_and_time(entry.entered)))
        if correction:
            row.struck = True
            if isinstance(correction.event, Strike):
                row.notes += [_signed(_("struck out"), correction), *remarks_words(correction)]

    def _note(self, entry: Entry) -> Row:
        row = Row([entry], notes=[entry_words(entry)])
        event = entry.event
        if isinstance(event, Authority):
            row.struck = (event.issued_with or entry.id) in self._cancelled
            if event.delivery in ("dictation", "electronic"):
                row.notes.append(_(DELIVERIES[event.delivery]))
            if event.handed_by:
                row.notes.append(_("handed over by: {who}", who=event.handed_by))
            if not row.struck:
                self._authorities.setdefault(without_letters(event.train), []).append(
                    name_words(event.name)
                )
        elif isinstance(event, Followup) and event.by:
            row.notes.append(event.by)
        elif isinstance(event, Renumbering) and entry.id not in self._corrections:
            visit = self._last_visit(event.was)
            if visit and visit.went:  # so that word under the new number finds its row
                self._visits[without_letters(event.train)] = visit
        self.rows.append(row)
        return row

    def _struck(self, entry: Entry, move: Movement) -> Row:
        self.rows.append(row := Row([entry]))
        _fill(row, entry, move)
        return row

    def _visit(self, entry: Entry, move: Movement) -> Row:
        row = self._visits.get(without_letters(move.train))
        if (
            row
            and move.kind == "departure"
            and not (row.went or entry.corrects)
            and self._belongs(row.entries[0]) == self._belongs(entry)
        ):
            row.entries.append(entry)
        else:
            self.rows.append(row := Row([entry]))
        _fill(row, entry, move)
        if move.banker:
            row.notes.append(_("banker"))
        else:
            self._visits[without_letters(move.train)] = row
        if move.came and (left := self._left.pop(without_letters(move.train), None)):
            row.left_neighbour = left.at
            row.entries.append(left)
            if waiting := self._waiting.pop(left.id, None):
                waiting.entries.clear()
                row.notes += _remarks(left)
        row.notes += self._authorities.pop(without_letters(move.train), [])
        return row

    def _last_visit(self, train: str) -> Row | None:
        halves = (row for name, row in self._visits.items() if same_train(name, train))
        return self._visits.get(without_letters(train)) or next(halves, None)

    def _lend_time(self, entry: Entry, word: NeighbourReport | Telephonogram) -> bool:
        """Puts a neighbour's time in its column. False if it has no row to go to."""
        if isinstance(word, Telephonogram):
            kind = "" if word.sent else {"departed": "left", "arrived": "reached"}.get(word.step)
        else:
            kind = word.kind
        row = self._last_visit(word.train) if kind == "reached" else None
        if kind == "left":
            earlier = self._left.get(without_letters(word.train))
            if earlier and getattr(earlier.event, "unspoken", False):  # this is its telephonogram
                self._waiting.pop(earlier.id).entries.clear()
            self._left[without_letters(word.train)] = entry
            if isinstance(word, NeighbourReport):
                waiting = self._waiting[entry.id] = self._note(entry)
                waiting.is_numbered = False
                waiting.notes += _remarks(entry)
        elif kind == "reached" and row and row.went == word.way:
            row.reached_neighbour = entry.at
            row.entries.append(entry)
            row.notes += _remarks(entry)
        else:
            return False
        return True


def _fill(row: Row, entry: Entry, move: Movement) -> None:
    row.track = move.track if row.track in ("", move.track) else f"{row.track}→{move.track}"
    row.wagons, row.mass = move.wagons or row.wagons, move.mass or row.mass
    if move.length:
        row.notes.append(f"{move.length} m")
    if move.came:
        row.came, row.arrived = move.came, entry.at
    if move.went:
        row.went, row.departed = move.went, entry.at


def _remarks(entry: Entry) -> list[str]:
    """They go with the entry into whichever row takes its time."""
    return remarks_words(entry) + ([_signed(_("corrected"), entry)] if entry.corrects else [])


def _signed(what: str, entry: Entry) -> str:
    return f"{what} {day_and_time(entry.entered)} {entry.officer}".strip()
