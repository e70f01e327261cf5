"""The inspection journal at the desk."""

from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason, read_words
from budetojas.post.post import Post
from budetojas.post.station import faults
from budetojas.traffic.names import Device
from budetojas.traffic.station_events import FaultFound
from budetojas.traffic.station_words import open_fault_words
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_end,
    ask_road,
    ask_section,
    ask_track,
    ask_tracks,
    entered,
    record,
)


def open_fault(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Inspection journal")
    return record(talk, desk.post, _ask_fault(talk, desk.post))


def _ask_fault(talk: Talk, post: Post) -> FaultFound:
    book = post.book
    devices: dict[Device, str] = {
        "exit-signal": _("An exit signal"),
        "entry-signal": _("An entry signal"),
        "points": _("Points"),
        "block": _("A section's block"),
        "other": _("Something else…"),
    }
    match talk.choose(_("What is faulty?"), devices):
        case "exit-signal":
            track = ask_track(talk, _("Which track?"), book)
            faults.of_exit_signal(track, "?")  # says at once if the track has none
            fault = partial(faults.of_exit_signal, track, end=ask_end(talk, book))
        case "entry-signal":
            section = ask_section(talk, _("From which neighbour?"), book.sections)
            road = ask_road(talk, section, both=False)
            fault = partial(faults.of_entry_signal, section, road=road)
        case "block":
            blocked = [each for each in book.sections if each.block != "telephone"]
            if not blocked:
                talk.stop(_("No section has a block."))
            section = ask_section(talk, _("Which section?"), blocked)
            fault = partial(faults.of_block, section, road=ask_road(talk, section))
        case "points":
            name = talk.ask(_("Their number"), read_words, numeric=True, label="Nr. {}")
            end, hint = ask_end(talk, book), _("Such as 2,3. Just Enter if any route may use them.")
            tracks = ask_tracks(talk, _("Which tracks do they lead to?"), book, hint)
            fault = partial(faults.of_points, name, tracks=tracks, end=end)
        case "other":
            fault = partial(faults.of_other, talk.ask(_("Which device?"), read_words))
    return fault(talk.ask(_("What is wrong?"), read_reason))


def follow_fault(talk: Talk, post: Post, entry: int) -> Done:
    talk.title = _("Inspection journal")
    fault = post.state.faults[entry]
    talk.show(open_fault_words(fault))
    steps: dict[faults.Step, str] = {
        "fault-told": _("The maintainer is told"),
        "fault-work": _("I allow work on it"),
        "fault-mended": _("It is back in use"),
    }
    step = talk.choose(_("What has been done?"), steps)
    known = fault.worked_by or fault.told
    who = talk.ask(_("The maintainer's surname"), read_words, suggested=known)
    if step == "fault-mended":
        talk.confirm(_("The maintainer has entered that it is tested and may be used"))
    else:
        talk.confirm(_("Enter it? {what}", what=f"{steps[step]}: {who}"))
    return entered(faults.follow_up(post, step, entry, who).entry)
