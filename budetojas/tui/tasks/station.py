"""The station's inside at the desk: all that is open, shoes and shunting."""

from collections.abc import Callable
from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_words
from budetojas.post.post import Post
from budetojas.post.station import securing, shunting
from budetojas.station.book import Track
from budetojas.traffic.station_words import fault_words, shoes_words, shunting_words, works_words
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_end, ask_track, ask_tracks, entered, record
from budetojas.tui.tasks.faults import follow_fault, open_fault
from budetojas.tui.tasks.tracks import track
from budetojas.tui.tasks.works import follow_works, start_works


def inside(desk: Desk, talk: Talk) -> Done:
    """What can be begun keeps its digit, and what is open follows."""
    talk.title = _("In the station")
    post, state = desk.post, desk.post.state
    begin = {
        open_fault: _("A fault…"),
        start_works: _("Works…"),
        lay_shoes: _("Lay shoes…"),
        start_shunting: _("Shunting…"),
        track: _("What stands on a track…"),
    }
    options: dict[Callable[[Talk], Done], str] = {partial(t, desk): s for t, s in begin.items()}
    going = {each.entry: fault_words(each) for each in state.faults.values()}
    going |= {
        each.entry: works_words(each.works, desk.post.clock()) for each in state.works.values()
    }
    going |= {each.entry: shunting_words(each.shunting) for each in state.shunting.values()}
    options |= {partial(follow, post=post, entry=entry): said for entry, said in going.items()}
    for each in (each for each in post.book.tracks if state.shoes_on(each.name)):
        options[partial(take_shoes, post=post, off=each)] = shoes_words(state.shoes_on(each.name))
    return talk.choose(_("What is it about?"), options)(talk)


def follow(talk: Talk, post: Post, entry: int) -> Done:
    """The next entry about an open fault, works or shunting."""
    if entry in post.state.faults:
        return follow_fault(talk, post, entry)
    if entry in post.state.works:
        return follow_works(talk, post, entry)
    talk.title = _("Shunting")
    talk.confirm(_("The shunting has ended, and its vehicles stand clear of the other tracks"))
    done = entered(shunting.end(post, entry).entry)
    return Done(f"{done.message}\n{_('Record what now stands on its tracks (Ctrl+K).')}")


def lay_shoes(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Brake shoes")
    post = desk.post
    on = ask_track(talk, _("Which track?"), post.book)
    read = partial(securing.own_shoes, post.book)
    shoes = talk.ask(_("The shoes' numbers"), read, numeric=True, hint="11,12")
    by = talk.ask(_("Who laid them?"), read_words)
    return record(talk, post, securing.laying(post, on, ",".join(shoes), by))


def take_shoes(talk: Talk, post: Post, off: Track) -> Done:
    talk.title = _("Brake shoes")
    there = ",".join(securing.shoes_to_take(post, off))
    read = partial(securing.shoes_to_take, post, off)
    shoes = talk.ask(_("Which were taken off?"), read, numeric=True, suggested=there)
    by = talk.ask(_("Who took them off?"), read_words)
    talk.confirm(_("The locomotive is coupled, or the wagons are secured otherwise."))
    return entered(securing.take_off(post, off, by, ",".join(shoes)).entry)


def start_shunting(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Shunting")
    post = desk.post
    tracks = ask_tracks(talk, _("On which tracks?"), post.book, _("Such as 2,3"))
    shunting.shunting(tracks, "?")  # says at once if there are none
    end = ask_end(talk, post.book)
    event = shunting.shunting(tracks, talk.ask(_("Who leads it?"), read_words), end)
    return record(talk, post, event, _("Allow it? {what}", what=shunting_words(event)))
