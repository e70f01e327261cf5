"""Guards on giving an authority, and the grounds that the journal itself establishes."""

from collections.abc import Callable

from budetojas.basics.clock import local
from budetojas.basics.errors import Objection
from budetojas.basics.language import _, speaking
from budetojas.rules.rulebook import Means
from budetojas.station.book import Section
from budetojas.traffic.claims import is_spent
from budetojas.traffic.events import Authority, MainTrack
from budetojas.traffic.guards import (
    consents,
    equipment,
    notices,
    receptions,
    reminders,
    runs,
    station,
    trains,
)
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.guards.occupancy import held, new_conflicts, objections, unsettled
from budetojas.traffic.hold import Hold
from budetojas.traffic.interlocking import is_ahead
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import MESSAGES_ONLY, Move, same_train
from budetojas.traffic.words import claim_words, name_words

_INTO_NO_SECTION: frozenset[Means] = frozenset({"station", "push-back"})
_FROM_NO_TRACK: frozenset[Move] = frozenset({"push-back", "light-vehicle"})
_SENDING_NO_TRAIN: frozenset[Move] = frozenset(
    {"receive", "pass-route-signal", "push-back", "light-vehicle", "notice"}
)


def check(scene: Snapshot, authority: Authority) -> Findings:
    section, road = scene.at(authority.way)
    train, track = authority.train, authority.track
    yield from check_competence(scene, None if authority.move == "warn" else section)
    yield from unsettled(scene, authority.way, track)
    if authority.move == "notice":
        yield from notices.check_sending_c(scene, authority.way)
    if authority.move in MESSAGES_ONLY or is_spent(scene.state, authority, scene.moment):
        return
    if authority.means == "push-back":
        yield from _pushing_back(scene, road, authority)
    else:
        yield from objections(scene, new_conflicts(scene, authority))
    yield from equipment.check_authority(scene, authority)
    yield from station.check_authority(scene, authority)
    if authority.move == "receive":
        yield from receptions.check(scene, authority)
        if authority.fields.get("exception") != "locomotive":
            yield from trains.check_reception(scene, train, track, authority.way)
        return
    yield from _held_already(scene, authority)
    if authority.means not in _INTO_NO_SECTION:
        yield from _into_the_section(scene, section, road, authority)
        yield from trains.check_sending(scene, train, authority.way)
        journey = scene.journey(train, authority.way).under(authority)
        yield from reminders.on_sending(
            scene, train, authority.way, has_slip=authority.includes("E-20"), journey=journey
        )
    if authority.includes("E-21"):
        said = _("The neighbour has been told the time of this certificate.")
        yield Reminder("Rinkinys 4.2/5", said, routine=True)
    if authority.move not in _FROM_NO_TRACK:
        yield from reminders.leaving_from(scene, train, track)
        yield from reminders.leaving_too(scene, train, track)
        yield from receptions.let_in_elsewhere(scene, train, track)
        yield from trains.check_coming_through(scene, train, track)


def check_competence(scene: Snapshot, section: Section | None) -> Findings:
    if not scene.state.officer:
        yield Objection("TNN 18.1.2", _("Nobody is on duty. Take over the shift first."))
    if section and section.listening:
        yield Objection(
            "320/E 2.1.1",
            _(
                "{station} bounds no 1435 mm section, and gives no authority on one. "
                "Only log the train.",
                station=scene.book.name,
            ),
        )


def _held_already(scene: Snapshot, authority: Authority) -> Findings:
    """A driver holds one authority for a move, whichever section it leads to."""
    gone = scene.state.authorities_used()
    for other in scene.state.authorities.values():
        both_send_it = _SENDING_NO_TRAIN.isdisjoint({other.move, authority.move})
        same_move = other.move == authority.move or both_send_it
        if not (same_move and same_train(other.train, authority.train)) or other.entry in gone:
            continue
        if other.until and other.until <= scene.now:
            continue
        values = {"train": other.train, "name": name_words(other.name), "entry": other.entry}
        if other.cancelled:
            yield Reminder(
                "Rinkinys 2.4", _("Take the cancelled {name} back from {train}.", **values)
            )
        elif authority.move == "pass-route-signal":  # one for each signal on its way
            yield Reminder("Rinkinys 2.4", _("{train} already holds {name}.", **values))
        else:
            yield Objection(
                "Rinkinys 2.4",
                _("{train} already holds {name}. Cancel entry {entry} first.", **values),
            )


def _into_the_section(
    scene: Snapshot, section: Section, road: MainTrackState, authority: Authority
) -> Findings:
    train = authority.train
    gone = None if scene.state.track_of(train) else road.last_sent(train)
    if gone and authority.facts.get("exit_signal") == "stopped-past":
        yield from _going_on(road, gone, authority)
        return
    if not (gone and authority.by_hand and not gone.authority):
        yield from runs.has_left_already(scene, train, "TNN 18.3.2")
    if authority.facts.get("exit_signal") == "stopped-past" and not gone:
        message = _("The journal does not show {train} in this section.", train=train)
        yield Reminder("323/EV 13.7", message)
    if consent := road.claim(train, "consented", outward=True):
        yield from consents.check(scene, section, consent, authority)
    if authority.means == "no-communications":
        yield from trains.check_came_whole(scene, road)
    if authority.means == "closed":
        yield from _on_an_errand(road, authority)
    if authority.includes("key-token"):
        for each in scene.state.roads_of(section):
            with_key = (c for c in each.claims if c.key_token and c.stage != "cancelled")
            yield from held(each, (c for c in with_key if each is not road), "TNN 8.2.5")


