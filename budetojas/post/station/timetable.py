"""The post's timetable. Nothing here touches the journal, so any thread may call it."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from pathlib import Path

from pydantic import ValidationError

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.notes import Note, note_lines
from budetojas.basics.user_input import read_train
from budetojas.basics.writing import write_whole
from budetojas.post.home import Home
from budetojas.station.book import Book
from budetojas.station.directions import Directions, End, Leg, neighbour_named
from budetojas.station.timetable import Planned, Timetable

TIMETABLE = "timetable.json"
DIRECTIONS = "directions.json"
TRAINS_NAMED = 20

Stamp = tuple[Path, int, int, int] | None  # tells one version of a file from the next


@dataclass(frozen=True)
class Imported:
    """What an import took. It prints as lines for the officer."""

    trains: int
    calls: int
    undirected: int  # trains with a neighbour yet to be asked for
    first: date | None
    last: date | None
    stop: str | None = None  # of a feed
    left_out: tuple[str, ...] = ()  # a sentence for each cause
    notes: tuple[Note, ...] = ()  # on a table's cells
    new: tuple[str, ...] = ()  # trains, against the timetable that it replaces
    changed: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.words()

    def words(self, *, whole: bool = False) -> str:
        changes = {_("New"): self.new, _("Changed"): self.changed, _("Gone"): self.gone}
        limit = None if whole else TRAINS_NAMED
        lines = [
            self.stop and _("The feed's stop: {stop}.", stop=self.stop),
            _("Trains in the timetable: {count}.", count=self.trains),
            span_words(self.first, self.last),
            self.undirected
            and _("Trains whose neighbour the desk will ask for: {count}.", count=self.undirected),
            *(
                f"{name} ({len(trains)}): {', '.join(trains[:limit])}"
                + (", …" if trains[:limit] != trains else ".")
                for name, trains in changes.items()
                if trains
            ),
            *self.left_out,
            *note_lines(self.notes, whole=whole),
        ]
        return "\n".join(str(line) for line in lines if line)


def span_words(first: date | None, last: date | None) -> str:
    if not (first or last):
        return ""
    return _("The timetable holds from {first} to {last}.", first=first or "…", last=last or "…")


def import_timetable(
    home: Home,
    book: Book,
    path: Path,
    stop: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Imported:
    """Replaces the timetable, or leaves it as it was. `progress` is told shares from 0 to 1."""
    timetable, imported = preview_timetable(home, book, path, stop, progress)
    save_timetable(home, timetable)
    return imported


def preview_timetable(
    home: Home,
    book: Book,
    path: Path,
    stop: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> tuple[Timetable, Imported]:
    """Reads a file, and tells what taking it would change. `save_timetable` takes it."""
    from budetojas.exchange.gtfs import read_gtfs  # the desk starts without the readers
    from budetojas.exchange.gtfs.feed import is_feed
    from budetojas.exchange.imports.timetable_file import read_with_notes

    notes: list[Note] = []
    if is_feed(path):
        feed = read_gtfs(path, book, stop, progress)
        timetable, stop, left_out = feed.timetable, feed.stop, feed.left_out
    else:
        (timetable, notes), left_out = read_with_notes(path, book), ()
        if stop is not None:
            raise BadInput(_("{name} is a table, not a feed. Leave out --stop.", name=path.name))
    directions = _directions(_stamp(home.path / DIRECTIONS))
    calls = timetable.calls
    legs = (leg for call in calls for leg in (Leg.of(call, "came"), Leg.of(call, "went")) if leg)
    undirected = {leg.train for leg in legs if directions.neighbour(leg) is None}
    if progress:
        progress(1)
    trains = {call.train for call in calls}
    counts = len(trains), len(calls), len(undirected)
    changes = _changes(home, timetable)
    return timetable, Imported(*counts, *timetable.span, stop, left_out, tuple(notes), *changes)


def _changes(home: Home, timetable: Timetable) -> list[tuple[str, ...]]:
    """The trains that are new, changed and gone. Nothing for a first timetable."""
    try:
        stored = stored_timetable(home)
    except Fault:
        return []  # a damaged one is only replaced
    if stored is None:
        return []
    old, new = stored.by_train(), timetable.by_train()
    changed = {train for train in old.keys() & new.keys() if old[train] != new[train]}
    return [
        tuple(sorted(trains, key=lambda train: (len(train), train)))
        for trains in (new.keys() - old.keys(), changed, old.keys() - new.keys())
    ]


def save_timetable(home: Home, timetable: Timetable) -> None:
    _write(home.path / TIMETABLE, timetable)


def stored_timetable(home: Home) -> Timetable | None:
    stamp = _stamp(home.path / TIMETABLE)
    return _timetable(stamp) if stamp else None


def planned(home: Home, book: Book, day: date) -> list[Planned]:
    """The calls that begin on a calendar day, with what the officer has told of them."""
    return list(_day(_stamp(home.path / TIMETABLE), _stamp(home.path / DIRECTIONS), book, day))


def remember(
    home: Home,
    book: Book,
    train: str | Planned,
    *,
    came: str | None = None,
    went: str | None = None,
) -> None:
    """Keeps the neighbours of a train, and so of every train with the same adjacent stop.

    Give the `Planned` where there is one. A bare number that the timetable has in several
    directions does not tell which is meant, and teaches nothing.
    """
    path = home.path / DIRECTIONS
    directions = _directions(_stamp(path))
    answers: dict[End, str | None] = {"came": came, "went": went}
    for end, name in answers.items():
        if name is not None:
            neighbour = neighbour_named(book, name)
            if leg := _leg(_timetable(_stamp(home.path / TIMETABLE)), train, end):
                directions = directions.told(leg, neighbour)
    _write(path, directions)


def _leg(timetable: Timetable, train: str | Planned, end: End) -> Leg | None:
    number = read_train(train) if isinstance(train, str) else train.train
    legs = {leg for call in timetable.calls if call.train == number and (leg := Leg.of(call, end))}
    if isinstance(train, Planned):
        meant = Leg.of(train, end)
        if meant is None or meant in legs:
            return meant
        legs = {leg for leg in legs if leg.is_same(meant)}  # it already carries an answer
    if not legs:
        return Leg(train=number, end=end)
    legs = {leg for leg in legs if leg.stated is None} or legs
    return legs.pop() if len(legs) == 1 else None


@lru_cache(maxsize=16)
def _day(timetable: Stamp, directions: Stamp, book: Book, day: date) -> tuple[Planned, ...]:
    """A name that has since left the station book becomes unknown."""
    neighbours = {section.to for section in book.sections}
    tracks = {track.name for track in book.tracks}
    return tuple(
        replace(
            call,
            came=call.came if call.came in neighbours else None,
            went=call.went if call.went in neighbours else None,
            track=call.track if call.track in tracks else None,
        )
        for call in map(_directions(directions).applied, _timetable(timetable).on(day))
    )


@lru_cache(maxsize=2)
def _timetable(stamp: Stamp) -> Timetable:
    if stamp is None:
        return Timetable()
    try:
        return Timetable.model_validate_json(_read(stamp[0]))
    except ValidationError:
        raise Fault(
            _(
                "The timetable {path} is damaged, or is from a newer version. Import it again.",
                path=stamp[0],
            )
        ) from None


def _directions(stamp: Stamp) -> Directions:
    try:
        return Directions.model_validate_json(_read(stamp[0])) if stamp else Directions()
    except ValidationError:
        return Directions()  # the officer is only asked again


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise _unreadable(path, error) from None
    return path, status.st_ino, status.st_mtime_ns, status.st_size


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unreadable(path, error) from None


def _unreadable(path: Path, error: OSError) -> Fault:
    return Fault(
        _("Cannot read {path}: {cause}. Check its permissions.", path=path, cause=error.strerror)
    )


def _write(path: Path, value: Timetable | Directions) -> None:
    data = {"format": value.format} | value.model_dump(mode="json", exclude_defaults=True)
    write_whole(path, json.dumps(data, ensure_ascii=False).encode())
