"""Changes of working, the dispatcher's orders, station tracks and routes."""

from budetojas.basics.language import _
from budetojas.basics.typed import read_reason, read_words
from budetojas.post import movements
from budetojas.post.working import dispatcher_order, read_order_number, working_change
from budetojas.traffic.events import Route, TrackChange
from budetojas.traffic.guards.working import needs_order
from budetojas.traffic.names import Working
from budetojas.traffic.words import WORKINGS, event_words, sentence
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_gauge,
    ask_road,
    ask_section,
    ask_track,
    ask_train,
    record,
)


def working(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Working of a section")
    post = desk.post
    section = ask_section(talk, _("Which section?"), post.book.sections)
    chosen = ask_road(talk, section)
    roads = [road for road in post.state.roads_of(section) if chosen in ("", road.way.road)]
    talk.show(*(f"{_('Now')}: {r.way.road} – {_(WORKINGS[r.worked_by(section)])}" for r in roads))
    ways: list[Working] = ["normal", "telephone", "closed", "no-communications"]
    if section.block == "telephone":
        ways.remove("telephone")
    how = talk.choose(_("How is it to be worked?"), {w: sentence(_(WORKINGS[w])) for w in ways})
    order = ""
    if any(needs_order(section, road, how) for road in roads):
        order = _ask_order(talk)
    change = working_change(section, how, order, chosen)
    return record(talk, post, change)


def order(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Dispatcher's order")
    post = desk.post
    gauge = ask_gauge(talk, post.book.gauges)
    event = dispatcher_order(_ask_order(talk), talk.ask(_("What does it say?"), read_reason), gauge)
    return record(talk, post, event, _("You read it back, and the sender confirmed it"))


def _ask_order(talk: Talk) -> str:
    return talk.ask(
        _("The number of the dispatcher's order"), read_order_number, numeric=True, label="Nr. {}"
    )


def track(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Station track")
    post = desk.post
    name = ask_track(talk, _("Which track?"), post.book).name
    holds = talk.ask(
        _("What stands on it now?"),
        lambda text: text.strip() and read_words(text),
        hint=_("A train's number or a word. Just Enter if it is clear."),
    )
    change = TrackChange(track=name, holds=holds)
    return record(talk, post, change)


def route(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Route")
    post = desk.post
    options: dict[Route | None, str] = {None: _("Set a route…")}
    for held in post.state.routes:
        release = Route(kind="route-released", train=held.train, way=held.way, track=held.track)
        options[release] = event_words(release)
    event = talk.choose(_("What has been done?"), options) if post.state.routes else None
    if event is None:
        train = ask_train(talk)
        section = ask_section(talk, _("Which section?"), post.book.sections)
        event = movements.route(
            train, section, ask_track(talk, _("Which track?"), post.book, section.gauge)
        )
    return record(talk, post, event)
