"""What a relieving officer must see and accept."""

from collections.abc import Iterator

from budetojas.basics.language import _
from budetojas.traffic import light_vehicles
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.warning_words import light_vehicle_words
from budetojas.traffic.warnings import in_force
from budetojas.traffic.words import (
    CROSSING_STEPS,
    WORKINGS,
    claim_words,
    name_words,
    order_words,
    road_words,
)


def handover(scene: Snapshot) -> list[str]:
    """One line for each thing that is not as it would be at an empty, normally worked station."""
    return list(_lines(scene))


def _lines(scene: Snapshot) -> Iterator[str]:
    state = scene.state
    yield from (_("ALARM: {alarm}", alarm=alarm) for alarm in scene.alarms())
    for section, road in scene.roads():
        for each in road.restrictions:
            name = road_words(road.way, section.line)
            yield f"{name}: {_(WORKINGS[each.working])}{order_words(each.order)}"
        if road.turn != "first":
            ours = road.turn == "ours"
            turn = (
                _("this station sends the next train")
                if ours
                else _("the neighbour sends the next train")
            )
            yield f"{road.way}: {turn}"
    for held in state.authorities.values():
        if held.move == "light-vehicle" and not held.cancelled:
            continue
        wording = _("Cancelled, not given up") if held.cancelled else _("Open authority")
        yield f"{wording}: {name_words(held.name)}, {held.train}, {held.way}"
    yield from map(light_vehicle_words, light_vehicles.out(state, scene.now))
    for road, claim in state.claims():
        yield claim_words(claim, road.way)
        if claim.key_token:
            yield _(
                "The key token of {neighbour} is out with {train}",
                neighbour=road.way,
                train=claim.train,
            )
    for track, trains in state.tracks.items():
        if trains:
            yield _("Track {track} holds {holds}", track=track, holds=", ".join(trains))
    for route in state.routes:
        yield _("Route set for {train} on track {track}", train=route.train, track=route.track)
    for crossing in state.crossings:
        if crossing.step != "reopened":
            yield _(CROSSING_STEPS["closed"], crossing=crossing.crossing, train=crossing.train)
    if warnings := in_force(state, scene.now):
        yield _("Warnings in force or yet to start: {count}", count=len(warnings))
    if trains := list(dict.fromkeys(owed.train for owed in state.owed)):
        yield _("Reports still to make: {trains}", trains=", ".join(trains))
