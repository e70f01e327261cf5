"""How a run takes, holds and frees a main track."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.user_input import letters_of, without_letters
from budetojas.rules.figures import SAME_RUN, SLIP_VALIDITY
from budetojas.rules.rulebook import Means
from budetojas.traffic.events import Authority, Entry, Movement, Telephonogram
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import INWARD_MOVES, Banker, Move, Working, same_train
from budetojas.traffic.state import OpenAuthority, Slip, State

_SENT_UNDER: dict[Means, Working] = {
    "block": "normal",
    "telephone": "telephone",
    "closed": "closed",
    "no-communications": "no-communications",
}
_ERRANDS_THAT_RETURN = ("fetch", "push-and-return")  # purposes of an E-22


def promise(road: MainTrackState, entry: Entry, gram: Telephonogram) -> None:
    """A consent, which takes the place of an earlier one to the same train."""
    earlier = road.claim(gram.train, "consented", outward=gram.outward)
    claim = new_claim(road, entry, outward=gram.outward)
    road.claims = [other for other in road.claims if other is not earlier]
    claim.stage, claim.working = "consented", "telephone"
    claim.returns = claim.sent_to_return = gram.message == "consent-returning"
    claim.banker, claim.km = gram.banker, gram.km
    claim.consent, claim.consent_number = entry.id, gram.number


def new_claim(road: MainTrackState, entry: Entry, *, outward: bool) -> Claim:
    """A run that the journal has not known before."""
    working = road.working_at(entry.at)
    claim = Claim(entry.train, outward, "moving", entry.at, working, run=entry.id, entry=entry.id)
    road.claims.append(claim)
    return claim


def is_spent(state: State, authority: Authority, written: datetime) -> bool:
    """A handwritten paper that is entered after its train has done all that it allowed."""
    last = state.last_move(authority.train) if authority.by_hand else None
    if last is None or last.at + CLOCK_SLACK <= written:
        return False
    is_back = last.came == authority.way and written < (last.came_at or written) + CLOCK_SLACK
    if authority.move == "pass-route-signal":
        return last.kind != "arrival"
    if state.road(authority.way).claims_of(authority.train, outward=authority.move != "receive"):
        return False
    if authority.move in INWARD_MOVES:
        return is_back
    return authority.means != "station" and (
        last.kind != "arrival" or (is_back and authority.run == "returning")
    )


def authorise(state: State, entry: Entry, authority: Authority) -> None:
    road = state.road(authority.way)
    held = state.authorities[entry.id] = OpenAuthority(
        entry.id,
        authority.name,
        authority.train,
        authority.way,
        authority.track,
        authority.move,
        since=entry.at,
        working=road.working,
        by_consent=any(ground.id == "consent" for ground in authority.grounds),
    )
    if authority.move == "light-vehicle":
        held.until = authority.until or entry.at + SLIP_VALIDITY
    elif authority.move == "receive":
        held.signal = authority.facts.get("stop_signal", "entry")
        held.exception = authority.fields.get("exception", "")
    elif authority.move == "notice":
        held.turn, road.turn, road.turn_since = road.turn, "theirs", entry.at
    elif authority.means == "push-back":
        claim = road.last_sent(entry.train)
        if claim is None:
            claim = new_claim(road, entry, outward=True)
            claim.unseen = True
        claim.returns = claim.pushing_back = True
        held.run = claim.run
    elif authority.means != "station":
        held.run = _send(state, entry, authority, held).run
        held.by_signal, held.by_block = authority.by_exit_signal, authority.means == "block"
        held.awaits_start = not (authority.by_signal or authority.by_hand)


def _send(state: State, entry: Entry, authority: Authority, held: OpenAuthority) -> Claim:
    """An authority into the section. It never takes a train that has left back out of it."""
    road, train = state.road(authority.way), authority.train
    claim = road.claim(train, "consented", outward=True)
    gone = None if claim or state.track_of(train) else road.last_sent(train)
    if gone and authority.facts.get("exit_signal") == "stopped-past" and not authority.by_hand:
        if gone.restart and not gone.halted:  # it has gone on once already
            state.authorities.pop(gone.restart, None)
        gone.restart, gone.halted, gone.halted_at = entry.id, True, entry.at
        return gone
    if gone and authority.by_hand and not gone.authority:  # entered after the departure
        _take_terms(gone, entry, authority)
        _leave_banker(road, gone)
        return gone
    if claim:
        held.consented = replace(claim, leftover=True)
    else:
        spoilt = road.claim(train, "cancelled", outward=True)
        claim = new_claim(road, entry, outward=True)
        claim.run = spoilt.run if spoilt else claim.run
    claim.stage, claim.since, claim.entry, claim.leftover = "authorised", entry.at, entry.id, False
    _take_terms(claim, entry, authority)
    return claim


def _take_terms(claim: Claim, entry: Entry, authority: Authority) -> None:
    """How the train is sent is read from its own authority, whatever the working is later."""
    claim.authority, claim.working = entry.id, _SENT_UNDER[authority.means]
    purpose = authority.fields.get("purpose", "")
    claim.must_return = authority.means == "closed" and purpose in _ERRANDS_THAT_RETURN
    claim.sent_to_return = authority.run == "returning" or claim.must_return
    claim.returns = claim.sent_to_return or claim.pushing_back
    claim.banker, claim.km = authority.banker, authority.fields.get("km", "")
    claim.errand = authority.means == "closed"
    claim.assists = authority.fields.get("stalled", "")
    is_help = bool(claim.assists) or authority.facts.get("errand", "works") != "works"
    claim.pushes_on = claim.errand and purpose.startswith("push-")
    claim.fetches = claim.errand and is_help and not claim.pushes_on
    claim.key_token, claim.back_by = authority.includes("key-token"), authority.back_by
    claim.trolley = authority.move == "trolley-as-train"
    claim.place_unknown = authority.facts.get("errand") == "assisting-place-unknown"
    claim.special = authority.move == "special-vehicle"
    claim.notice = authority.fields.get("notice", "") if authority.includes("E-16") else ""


def cancel(state: State, held: OpenAuthority) -> None:
    """The driver may still act on it, so it holds all that it held."""
    held.cancelled = True
    for claim in state.road(held.way).claims:
        if claim.authority == held.entry and claim.stage == "authorised":
            claim.stage = "cancelled"


def give_up(state: State, held: OpenAuthority) -> None:
    """Undoes what the authority did, and no movement."""
    del state.authorities[held.entry]
    road = state.road(held.way)
    if held.move == "notice":
        road.turn = held.turn
    for claim in list(road.claims):
        if claim.authority == held.entry and claim.stage == "cancelled":
            road.claims.remove(claim)
            if held.consented and claim.consent:
                road.claims.append(replace(held.consented, train=claim.train))
        elif claim.restart == held.entry:
            claim.restart = None  # it still stands past the signal
        elif claim.pushing_back and not _push_backs(state, claim):
            claim.returns, claim.pushing_back = claim.sent_to_return, False
            if claim.unseen:
                road.claims.remove(claim)


def go_out(state: State, road: MainTrackState, entry: Entry, move: Movement) -> Claim:
    """To be called while the train still stands on its track."""
    claim = road.claim(move.train, "authorised", "consented", outward=True)
    earlier = road.last_sent(move.train)
    if earlier and is_another_days(earlier, entry.at):
        if not earlier.returns:  # its word never came
            release(state, road, move.train, lambda other: other is earlier)
    elif earlier and not (claim or state.track_of(move.train)):
        claim = earlier  # it goes on after overrunning its signal, or was entered before
    if claim is None:
        claim = new_claim(road, entry, outward=True)
    if spoilt := road.claim(move.train, "cancelled", outward=True):
        spoilt.run, spoilt.consent = claim.run, None
    if claim is not earlier or claim.unseen:
        _start(road, entry, claim)
    elif claim.halted:
        claim.went_on_at = entry.at
    for other in road.claims:
        if other.stage == "moving" and other.order <= claim.order:
            is_meant = not claim.assists or same_train(claim.assists, other.train)
            other.may_be_fetched |= claim.fetches and is_meant
            other.may_be_pushed |= claim.pushes_on and is_meant
        if other is claim or (other.halted_at and other.halted_at <= entry.at):
            other.halted = False  # or no train could have left after it
    claim.train_kind = move.train_kind
    _take_slip(state, road, entry, claim)
    is_over = not road.is_cut_off and road.working_at(entry.at) == "no-communications"
    if claim.notice == "A" and not is_over:
        road.turn, road.turn_since = "theirs", max(entry.at, road.turn_since or entry.at)
    elif claim.notice and not (is_over or road.has_later_notice(entry.at)):
        road.turn, road.turn_since = "ours", entry.at
    road.last_arrival = ""
    close(state, move.train, "pass-route-signal")
    for held in state.receptions(move.train):
        if held.signal == "route" and state.track_of(move.train):  # given after its arrival
            del state.authorities[held.entry]
    return claim


def _take_slip(state: State, road: MainTrackState, entry: Entry, claim: Claim) -> None:
    """A driver with no slip of ours is taken to hold another post's, for all that is in force."""
    slip = state.slip_of(entry.train)
    if slip and slip.way.shares_section(road.way) and slip.until > entry.at:
        hand_slip(claim, slip)
    elif not claim.told:
        claim.warned = claim.warned or entry.id
    state.slips = {name: s for name, s in state.slips.items() if not same_train(name, entry.train)}


