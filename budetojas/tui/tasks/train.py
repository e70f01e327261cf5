"""A train that is picked once: its next steps, one after another."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_count
from budetojas.post.recording.movements import movement
from budetojas.post.recording.trains import particulars
from budetojas.station.book import Section
from budetojas.station.parts import Load
from budetojas.traffic import faults
from budetojas.traffic.duties import NextTelephonogram, Step, duties
from budetojas.traffic.events import CrossingWork, MainTrack, Movement, NeighbourReport, OffLine
from budetojas.traffic.names import BLOCK_SYSTEMS, same_train
from budetojas.traffic.station_events import TrainCheck
from budetojas.traffic.station_words import CLASSES
from budetojas.traffic.words import event_words, sentence
from budetojas.tui.conversation import Alert, Conversation, Done, Talk, Task
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_section, ask_track, gauged, record
from budetojas.tui.tasks.guide import guide_for
from budetojas.tui.tasks.steps import take_step
from budetojas.tui.tasks.telephone import ask_to_send


@dataclass(frozen=True)
class Offer:
    text: str
    task: Task
    is_due: bool = False  # it is the officer's to do now, and waits for no train


def pick(desk: Desk, train: str) -> Conversation:
    return _offering(desk, train, only_due=False)


def _offering(desk: Desk, train: str, *, only_due: bool) -> Conversation:
    def afterwards() -> Conversation | None:
        is_due = any(offer.is_due for offer in _offers(desk, train))
        return _offering(desk, train, only_due=True) if is_due else None

    conversation = Conversation(partial(_next_step, desk, train, only_due))
    conversation.afterwards = afterwards
    return conversation


def _next_step(desk: Desk, train: str, only_due: bool, talk: Talk) -> Done:
    """A lone step opens by itself. Each has questions of its own, so nothing is entered unseen."""
    talk.title = _("Train {train}", train=train)
    offers = [offer for offer in _offers(desk, train) if offer.is_due or not only_due]
    if not offers:
        return Done()
    if len(offers) == 1:
        talk.note(offers[0].text)
        return offers[0].task(talk)
    talk.show(*(Alert(str(a)) for a in desk.post.scene().alarms() if train in a.message))
    offer = offers[talk.choose(_("What next?"), dict(enumerate(each.text for each in offers)))]
    talk.show()
    return offer.task(talk)


def _offers(desk: Desk, train: str) -> list[Offer]:
    state = desk.post.state
    waiting = [
        Offer(duty.text, partial(take_step, desk, step=duty.step), _is_due(duty.step))
        for duty in duties(desk.post.scene())
        if duty.step and same_train(getattr(duty.step, "train", ""), train)
    ]
    known = [ask.train for road in state.roads.values() for ask in road.asks]
    known += (claim.train for _road, claim in state.claims())
    is_under_way = any(same_train(each, train) for each in known)
    offers = [*waiting, *_leaving(desk, train), *_coming(desk, train)]
    if not is_under_way or (state.track_of(train) and not _is_promised(desk, train)):
        offers += _sending(desk, train)
    return offers


def _is_promised(desk: Desk, train: str) -> bool:
    roads = desk.post.state.roads.values()
    return any(
        r.ask(train, outward=True) or r.claim(train, "consented", "authorised", outward=True)
        for r in roads
    )


def _is_due(step: Step) -> bool:
    if isinstance(step, NextTelephonogram):
        return step.sent or step.message.startswith("consent")
    if isinstance(step, CrossingWork):
        return step.step != "reopened"
    return not isinstance(step, NeighbourReport | OffLine | TrainCheck)


def _section(desk: Desk, way: MainTrack) -> Section:
    return desk.post.book.section(way.neighbour, way.gauge)


def _leaving(desk: Desk, train: str) -> Iterator[Offer]:
    post = desk.post
    for held in post.state.unused_authorities():
        is_ready = not (held.cancelled or held.awaits_start or held.entry in post.state.undelivered)
        if is_ready and same_train(held.train, train):
            left = movement(
                post, held.train, post.book.track(held.track), went=_section(desk, held.way)
            )
            yield Offer(event_words(left), partial(_record, desk, left), is_due=True)


def _record(desk: Desk, move: Movement, talk: Talk) -> Done:
    """The checks that go with every movement are on show, as they are under a typed line."""
    talk.show(*(f"✓ {each}" for each in desk.post.review(move).reminders if each.routine))
    return record(talk, desk.post, move, _("Just now? {what}", what=event_words(move)))


def _coming(desk: Desk, train: str) -> Iterator[Offer]:
    state = desk.post.state
    let_in = [held for held in state.receptions(train) if not held.cancelled]
    due = (
        r.way
        for r, c in state.claims()
        if c.stage == "moving" and c.is_due_here and same_train(c.train, train)
    )
    for way in dict.fromkeys((*due, *(held.way for held in let_in))):
        section, track = _section(desk, way), next((held.track for held in let_in), "")
        if not let_in:
            yield Offer(_("Let it in by an authority…"), partial(_let_in, desk, train, section))
        yield Offer(
            _("It has arrived from {neighbour}…", neighbour=way),
            partial(_arrive, desk, train, section, track),
        )
        yield Offer(
            _("It has passed, from {neighbour}…", neighbour=way),
            partial(_pass, desk, train, section, track),
        )
        yield Offer(_("Its length and load…"), partial(_describe, desk, train))


def _let_in(desk: Desk, train: str, came: Section, talk: Talk) -> Done:
    return guide_for(desk, train, "receive", came)


def _arrive(desk: Desk, train: str, came: Section, track: str, talk: Talk) -> Done:
    book = desk.post.book
    onto = book.track(track) if track else ask_track(talk, _("Onto which track?"), book, came.gauge)
    return _record(desk, movement(desk.post, train, onto, came=came), talk)


def _pass(desk: Desk, train: str, came: Section, track: str, talk: Talk) -> Done:
    book = desk.post.book
    onward = [each for each in book.sections if each != came and each.gauge == came.gauge]
    if not onward:
        talk.stop(_("The line ends here."))
    went = ask_section(talk, _("Towards which neighbour?"), onward)
    on = book.track(track) if track else ask_track(talk, _("Which track?"), book, came.gauge)
    return _record(desk, movement(desk.post, train, on, came=came, went=went), talk)


def _describe(desk: Desk, train: str, talk: Talk) -> Done:
    length = talk.ask(
        _("Its length in metres"),
        lambda text: min(read_count(text), 9999) if text.strip() else None,
        numeric=True,
        label="{} m",
        hint=_("Just Enter if it is not known."),
    )
    loads: list[tuple[Load, ...]] = [
        ("explosive",),
        ("out-of-gauge",),
        ("explosive", "out-of-gauge"),
    ]
    options = {load: sentence(", ".join(_(CLASSES[each]) for each in load)) for load in loads}
    carries = talk.choose(_("What does it carry?"), {(): sentence(_("nothing special"))} | options)
    return record(talk, desk.post, particulars(train, length or None, carries))


def _sending(desk: Desk, train: str) -> Iterator[Offer]:
    book, stands = desk.post.book, desk.post.state.track_of(train)
    gauge = next((track.gauge for track in book.tracks if track.name == stands), None)
    for section in book.sections:
        if gauge in (None, section.gauge) and not section.listening:
            text = gauged(_("Send it towards {neighbour}", neighbour=section), section)
            yield Offer(text, partial(_send, desk, train, section))


def _send(desk: Desk, train: str, section: Section, talk: Talk) -> Done:
    """Whatever comes first there: the request, the guide, or with a signal the departure itself."""
    post = desk.post
    road = post.state.roads_of(section)[0]
    means = road.worked_by(section)
    if means == "telephone" and section.line == "single":
        return ask_to_send(desk, talk, train, section)
    if means in BLOCK_SYSTEMS and (stands := post.state.track_of(train)):
        track = post.book.track(stands)
        has_signal = track.exit_signal and not faults.of_exit_signal(post.state, stands, section)
        ways = {True: _("It has left on the proceed signal"), False: _("It needs an authority…")}
        if has_signal and talk.choose(_("How does it leave?"), ways):
            return _record(desk, movement(post, train, track, went=section), talk)
    return guide_for(desk, train, "depart", section)
