"""Reads the one short line in which a routine movement is typed.

    2341 iš ber 2        arrived from Beržynė on track 2      2341 from ber 2
    2341 į ąž            left for Ąžuolynė                    2341 to az
    2341 iš ber į ąž 1   passed on track 1
    2341 pasiekė         reached the neighbour                2341 reached
    2342 pasiekė uos     passed the block post                2342 reached uos
    2342 vyksta iš ąž    has left the neighbour               2342 coming from az

A gauge, a time, `48v` wagons, `3000t`, `850m`, `netaisyklinguoju`, `darbams` and `; a note` may
follow. The words of both languages always work, with or without diacritics.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from budetojas.basics.clock import hhmm, read_clock_time
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, language
from budetojas.basics.user_input import digits, fold, read_text, read_train, shown
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.movements import block_post_section, movement, word_from
from budetojas.station.book import Book
from budetojas.traffic.events import Entry, Movement, NeighbourReport, PostPassed
from budetojas.traffic.guards.finding import is_wrong_track
from budetojas.traffic.names import TrainKind, same_train

Report = Literal["left", "reached", "heard"]

_FROM, _TO = ("is", "from", "<"), ("i", "to", ">")
_TO_OR_TRACK = ("I", "į", "Į")  # the Lithuanian layout types į for 5
_REPORTS: dict[str, Report] = {
    "pasieke": "reached",
    "reached": "reached",
    "vyksta": "left",
    "coming": "left",
    "girdetas": "heard",
    "heard": "heard",
}
_KINDS: dict[str, TrainKind] = {
    "keleivinis": "passenger",
    "passenger": "passenger",
    "prekinis": "freight",
    "freight": "freight",
}
_WRONG_TRACK = ("netaisyklinguoju", "wrong")
_ERRAND = ("darbams", "errand")
_GAUGE = re.compile(r"\(?(1520|1435)(mm\)?)?")  # also as an error writes it: (1520 mm)


@dataclass
class _Parts:
    train: str
    came: str = ""
    went: str = ""
    track: str = ""
    gauge: int | None = None
    report: Report | None = None
    at: datetime | None = None
    wagons: int | None = None
    mass: int | None = None
    length: int | None = None
    kind: TrainKind | None = None
    wrong_track: bool = False
    errand: bool = False
    corrects: int | None = None


def read_line(
    post: Post, line: str, corrects: int | None = None
) -> tuple[Movement | NeighbourReport | PostPassed, Remarks]:
    """`corrects` is the entry that the line is to replace."""
    said, _semicolon, note = line.partition(";")
    parts = _split(post, said, corrects)
    remarks = Remarks(parts.at, read_text(note.strip()))
    book = post.book
    if parts.report:
        event = word_from(
            post,
            parts.report,
            parts.train,
            parts.came or parts.went,
            1435 if parts.report == "heard" else parts.gauge,
            by_prefix=True,
            wrong_track=parts.wrong_track,
            errand=parts.errand,
            corrects=corrects,
        )
        return event, remarks
    if not (parts.came or parts.went):
        raise BadInput(_("Go on with “from” or “to” and the neighbour, or “reached”."))
    known = None if parts.came else _known_track(post, parts.train)
    if not (name := parts.track or known or ""):
        for neighbour in filter(None, (parts.came, parts.went)):
            _check_neighbour(book, neighbour)
        raise BadInput(_("Go on with the track."))
    track = book.track_of_gauge(name, parts.gauge)
    came, went = (
        book.section(name, track.gauge, by_prefix=True) if name else None
        for name in (parts.came, parts.went)
    )
    moved = movement(
        post,
        parts.train,
        track,
        came=came,
        went=went,
        wrong_track=parts.wrong_track,
        train_kind=parts.kind,
        wagons=parts.wagons,
        mass=parts.mass,
        length=parts.length,
        corrects=corrects,
    )
    return moved, remarks


def picked_train(line: str) -> str:
    """A number alone records nothing: it picks that train."""
    with suppress(BadInput):
        return read_train(digits(line))
    return ""


def reads_as_a_line(post: Post, text: str) -> bool:
    """Even one that lacks its track or its gauge."""
    try:
        parts = _split(post, text.partition(";")[0], None)
    except BadInput:
        return False
    return bool(parts.report) or _is_neighbour(post.book, parts.came or parts.went)


def _known_track(post: Post, train: str) -> str | None:
    given = (a.track for a in post.state.authorities.values() if same_train(a.train, train))
    return post.state.track_of(train) or next(given, None)


def _check_neighbour(book: Book, name: str) -> None:
    if not _is_neighbour(book, name):
        book.section(name)  # says what the neighbours are


def _is_neighbour(book: Book, word: str) -> bool:
    return bool(fold(word)) and any(fold(s.label).startswith(fold(word)) for s in book.sections)


def _reports(book: Book, word: str) -> bool:
    return _is_neighbour(book, word) or bool(block_post_section(book, word, by_prefix=True))


def _split(post: Post, said: str, corrects: int | None) -> _Parts:
    words = re.sub(r"([<>])", r" \1 ", said).split() or [""]
    parts = _Parts(read_train(digits(words[0])), corrects=corrects)
    rest = words[1:]
    if rest and fold(rest[0]) not in _FROM + _TO and (report := _meant(rest[0], _REPORTS, 1)):
        parts.report = _REPORTS[report]
        rest.pop(0)
    while rest:
        word = rest.pop(0)
        plain = fold(word) or word
        leads_on = rest and _is_neighbour(post.book, rest[0])
        is_track = word in _TO_OR_TRACK and parts.came and not leads_on
        if plain in _FROM and not parts.came:
            parts.came = _neighbour(post.book, rest)
        elif plain in _TO and not (parts.went or is_track):
            parts.went = _neighbour(post.book, rest)
        elif parts.report and not parts.came and _reports(post.book, word):
            parts.came = word
        else:
            _detail(post, parts, word, rest)
    return parts


def _neighbour(book: Book, rest: list[str]) -> str:
    if not rest:
        raise BadInput(_("Go on with the first letters of the neighbour."))
    name = rest.pop(0)
    while rest and len(rest[0]) > 2 and _is_neighbour(book, name + rest[0]):
        if _GAUGE.fullmatch(rest[0]):
            break
        name += rest.pop(0)  # Kazlų Rūda
    return name


def _detail(post: Post, parts: _Parts, word: str, rest: list[str]) -> None:
    number = digits(word).lower()
    if (read_clock_time(number) or re.match(r"\d{4}-.*:", number)) and not parts.at:
        parts.at = post.read_time(number.upper(), parts.corrects)
    elif not parts.track and rest and post.book.find_track(number + rest[0]):
        parts.track = number + rest.pop(0)  # III EU
    elif not parts.track and post.book.find_track(number):
        parts.track = number
    elif (gauge := _GAUGE.fullmatch(number)) and not parts.gauge:
        parts.gauge = int(gauge[1])
        if rest[:1] in (["mm"], ["mm)"]):
            rest.pop(0)
    elif (load := re.fullmatch(r"([0-9]{1,3})[vw]", number)) and parts.wagons is None:
        parts.wagons = int(load[1])
    elif (load := re.fullmatch(r"([0-9]{1,5})t", number)) and parts.mass is None:
        parts.mass = int(load[1])
    elif (load := re.fullmatch(r"([0-9]{1,4})m", number)) and parts.length is None:
        parts.length = int(load[1])
    elif _meant(word, _WRONG_TRACK, 3):
        parts.wrong_track = True
    elif parts.report == "left" and _meant(word, _ERRAND, 3):
        parts.errand = True
    elif kind := _meant(word, _KINDS, 3):
        parts.kind = _KINDS[kind]
    elif not parts.track and (parts.came or parts.went) and not parts.report:
        post.book.track(number)  # says what the tracks are
    else:
        raise BadInput(_("“{word}” is not understood here. F1 shows examples.", word=shown(word)))


def _meant(word: str, known: Iterable[str], least: int) -> str:
    """The known word that `word` begins."""
    begun = fold(word)
    return next((k for k in known if len(begun) >= least and k.startswith(begun)), "")


def line_for(train: str, came: str | None, went: str | None, track: str | None) -> str:
    """With no track it ends in a space, ready for one."""
    ends = ((_spoken("iš", "from"), came), (_spoken("į", "to"), went))
    return " ".join([train, *(f"{word} {name}" for word, name in ends if name), track or ""])


def write_line(book: Book, entry: Entry) -> str:
    """The line that would record an entry, for correcting it."""
    return " ".join(_written(book, entry)) + (f"; {entry.note}" if entry.note else "")


def _written(book: Book, entry: Entry) -> Iterator[str]:
    event = entry.event
    assert isinstance(event, Movement | NeighbourReport | PostPassed)
    if isinstance(event, PostPassed):
        yield from (event.train, _word_for("reached", _REPORTS), event.post.replace(" ", ""))
    elif isinstance(event, NeighbourReport):
        yield from _written_report(book, event)
    else:
        yield from _written_movement(book, event)
    yield hhmm(entry.at)


def _written_report(book: Book, report: NeighbourReport) -> Iterator[str]:
    section = book.section(report.way.neighbour, report.way.gauge)
    yield from (report.train, _word_for(report.kind, _REPORTS), section.to.replace(" ", ""))
    if sum(each.to == section.to for each in book.sections) > 1:
        yield str(section.gauge)
    if is_wrong_track(section, report.way, outward=report.kind == "reached"):
        yield _spoken(*_WRONG_TRACK)
    if report.errand:
        yield _spoken(*_ERRAND)


def _written_movement(book: Book, move: Movement) -> Iterator[str]:
    came, went = (way.neighbour if way else None for way in (move.came, move.went))
    yield line_for(move.train, came, went, move.track)
    if way := move.went or move.came:
        section = book.section(way.neighbour, way.gauge)
        if is_wrong_track(section, way, outward=bool(move.went)):
            yield _spoken(*_WRONG_TRACK)
    if move.wagons:
        yield f"{move.wagons}{_spoken('v', 'w')}"
    if move.mass:
        yield f"{move.mass}t"
    if move.length:
        yield f"{move.length}m"
    if move.train_kind:
        yield _word_for(move.train_kind, _KINDS)


def _word_for(meaning: str, words: Mapping[str, str]) -> str:
    lithuanian, english = (word for word, its_meaning in words.items() if its_meaning == meaning)
    return _spoken(lithuanian, english)


def _spoken(lithuanian: str, english: str) -> str:
    return english if language() == "en" else lithuanian
