"""The first run: choose a shipped station or describe your own, with no file to edit."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _, language
from budetojas.basics.typed import digits, fold, read_count, read_km, read_words
from budetojas.paper.fonts import check_printable
from budetojas.post.demo import demo_post
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Book
from budetojas.station.shelf import (
    book_text,
    read_book,
    settle_examples,
    shipped_books,
    write_book,
)
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.shift import take_over

_SECTION_KEYS = ("line", "block", "leaving", "running_time", "key_token")


def welcome(desk: Desk, talk: Talk) -> Done:
    talk.title = "Budėtojas"
    talk.show(
        _("There is no post in {path} yet.", path=desk.home.path),
        _("This program is an aid. It is not certified signalling equipment."),
        "F12: English" if language() == "lt" else "F12: lietuviškai",
    )
    options = {
        "demo": _("Try the demo; nothing is kept"),
        "shipped": _("Choose a shipped station…"),
        "own": _("Describe my own station…"),
        "file": _("Read a station book from a file…"),
    }
    chosen = talk.choose(_("How do you want to start?"), options)
    talk.show()
    if chosen == "demo":
        return open_demo(desk, talk)
    if chosen == "own":
        text = write_book(_describe(talk))
    elif chosen == "file":
        text = talk.ask(_("The file's path"), lambda path: book_text(path.strip()))
    else:
        books = {name: read_book(read_file(path)) for name, path in shipped_books().items()}
        names = {n: b.name + (_(" (training)") if b.training else "") for n, b in books.items()}
        text = book_text(talk.choose(_("Which station?"), names))
    book = read_book(text)
    talk.confirm(_("Set up the post of {station}?", station=book.name))
    desk.sit_at(desk.resources.enter_context(Post.set_up(desk.home, text, desk.clock)))
    desk.resources.enter_context(desk.home.desk_lock())
    desk.post.change_settings(language=language(), theme=desk.theme)
    return Done(then=partial(begin, desk))


def open_demo(desk: Desk, talk: Talk) -> Done:
    folder = desk.resources.enter_context(TemporaryDirectory(prefix="budetojas-"))
    desk.sit_at(desk.resources.enter_context(demo_post(Home(Path(folder)), desk.clock)))
    return Done(_("This is a demo. The exit signal of 2341 has failed: press Tab, 1, F2."))


def begin(desk: Desk, talk: Talk) -> Done:
    """What an open post may still lack: real values for its examples, and an officer."""
    post = desk.post
    if post.book.has_examples:
        talk.title = _("Station book")
        talk.show(
            _(
                "320/E gives no running times, 1520 mm block systems or, mostly, track numbers. "
                "The book holds examples in their place."
            )
        )
        options = {True: _("Give the real values now…"), False: _("Keep the examples for now")}
        if talk.choose(_("The station book has example values."), options):
            talk.show()
            text = _settled(talk, post.book, read_file(post.home.station))
            read_book(text)
            talk.confirm(_("Save the station book?"))
            post.replace_book(text)
    if not post.state.officer:
        return Done(then=partial(take_over, desk))
    return Done(then=partial(_offer_unfinished, desk))


def _offer_unfinished(desk: Desk, talk: Talk) -> Done:
    if answers := desk.unfinished.left(desk.clock()):
        talk.title = _("Authority")
        talk.show(" · ".join(answer.text for answer in answers.values()))
        options = {True: _("Carry on; its grounds are asked anew"), False: _("Drop it")}
        if talk.choose(_("An authority was left half answered."), options):
            return Done(then=desk.carry_on(answers))
    return Done()


def _settled(talk: Talk, book: Book, text: str) -> str:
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


def _describe(talk: Talk) -> dict[str, Any]:
    name = talk.ask(_("The station's name"), _read_name)
    book: dict[str, Any] = {"name": name, "genitive": _genitive(talk, name)}
    book["handed_by"] = talk.ask(
        _("Who may hand a permit to the driver?"),
        _read_list,
        default="stoties budėtojas",
        hint=_("Separate them with commas"),
    )
    book["tracks"], book["sections"] = _tracks(talk, 1520), []
    while True:
        count = len(book["sections"]) + 1
        talk.trail = [name, *(section["to"] for section in book["sections"])]
        to = talk.ask(
            _("Neighbour {count}: its name", count=count),
            partial(_read_neighbour, taken=talk.trail[1:]),
            hint=_("Just Enter if there are no more") if count > 1 else "",
        )
        if not to:
            talk.show(Heading(_("Station book")), write_book(book))
            return book
        section = {"to": to, "genitive": _genitive(talk, to)} | _section_values(
            talk, to, _SECTION_KEYS
        )
        hint = _("From here to there, such as 112-100. Just Enter if you do not know.")
        if km := talk.ask(
            _("{name}: its kilometres", name=to), _read_range, numeric=True, hint=hint
        ):
            section["km"] = km
        book["sections"].append(section)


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
            values[key] = talk.choose(f"{name}: {fact.question}", answers)
    return values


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
