"""The first run: choose a shipped station or describe your own, with no file to edit."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from budetojas.basics.files import read_file
from budetojas.basics.language import _, language
from budetojas.post.demo import demo_post
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.station.book_files import (
    book_text,
    read_book,
    shipped_books,
    write_book,
)
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.describing import ask_real_values, describe_station
from budetojas.tui.tasks.shift import take_over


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
        text = write_book(describe_station(talk))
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
            text = ask_real_values(talk, post.book, read_file(post.home.station))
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
