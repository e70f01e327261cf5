"""What waits for the officer: alerts, and the next step of everything that is under way."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from budetojas.basics.clock import hhmm, local
from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.station.crossings import LineStation
from budetojas.traffic import light_vehicles
from budetojas.traffic.by_voice import due_by_voice
from budetojas.traffic.events import (
    Followup,
    MainTrack,
    NeighbourReport,
    OffLine,
    Reported,
)
from budetojas.traffic.guards import Snapshot, bans, notices
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import Message, same_train
from budetojas.traffic.reports import is_withheld_by
from budetojas.traffic.state import OwedReport
from budetojas.traffic.station_duties import crossing_duties, station_duties
from budetojas.traffic.steps import (
    Duty,
    NextAuthority,
    NextLifting,
    NextNotice,
    NextOffer,
    NextSlip,
    NextTelephonogram,
    Step,
)
from budetojas.traffic.warning_words import light_vehicle_words
from budetojas.traffic.warnings import in_force, slip_wanted
from budetojas.traffic.words import MESSAGES, claim_words, name_words

__all__ = [
    "Duty",
    "NextAuthority",
    "NextLifting",
    "NextNotice",
    "NextSlip",
    "NextTelephonogram",
    "Step",
    "duties",
    "is_overdue",
]


def duties(scene: Snapshot) -> list[Duty]:
    """Most pressing first."""
    found = [
        *_offers(scene),
        *_followups(scene),
        *_slips(scene),
        *_unwarned(scene),
        *(duty for section, road in scene.roads() for duty in _by_notices(scene, section, road)),
        *_reports(scene),
        *crossing_duties(scene),
        *station_duties(scene),
        *(duty for section, road in scene.roads() for duty in _on_the_road(scene, section, road)),
        *_bans(scene),
        *_light_vehicles(scene),
        *_spent_warnings(scene),
    ]
    if scene.line.offers:
        found = [duty for duty in found if not _is_offered(scene, duty.step)]
    return sorted(found, key=lambda duty: not duty.urgent)


def _offers(scene: Snapshot) -> Iterator[Duty]:
    if scene.line.fault:
        yield Duty(scene.line.fault, urgent=True)
    for offer in scene.line.offers:
        yield Duty(offer.text, NextOffer(offer.id, offer.train), urgent=offer.binds)


def _is_offered(scene: Snapshot, step: Step | None) -> bool:
    """Word that is awaited need not be typed if it has come by the line."""
    if isinstance(step, NextTelephonogram) and not step.sent:
        kind = "telephonogram"
    elif isinstance(step, NeighbourReport):
        kind = step.kind
    else:
        return False
    offered = (each for each in scene.line.offers if each.event and each.event.kind == kind)
    return any(each.way == step.way and same_train(each.train, step.train) for each in offered)


def is_overdue(scene: Snapshot, section: Section, claim: Claim) -> bool:
    """Trains that come back or work on a closed section have no running time."""
    running = claim.stage == "moving" and not claim.returns and claim.working != "closed"
    return running and scene.now > claim.since + timedelta(minutes=section.running_time)


def _telephonogram(message: Message, train: str, way: MainTrack, *, sent: bool) -> Duty:
    wording = N_("Send to {neighbour}: {what}") if sent else N_("Await from {neighbour}: {what}")
    text = _(wording, neighbour=way, what=_(MESSAGES[message], train=train))
    return Duty(text, NextTelephonogram(message, train, way, sent))


def _on_the_road(scene: Snapshot, section: Section, road: MainTrackState) -> Iterator[Duty]:
    by_telephone = road.worked_by(section) == "telephone" and not section.listening
    if all(claim.stage == "consented" for claim in road.claims):
        for ask in road.asks:
            answer: Message = "consent-returning" if ask.returns else "consent"
            yield _telephonogram(answer, ask.train, road.way, sent=not ask.outward)
    for claim in road.claims:
        duty = _next_step(road, claim, by_telephone=by_telephone)
        if is_overdue(scene, section, claim) and not road.is_cut_off:
            said = claim_words(claim, road.way)
            text = _("OVERDUE: {said} since {time}", said=said, time=hhmm(claim.since))
            yield Duty(text, duty.step if duty else None, urgent=True)
        elif duty:
            yield duty


def _next_step(road: MainTrackState, claim: Claim, *, by_telephone: bool) -> Duty | None:
    train, way = claim.train, road.way
    values = {"train": train, "neighbour": way}
    match claim.stage, claim.outward, claim.returns:
        case "consented", True, _:
            text = _("Give {train} its authority towards {neighbour}", **values)
            return Duty(text, NextAuthority(train, way))
        case "consented", False, _ if by_telephone:
            return _telephonogram("departed", train, way, sent=False)
        case "moving", False, _ if by_telephone and claim.unspoken:
            return _telephonogram("departed", train, way, sent=False)
        case "moving", True, False if by_telephone:
            return _telephonogram("arrived", train, way, sent=False)
        case "moving", True, False if not road.is_cut_off:
            text = _("Await word that {train} has reached {neighbour}", **values)
            return Duty(text, NeighbourReport(kind="reached", train=train, way=way))
        case "moving", False, True if not road.is_cut_off:
            return _telephonogram("returned", train, way, sent=False)
    return None


def _followups(scene: Snapshot) -> Iterator[Duty]:
    for held in scene.state.authorities.values():
        if held.cancelled:
            text = _(
                "Take the cancelled {name} back from {train}",
                name=name_words(held.name),
                train=held.train,
            )
            step = Followup(kind="given-up", entry=held.entry, train=held.train, subject=held.name)
            yield Duty(text, step, urgent=True)
    for paper in scene.state.undelivered.values():
        text = _(
            "Have the driver of {train} confirm {name}",
            train=paper.train,
            name=name_words(paper.subject),
        )
        step = Followup(kind="receipt", entry=paper.entry, train=paper.train, subject=paper.subject)
        yield Duty(text, step, urgent=paper.binding)
    for gram in scene.state.unconfirmed.values():
        text = _(
            "Hear telephonogram Nr. {number} about {train} read back",
            number=gram.subject,
            train=gram.train,
        )
        yield Duty(
            text,
            Followup(kind="read-back", entry=gram.entry, train=gram.train, subject=gram.subject),
        )


def _slips(scene: Snapshot) -> Iterator[Duty]:
    """Trains about to leave: those with a consent, an authority or a slip."""
    state = scene.state
    leaving = {train: slip.way for train, slip in state.slips.items()} | {
        claim.train: road.way
        for road, claim in state.claims()
        if claim.outward and claim.stage in ("consented", "authorised")
    }
    for section, road in scene.roads():
        for train in (train for train, way in leaving.items() if way == road.way):
            journey = scene.journey(train, road.way)
            for reason in slip_wanted(state, section, road.way, train, scene.now, journey):
                yield Duty(reason, NextSlip(train, road.way), urgent=True)


def _unwarned(scene: Snapshot) -> Iterator[Duty]:
    for due in due_by_voice(scene.book, scene.state, scene.now):
        text = _("Warn the driver of {train} by voice: {what}", train=due.train, what=due)
        yield Duty(text, due.spoken, urgent=True)


def _light_vehicles(scene: Snapshot) -> Iterator[Duty]:
    for vehicle in light_vehicles.out(scene.state, scene.now):
        said, step = light_vehicle_words(vehicle), OffLine(train=vehicle.train, way=vehicle.way)
        if vehicle.until and vehicle.until < scene.now:
            yield Duty(_("OVERDUE: {said}", said=said), step, urgent=True)
        else:
            yield Duty(_("{said}. Await word that it is off the line", said=said), step)


def _spent_warnings(scene: Snapshot) -> Iterator[Duty]:
    """A warning for one train would go on the slip of the next train of that number too."""
    for registered in in_force(scene.state, scene.now):
        train = (registered.warning.train, *registered.renumbered)[-1]
        last = scene.state.last_move(train) if train and not registered.warning.ends else None
        has_left = last and last.kind != "arrival" and last.at >= registered.warning.starts
        if has_left and not any(registered.is_for(c.train) for _road, c in scene.state.claims()):
            text = _(
                "{train} has gone. Cancel its warning Nr. {number}, if that was for one run",
                train=train,
                number=registered.number,
            )
            yield Duty(text, NextLifting(registered.entry))


def _by_notices(scene: Snapshot, section: Section, road: MainTrackState) -> Iterator[Duty]:
    if road.working != "no-communications" or section.gauge == 1435:
        return
    earliest = notices.may_follow_at(section, road)
    may_send = section.line == "double" or notices.has_turn(section, road)
    if may_send and earliest and earliest > scene.now:
        minutes, seconds = divmod(int((earliest - scene.now).total_seconds()), 60)
        values = {"time": f"{local(earliest):%H:%M:%S}", "minutes": minutes, "seconds": seconds}
        yield Duty(
            _(
                "Next train towards {neighbour}: from {time} ({minutes} min {seconds} s left)",
                neighbour=section,
                **values,
            )
        )
    elif section.line == "single" and all(c.stage != "authorised" for c in road.claims):
        ours = _("Our turn: send a train (F2) or notice C to {neighbour}", neighbour=section)
        theirs = _("Await a notice from {neighbour}", neighbour=section)
        yield Duty(ours if may_send else theirs, NextNotice(road.way))


def _reports(scene: Snapshot) -> Iterator[Duty]:
    by_telephone = {
        road.way
        for section, road in scene.roads()
        if road.worked_by(section) == "telephone" and not section.listening
    }
    for entry, group in groupby(scene.state.owed, lambda owed: owed.entry):
        spoken: list[OwedReport] = []
        for owed in group:
            if any(is_withheld_by(parted, owed) for parted in scene.state.parted):
                continue
            if owed.way and owed.way in by_telephone:
                yield _telephonogram(owed.message, owed.train, owed.way, sent=True)
            else:
                spoken.append(owed)
        if spoken:
            last = spoken[-1]
            to = tuple(owed.whom for owed in spoken)
            is_banker = last.message == "returned" and last.banker
            train = _("the banker of {train}", train=last.train) if is_banker else last.train
            places = (owed.way or LineStation(owed.station) for owed in spoken)
            *others, whom = (
                _("{neighbour}'s officer", neighbour=p) if p else _("the dispatcher")
                for p in places
            )
            if others:
                whom = _("{others} and {last}", others=", ".join(others), last=whom)
            text = _(
                "Tell {whom}: {what} at {time}",
                what=_(MESSAGES[last.message], train=train),
                time=hhmm(last.at),
                whom=whom,
            )
            yield Duty(text, Reported(entry=entry, train=last.train, to=to))


def _bans(scene: Snapshot) -> Iterator[Duty]:
    for ban in scene.book.bans:
        if trains := bans.causes(scene, ban):
            yield Duty(f"{', '.join(trains)}: {ban.says} ({ban.clause})", urgent=True)
