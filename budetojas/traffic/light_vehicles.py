"""Light vehicles and trolleys on the line, from their E-21 until word that they are off it."""

from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.traffic import claims
from budetojas.traffic.events import Authority, Entry, MainTrack, OffLine
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.names import same_train
from budetojas.traffic.state import LightVehicle, State


def out(state: State, now: datetime) -> list[LightVehicle]:
    """The end of its certificate does not take one off the line. Before format 3 it did."""
    return [v for v in state.light_vehicles if v.awaits_word or (v.until and v.until > now)]


def in_section(state: State, way: MainTrack, now: datetime) -> list[LightVehicle]:
    """On any of its main tracks."""
    return [vehicle for vehicle in out(state, now) if vehicle.way.shares_section(way)]


def numbered(state: State, train: str, way: MainTrack, now: datetime) -> list[LightVehicle]:
    """Those that word of this number, at this time, can be about."""
    there = in_section(state, way, now)
    return [v for v in there if same_train(v.train, train) and v.since < now + CLOCK_SLACK]


def send_out(state: State, entry: Entry, paper: Authority) -> None:
    vehicle = LightVehicle(
        entry.id, entry.train, paper.way, entry.at, paper.until, paper.awaits_word
    )
    state.light_vehicles = [*out(state, entry.at), vehicle]


def bring_in(state: State, entry: Entry, way: MainTrack) -> None:
    """Word of its number at either end of the section, unless a train of that number is there."""
    there = (claim for claim in state.road(way).claims if same_train(claim.train, entry.train))
    if all(_is_its_departure(state, claim, way, entry.at) for claim in there):
        _take_off(state, entry, way)


def take_off(state: State, entry: Entry, word: OffLine) -> None:
    road = state.road(word.way)
    claim = road.last_sent(word.train)
    if claim and (claim.trolley or _is_its_departure(state, claim, word.way, entry.at)):
        claims.end(state, road, claim)
    _take_off(state, entry, word.way)


def _is_its_departure(state: State, claim: Claim, way: MainTrack, now: datetime) -> bool:
    """An officer may record a light vehicle as leaving, as if it were a train."""
    is_bare = claim.outward and not (claim.authority or claim.consent)
    return is_bare and bool(numbered(state, claim.train, way, min(now, claim.since)))


def give_up(state: State, paper: int) -> None:
    state.light_vehicles = [vehicle for vehicle in state.light_vehicles if vehicle.entry != paper]


def _take_off(state: State, entry: Entry, way: MainTrack) -> None:
    for vehicle in numbered(state, entry.train, way, entry.at):
        if vehicle.awaits_word or isinstance(entry.event, OffLine):
            give_up(state, vehicle.entry)
            state.authorities.pop(vehicle.entry, None)
