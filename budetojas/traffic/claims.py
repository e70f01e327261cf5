"""How a train takes, holds and frees a main track."""

from collections.abc import Callable
from dataclasses import replace

from budetojas.traffic.events import Authority, Entry, Movement
from budetojas.traffic.names import Banker
from budetojas.traffic.state import (
    Claim,
    OpenAuthority,
    Road,
    State,
)


def come_in(state: State, road: Road, move: Movement) -> bool:
    """Frees the section of the train. True if it was our own, come back."""

    def is_ours(claim: Claim) -> bool:
        return claim.outward and claim.stage == "moving" and claim.is_banker == move.banker

    came_back = any(map(is_ours, road.claims_of(move.train, outward=True)))
    release(state, road, move.train, lambda c: is_ours(c) or not (c.outward or c.is_banker))
    if not move.banker:
        road.last_arrival = move.train
        _close(state, move.train, "receive", "push-back")
    return came_back


def go_out(state: State, road: Road, entry: Entry, move: Movement) -> Claim:
    claim = road.claim(move.train, "authorised", "consented", outward=True)
    release(state, road, move.train, lambda c: c.outward and c.stage == "moving" and not c.returns)
    claim = _start(road, entry, claim, outward=True)
    claim.train_kind, claim.warned = move.train_kind, entry.id
    if claim.notice:
        road.turn = "ours" if claim.notice == "B" else "theirs"
    state.slips.pop(move.train, None)
    _close(state, move.train, "pass-route-signal")
    return claim


def authorise(state: State, entry: Entry, authority: Authority) -> None:
    train, road = authority.train, state.road(authority.way)
    state.authorities[entry.id] = OpenAuthority(
        entry.id, authority.name, train, authority.way, authority.track, authority.move
    )
    if authority.move == "light-vehicle":
        state.authorities[entry.id].until = authority.until
    if authority.means == "station":
        return
    claim = road.claim(train, "consented", "moving", outward=True)
    if claim is None:
        claim = Claim(train, True, "authorised", entry.at, road.working)
        road.claims.append(claim)
    if authority.means == "push-back":
        claim.stage, claim.returns, claim.pushing_back = "moving", True, True
        return
    if claim.authority:
        state.authorities.pop(claim.authority, None)
    claim.stage, claim.since, claim.authority = "authorised", entry.at, entry.id
    claim.working = road.working
    claim.returns = authority.run == "returning"
    claim.banker = authority.banker
    claim.key_token = "key-token" in authority.parts
    claim.notice = authority.fields.get("notice", "") if "E-16" in authority.parts else ""


def approach(road: Road, entry: Entry, banker: Banker | None) -> None:
    claim = road.claim(entry.train, "consented", "moving", outward=False)
    claim = claim or Claim(entry.train, False, "moving", entry.at, road.working)
    claim.banker = banker or claim.banker
    _start(road, entry, claim, outward=False)


def reach(state: State, road: Road, train: str) -> None:
    release(state, road, train, lambda claim: claim.outward and not claim.is_banker)
    _close(state, train, "push-back")


def release(state: State, road: Road, train: str, ends: Callable[[Claim], bool]) -> None:
    """Drops claims of the train, and the authorities that nothing stands on any more."""
    ended = {c.authority for c in road.claims if c.train == train and ends(c)}
    road.claims = [claim for claim in road.claims if not (claim.train == train and ends(claim))]
    for authority in filter(None, ended - {claim.authority for claim in road.claims}):
        state.authorities.pop(authority, None)


def _start(road: Road, entry: Entry, claim: Claim | None, *, outward: bool) -> Claim:
    """Sets a train moving. A banker that will come back holds the section by itself."""
    claim = claim or Claim(entry.train, outward, "moving", entry.at, road.working)
    road.claims = [*(other for other in road.claims if other is not claim), claim]
    claim.stage, claim.since = "moving", entry.at
    has_banker = any(other.is_banker for other in road.claims_of(claim.train, outward=outward))
    if claim.banker == "returning" and not has_banker:
        road.claims.append(replace(claim, is_banker=True, returns=True, banker=None))
        claim.key_token = False
    return claim


def _close(state: State, train: str, *moves: str) -> None:
    state.authorities = {
        entry: held
        for entry, held in state.authorities.items()
        if not (held.train == train and held.move in moves)
    }