def _going_on(road: MainTrackState, gone: Claim, authority: Authority) -> Findings:
    """323/EV 13.7 restarts a train that overran its signal, on the run that it set out on."""
    has_banker = road.banker_of(gone.train, outward=True) is not None
    if gone.pushing_back:
        yield from held(road, [gone], "TNN 18.7.5")
    elif (authority.run == "returning" and not gone.returns) or (
        authority.run == "banker-returning" and not has_banker
    ):
        message = _("{train} left with nothing to come back. Check the run.", train=gone.train)
        yield Objection("323/EV 13.7", message)


def _on_an_errand(road: MainTrackState, authority: Authority) -> Findings:
    """The dispatcher's order sends it in, and its driver must know what else is there."""
    others = [claim for claim in road.claims if not same_train(claim.train, authority.train)]
    for claim in others:
        limit = _(" (as far as {km} km)", km=claim.km) if claim.km else ""
        yield Reminder("323/EV 18.1", f"{claim_words(claim, road.way)}{limit}.")
    if stalled := authority.fields.get("stalled"):
        yield from _to_the_stalled(road, others, stalled)
    elif road.is_cut_off and road.turn == "theirs":
        message = _("By the notices, the neighbour may be sending a train. Find that out first.")
        yield Objection("Rinkinys 4.2/1", message)


def _to_the_stalled(road: MainTrackState, others: list[Claim], stalled: str) -> Findings:
    ordinary = [c for c in others if c.stage == "moving" and c.working != "closed"]
    named = [claim for claim in others if same_train(claim.train, stalled)]
    if not named:
        message = _("The journal does not show {train} in this section.", train=stalled)
        yield (Objection if ordinary else Reminder)("Rinkinys 4.2/3.2", message)
    if not (named and named[-1].outward):
        return
    for claim in ordinary:
        if claim.outward and claim.order > named[-1].order:
            message = _(
                "{behind} is between this station and {train}. Help it first, or bring it back.",
                behind=claim.train,
                train=stalled,
            )
            yield Objection("Rinkinys 4.2/3.2", message)


def _pushing_back(scene: Snapshot, road: MainTrackState, authority: Authority) -> Findings:
    """It draws away from the trains beyond it, so those never keep it from coming back."""
    train = authority.train
    own = road.last_sent(train)
    if own is None:
        yield from _not_seen_leaving(scene, road, train)
    elif own.halted and own.restart:
        message = _(
            "{train} holds an authority to go on. Cancel entry {entry}, and take it back, first.",
            train=train,
            entry=own.restart,
        )
        yield Objection("Rinkinys 2.4", message)

    def is_beyond(pushing: Hold, other: Hold) -> bool:
        opposing = other.outward is False and other.kind != "reception"
        ahead = other.kind == "train" and is_ahead(other, pushing)
        return own is not None and (opposing or ahead or other.kind == "closure")

    found = (each for each in new_conflicts(scene, authority) if not is_beyond(*each))
    yield from objections(scene, found, "TNN 18.7.5")


def _not_seen_leaving(scene: Snapshot, road: MainTrackState, train: str) -> Findings:
    yield Reminder(
        "TNN 18.7.5", _("The journal does not show {train} in this section.", train=train)
    )
    for other, claim in runs.running(scene, train, outward=True):
        yield runs.elsewhere(other, claim, "TNN 18.7.5")
    for other, claim in scene.state.claims():
        if claim.stage == "authorised" and same_train(claim.train, train):
            said = claim_words(claim, other.way)
            yield Objection("TNN 18.7.5", _("{said}. Record its departure first.", said=said))
    moving = (claim for claim in road.claims if claim.stage == "moving")
    yield from held(road, moving, "TNN 18.7.5")  # nothing says which is in front


def ground_from_journal(
    scene: Snapshot, ground: str, train: str, way: MainTrack
) -> tuple[str, str]:
    """The reference by which the journal establishes a ground or, failing that, the next step."""
    section, road = scene.at(way)
    return _GROUNDS[ground](scene, section, road, train)


def _order(scene: Snapshot, section: Section, road: MainTrackState, train: str) -> tuple[str, str]:
    if road.working in ("telephone", "closed") and road.order:
        return road.order, ""
    return "", _("Get the dispatcher's order, and record the change of working with its number.")


def _consent(
    scene: Snapshot, section: Section, road: MainTrackState, train: str
) -> tuple[str, str]:
    claim = road.claim(train, "consented", outward=True)
    if claim and claim.consent_number and not consents.has_lapsed(scene, road, claim):
        return f"Nr. {claim.consent_number}", ""
    if claim:
        return "", _("Its consent has lapsed. Ask {neighbour} anew.", neighbour=section)
    return "", _(
        "Ask {neighbour} by telephonogram, and register its consent to {train}.",
        neighbour=section,
        train=train,
    )


def _previous_arrived(
    scene: Snapshot, section: Section, road: MainTrackState, train: str
) -> tuple[str, str]:
    if out := [claim.train for claim in road.claims if claim.outward and claim.stage == "moving"]:
        return "", _("Register the neighbour's telephonogram that {train} arrived.", train=out[-1])
    return "E-2", ""


def _interval(
    scene: Snapshot, section: Section, road: MainTrackState, train: str
) -> tuple[str, str]:
    earliest = notices.may_follow_at(section, road)
    if earliest and earliest > scene.moment:
        return "", _("Wait until {time}.", time=f"{local(earliest):%H:%M:%S}")
    with speaking("lt"):
        return "E-2" if earliest else _("E-2: no train of ours is ahead"), ""


_GROUNDS: dict[str, Callable[[Snapshot, Section, MainTrackState, str], tuple[str, str]]] = {
    "telephone-order": _order,
    "closure-order": _order,
    "consent": _consent,
    "interval-passed": _interval,
    "previous-arrived": _previous_arrived,
}
