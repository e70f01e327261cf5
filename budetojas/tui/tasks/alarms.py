"""Deals with an alarm: leads to the entry to undo, or asks what became of a place."""

from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason
from budetojas.post.line import offers
from budetojas.post.post import Post, Remarks
from budetojas.post.station import book_changes
from budetojas.station.book import Section, Track
from budetojas.traffic import layout
from budetojas.traffic.alarms import Alarm
from budetojas.tui.conversation import Alert, Done, Talk, overtaken_words
from budetojas.tui.tasks.asking import entered
from budetojas.tui.tasks.entries import open_entries, undo


def deal_with(talk: Talk, post: Post, alarm: Alarm) -> Done:
    talk.title = _("ALARM")
    talk.trail.clear()
    talk.show(Alert(str(alarm)))
    if alarm.unsettled:
        return _settle(talk, post, alarm.unsettled)
    if alarm.dispute:
        return _dispute(talk, post, alarm.dispute)
    if not alarm.entry:
        talk.stop(_("It stays until the trains' movements, or a correction, are entered."))
    return undo(talk, post, post.entry(alarm.entry), alarm.cause or alarm.message)


def _settle(talk: Talk, post: Post, name: str) -> Done:
    places = book_changes.unsettled(post, name)
    question = _("What is {name} in the station book now?", name=name)
    options: dict[Section | Track | None, str]
    if layout.is_track(places[0]):
        options = {track: _("track {track}", track=track.name) for track in post.book.tracks}
    else:
        gauge = layout.way_of(places[0]).gauge
        options = {each: each.label for each in post.book.sections if each.gauge == gauge}
    successor = talk.choose(question, options | {None: _("It is gone, with all that it held…")})
    if successor is None:
        remarks = Remarks(reason=talk.ask(_("Why is it gone?"), read_reason))
        talk.confirm(_("No train, authority, restriction or warning is left there"))
        return entered(book_changes.settle(post, name, gone=True, remarks=remarks))
    now, road, remarks = options[successor], None, Remarks()
    if book_changes.is_another_place(post, places, successor):
        talk.show(Alert(_("{now} was in the station book before, as another place.", now=now)))
        remarks = Remarks(reason=talk.ask(_("Why are the two now one?"), read_reason))
    if isinstance(successor, Section):
        road = _ask_road(talk, post, places, successor)
    talk.confirm(_("All that the journal has there is now at {now}", now=now))
    new_name = successor.to if isinstance(successor, Section) else successor.name
    return entered(book_changes.settle(post, name, new_name, road=road, remarks=remarks))


def _ask_road(talk: Talk, post: Post, places: list[str], section: Section) -> str | None:
    if lost := book_changes.unmatched_road(post, places, section):
        roads = {name: _("Main track {road}", road=name) for name in sorted(section.roads)}
        return talk.choose(_("Which main track is the former {road} now?", road=lost), roads)
    return None


def _dispute(talk: Talk, post: Post, key: str) -> Done:
    dispute = next((each for each in offers.disputes(post) if each.key == key), None)
    if dispute is None:
        return Done(overtaken_words(), failed=True)
    ways = {False: _("Ours is right, or it is too late to mend: we have talked it over…")}
    if dispute.entry:
        ways = {True: _("Ours is wrong: open entry {entry}…", entry=dispute.entry)} | ways
    if talk.choose(_("What did you find, by telephone?"), ways) and dispute.entry:
        return open_entries(talk, post, (post.entry(dispute.entry),))
    reason = talk.ask(_("What was found, and with whom?"), read_reason)
    talk.confirm(_("End the alarm at this desk?"))
    return entered(offers.talk_over(post, key, reason))
