"""A run goes on under another number, with all that it holds."""

from dataclasses import replace
from datetime import datetime

from budetojas.basics.user_input import without_letters
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import Renumbering
from budetojas.traffic.names import same_train
from budetojas.traffic.state import State


def renumber(state: State, event: Renumbering) -> None:
    """If the number stands here and is also on its way out, the one that stands here is meant."""
    stands = state.track_of(event.was) is not None
    gone = {c.run for _road, c in state.claims() if stands and c.stage == "moving" and c.outward}

    def name(train: str) -> str:
        return event.train if same_train(train, event.was) else train

    for _road, claim in state.claims():
        claim.train = claim.train if claim.run in gone else name(claim.train)
        claim.assists = name(claim.assists)
    for road in state.roads.values():
        road.asks = [replace(ask, train=name(ask.train)) for ask in road.asks]
        road.last_arrival = name(road.last_arrival)
    for held in state.authorities.values():
        held.train = held.train if held.run in gone else name(held.train)
    state.tracks = {track: [*map(name, trains)] for track, trains in state.tracks.items()}
    state.routes = [replace(route, train=name(route.train)) for route in state.routes]
    state.crossings = [replace(c, train=without_letters(name(c.train))) for c in state.crossings]
    state.slips = {name(train): slip for train, slip in state.slips.items()}
    state.light_vehicles = [replace(v, train=name(v.train)) for v in state.light_vehicles]
    state.parted = [replace(each, train=name(each.train)) for each in state.parted]
    for index, each in enumerate(state.described):
        renamed = each.particulars.model_copy(update={"train": name(each.particulars.train)})
        state.described[index] = replace(each, particulars=renamed)
    for key, registered in list(state.warnings.items()):
        if registered.warning.train and registered.is_for(event.was):
            renumbered = (*registered.renumbered, event.train)
            state.warnings[key] = replace(registered, renumbered=renumbered)
    state.undelivered = {
        entry: replace(paper, train=name(paper.train)) for entry, paper in state.undelivered.items()
    }
    if last := state.last_move(event.was):
        state.moved[without_letters(event.train)] = replace(last, renumbered=())
        given_up = replace(last, renumbered=(*last.renumbered, event.train))
        state.moved = {key: given_up if each is last else each for key, each in state.moved.items()}


def later_numbers(state: State, train: str, now: datetime) -> tuple[str, ...]:
    """Those under which the run that came with this number goes on."""
    last = state.last_move(train)
    return last.renumbered if last and now - last.at < SAME_RUN else ()
