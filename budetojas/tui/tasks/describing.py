"""The questions that make a station book, or mend one."""

from functools import partial
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _
from budetojas.station.book import Book, Section
from budetojas.station.book_files import amend_book, read_book, write_book
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.book_questions import (
    SECTION_KEYS,
    ask_genitive,
    ask_km,
    ask_main_tracks,
    ask_section_values,
    ask_tracks,
    read_list,
    read_name,
    read_neighbour,
)
from budetojas.tui.tasks.real_values import ask_one_part
from budetojas.tui.tasks.real_values import ask_real_values as ask_real_values


def describe_station(talk: Talk) -> dict[str, Any]:
    book = _station(talk)
    book["tracks"], book["sections"] = ask_tracks(talk, 1520), []
    while True:
        count = len(book["sections"]) + 1
        talk.trail = [book["name"], *(section["to"] for section in book["sections"])]
        to = talk.ask(
            _("Neighbour {count}: its name", count=count),
            partial(read_neighbour, taken=talk.trail[1:]),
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
    if book.has_examples:
        options["examples"] = _("The example values…")
    chosen = talk.choose(_("What is to be changed?"), options)
    if chosen == "examples":
        return _save(desk, talk, ask_one_part(talk, book, read_file(post.home.station)))
    if chosen == "station":
        changes = _station(talk, book)
    elif isinstance(chosen, str):
        changes = {"tracks": _tracks(talk, book)}
    elif (section := chosen) < len(book.sections):
        if any(
            road.claims or road.working != "normal"
            for road in post.state.roads_of(book.sections[section])
        ):
            raise BadInput(_("Change it when it is free and worked normally."))
        changes = _section(talk, book.sections[section].to, book.sections[section])
    else:
        to = talk.ask(_("The neighbour's name"), read_name)
        changes = {"to": to} | _section(talk, to)
    return _save(desk, talk, amend_book(read_file(post.home.station), changes, section))


def _save(desk: Desk, talk: Talk, text: str) -> Done:
    read_book(text)
    talk.confirm(_("Save the station book?"))
    desk.post.replace_book(text)
    return Done(_("The station book is saved."))


def _tracks(talk: Talk, book: Book) -> list[dict[str, Any]]:
    """A track that keeps its name keeps its length and use too."""
    old = {t.name: t.model_dump(mode="json", exclude_defaults=True) for t in book.tracks}
    broad = [track.name for track in book.tracks if track.gauge == 1520]
    tracks = []
    for track in ask_tracks(talk, 1520, broad):
        kept = old[track["name"]] if track["name"] in broad else {}
        doubts = [key for key in kept.pop("examples", ()) if key not in track]
        tracks.append(track | kept | track | ({"examples": doubts} if doubts else {}))
    return tracks + [values for name, values in old.items() if name not in broad]


def _station(talk: Talk, old: Book | None = None) -> dict[str, Any]:
    name = talk.ask(_("The station's name"), read_name, default=old.name if old else "")
    genitive = ask_genitive(talk, name)
    handed_by = talk.ask(
        _("Who may hand a permit to the driver?"),
        read_list,
        default=", ".join(old.handed_by) if old else "stoties budėtojas",
        hint=_("Separate them with commas"),
    )
    return {"name": name, "genitive": genitive, "handed_by": handed_by}


def _section(talk: Talk, to: str, old: Section | None = None) -> dict[str, Any]:
    section = {"genitive": ask_genitive(talk, to)} | ask_section_values(talk, to, SECTION_KEYS)
    if old and old.main_tracks and (old.line != section["line"] or "main_tracks" in old.examples):
        section["main_tracks"] = ask_main_tracks(talk, to, old, section["line"])
    km = ask_km(talk, to)
    return section | ({"km": km} if km else {})
