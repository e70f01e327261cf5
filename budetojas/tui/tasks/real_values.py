"""The questions that put real values in place of a station book's examples."""

from collections.abc import Callable
from functools import partial
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold
from budetojas.station.book import Book, Section, Track
from budetojas.station.book_files import amend_book, settle_examples
from budetojas.station.genitives import likely_genitive
from budetojas.tui.conversation import Talk
from budetojas.tui.tasks.book_questions import (
    ask_fact,
    ask_km,
    ask_main_tracks,
    ask_section_values,
    ask_tracks,
    ask_wrong_track_limits,
    read_list,
    read_name,
)

Values = dict[str, Any]


class _Answers:
    """What has been given so far. It is written into the book only at the end, which is slow."""

    def __init__(self) -> None:
        self.station: Values = {}
        self.tracks: dict[int, list[Values]] = {}
        self.track_values: dict[str, Values] = {}
        self.sections: dict[int, Values] = {}

    def put_in(self, text: str) -> str:
        text = settle_examples(text, self.tracks, self.sections, self.track_values)
        return amend_book(text, self.station) if self.station else text


_Part = Callable[[Talk, Book, _Answers], None]


def ask_real_values(talk: Talk, book: Book, text: str) -> str:
    answers = _Answers()
    for part in _parts(book):
        talk.trail = []
        part(talk, book, answers)
    return answers.put_in(text)


def ask_one_part(talk: Talk, book: Book, text: str) -> str:
    answers = _Answers()
    talk.choose(_("Which part of the book?"), _parts(book))(talk, book, answers)
    return answers.put_in(text)


def _parts(book: Book) -> dict[_Part, str]:
    parts: dict[_Part, str] = {}
    if book.examples:
        parts[_station] = _("The station's name")
    if any(track.examples for track in book.tracks):
        parts[_tracks] = _("Tracks")
    for to in dict.fromkeys(section.to for section in book.sections if section.examples):
        parts[partial(_neighbour, to)] = to
    return parts


def _station(talk: Talk, book: Book, answers: _Answers) -> None:
    name = book.name
    if "name" in book.examples:
        name = answers.station["name"] = _name(talk, name, [])
    answers.station["genitive"] = _genitive(talk, name)


def _name(talk: Talk, old: str, taken: list[str]) -> str:
    def read(text: str) -> str:
        if fold(text) in map(fold, taken):
            raise BadInput(_("{name} is in the book already.", name=text.strip()))
        return read_name(text.strip() or old)

    question = _("{name}: the right name, with its diacritics", name=old)
    return talk.ask(question, read, hint=_("Just Enter for {name}", name=old))


def _genitive(talk: Talk, name: str) -> str:
    likely = likely_genitive(name)
    return talk.ask(
        _("{name}: the name in the genitive", name=name),
        lambda text: read_name(text.strip() or likely),
        hint=_("Just Enter for {name}", name=likely),
    )


def _tracks(talk: Talk, book: Book, answers: _Answers) -> None:
    named = [track for track in book.tracks if "name" not in track.examples]
    for gauge in dict.fromkeys(track.gauge for track in book.tracks if track not in named):
        known = [track.name for track in named if track.gauge == gauge]
        answers.tracks[gauge] = [t for t in ask_tracks(talk, gauge) if t["name"] not in known]
    values = answers.track_values = {track.name: {} for track in named}
    for track in named:
        if "gauge" in track.examples:
            question = _("Track {track}: its gauge", track=track.name)
            values[track.name]["gauge"] = talk.choose(question, {1520: "1520 mm", 1435: "1435 mm"})
    unsure = [track for track in named if "exit_signal" in track.examples]
    broad = [track for track in unsure if values[track.name].get("gauge", track.gauge) == 1520]
    if broad:
        hint = _("Just Enter if all have one")
        without = _some(talk, book, broad, _("Which have no exit signal?"), hint)
        for track in broad:
            values[track.name]["exit_signal"] = track not in without
    if standard := [track for track in unsure if track not in broad]:
        hint = _("Just Enter if none has")
        having = _some(talk, book, standard, _("Which 1435 mm tracks have an exit signal?"), hint)
        for track in standard:
            values[track.name]["exit_signal"] = track in having
    if any("siding" in track.examples for track in named):
        hint = _("Neither main tracks, nor for reception and departure")
        listed = ", ".join(track.name for track in named if track.siding)
        sidings = _some(talk, book, named, _("Which are sidings?"), hint, listed)
        for track in named:
            values[track.name]["siding"] = track in sidings or None
    talk.show()


def _some(
    talk: Talk, book: Book, among: list[Track], question: str, hint: str, default: str = ""
) -> list[Track]:
    def read(text: str) -> list[Track]:
        only = book.model_copy(update={"tracks": among})
        return [only.track(name) for name in read_list(text)] if text.strip() else []

    talk.show(_("Tracks") + ": " + ", ".join(track.name for track in among))
    return talk.ask(question, read, numeric=True, hint=hint, default=default)


def _neighbour(old: str, talk: Talk, book: Book, answers: _Answers) -> None:
    """Its names are asked once, though a section of each gauge may lead there."""
    own = {index: section for index, section in enumerate(book.sections) if section.to == old}
    examples = {key for section in own.values() for key in section.examples}
    names, to = {}, old
    if "to" in examples:
        taken = [
            answers.sections.get(index, {}).get("to", section.to)
            for index, section in enumerate(book.sections)
            if index not in own
        ]
        to = names["to"] = _name(talk, old, taken)
    if "genitive" in examples:
        names["genitive"] = _genitive(talk, to)
    for index, section in own.items():
        label = section.model_copy(update={"to": to}).label
        values = answers.sections[index] = names | _section(talk, section, label)
        if "km" in section.examples or (section.km and fold(to) != fold(old)):
            values["km"] = ask_km(talk, label, section.km or ()) or None
        if "border" in section.examples:
            values |= _border(talk, book, label, answers)


def _section(talk: Talk, section: Section, name: str) -> Values:
    values = ask_section_values(talk, name, section.examples, section.block)
    line = values.get("line", section.line)
    is_told = section.wrong_track_limit_here or section.wrong_track_limit_there
    if line == "double" and "line" not in values and "block" in values and not is_told:
        values |= ask_wrong_track_limits(talk, name)
    if "main_tracks" in section.examples or (section.main_tracks and line != section.line):
        values["main_tracks"] = ask_main_tracks(talk, name, section, line)
    if "centralised" in section.examples:
        values["centralised"] = ask_fact(talk, name, "centralised") == "yes"
    return values


def _border(talk: Talk, book: Book, name: str, answers: _Answers) -> Values:
    options = {
        None: _("Lithuanian only"),
        "russian": _("Lithuanian and Russian"),
        "polish": _("Lithuanian and Polish"),
    }
    border = talk.choose(_("{name}: in what languages are its blanks?", name=name), options)
    if not border:
        return {"border": None}
    theirs = talk.ask(_("{name}: its name in the other language", name=name), read_name)
    if not (getattr(book, border) or border in answers.station):
        answers.station[border] = talk.ask(_("This station's name in that language"), read_name)
    return {"border": border, border: theirs}
