"""Which faults of the inspection journal bear on a movement."""

from collections.abc import Iterator
from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.station.book import Section
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.names import Device, overlap
from budetojas.traffic.state import State
from budetojas.traffic.station_state import OpenFault


def of_exit_signal(
    state: State, track: str, section: Section, at: datetime | None = None
) -> OpenFault | None:
    """Of the signal at that track's end towards the section. `at` is a time that has passed."""
    found = _open(state, "exit-signal", at)
    return next((each for each in found if _is_on_route(each, track, section)), None)


def of_entry_signal(state: State, way: MainTrack, at: datetime | None = None) -> OpenFault | None:
    return next((each for each in _open(state, "entry-signal", at) if way in each.fault.ways), None)


def of_block(state: State, way: MainTrack, at: datetime | None = None) -> OpenFault | None:
    return next((each for each in _open(state, "block", at) if way in each.fault.ways), None)


def of_points(
    state: State, track: str, section: Section, at: datetime | None = None
) -> list[OpenFault]:
    """The book has no routes, so these are all that the route may run over."""
    return [each for each in _open(state, "points", at) if _is_on_route(each, track, section)]


def _is_on_route(each: OpenFault, track: str, section: Section) -> bool:
    fault = each.fault
    is_its_track = not fault.tracks or any(overlap(track, name) for name in fault.tracks)
    return is_its_track and fault.end in (None, section.end)


def _open(state: State, device: Device, at: datetime | None) -> Iterator[OpenFault]:
    """Typed times have no seconds, so the minute of an entry counts as after it."""
    for each in (*state.faults.values(), *(state.mended if at else ())):
        if each.fault.device != device or (at and at + CLOCK_SLACK <= each.since):
            continue
        if not (at and each.mended) or at + CLOCK_SLACK <= each.mended:
            yield each
