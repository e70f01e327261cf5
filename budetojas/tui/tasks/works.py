"""Works at the desk."""

from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_text, read_words
from budetojas.post.post import Post
from budetojas.post.recording.working import working_change
from budetojas.post.station import works
from budetojas.station.book import Section, Track
from budetojas.traffic.guards import review
from budetojas.traffic.station_words import open_works_words, works_words
from budetojas.traffic.words import gauged
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_order,
    ask_road,
    ask_track,
    confirm_reminders,
    entered,
    refuse,
)


def start_works(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Works")
    post, road, order = desk.post, "", ""
    places: dict[Section | None, str] = {None: _("On a station track…")}
    places |= {
        each: gauged(_("In the section to {neighbour}", neighbour=each), each)
        for each in post.book.sections
    }
    section = talk.choose(_("Where are the works?"), places)
    place: Section | Track = section or ask_track(talk, _("Which track?"), post.book)
    if section:
        road = ask_road(talk, section)
        roads = [each for each in post.state.roads_of(section) if road in ("", each.way.road)]
        if not all(each.restriction("closed") for each in roads):
            talk.show(
                _("The section must first be closed, by the dispatcher's order (TNN 10.2.7).")
            )
            order = ask_order(talk)
            talk.show()
    manager = talk.ask(_("Their manager's surname"), read_words)
    hint = _("Such as 105–107 km, rail renewal. Just Enter for the whole track.")
    limits = talk.ask(_("Their limits"), partial(read_text, limit=200), hint=hint)
    read_until = partial(works.read_until, start=post.clock())
    until = talk.ask(_("Until when?"), read_until, numeric=True, hint=_("HH:MM"))
    asked = works.Possession(place, manager, until, limits, road or None, order)
    _past_guards(talk, post, asked)
    said = works_words(works.works_of(post, asked))
    talk.confirm(_("Allow them? {what}", what=said))
    return entered(works.start(post, asked).entry)


def _past_guards(talk: Talk, post: Post, asked: works.Possession) -> None:
    """The works are tried as things will stand once the section is closed."""
    scene, found = post.scene(), []
    if asked.order and isinstance(asked.place, Section):
        closing = working_change(asked.place, "closed", asked.order, asked.road)
        found.append(review(scene, closing))
        scene = scene.after(closing)
    found.append(review(scene, works.works_of(post, asked)))
    refuse(talk, (objection for each in found for objection in each.objections))
    confirm_reminders(talk, (reminder for each in found for reminder in each.reminders))


def follow_works(talk: Talk, post: Post, entry: int) -> Done:
    talk.title = _("Works")
    going = post.state.works[entry]
    talk.show(open_works_words(going))
    notices = {True: _("They are finished"), False: _("They will last longer…")}
    is_finished = talk.choose(_("What does the notice say?"), notices)
    until = None
    if not is_finished:
        read_until = partial(works.read_until, start=post.clock())
        until = talk.ask(_("Until when?"), read_until, numeric=True, hint=_("HH:MM"))
    frees_a_section = is_finished and going.works.ways  # which is not for their manager to do
    usual = "" if frees_a_section else going.works.manager
    by = talk.ask(_("Who gives the notice?"), read_words, suggested=usual)
    confirm_reminders(talk, post.review(works.notice(post, entry, by, until)).reminders)
    if until:
        talk.confirm(_("Enter it? {what}", what=notices[False].rstrip("…")))
        return entered(works.extend(post, entry, until.isoformat(), by).entry)
    talk.confirm(_("The notice says that the works are finished and nothing hinders traffic"))
    done = entered(works.finish(post, entry, by).entry)
    if going.works.ways:
        return Done(f"{done.message}\n{_('The dispatcher reopens the section by order (F4).')}")
    return done
