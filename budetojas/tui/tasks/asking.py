"""Questions that several tasks ask."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from textwrap import shorten

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import digits, read_reason, read_train, read_words
from budetojas.post.post import NO_REMARKS, Post, Remarks, is_fact
from budetojas.post.recording.working import read_order_number
from budetojas.post.station.shunting import read_tracks
from budetojas.station.book import Book, Direction, Gauge, Section, Track
from budetojas.traffic.events import Entry, Event
from budetojas.traffic.guards import Reminder
from budetojas.traffic.guards.trains import COMPLETENESS
from budetojas.traffic.names import Delivery
from budetojas.traffic.station_words import ENDS
from budetojas.traffic.words import entry_words, event_words, sentence
from budetojas.tui.conversation import Alert, Done, Talk


def ask_train(talk: Talk, default: str = "") -> str:
    return talk.ask(_("Train number"), read_train, numeric=True, suggested=default, label="{}")


def read_person(text: str) -> str:
    """A question for a name may open by itself, just as a train's line is being typed."""
    if text.strip()[:1].isdigit():
        raise BadInput(_("A name does not begin with a digit. Type the name, or leave with Esc."))
    return read_words(text)


def ask_section(talk: Talk, question: str, sections: Iterable[Section]) -> Section:
    return talk.choose(question, {section: section.label for section in sections})


def ask_track(talk: Talk, question: str, book: Book, gauge: int | None = None) -> Track:
    """By one key where each track's digit is its own name, and by typing elsewhere."""
    tracks = [track for track in book.tracks if gauge in (None, track.gauge)]
    if len(tracks) == 1:
        talk.note(_("track {track}", track=tracks[0].name))
        return tracks[0]
    if [track.name for track in tracks] == [*"123456789"][: len(tracks)]:
        return talk.choose(question, {t: _("track {track}", track=t.name) for t in tracks})

    def read(text: str) -> Track:
        if book.find_track(digits(text)):
            return book.track_of_gauge(digits(text), gauge)
        return book.model_copy(update={"tracks": tracks}).track(digits(text))

    hint = shorten(", ".join(track.name for track in tracks), 150, placeholder=" …")
    track = talk.ask(question, read, label="", hint=hint)
    talk.note(_("track {track}", track=track.name))
    return track


def ask_gauge(talk: Talk, gauges: Sequence[Gauge]) -> Gauge:
    if len(gauges) == 1:
        return gauges[0]
    return talk.choose(_("For which gauge?"), {gauge: f"{gauge} mm" for gauge in gauges})


def ask_tracks(talk: Talk, question: str, book: Book, hint: str) -> list[Track]:
    label = _("tracks {tracks}", tracks="{}")
    return talk.ask(question, lambda text: read_tracks(book, digits(text)), label=label, hint=hint)


def ask_end(talk: Talk, book: Book) -> Direction | None:
    """Each end is shown with the neighbours that lie beyond it."""
    ends: dict[Direction | None, str] = {}
    for end, name in ENDS.items():
        beyond = dict.fromkeys(each.to for each in book.sections if each.end == end)
        ends[end] = sentence(_(name)) + (f" ({', '.join(beyond)})" if beyond else "")
    return talk.choose(_("At which end of the station?"), ends | {None: _("Both, or not known")})


def ask_road(talk: Talk, section: Section, *, both: bool = True) -> str:
    """One main track of a double line, or "" for the whole section."""
    if section.line == "single":
        return ""
    roads = {name: _("Main track {road}", road=name) for name in sorted(section.roads)}
    return talk.choose(
        _("Which of its tracks?"), {"": _("Both tracks"), **roads} if both else roads
    )


def ask_time(talk: Talk, post: Post, question: str) -> datetime | None:
    def read(text: str) -> datetime | None:
        return post.read_time(text) if text.strip() else None

    return talk.ask(question, read, numeric=True, hint=_("HH:MM, or just Enter for now"))


def ask_order(talk: Talk) -> str:
    return talk.ask(
        _("The number of the dispatcher's order"), read_order_number, numeric=True, label="Nr. {}"
    )


def ask_handed_by(talk: Talk, post: Post, by: Delivery | None) -> str:
    if by != "paper" or len(post.book.handed_by) == 1:
        return ""
    return talk.choose(_("Who hands it to the driver?"), {who: who for who in post.book.handed_by})


def confirm_reminders(talk: Talk, reminders: Iterable[Reminder]) -> None:
    for reminder in reminders:
        talk.confirm(
            str(reminder)
            if reminder.routine
            else _("{reminder} Go on all the same?", reminder=reminder)
        )


def refuse(talk: Talk, objections: Iterable[Objection]) -> None:
    """Stops at the objections, if there are any."""
    if alerts := [Alert(str(objection)) for objection in objections]:
        advice = _("F3, F4 and F5 work from here, and bring you back with your answers kept.")
        talk.show(*alerts, advice)
        talk.stop(_("Refused"))


def _read_overriding_reason(text: str) -> str:
    """A number alone is the next train being picked."""
    if digits(text).strip().isdigit():
        raise BadInput(_("Give the reason in words, or leave with Esc."))
    return read_reason(text)


def ask_reason(talk: Talk, objections: Iterable[Objection]) -> str:
    shown = talk.panel
    talk.show(*(Alert(str(objection)) for objection in objections))
    reason = talk.ask(
        _("If it really happened so, give the reason. It is marked irregular."),
        _read_overriding_reason,
        hint=_("Esc goes back and records nothing"),
    )
    talk.show(*shown)
    return reason


def past_guards(talk: Talk, post: Post, event: Event, remarks: Remarks = NO_REMARKS) -> Remarks:
    """Has the unusual confirmed and, against a guard, asks for the reason."""
    review = post.review(event, remarks.at)
    if review.objections:
        if not is_fact(event, remarks):
            refuse(talk, review.objections)
        return replace(remarks, reason=ask_reason(talk, review.objections))
    unusual = (each for each in review.reminders if not each.routine)
    confirm_reminders(talk, (each for each in unusual if each.clause not in COMPLETENESS))
    return remarks


def record(
    talk: Talk, post: Post, event: Event, question: str = "", remarks: Remarks = NO_REMARKS
) -> Done:
    """The usual end of a task: the guards, one last look, and the entry."""
    remarks = past_guards(talk, post, event, remarks)
    talk.confirm(question or _("Enter it? {what}", what=event_words(event)))
    return entered(post.record(event, remarks).entry)


def entered(entry: Entry) -> Done:
    return Done(_("Entered: {what}", what=entry_words(entry)))


@contextmanager
def stopping_at_refusal(talk: Talk) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        refuse(talk, refusal.objections)
        raise
