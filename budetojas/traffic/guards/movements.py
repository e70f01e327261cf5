"""Guards on recording a movement. Against any of them it can still be recorded, with a reason."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.traffic.events import Movement, NeighbourReport, Route, Way
from budetojas.traffic.guards import bans, reminders
from budetojas.traffic.guards.finding import (
    Findings,
    Reminder,
    Scene,
    is_wrong_track,
    needs_consent,
)
from budetojas.traffic.guards.occupancy import held, in_the_way
from budetojas.traffic.words import WORKINGS, claim_words, name_words


def check(scene: Scene, move: Movement) -> Findings:
    if move.came:
        yield from _arrival(scene, move, move.came)
    if move.went:
        yield from _departure(scene, move, move.went)
        yield from reminders.crossings(scene, move.train, move.went)
    if move.kind == "departure":
        yield from reminders.standing(scene, move.train, move.track)
    yield from reminders.sequence(scene, move)


def _arrival(scene: Scene, move: Movement, way: Way) -> Findings:
    section, road = scene.at(way)
    train = move.train
    yield from bans.check(scene, "reception", train, way, move.track)
    yield from reminders.on_receiving(scene, train, move.track)
    if any(claim.stage == "moving" for claim in road.claims_of(train, outward=True)):
        return  # our own, come back
    yield from reminders.parity(section, train, outward=False)
    yield from _unconsented(scene, train, way)
    for claim in road.claims:
        if claim.outward:
            said = claim_words(claim, way)
            yield Reminder("TNN 18.3.1", _("{said}, by the journal. Put that right.", said=said))
    orders = (held for held in scene.state.authorities.values() if held.move == "receive")
    if way.gauge == 1435 and not section.listening and all(o.train != train for o in orders):
        yield Reminder("320/E 2.1.6", _("No order to receive {train} is registered.", train=train))


def _unconsented(scene: Scene, train: str, way: Way) -> Findings:
    section, road = scene.at(way)
    if (
        road.worked_by(section) == "telephone"
        and needs_consent(section, way, outward=False)
        and not section.listening
        and not road.claim(train, "consented", "moving", outward=False)
    ):
        yield Objection(
            "TNN 18.3.1",
            _(
                "No consent was given for {train}. Check the number, or register the consent.",
                train=train,
            ),
        )


def _departure(scene: Scene, move: Movement, way: Way) -> Findings:
    section, road = scene.at(way)
    train, means = move.train, road.worked_by(section)
    claim = road.claim(train, "authorised", outward=True)
    if claim is None and not section.listening:
        yield from _unauthorised(scene, move, way)
    for paper in scene.state.undelivered.values():
        if paper.train == train and paper.binding:
            yield Objection(
                "323/EV 2",
                _(
                    "The driver has not confirmed {name}. Record that first.",
                    name=name_words(paper.subject),
                ),
            )
    if claim and claim.working != road.working:
        yield Objection(
            "TNN 18.4.1",
            _(
                "Its authority predates the present working: {working}. Cancel entry {entry}.",
                working=_(WORKINGS[means]),
                entry=claim.authority,
            ),
        )
    if not (claim and claim.working == "closed"):
        others = in_the_way(section, road, train, outward=True)
        if claim:  # it was the later authority that had to give way
            others = [other for other in others if other.stage == "moving" or not other.outward]
        yield from held(road, others)
    yield from bans.check(scene, "departure", train, way, move.track)
    yield from reminders.on_sending(scene, train, way, move.train_kind)
    if earlier := road.claim(train, "moving", outward=True):
        said = claim_words(earlier, way)
        yield Reminder("TNN 18.3.13", _("{said}, by the journal. Check the number.", said=said))
    for given in scene.state.authorities.values():
        waiting = scene.state.road(given.way).claim(train, "authorised", outward=True)
        if (
            waiting
            and waiting.authority == given.entry
            and (given.way, given.track) != (way, move.track)
        ):
            yield Objection(
                "Rinkinys 2.4",
                _(
                    "{name} is from track {track} towards {neighbour}. Check what you typed.",
                    name=name_words(given.name),
                    track=given.track,
                    neighbour=given.way,
                ),
            )


def _unauthorised(scene: Scene, move: Movement, way: Way) -> Findings:
    """Departures that a signal alone cannot allow."""
    section, road = scene.at(way)
    means = road.worked_by(section)
    if means not in ("automatic", "semi-automatic"):
        clause = {"closed": "323/EV 18.1", "no-communications": "TNN 18.4.5"}.get(means)
        why = f"{section.to}: {_(WORKINGS[means])}"
    elif is_wrong_track(section, way, outward=True):
        clause, why = "TNN 18.5.4", _("This is the wrong track")
    elif not scene.book.track(move.track).exit_signal:
        clause, why = None, _("Track {track} has no exit signal", track=move.track)
    else:
        return
    yield Objection(
        clause or "TNN 18.3.3",
        _("{why}, and {train} holds no authority. Issue one first.", why=why, train=move.train),
    )


def check_report(scene: Scene, report: NeighbourReport) -> Findings:
    section, road = scene.at(report.way)
    if report.kind == "heard":
        return
    if road.worked_by(section) == "telephone" and not section.listening:
        yield Objection(
            "TNN 18.4.1", _("This section is worked by telephone. Register the telephonogram.")
        )
    elif report.kind == "left":
        yield from check_approach(scene, report.train, report.way)
    else:
        yield from check_reached(scene, report.train, report.way)


def check_approach(scene: Scene, train: str, way: Way) -> Findings:
    """The neighbour says that it has sent a train."""
    section, road = scene.at(way)
    yield from _unconsented(scene, train, way)
    if road.working not in ("closed", "no-communications"):
        yield from held(road, in_the_way(section, road, train, outward=False))
    if own := road.claim(train, "moving", outward=False):
        yield from held(road, [own], "TNN 18.3.13")
    yield from reminders.parity(section, train, outward=False)


def check_reached(scene: Scene, train: str, way: Way) -> Findings:
    """The neighbour says that our train has arrived."""
    section, road = scene.at(way)
    claim = road.claim(train, "moving", outward=True)
    if claim is None:
        yield Objection(
            "TNN 18.2.14",
            _(
                "The journal shows no {train} on its way to {neighbour}. "
                "Check the number, or record its departure.",
                train=train,
                neighbour=section,
            ),
        )
    elif claim.returns and claim.working != "closed":
        yield from held(road, [claim], "TNN 18.2.14")


def check_route(scene: Scene, route: Route) -> Findings:
    yield from bans.check(scene, "reception", route.train, route.way, route.track)
    yield from bans.check(scene, "departure", route.train, route.way, route.track)
