"""The first run: choose a station, shipped or in the register, or describe your own."""

from contextlib import suppress
from datetime import date
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import N_, _, language
from budetojas.basics.user_input import read_text
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.station.book_files import (
    book_text,
    read_book,
    shipped_books,
    write_book,
)
from budetojas.tui.conversation import Conversation, Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.loading import Task

if TYPE_CHECKING:
    from budetojas.exchange.rinf.network import Network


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
        "register": _("Take any station from the infrastructure register (RINF)…"),
    }
    chosen = talk.choose(_("How do you want to start?"), options)
    talk.show()
    if chosen == "demo":
        return open_demo(desk, talk)
    if chosen == "register":
        return _from_register(desk, talk)
    if chosen == "own":
        from budetojas.tui.tasks.describing import describe_station

        text = write_book(describe_station(talk))
    elif chosen == "file":
        text = talk.ask(_("The file's path"), lambda path: book_text(path.strip()))
    else:
        books = {name: read_book(read_file(path)) for name, path in shipped_books().items()}
        names = {n: b.name + (_(" (training)") if b.training else "") for n, b in books.items()}
        text = book_text(talk.choose(_("Which station?"), names))
    book = read_book(text)
    talk.confirm(_("Set up the post of {station}?", station=book.name))
    return _sit_down(desk, Post.set_up(desk.home, text, desk.clock))


def _from_register(desk: Desk, talk: Talk) -> Done:
    from budetojas.exchange.rinf.book import draft_book
    from budetojas.post.station.from_register import set_up_from_register

    def read(text: str) -> tuple[Path, "Network"]:
        path = Path(read_text(text).strip().strip("\"'")).expanduser()
        changed = 0
        with suppress(OSError):  # the reader says why
            changed = path.stat().st_mtime_ns
        return path, _register(path, day_of(desk.clock()), changed)

    hint = _("Its XML, or a zip of it")
    path, network = talk.ask(_("The register's path"), read, label="RINF", hint=hint)
    if not network.stations:
        raise BadInput(_("It has no station that is valid today. Take a newer register."))
    stations = sorted(network.stations, key=lambda point: point.name.lower())
    code = talk.choose(_("Which station?"), {point.code: point.name for point in stations})
    text, notes = draft_book(network, code)
    book = read_book(text)
    talk.show(
        _("Neighbours: {names}", names=", ".join(section.label for section in book.sections)),
        _("Tracks in the register: {count}", count=len(book.tracks)),
        *notes,
    )
    talk.confirm(_("Set up the post of {station}?", station=book.name))
    return _sit_down(desk, set_up_from_register(desk.home, code, path, desk.clock)[0])


@lru_cache(maxsize=1)
def _register(path: Path, day: date, _changed: int) -> "Network":
    """A task is run anew after every answer, and the register takes half a second to read."""
    from budetojas.exchange.rinf.file import read_register

    return read_register(path, day)


def _sit_down(desk: Desk, post: Post) -> Done:
    desk.sit_at(desk.resources.enter_context(post))
    desk.resources.enter_context(desk.home.desk_lock())
    desk.post.change_settings(language=language(), theme=desk.theme)
    return Done(then=partial(begin, desk))


def open_demo(desk: Desk, talk: Talk) -> Done:
    from budetojas.post.demo import demo_post

    folder = desk.resources.enter_context(TemporaryDirectory(prefix="budetojas-"))
    desk.sit_at(desk.resources.enter_context(demo_post(Home(Path(folder)), desk.clock)))
    return Done(_("This is a demo. The exit signal of 2341 has failed: press Tab, 1, F2."))


def begin(desk: Desk, talk: Talk) -> Done:
    """What an open post may still lack: real values for its examples, and an officer.

    An officer who is on duty is only told of the examples, since a question would take the first
    digit of a train's number for its answer.
    """
    post = desk.post
    if post.book.has_examples and not post.state.officer:
        from budetojas.tui.tasks.real_values import ask_one_part, ask_real_values

        talk.title = _("Station book")
        talk.show(
            _(
                "What neither the infrastructure register nor 320/E gives is made up in the book, "
                "and blanks and advice go by it. F9 takes the real values at any time."
            )
        )
        options = {
            ask_real_values: _("Give the real values now…"),
            None: _("Keep the examples for now"),
            ask_one_part: _("Give them one part at a time…"),
        }
        if ask := talk.choose(_("The station book has example values."), options):
            talk.show()
            text = ask(talk, post.book, read_file(post.home.station))
            read_book(text)
            talk.confirm(_("Save the station book?"))
            post.replace_book(text)
            return Done(then=partial(begin, desk))
    if not post.state.officer:
        take_over = partial(Task("shift.take_over"), desk)
        return Done(then=Conversation(take_over, N_("Take over duty")))  # so F7 opens no second
    if answers := desk.unfinished.left(desk.clock()):
        from budetojas.tui.tasks.half_answered import HalfAnswered

        desk.employ(HalfAnswered(desk, answers))
    said = _("The station book has example values. F9 takes the real ones.")
    return Done(said if post.book.has_examples else "")
