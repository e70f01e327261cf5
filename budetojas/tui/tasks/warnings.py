"""The warnings register, and the slips made from it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import pairwise
from typing import Any

from budetojas.basics.clock import hhmm, read_clock_time, read_coming
from budetojas.basics.language import _
from budetojas.basics.user_input import read_km, read_reason, read_words
from budetojas.exchange.imports.warnings_file import warning_way
from budetojas.exchange.tables.cells import read_end, read_speed, read_start
from budetojas.post.authorities.fields import read_field
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, journey_of
from budetojas.post.post import Post
from budetojas.post.recording import warnings as register
from budetojas.post.recording.list_words import registered_words
from budetojas.rules.causes import limits_speed, warning_causes
from budetojas.rules.figures import UNSTATED_SPEED
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Book, Section
from budetojas.traffic.by_voice import due_by_voice
from budetojas.traffic.events import LineWarning, MainTrack, SpokenWarning
from budetojas.traffic.guards.finding import is_wrong_track
from budetojas.traffic.names import same_train
from budetojas.traffic.warnings import in_force
from budetojas.traffic.words import event_words
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_road, ask_section, ask_track, ask_train, entered, record
from budetojas.tui.tasks.guide import ask_variant
from budetojas.tui.tasks.notices import send_dispatch
from budetojas.tui.tasks.situation import ask_fact
from budetojas.tui.tasks.warning_lists import import_list


def warnings(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Warnings")
    current = in_force(desk.post.state, desk.post.clock())
    lines = [registered_words(registered) for registered in current]
    talk.show(Heading(_("In force or yet to start: {count}", count=len(lines))), *lines)
    options: dict[Callable[[Desk, Talk], Done], str] = {
        slip: _("Issue an E-20 slip…"),
        add_warning: _("Register a warning…"),
        _spoken: _("Log an urgent warning given by voice…"),
        import_list: _("Import a list from a file…"),
    }
    if current:
        options[_change] = _("Extend or cancel one…")
    task = talk.choose(_("What do you want to do?"), options)
    talk.show()
    return task(desk, talk)


def slip(desk: Desk, talk: Talk, train: str = "", way: MainTrack | None = None) -> Done:
    talk.title = "E-20"
    post = desk.post
    talk.note(train)
    train = train or ask_train(talk)
    if way:
        section = post.book.section(way.neighbour, way.gauge)
        wrong_track = is_wrong_track(section, way, outward=True)
    else:
        section = ask_section(talk, _("Towards which neighbour?"), post.book.sections)
        fact = rulebook().facts["wrong_track"]
        wrong_track = section.line == "double" and ask_fact(talk, fact, ["no", "yes"], {}) == "yes"
    variant = ask_variant(talk, _("Will the train cross a border? (323/EV 15)"))
    wanted = SlipOrNotice(section, train, wrong_track, variant=variant)
    return send_dispatch(desk, talk, _with_its_work(talk, post, wanted))


def _with_its_work(talk: Talk, post: Post, slip: SlipOrNotice) -> SlipOrNotice:
    """A works train's stop and time of return, where the journal lacks them (323/EV 14.7)."""
    journey = journey_of(post, slip)
    if not journey.works:
        return slip
    ask = partial(talk.ask, numeric=True, hint=_("Just Enter if none is set"))

    def reader(field: str) -> Callable[[str], str]:
        return lambda text: text.strip() and read_field(field, text, slip.section)

    km = (
        ""
        if journey.km
        else ask(_("At which kilometre is it to stop?"), reader("km"), label="{} km")
    )
    set_time = hhmm(journey.back_by) if journey.back_by and journey.back_by > post.clock() else ""
    return replace(
        slip, km=km, until=ask(_("By when is it to be back?"), reader("until"), suggested=set_time)
    )


def add_warning(desk: Desk, talk: Talk, speed: int | None = None, conditions: str = "") -> Done:
    """`speed` and `conditions` are offered as the answers, for one train with a faulty vehicle."""
    talk.title = _("Warnings")
    post = desk.post
    place: dict[str, Any] = {"train": ask_train(talk)} if speed else _ask_place(talk, post.book)
    causes = {key: str(says) for key, says in warning_causes().items()}
    cause = "" if "train" in place else talk.choose(_("Why is it given?"), causes)
    place |= _ask_kilometres(talk, post.book, place, is_needed=limits_speed(cause))
    ask_speed = partial(talk.ask, read=read_speed, numeric=True, suggested=str(speed or ""))
    watchful = red_sign = False
    if "train" in place:
        freight = passenger = ask_speed(
            _("Its speed"), label="{} km/h", hint=_("Just Enter if it is not limited")
        )
    else:
        hint = "" if speed else _("Just Enter if none is stated")
        freight = ask_speed(
            _("The speed of freight trains"), label=_("freight {speed} km/h", speed="{}"), hint=hint
        )
        passenger = ask_speed(
            _("The speed of passenger trains"),
            label=_("passenger {speed} km/h", speed="{}"),
            hint=hint,
        )
        red_sign = talk.choose(
            _("Must trains stop at a red sign?"),
            {
                False: _("No stop"),
                True: _("Stop at the red sign; that speed holds where there is none"),
            },
        )
        if limits_speed(cause) and not (freight or passenger or red_sign):
            reduced = _("Yes: the limit is {speed} km/h (TNN 18.5.1)", speed=UNSTATED_SPEED)
            options = {False: reduced, True: _("No: the driver is only to be watchful")}
            watchful = talk.choose(_("Must speed be reduced there?"), options)
    warning = LineWarning(
        **place,
        cause=cause,
        speed_freight=freight,
        speed_passenger=passenger,
        watchful=watchful,
        red_sign=red_sign,
        starts=talk.ask(
            _("When does it start?"),
            partial(_read_start, post),
            numeric=True,
            hint=_("2026-12-20 08:00, or just Enter for now"),
        ),
        ends=_ask_end(talk, post),
        conditions=talk.ask(
            _("What is the driver warned of?") if "train" in place else _("Other conditions"),
            read_reason if "train" in place else register.read_conditions,
            default=conditions,
            hint="" if "train" in place else _("Just Enter if there are none"),
        ),
        requester=talk.ask(_("Who asked for it?"), read_words),
    )
    talk.show(event_words(register.checked(post.book, warning)))
    talk.confirm(_("Register this warning?"))
    return entered(register.add(post, warning))


