"""The questions that make a station book, or put real values in place of its examples."""

from functools import partial
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _
from budetojas.basics.user_input import digits, fold, read_count, read_km, read_words
from budetojas.paper.pdf.fonts import check_printable
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Book
from budetojas.station.book_files import (
    amend_book,
    read_book,
    settle_examples,
    write_book,
)
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk

_SECTION_KEYS = ("line", "block", "leaving", "running_time", "key_token")


def ask_real_values(talk: Talk, book: Book, text: str) -> str:
    gauges = dict.fromkeys(track.gauge for track in book.tracks if track.examples)
    tracks: dict[int, list[dict[str, Any]]] = {}
    for gauge in gauges:
        known = [t.name for t in book.tracks if t.gauge == gauge and not t.examples]
        tracks[gauge] = [t for t in _tracks(talk, gauge) if t["name"] not in known]
    sections = {
        index: _section_values(talk, section.label, section.examples, section.block)
        for index, section in enumerate(book.sections)
        if section.examples
    }
    return settle_examples(text, tracks, sections)


def describe_station(talk: Talk) -> dict[str, Any]:
    book = _station(talk)
    book["tracks"], book["sections"] = _tracks(talk, 1520), []
    while True:
        count = len(book["sections"]) + 1
        talk.trail = [book["name"], *(section["to"] for section in book["sections"])]
        to = talk.ask(
            _("Neighbour {count}: its name", count=count),
            partial(_read_neighbour, taken=talk.trail[1:]),
            hint=_("Just Enter if there are no more") if count > 1 else "",
        )
        if not to:
            talk.show(Heading(_("Station book")), write_book(book))
            return book
        book["sections"].append({"to": to} | _section(talk, to))


def amend(desk: Desk, talk: Talk) -> Done:
    """Mends the book. A section is changed only while nothing is going on in it."""
    talk.title = _("Station book")
    post = desk.post
    book, section = post.book, None
    options: dict[str | int, str] = {
        "station": _("The station's name, and who hands permits over"),
        "tracks": _("The 1520 mm tracks"),
        len(book.sections): _("A new neighbour"),
    }
    options |= {index: each.label for index, each in enumerate(book.sections) if each.gauge == 1520}
    chosen = talk.choose(_("What is to be changed?"), options)
    if chosen == "station":
        changes = _station(talk, book)
    elif isinstance(chosen, str):
        others = [track.model_dump(mode="json") for track in book.tracks if track.gauge != 1520]
        changes = {"tracks": _tracks(talk, 1520) + others}
    elif (section := chosen) < len(book.sections):
        if any(
            road.claims or road.working != "normal"
            for road in post.state.roads_of(book.sections[section])
        ):
            raise BadInput(_("Change it when it is free and worked normally."))
        changes = _section(talk, book.sections[section].to)
    else:
        to = talk.ask(_("The neighbour's name"), _read_name)
        changes = {"to": to} | _section(talk, to)
    text = amend_book(read_file(post.home.station), changes, section)
    read_book(text)
    talk.confirm(_("Save the station book?"))
    post.replace_book(text)
    return Done(_("The station book is saved."))


def _station(talk: Talk, old: Book | None = None) -> dict[str, Any]:
    name = talk.ask(_("The station's name"), _read_name, default=old.name if old else "")
    genitive = _genitive(talk, name)
    handed_by = talk.ask(
        _("Who may hand a permit to the driver?"),
        _read_list,
        default=", ".join(old.handed_by) if old else "stoties budėtojas",
        hint=_("Separate them with commas"),
    )
    return {"name": name, "genitive": genitive, "handed_by": handed_by}


def _section(talk: Talk, to: str) -> dict[str, Any]:
    section = {"genitive": _genitive(talk, to)} | _section_values(talk, to, _SECTION_KEYS)
    hint = _("From here to there, such as 112-100. Just Enter if you do not know.")
    km = talk.ask(_("{name}: its kilometres", name=to), _read_range, numeric=True, hint=hint)
    return section | ({"km": km} if km else {})


def _genitive(talk: Talk, name: str) -> str:
    hint = _("As on a blank: iki Kazlų Rūdos stoties")
    return talk.ask(_("{name}: the name in the genitive", name=name), _read_name, hint=hint)


def _tracks(talk: Talk, gauge: int) -> list[dict[str, Any]]:
    names = talk.ask(
        _("The {gauge} mm tracks for trains", gauge=gauge), _read_list, numeric=True, hint="1, 2, 3"
    )

    def read_some(text: str) -> list[str]:
        some = _read_list(text) if text.strip() else []
        for name in set(some) - set(names):
            raise BadInput(_("Track {track} is not among those that you gave.", track=name))
        return some

    without = names
    if gauge == 1520:
        hint = _("Just Enter if all have one")
        without = talk.ask(_("Which have no exit signal?"), read_some, numeric=True, hint=hint)
    return [{"name": name, "gauge": gauge, "exit_signal": name not in without} for name in names]


def _section_values(
    talk: Talk, name: str, keys: tuple[str, ...], block: str = ""
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key in (key for key in _SECTION_KEYS if key in keys):
        if key == "running_time":
            question = _("{name}: the running time in minutes", name=name)
            values[key] = talk.ask(question, _read_minutes, numeric=True, label="{} min")
        elif key == "key_token":
            options = {True: _("There is a key token"), False: _("There is no key token")}
            values[key] = values.get("block", block) != "telephone" and talk.choose(
                _("{name}: has the apparatus a key token?", name=name), options
            )
        else:
            fact = rulebook().facts["direction" if key == "leaving" else key]
            answers = {value: str(answer) for value, answer in fact.answers.items()}
            asked = _("Which trains leave towards it?") if key == "leaving" else str(fact.question)
            values[key] = talk.choose(f"{name}: {asked[0].lower()}{asked[1:]}", answers)
    return values | (_wrong_track_limits(talk, name) if values.get("line") == "double" else {})


def _wrong_track_limits(talk: Talk, name: str) -> dict[str, str]:
    """An end that the officer does not know is left as the book has it."""
    questions = {
        "wrong_track_limit_here": _(
            "{name}: where does the wrong track from it end here?", name=name
        ),
        "wrong_track_limit_there": _(
            "{name}: where does the wrong track to it end there?", name=name
        ),
    }
    options = {
        "limit-sign": _("At the „Stoties riba“ sign"),
        "entry-signal": _("At an entry signal"),
        "": _("I do not know"),
    }
    return {
        key: limit for key, asked in questions.items() if (limit := talk.choose(asked, options))
    }


def _read_name(text: str) -> str:
    name = read_words(text, limit=40)
    check_printable([name])
    return name


def _read_neighbour(text: str, taken: list[str]) -> str:
    if taken and not text.strip():
        return ""
    if fold(text) in map(fold, taken):
        raise BadInput(_("{name} is in the book already.", name=text.strip()))
    return _read_name(text)


def _read_list(text: str) -> list[str]:
    parts = text.split(",") if "," in text or not text.replace(" ", "").isdigit() else text.split()
    names = [_read_name(part) for part in parts if part.strip()] or [_read_name("")]
    return list({fold(name): name for name in names}.values())


def _read_minutes(text: str) -> int:
    if not 1 <= (minutes := read_count(text)) <= 600:
        raise BadInput(_("Give from 1 to 600 minutes."))
    return minutes


def _read_range(text: str) -> list[float]:
    ends = [read_km(end) for end in digits(text).replace("–", "-").split("-") if text.strip()]
    if ends and (len(ends) != 2 or ends[0] == ends[1]):
        raise BadInput(_("Give the two ends, such as 100-112."))
    return ends
