"""Guards on what the neighbours' journals say. What restricts binds before it is accepted."""

from collections.abc import Callable
from dataclasses import replace

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.traffic.events import Authority, Event, MainTrack, Movement, Route, Telephonogram
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.line.news import NO_NEWS, Offer
from budetojas.traffic.names import same_train
from budetojas.traffic.station_events import Shunting, StartGiven, Works

CLAUSE = "TNN 18.3.2"

Guards = Callable[[Snapshot, Event], Findings]


def check(scene: Snapshot, event: Event, guards: Guards) -> Findings:
    """`guards` are all the others, by which the event is tried as if the word were accepted."""
    if isinstance(event, Telephonogram) and event.step == "ask" and not event.sent:
        yield from _accepted_already(scene, event)
    news, way = scene.line, _into(scene, event)
    for offer in news.offers:
        is_due = offer.binds and offer.at < scene.moment + CLOCK_SLACK
        if is_due and _is_in_the_way(scene, event, offer, guards):
            message = _(
                "Word waits from {word}. Accept or decline it first "
                "(Ctrl+L, or `budetojas line offers`).",
                word=offer.text,
            )
            yield Objection(CLAUSE, message)
    if way is None:
        return
    for dispute in (each for each in news.disputes if each.way.shares_section(way)):
        is_its_train = same_train(dispute.train, getattr(event, "train", ""))
        mends_it = dispute.is_unrecorded and (is_its_train or scene.happened)
        if dispute.binds and dispute.way == way and not (mends_it or _comes_in(event)):
            step = _("If ours is right, record that you have talked it over (F5).")
            yield Objection(dispute.clause, f"{dispute.text} {step}")
        elif isinstance(event, Authority | Movement):
            yield Reminder(dispute.clause, dispute.text)
    if news.fault and isinstance(event, Authority):
        yield Reminder(CLAUSE, news.fault)


def _accepted_already(scene: Snapshot, gram: Telephonogram) -> Findings:
    """Any other word that is typed in after it was accepted meets its own guard."""
    ask = scene.state.road(gram.way).ask(gram.train, outward=False)
    if ask and ask.accepted == gram.number:
        message = _(
            "Telephonogram Nr. {number} with these words is registered already. Check its number.",
            number=gram.number,
        )
        yield Objection("TNN 18.3.1", message)


def _into(scene: Snapshot, event: Event) -> MainTrack | None:
    """The main track on which the event allows or starts a movement."""
    if isinstance(event, Authority):
        return None if event.move == "warn" else event.way
    if isinstance(event, Telephonogram):
        return event.way if event.sent and event.step in ("ask", "consent") else None
    if isinstance(event, StartGiven):
        held = scene.state.authorities.get(event.entry)
        return held.way if held else None
    if isinstance(event, Route):
        return event.way if event.kind == "route" else None
    return event.went if isinstance(event, Movement) else None


def _comes_in(event: Event) -> bool:
    return isinstance(event, Authority) and event.move in ("receive", "pass-route-signal")


def _is_in_the_way(scene: Snapshot, event: Event, offer: Offer, guards: Guards) -> bool:
    """A train on one track of a double line is no bar to a departure by signal on the other.

    On another section, word is in the way only of what it would bar, as at a crossing.
    """
    way = _into(scene, event)
    if way and offer.way.shares_section(way) and not isinstance(event, Route):
        ways = getattr(offer.event, "ways", (offer.way,))
        return way in ways or not isinstance(event, Movement | StartGiven)
    if isinstance(event, Movement) and event.came and offer.way.shares_section(event.came):
        return False  # the train may well be here before its word is accepted
    if not (way or isinstance(event, Movement | Shunting | Works)):
        return False
    now = set(_objections(replace(scene, line=NO_NEWS), event, guards))
    return not now.issuperset(_objections(scene.with_word([offer]), event, guards))


def _objections(scene: Snapshot, event: Event, guards: Guards) -> list[Objection]:
    return [finding for finding in guards(scene, event) if isinstance(finding, Objection)]