def _ask_place(talk: Talk, book: Book) -> dict[str, Any]:
    options: dict[Section | str, str] = {section: section.label for section in book.sections}
    options |= {
        "station": _("In this station"),
        "train": _("For one train"),
        "further": _("At a neighbour's station, or further on…"),
    }
    where = talk.choose(_("Where does it hold?"), options)
    if isinstance(where, Section):
        return {"way": warning_way(where, ask_road(talk, where))}
    if where == "train":
        return {"train": ask_train(talk)}
    if where == "further":
        return _ask_further(talk, book)
    spots = {"track": _("On one track…"), "points": _("On points…"), "": _("In all the station")}
    spot = talk.choose(_("Where in the station?"), spots)
    if spot == "track":
        return register.place_of(book, book.name, ask_track(talk, _("Which track?"), book).name)
    label = _("points {points}", points="{}")
    points = spot and talk.ask(_("Which points?"), read_words, numeric=True, label=label)
    return register.place_of(book, book.name, points=points)


def _ask_further(talk: Talk, book: Book) -> dict[str, Any]:
    places: dict[tuple[Section, tuple[str, ...]], str] = {}
    for section in book.sections:
        gauge = "" if section.gauge == 1520 else f" ({section.gauge} mm)"
        for station in (*section.through, section.to):
            places[section, (station,)] = f"{station} st.{gauge}"
        for before, station in pairwise((section.to, *section.beyond)):
            places[section, (before, station)] = f"{before}–{station}"
            places[section, (station,)] = f"{station} st."
    section, beyond = talk.choose(_("Which place?"), places)
    hint = _("Just Enter for every track")
    track = talk.ask(_("Which track?"), lambda text: text.strip() and read_words(text), hint=hint)
    return {"way": MainTrack.of(section, ""), "beyond": beyond, "track": track}


def _ask_kilometres(
    talk: Talk, book: Book, place: dict[str, Any], *, is_needed: bool
) -> dict[str, float | None]:
    if "train" in place:
        return {}
    way, beyond = place.get("way"), place.get("beyond", ())
    is_needed = is_needed and bool(way) and len(beyond) != 1

    def read(text: str) -> float:
        km = read_km(text)
        if way:
            return km if beyond else book.section(way.neighbour, way.gauge).check_km(km)
        return book.check_station_km(km)

    ask = partial(talk.ask, numeric=True, label="{} km")
    first = ask(
        _("From which kilometre?"),
        lambda text: read(text) if is_needed or text.strip() else None,
        hint="105,4 · 105+400" if is_needed else _("105,4 · 105+400, or just Enter for all of it"),
    )
    return {} if first is None else {"from_km": first, "to_km": ask(_("To which kilometre?"), read)}


def _read_start(post: Post, text: str) -> datetime:
    return read_start(text) if text.strip() else post.clock().replace(second=0)


def _ask_end(talk: Talk, post: Post) -> datetime | None:
    def read(text: str) -> datetime | None:
        return read_coming(text, post.clock()) if read_clock_time(text) else read_end(text)

    hint = _("17:00 or 2026-12-20 17:00, or just Enter for “until cancelled”")
    return talk.ask(_("When does it end?"), read, numeric=True, hint=hint)


def _change(desk: Desk, talk: Talk) -> Done:
    post = desk.post
    current = in_force(post.state, post.clock())
    entry = talk.choose(_("Which warning?"), {r.entry: registered_words(r) for r in current})
    if talk.choose(_("What is to become of it?"), {True: _("Extend it"), False: _("Cancel it")}):
        ends = _ask_end(talk, post)
        talk.confirm(_("Extend it?"))
        return entered(register.extend(post, entry, ends))
    return lift(talk, post, entry)


def lift(talk: Talk, post: Post, entry: int) -> Done:
    talk.show(registered_words(post.state.warnings[entry]))
    reason = talk.ask(_("Why is it cancelled?"), read_reason)
    talk.confirm(_("Cancel it?"))
    return entered(register.lift(post, entry, reason))


def _spoken(desk: Desk, talk: Talk) -> Done:
    """One that is due is picked, so that no other is ticked off with it."""
    post, train = desk.post, ask_train(talk)
    every = due_by_voice(post.book, post.state, post.clock())
    due: dict[SpokenWarning | None, str] = {
        each.spoken: str(each) for each in every if same_train(each.train, train)
    }
    question = _("What was the driver told?")
    event = talk.choose(question, {**due, None: _("Something else…")}) if due else None
    if event is None:
        event = register.spoken(train, talk.ask(question, read_reason))
        event = event.model_copy(update={"about": ()})
    return record(talk, post, event, _("The driver has read it back correctly"))
