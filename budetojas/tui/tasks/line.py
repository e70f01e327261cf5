"""Changes of working, the dispatcher's orders, station tracks and routes."""

from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason, read_train
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.post.recording import movements
from budetojas.post.recording.working import dispatcher_order, working_change
from budetojas.station.book import Section
from budetojas.traffic.events import Route
from budetojas.traffic.guards.working import takes_an_order
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.names import Restriction, Working
from budetojas.traffic.restrictions import liftable, named
from budetojas.traffic.words import LIFTS, WORKINGS, event_words, order_words, sentence
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_gauge,
    ask_order,
    ask_road,
    ask_section,
    ask_time,
    ask_track,
    ask_train,
    record,
)


def working(desk: Desk, talk: Talk, section: Section | None = None) -> Done:
    talk.title = _("Working of a section")
    post = desk.post
    section = section or ask_section(talk, _("Which section?"), post.book.sections)
    chosen = ask_road(talk, section)
    roads = [road for road in post.state.roads_of(section) if chosen in ("", road.way.road)]
    talk.show(*(f"{_('Now')}: {road.way.road} – {_in_force(section, road)}" for road in roads))
    how, remarks = _ask_working(talk, post, section)
    lifts = _ask_what_ends(talk, roads) if how == "normal" else None
    change = named(post.state, working_change(section, how, "", chosen, lifts))
    if any(takes_an_order(road, change) for road in roads):
        change = named(post.state, working_change(section, how, ask_order(talk), chosen, lifts))
    return record(talk, post, change, remarks=remarks)


def _in_force(section: Section, road: MainTrackState) -> str:
    every = (_(WORKINGS[each.working]) + order_words(each.order) for each in road.restrictions)
    return "; ".join(every) or _(WORKINGS[section.block])


def _ask_working(talk: Talk, post: Post, section: Section) -> tuple[Working, Remarks]:
    ways: list[Working] = ["normal", "telephone", "closed", "no-communications"]
    if section.block == "telephone":
        ways.remove("telephone")
    question, options = _("How is it to be worked?"), {w: sentence(_(WORKINGS[w])) for w in ways}
    if how := talk.choose(question, options | {None: _("It changed earlier…")}):
        return how, NO_REMARKS
    at = ask_time(talk, post, _("When did it change?"))
    return talk.choose(question, options), Remarks(at)


def _ask_what_ends(talk: Talk, roads: list[MainTrackState]) -> Restriction | None:
    in_force = liftable(roads)
    if len(in_force) < 2:
        return next(iter(in_force), None)
    return talk.choose(_("What has ended?"), {name: sentence(_(LIFTS[name])) for name in in_force})


def order(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Dispatcher's order")
    post = desk.post
    gauge = ask_gauge(talk, post.book.gauges)
    event = dispatcher_order(ask_order(talk), talk.ask(_("What does it say?"), read_reason), gauge)
    return record(talk, post, event, _("You read it back, and the sender confirmed it"))


def renumber(desk: Desk, talk: Talk) -> Done:
    talk.title = _("A train's new number")
    was = talk.ask(_("Its number so far"), read_train, numeric=True)
    event = talk.ask(
        _("Its new number"), lambda text: movements.renumbering(was, text), numeric=True
    )
    return record(talk, desk.post, event)


def off_line(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Off the line")
    words = {word: event_words(word) for word, _since in movements.on_the_line(desk.post)}
    if not words:
        talk.stop(_("No light vehicle or trolley is out."))
    return record(talk, desk.post, talk.choose(_("What were you told?"), words))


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
