"""Closure, telephone working and lost communications stack. Each is lifted only by name."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.traffic.events import Entry, Notice, WorkingChange
from budetojas.traffic.main_track_state import Lifted, MainTrackState, PastWorking, Restricted
from budetojas.traffic.names import Restriction, Working
from budetojas.traffic.state import State

DECIDING: tuple[Restriction, ...] = ("closed", "no-communications", "telephone")
"""Of those in force, the first decides how the track is worked."""

_WORKINGS_REMEMBERED = 8


def named(state: State, change: WorkingChange) -> WorkingChange:
    """The change, with what it lifts spelt out if the officer has not done so."""
    if change.lifts is not None:
        return change
    lifts: list[Restriction] = []
    if change.working == "telephone":  # which cannot be done without a telephone
        lifts = ["no-communications"]
    elif change.working == "normal":
        lifts = liftable([*map(state.road, change.ways)], has_order=bool(change.order))[:1]
    return change.model_copy(update={"lifts": tuple(lifts)})


def liftable(roads: Sequence[MainTrackState], *, has_order: bool = True) -> list[Restriction]:
    """What "normal" may mean on these tracks, the likeliest first: the latest restriction that
    they all have. With no order it can only be that communications are back."""

    def likelihood(each: Restricted) -> tuple[bool, bool, bool, int]:
        unordered = each.working == "no-communications" and not has_order
        on_all = all(road.restriction(each.working) for road in roads)
        return unordered, on_all, on_all or each.working != "closed", each.entry

    every = (each for road in roads for each in road.restrictions)
    ranked = sorted(every, key=likelihood, reverse=True)
    return list(dict.fromkeys(each.working for each in ranked))


def after(road: MainTrackState, change: WorkingChange) -> set[Working]:
    """The restrictions that the change leaves in force."""
    lifted = DECIDING if change.lifts is None else change.lifts
    kept = {each.working for each in road.restrictions if each.working not in lifted}
    return {*kept, change.working} - {"normal"}


def deciding(restrictions: set[Working]) -> Working:
    return next((working for working in DECIDING if working in restrictions), "normal")


def change_working(state: State, entry: Entry, change: WorkingChange) -> None:
    for road in map(state.road, change.ways):
        before, kept = road.working, after(road, change)
        ended = (each for each in road.restrictions if each.working not in kept)
        lifted = (Lifted(change.order, each.order, entry.at) for each in ended)
        road.lifted = (*road.lifted, *lifted)[-_WORKINGS_REMEMBERED:]
        restrict(road, _restricted(road, entry, change))
        road.last_change = change.working, change.order
        if not road.is_cut_off:
            road.turn, road.invited, road.announced = "first", False, ""
            road.turn_since = None
            end_invitation(state, road, entry)
        if road.working != before:
            past = PastWorking(before, entry.at, entry.id)
            road.earlier = (*road.earlier, past)[-_WORKINGS_REMEMBERED:]
            road.asks = []
            _lapse_consents(road, entry)


def restrict(road: MainTrackState, restrictions: tuple[Restricted, ...]) -> None:
    road.restrictions = restrictions
    road.working = deciding({each.working for each in restrictions})
    road.order = next((each.order for each in restrictions if each.working == road.working), "")


def is_outdated(state: State, notice: Notice, at: datetime) -> bool:
    """The latest notice by time decides the turn, not the last one typed.

    A train that came after our notice C would have ended it, so this one came before.
    """
    ours = (held for held in state.authorities.values() if held.move == "notice")
    is_inviting = any(held.way == notice.way and not held.cancelled for held in ours)
    return state.road(notice.way).has_later_notice(at) or (notice.letter != "C" and is_inviting)


def end_invitation(state: State, road: MainTrackState, entry: Entry) -> None:
    """Our notice C has been answered, or no longer means anything."""
    for held in list(state.authorities.values()):
        if held.move == "notice" and held.way == road.way and (held.since or entry.at) <= entry.at:
            del state.authorities[held.entry]


def _restricted(
    road: MainTrackState, entry: Entry, change: WorkingChange
) -> tuple[Restricted, ...]:
    """A restriction that is entered again only takes the new order's number.

    A lifting that is entered late, and is timed between the two orders, ends only the first.
    """
    in_force = after(road, change)
    if change.lifts is not None:  # format 1 did not weigh the time
        in_force |= {
            each.working
            for each in road.restrictions
            if each.since <= entry.at <= each.renewed - CLOCK_SLACK
        }
    kept = {each.working: each for each in road.restrictions if each.working in in_force}
    if change.working != "normal":
        new = Restricted(change.working, change.order, entry.at, entry.id, renewed=entry.at)
        first = kept.get(change.working, new)
        order, renewed = change.order or first.order, max(first.renewed, entry.at)
        kept[change.working] = replace(first, order=order, renewed=renewed)
    return tuple(kept.values())


def _lapse_consents(road: MainTrackState, entry: Entry) -> None:
    """The neighbour's consent does not outlive the working that it was given under.

    One that we gave goes on holding the track, since the neighbour may have sent a train on it.
    """
    if road.working == "telephone":  # a consent is made for this working
        return
    for claim in list(road.claims):
        lapses = claim.outward and claim.since <= entry.at
        if lapses and claim.stage == "consented":
            road.claims.remove(claim)
        elif lapses and claim.stage != "moving":
            claim.consent = None
