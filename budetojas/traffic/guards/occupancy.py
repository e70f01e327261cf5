"""The interlocking as a guard: an event is tried on a copy of the state, and each conflict that
it would add is an objection."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic import layout
from budetojas.traffic.alarms import unsettled_alarm
from budetojas.traffic.events import Event, MainTrack
from budetojas.traffic.guards.finding import Reminder, Snapshot
from budetojas.traffic.hold import Hold, spread
from budetojas.traffic.hold_words import clause_of, hold_words, what_ends, what_ends_claim
from budetojas.traffic.holds import claim_hold, holds
from budetojas.traffic.interlocking import Conflict, conflicts, identity, may_share
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import overlap
from budetojas.traffic.words import claim_words


def new_conflicts(scene: Snapshot, event: Event, passing: Iterable[Hold] = ()) -> list[Conflict]:
    """Each has the event's own hold first. `passing` are holds that last only while it happens."""
    after = scene.after(event)
    found = conflicts([*holds(scene.book, after.state, scene.now), *spread(passing)])
    if not found:
        return []
    before = {identity(hold) for hold in holds(scene.book, scene.state, scene.now)}
    turned = (Conflict(*sorted(each, key=lambda h: identity(h) in before)) for each in found)
    return [conflict for conflict in turned if identity(conflict.one) not in before]


def objections(scene: Snapshot, found: Iterable[Conflict], clause: str = "") -> Iterator[Objection]:
    """One for each thing in the way. `clause` replaces the usual one for a train or shunting."""
    seen = set()
    for conflict in sorted(found, key=lambda each: not _is_banned(scene, each)):
        other = conflict.other
        who = other.record or (other.train, other.claim and other.claim.is_banker)
        if who in seen:
            continue
        seen.add(who)
        usual = clause_of(conflict, scene.book)
        if _is_banned(scene, conflict):
            yield Objection(usual, f"{other.train}: {scene.book.bans[int(other.place[1])].says}")
        else:
            is_train = other.place[0] == "main-track" and not other.record
            is_shunting = other.place[0] == "station-track" and other.kind == "shunting"
            cited = clause if clause and (is_train or is_shunting) else usual
            yield Objection(cited, f"{hold_words(other, scene.state)}. {_way_out(scene, conflict)}")


def _is_banned(scene: Snapshot, conflict: Conflict) -> bool:
    """The station book's own words fit only what its ban forbids, not the other order."""
    (kind, name), way = conflict.one.place, conflict.one.way
    return kind == "crossing" and bool(way and way.gauge == scene.book.bans[int(name)].at.gauge)


def _way_out(scene: Snapshot, conflict: Conflict) -> str:
    own, other = conflict
    if own.place[0] == "station-track" and own.track and not overlap(own.track, own.place[1]):
        where = {"train": own.train, "track": own.place[1]}
        stands = _("By the journal, {train} stands on track {track}.", **where)
        return f"{stands} {what_ends(other, scene.state)}"
    if own.record or other.record:
        return what_ends(other, scene.state)
    if own.place[0] == "approaches":
        banned = _("The station book forbids the two movements at one time.")
        return f"{banned} {what_ends(other, scene.state)}"
    if own.pushing_back and other.kind == "train" and other.outward:
        return _("That one is behind it, and must come back first.")
    is_running = other.kind == "train" and not other.pushing_back
    if own.to_far_end and other.outward is False:
        return _("It is in the way of a train that goes right through. Wait until it is out.")
    if own.errand and other.errand and own.outward and other.outward and is_running:
        return _("Send this one no further than {km} km.", km=other.claim and other.claim.km)
    steps = [what_ends(other, scene.state)]
    if own.place[0] == "crossing":
        steps.insert(0, _("Its route crosses this one."))
    elif own.exception == "divided-track":
        steps.append(_("A divided track takes only two trains that run the same way."))
    elif own.kind == "reception" and other.kind == "standing":
        steps.append(
            _(
                "Under an exception of TNN 18.2.1 or 18.2.3, let it in by an authority "
                "(by command, with --field exception=…)."
            )
        )
    elif own.errand and own.outward is False:
        steps.append(_("If this is help for it, say that it has an errand (--errand)."))
    elif own.errand and is_running:
        steps.append(_("If it has stalled and this is its help, name it with --field stalled=…"))
    elif other.kind == "closure" and own.outward is False:
        steps.append(_("Check which main track it is on and when it left, or give its errand."))
    elif other.way and other.means == own.means == "semi-automatic" and not other.past_post:
        post = scene.at(other.way)[0].block_post
        if post and other.kind == "train" and other.heading == own.heading and not other.comes_back:
            steps.append(_("Word that it has passed block post {post} will do.", post=post.name))
    return " ".join(steps)


def new_alarms(scene: Snapshot, event: Event) -> Iterator[Reminder]:
    """For a fact that is never objected to: what the officer must then see to."""
    if raised := scene.after(event).alarms():
        before = scene.alarms()
        for alarm in (alarm for alarm in raised if alarm not in before):
            yield Reminder(alarm.clause, _("This raises an alarm. {alarm}", alarm=alarm.message))


def unsettled(scene: Snapshot, way: MainTrack, track: str = "") -> Iterator[Objection]:
    """Nothing is allowed where the journal and the station book disagree."""
    if barred := layout.barred(scene.state, layout.layout_of(scene.book)):
        whole = way.model_copy(update={"road": ""})
        for place in barred.keys() & {way.key, whole.key, layout.track_place(track)}:
            alarm = unsettled_alarm(barred[place])
            yield Objection(alarm.clause, alarm.message)


def in_the_way(section: Section, road: MainTrackState, train: str, *, outward: bool) -> list[Claim]:
    """The claims of other trains that would keep this one off the main track."""
    last = Claim(train, outward, "authorised", datetime(2100, 1, 1, tzinfo=UTC), road.working)
    own = claim_hold(section, road, last)._replace(run="")

    def is_own(claim: Claim) -> bool:
        came_before = claim.stage == "moving" and claim.returns
        return (claim.train, claim.outward) == (train, outward) and not came_before

    others = (claim for claim in road.claims if not is_own(claim))
    return [claim for claim in others if not may_share(own, claim_hold(section, road, claim))]


def held(
    road: MainTrackState, claims: Iterable[Claim], clause: str = "TNN 18.3.2"
) -> Iterator[Objection]:
    for claim in claims:
        yield Objection(clause, f"{claim_words(claim, road.way)}. {what_ends_claim(claim)}")
