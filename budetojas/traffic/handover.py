"""What a relieving officer must see and accept."""

from collections.abc import Iterator

from budetojas.basics.language import _
from budetojas.traffic import light_vehicles, loads
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.station_duties import drivers_to_start, officers_to_tell
from budetojas.traffic.station_words import (
    open_fault_words,
    open_works_words,
    parted_words,
    particulars_words,
    shoes_words,
    shunting_words,
)
from budetojas.traffic.warning_words import light_vehicle_words
from budetojas.traffic.warnings import in_force
from budetojas.traffic.words import (
    CROSSING_STEPS,
    WORKINGS,
    claim_words,
    gauged,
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
    yield from (_("Word waits from {word}", word=offer.text) for offer in scene.line.offers)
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
        wording = _("Cancelled, not given up") if held.cancelled else _("In force")
        yield f"{wording}: {name_words(held.name)}, {held.train}, {held.way}"
    yield from map(light_vehicle_words, light_vehicles.out(state, scene.now))
    for road, claim in state.claims():
        yield gauged(claim_words(claim, road.way), road.way)
        if claim.key_token:
            yield _(
                "The key token of {neighbour} is out with {train}",
                neighbour=road.way,
                train=claim.train,
            )
    for track, trains in state.tracks.items():
        if trains:
            yield _("Track {track} holds {holds}", track=track, holds=", ".join(trains))
    yield from station_lines(scene)
    for route in state.routes:
        yield _("Route set for {train} on track {track}", train=route.train, track=route.track)
    for crossing in state.crossings:
        if crossing.is_closed:
            yield _(CROSSING_STEPS["closed"], crossing=crossing.crossing, train=crossing.train)
    yield from (duty.text for duty in (*drivers_to_start(scene), *officers_to_tell(scene)))
    if warnings := in_force(state, scene.now):
        yield _("Warnings in force or yet to start: {count}", count=len(warnings))
    if trains := list(dict.fromkeys(owed.train for owed in state.owed)):
        yield _("Reports still to make: {trains}", trains=", ".join(trains))


def station_lines(scene: Snapshot) -> Iterator[str]:
    """The faults, works, shoes and shunting, and what is special about a train."""
    state = scene.state
    yield from map(open_fault_words, state.faults.values())
    for going in state.works.values():
        said = open_works_words(going)
        yield _("OVERDUE: {said}", said=said) if going.works.until < scene.now else said
    yield from map(shoes_words, state.shoes_by_track())
    if every := scene.book.shoes:
        free = len(set(every) - {shoe.number for shoe in state.shoes.values()})
        yield _("Shoes to count at the post: {count} of {every}", count=free, every=len(every))
    yield from (shunting_words(each.shunting) for each in state.shunting.values())
    yield from map(parted_words, state.parted)
    for known in loads.awaited(state, scene.now):
        load = known.particulars.model_copy(update={"carries": loads.carried(scene.book, known)})
        if load.length or load.carries:
            yield particulars_words(load)