def hand_slip(claim: Claim, slip: Slip) -> None:
    claim.told = (*claim.told, slip.entry, *slip.warnings, *slip.others)
    claim.back_by = (slip.is_for(claim) and slip.back_by) or claim.back_by


def is_another_days(claim: Claim, now: datetime) -> bool:
    """Whether a departure under its number now would be a new run."""
    return now - claim.since >= SAME_RUN and not claim.halted


def approach(road: MainTrackState, entry: Entry, banker: Banker | None) -> None:
    claim = road.claim(entry.train, "consented", "moving", outward=False)
    claim = claim or new_claim(road, entry, outward=False)
    if letters_of(entry.train):  # they tell of its load
        claim.train = without_letters(claim.train) + letters_of(entry.train)
    claim.banker = banker or claim.banker
    claim.unspoken = getattr(entry.event, "unspoken", False)
    claim.errand = claim.errand or getattr(entry.event, "errand", False)
    comes_only_so_far = getattr(entry.event, "km", "") and claim.banker != "returning"
    if comes_only_so_far or getattr(entry.event, "returns", False):
        claim.returns = claim.sent_to_return = True
    _start(road, entry, claim)


def coming_in(
    road: MainTrackState, train: str, *, banker: bool = False, at: datetime | None = None
) -> Claim | None:
    """The run that an arrival by this main track would end. Ours cannot be back before it left."""
    ours = road.banker_of(train, outward=True) if banker else road.last_sent(train)
    if ours and at and at + CLOCK_SLACK <= ours.since and not ours.unseen:
        ours = None
    if banker or (ours and ours.returns):
        return ours
    return road.claim(train, "moving", "consented", outward=False) or ours


