"""Guards on letting a train in without a proceed signal, beyond what the interlocking refuses."""

from collections.abc import Iterable

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.basics.user_input import without_letters
from budetojas.traffic.claims import coming_in
from budetojas.traffic.events import Authority
from budetojas.traffic.guards import reminders, runs
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import WITHOUT_A_ROUTE, overlap, same_train
from budetojas.traffic.state import OpenAuthority
from budetojas.traffic.words import claim_words, name_words


def check(scene: Snapshot, authority: Authority) -> Findings:
    train, road = authority.train, scene.state.road(authority.way)
    signal = authority.facts.get("stop_signal", "entry")
    claim = coming_in(road, train)
    if claim and not road.banker_of(train, outward=True):
        yield from is_due_here(road, claim)
    elif not claim and not road.banker_of(train, outward=True) and signal == "entry":
        yield from runs.has_come_already(scene, train, authority.way, "TNN 18.2.6")
    if signal == "entry":
        yield from _ours_in_between(road, train)
    yield from _held_already(scene, authority, signal)
    yield from _sent_from_elsewhere(scene, train, authority.track)
    yield from _exception(scene, authority)
    yield from reminders.out_of_order(
        road, claim, "TNN 18.2.6", coming_back=bool(claim and claim.outward)
    )
    if not authority.fields.get("exception"):
        yield from reminders.on_receiving(scene, train, authority.track)


def is_due_here(road: MainTrackState, claim: Claim) -> Findings:
    said = claim_words(claim, road.way)
    if claim.outward and not claim.is_due_here:
        message = _(
            "{said}, and is not to come back. Check what you typed, or let it push back first.",
            said=said,
        )
        yield Objection("TNN 18.7.5", message)
    elif not claim.is_due_here:
        yield Objection(
            "TNN 18.3.1", _("{said} to its own station. Check what you typed.", said=said)
        )


def _ours_in_between(road: MainTrackState, train: str) -> Findings:
    """It cannot reach the signal past a train that we sent towards it, unless that fetches it."""
    coming = coming_in(road, train)
    if not (coming and coming.outward and coming.returns):
        coming = road.banker_of(train, outward=True) or coming
    for other in road.claims:
        if not (other.outward and other.stage == "moving") or same_train(other.train, train):
            continue
        is_beyond = coming and coming.outward and other.order < coming.order
        brings_it = other.fetches and (coming is None or coming.may_be_fetched)
        if not (is_beyond or brings_it):
            message = _(
                "{other} is between this station and {train}. Let that one in first.",
                other=other.train,
                train=train,
            )
            yield Objection("TNN 18.2.6", message)


def _held_already(scene: Snapshot, authority: Authority, signal: str) -> Findings:
    """A train may have one for each signal on its way, all onto one track."""
    for other in scene.state.receptions(authority.train):
        values = {"train": other.train, "name": name_words(other.name), "entry": other.entry}
        same_route = (other.way, other.track) == (authority.way, authority.track)
        if other.cancelled:
            yield Reminder(
                "Rinkinys 2.4", _("Take the cancelled {name} back from {train}.", **values)
            )
        elif same_route and "route" in (signal, other.signal):
            yield Reminder("Rinkinys 2.4", _("{train} already holds {name}.", **values))
        else:
            yield Objection(
                "Rinkinys 2.4",
                _("{train} already holds {name}. Cancel entry {entry} first.", **values),
            )


def let_in_elsewhere(scene: Snapshot, train: str, track: str) -> Findings:
    """A train that has yet to come in is sent on from the track that it is let in on."""
    if not scene.state.track_of(train):
        yield from _for_another_track(scene.state.receptions(train), track)


def _sent_from_elsewhere(scene: Snapshot, train: str, track: str) -> Findings:
    if not scene.state.track_of(train):
        own = (held for held in scene.state.unused_authorities() if same_train(held.train, train))
        yield from _for_another_track(own, track)


def _for_another_track(papers: Iterable[OpenAuthority], track: str) -> Findings:
    for held in papers:
        if not (held.cancelled or overlap(held.track, track)):
            message = _(
                "{train} holds {name} for track {track}. Check the track, or cancel entry {entry}.",
                train=held.train,
                name=name_words(held.name),
                track=held.track,
                entry=held.entry,
            )
            yield Objection("Rinkinys 2.4", message)


def occupants(scene: Snapshot, train: str, track: str) -> list[str]:
    """What stands on a station track, and the other trains with an unused authority for it."""
    state = scene.state
    gone = state.authorities_used()
    given = (
        held.train
        for held in state.authorities.values()
        if held.track == track and held.entry not in gone and not same_train(held.train, train)
        if held.move not in WITHOUT_A_ROUTE and held.move != "light-vehicle"
    )
    return list(dict.fromkeys([*state.standing_on(track), *given]))


def _exception(scene: Snapshot, authority: Authority) -> Findings:
    exception = authority.fields.get("exception")
    section, _road = scene.at(authority.way)
    let_in = [
        held
        for held in scene.state.authorities.values()
        if held.move == "receive" and held.track == authority.track
    ]
    there = {*scene.state.tracks.get(authority.track, ()), *(held.train for held in let_in)}
    is_divided = "divided-track" in (exception, *(held.exception for held in let_in))
    others = {without_letters(name) for name in there if not same_train(name, authority.train)}
    if is_divided and len(others) > 1:
        yield Objection("TNN 18.2.1", _("A divided track takes only two trains. Choose another."))
    closed = any(road.restriction("closed") for road in scene.state.roads_of(section))
    if exception == "works" and not closed:
        message = _("This exception holds only while the section is closed. Choose a free track.")
        yield Objection("TNN 18.2.3", message)
    is_passenger = scene.book.kind_of(authority.train) == "passenger"
    if exception and is_passenger != (exception == "divided-track"):
        message = _(
            "By its number, {train} is not what this exception is for.", train=authority.train
        )
        yield Reminder("TNN 18.2.1" if exception == "divided-track" else "TNN 18.2.3", message)
    if exception:
        checks = _("Shunting has stopped, the route is set and locked, and its part is free.")
        yield Reminder("TNN 18.2.4", checks, routine=True)
