"""What has no place in the drawing, and is listed under it in words."""

from collections.abc import Iterator

from budetojas.traffic import light_vehicles
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.station_words import parted_words, shunting_words, works_words
from budetojas.traffic.words import claim_words
from budetojas.tui.widgets.pane import ALARM
from budetojas.tui.widgets.panel import marks
from budetojas.tui.widgets.panel.marks import Mark


def unplaced(scene: Snapshot) -> Iterator[Mark]:
    """Faulty points and other devices, and whatever is on a track that the book no longer has."""
    state = scene.state
    tracks = {track.name for track in scene.book.tracks}
    ways = {road.way for _section, road in scene.roads()}
    for fault in (each.fault for each in state.faults.values()):
        is_drawn = tracks.issuperset(fault.tracks) and ways.issuperset(fault.ways)
        if fault.device in ("points", "other") or not is_drawn:
            yield marks.of_fault(fault)
    for works in (each.works for each in state.works.values()):
        if not (works.track in tracks if works.track else ways.issuperset(works.ways)):
            yield Mark(works_words(works))
    for shunting in (each.shunting for each in state.shunting.values()):
        if not tracks.issuperset(shunting.tracks):
            yield Mark(shunting_words(shunting))
    for track in sorted({*state.tracks, *(shoe.track for shoe in state.shoes.values())} - tracks):
        yield from (Mark(f"{track}:{holds}") for holds in state.tracks.get(track, ()))
        if shoes := state.shoes_on(track):
            yield Mark(f"{track}:{marks.of_shoes(shoes).text}", count=len(shoes))
    for road, claim in state.claims():
        if road.way not in ways:
            yield Mark(claim_words(claim, road.way))
    for parted in state.parted:
        if parted.way not in ways:
            yield Mark(parted_words(parted), ALARM)
    for light in light_vehicles.out(state, scene.now):
        if light.way not in ways:
            yield Mark(f"{light.way}:{{{light.train}}}")
