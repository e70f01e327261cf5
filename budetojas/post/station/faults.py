"""The inspection journal: a fault is found, told of, worked on and mended."""

from collections.abc import Sequence
from typing import Literal

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason, read_words
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.recording.working import read_road
from budetojas.post.station.records import still_open
from budetojas.station.book import Direction, Section, Track
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.station_events import FaultFound, FaultStep

Step = Literal["fault-told", "fault-work", "fault-mended"]


def of_exit_signal(track: Track, text: str, end: Direction | None = None) -> FaultFound:
    """With no `end`, the signals at both ends of the track are out of use."""
    if not track.exit_signal:
        message = _("Track {track} has no exit signal. Check the track.", track=track.name)
        raise BadInput(message)
    return FaultFound(device="exit-signal", tracks=(track.name,), end=end, text=read_reason(text))


def of_entry_signal(section: Section, text: str, road: str | None = None) -> FaultFound:
    """With no `road`, it is the one that trains rightly come in by."""
    way = MainTrack.of(section, read_road(section, road) if road else section.road(outward=False))
    return FaultFound(device="entry-signal", ways=(way,), text=read_reason(text))


def of_block(section: Section, text: str, road: str | None = None) -> FaultFound:
    if section.block == "telephone":
        message = _("The section to {name} has no block. Check the name.", name=section.label)
        raise BadInput(message)
    roads = [read_road(section, road)] if road else sorted(section.roads)
    ways = tuple(MainTrack.of(section, name) for name in roads)
    return FaultFound(device="block", ways=ways, text=read_reason(text))


def of_points(
    name: str, text: str, tracks: Sequence[Track] = (), end: Direction | None = None
) -> FaultFound:
    """With no `tracks` or `end`, any route may run over them."""
    names = tuple(dict.fromkeys(track.name for track in tracks))
    return FaultFound(
        device="points", name=read_words(name), tracks=names, end=end, text=read_reason(text)
    )


def of_other(name: str, text: str) -> FaultFound:
    return FaultFound(device="other", name=read_words(name), text=read_reason(text))


def follow_up(
    post: Post, step: Step, entry: int, who: str, remarks: Remarks = NO_REMARKS
) -> Recorded:
    with post.writing():
        lacking = _("Entry {entry} is no open fault.", entry=entry)
        fault = still_open(post.state.faults, entry, remarks, lacking).fault
        event = FaultStep(kind=step, entry=entry, fault=fault, who=read_words(who))
        return post.record(event, remarks)
