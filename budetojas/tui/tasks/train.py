"""A train that is picked once: its next steps, one after another."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import read_count
from budetojas.post.recording.movements import movement
from budetojas.post.recording.trains import amended, check_of_passage
from budetojas.rules.figures import SAME_RUN
from budetojas.station.book import Section
from budetojas.station.parts import Load
from budetojas.traffic import faults
from budetojas.traffic.duties import NextTelephonogram, Step, duties
from budetojas.traffic.events import CrossingWork, MainTrack, Movement, NeighbourReport, OffLine
from budetojas.traffic.guards.reminders import parity
from budetojas.traffic.names import BLOCK_SYSTEMS, same_train
from budetojas.traffic.parting import passages
from budetojas.traffic.station_events import TrainCheck
from budetojas.traffic.station_words import CLASSES
from budetojas.traffic.words import event_words, gauged, sentence
from budetojas.tui.conversation import Alert, Conversation, Done, Talk, Task, overtaken_words
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_section, ask_track, record
from budetojas.tui.tasks.completeness import hold_section
from budetojas.tui.tasks.guide import guide_for
from budetojas.tui.tasks.offers import answer, why_none_waits
from budetojas.tui.tasks.steps import take_step
from budetojas.tui.tasks.telephone import ask_to_send


@dataclass(frozen=True)
class Offer:
    text: str
    task: Task
    is_due: bool = False  # it is the officer's to do now, and waits for no train


def pick(desk: Desk, train: str) -> Conversation:
    return _offering(desk, train, only_due=False)


def take_word(desk: Desk, talk: Talk) -> Done:
    none = why_none_waits(desk.post)
    return Done(none) if none else Done(then=partial(_answer_word, desk))


def _answer_word(desk: Desk, talk: Talk) -> Done:
    """The neighbour's word, and then what it makes due, unless another task waits underneath."""
    done, train = answer(talk, desk.post)
    return replace(done, then=_due(desk, train)) if train and not desk.conversations[1:] else done


def _due(desk: Desk, train: str) -> Conversation | None:
    is_due = any(offer.is_due for offer in _offers(desk, train))
    return _offering(desk, train, only_due=True) if is_due else None


def _offering(desk: Desk, train: str, *, only_due: bool) -> Conversation:
    def offers() -> list[Offer]:
        return [offer for offer in _offers(desk, train) if offer.is_due or not only_due]

    first = _names(offers)
    task = _choose_step if first[1:] else partial(_lone_step, first)
    conversation = Conversation(partial(task, desk, train, offers))
    conversation.afterwards = partial(_due, desk, train)
    return conversation


def _names(offers: Callable[[], list[Offer]]) -> list[str]:
    """They stay the same when the language is switched."""
    with speaking("en"):
        return [offer.text for offer in offers()]


def _lone_step(
    first: list[str], desk: Desk, train: str, offers: Callable[[], list[Offer]], talk: Talk
) -> Done:
    """It opens by itself. Its answers must never go to another step that has taken its place."""
    talk.title = _("Train {train}", train=train)
    if not first:
        talk.stop(_("Nothing is waiting to be done."))
    for name, offer in zip(_names(offers), offers(), strict=True):
        if name == first[0]:
            talk.note(offer.text)
            return offer.task(talk)
    if talk.is_untouched:
        return Done(then=_due(desk, train))
    return Done(overtaken_words(), failed=True)


def _choose_step(desk: Desk, train: str, offers: Callable[[], list[Offer]], talk: Talk) -> Done:
    talk.title = _("Train {train}", train=train)
    talk.show(*(Alert(str(a)) for a in desk.post.scene().alarms() if train in a.message))
    every = offers()
    if not every:
        talk.stop(_("Nothing is waiting to be done."))
    offer = every[talk.choose(_("What next?"), dict(enumerate(each.text for each in every)))]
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
    return [*offers, *_parting(desk, train)]


def _parting(desk: Desk, train: str) -> Iterator[Offer]:
    """It may prove to be so after it was reported."""
    post, held = desk.post, {each.movement for each in desk.post.state.parted}
    own = (each for each in passages(post.state) if same_train(each.train, train))
    for moved in {each.entry: each for each in reversed(list(own))}.values():
        if moved.entry not in held and post.clock() - moved.at < SAME_RUN:
            for side in dict.fromkeys((moved, moved.leaving())):
                check = check_of_passage(side, is_complete=False)
                yield Offer(f"{event_words(check)}…", partial(hold_section, post=post, check=check))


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
    let_in = state.live_receptions(train)
    due = (
        r.way
        for r, c in state.claims()
        if c.stage == "moving" and c.is_due_here and same_train(c.train, train)
    )
    for way in dict.fromkeys((*due, *(held.way for held in let_in))):
        section, track = _section(desk, way), next((held.track for held in let_in), "")
        if state.road(way).banker_of(train, outward=True):
            back = _("Its banker has come back from {neighbour}…", neighbour=way)
            yield Offer(back, partial(_arrive, desk, train, section, track))
            continue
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
    return record(talk, desk.post, amended(desk.post, train, length, carries))


def _sending(desk: Desk, train: str) -> Iterator[Offer]:
    book, stands = desk.post.book, desk.post.state.track_of(train)
    gauge = next((track.gauge for track in book.tracks if track.name == stands), None)
    for section in sorted(book.sections, key=lambda each: any(parity(each, train, outward=True))):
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