def come_in(state: State, road: MainTrackState, move: Movement, at: datetime | None = None) -> bool:
    """Frees the section of the train. True if it was our own, come back."""
    claim = coming_in(road, move.train, banker=move.banker, at=at)
    end(state, road, claim)
    came_back = bool(claim and claim.outward)
    # A notice that came before our last train left says nothing of that train.
    sent_since = at and any(c.outward and c.since >= at + CLOCK_SLACK for c in _running(road))
    if not (came_back or move.banker or sent_since):
        road.last_arrival, road.invited, road.announced = move.train, False, ""
    close(state, move.train, "receive")
    return came_back


def reach(state: State, road: MainTrackState, train: str) -> None:
    end(state, road, road.claim(train, "moving", outward=True))
    road.has_delivered = True


def end(state: State, road: MainTrackState, claim: Claim | None) -> None:
    """One run is out of the section.

    Format 1, which recorded no station book, took all claims under one number for one run.
    """

    def ends(other: Claim) -> bool:
        assert claim
        alike = (other.outward, other.is_banker) == (claim.outward, claim.is_banker)
        return other is claim or (alike and not state.book)

    if claim:
        release(state, road, claim.train, ends)


def release(state: State, road: MainTrackState, train: str, ends: Callable[[Claim], bool]) -> None:
    """Drops claims of the train, and the authorities that nothing stands on any more."""
    ended = [claim for claim in road.claims if same_train(claim.train, train) and ends(claim)]
    road.claims = [claim for claim in road.claims if all(claim is not each for each in ended)]
    in_use = {claim.authority for claim in road.claims}
    for claim in ended:
        given = () if claim.is_banker else state.authorities.values()
        own = [held.entry for held in given if held.run and held.run == claim.run]
        for authority in filter(None, {claim.authority, *own} - in_use):
            state.authorities.pop(authority, None)


def close(state: State, train: str, *moves: Move) -> None:
    """Ends the train's authorities for these moves."""
    state.authorities = {
        entry: held
        for entry, held in state.authorities.items()
        if not (held.move in moves and same_train(held.train, train))
    }


def _running(road: MainTrackState) -> list[Claim]:
    return [claim for claim in road.claims if claim.stage == "moving"]


def _push_backs(state: State, claim: Claim) -> list[int]:
    given = state.authorities.values()
    return [held.entry for held in given if held.move == "push-back" and held.run == claim.run]


def _start(road: MainTrackState, entry: Entry, claim: Claim) -> None:
    """Sets a train moving, in its place by time."""
    claim.stage, claim.since, claim.entry = "moving", entry.at, entry.id
    claim.leftover = claim.unseen = False
    _leave_banker(road, claim)
    road.claims.sort(key=lambda each: each.order)


def _leave_banker(road: MainTrackState, claim: Claim) -> None:
    """A banker that will come back holds the section by itself."""
    has_banker = any(other.is_banker and other.run == claim.run for other in road.claims)
    if claim.banker == "returning" and not has_banker:
        banker = replace(claim, is_banker=True, returns=True, sent_to_return=True, banker=None)
        road.claims.append(banker)
        claim.key_token = False
