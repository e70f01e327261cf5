"""The bans at gauge crossings, as the station book states them."""

from collections.abc import Iterator
from typing import Literal

from budetojas.basics.errors import Objection
from budetojas.station.book import Ban
from budetojas.traffic.events import MainTrack
from budetojas.traffic.guards.finding import Snapshot
from budetojas.traffic.guards.occupancy import objections
from budetojas.traffic.hold import BY_NUMBER, Hold
from budetojas.traffic.holds import first_route, holds
from budetojas.traffic.interlocking import Conflict, may_share


def check(
    scene: Snapshot,
    action: Literal["departure", "reception"],
    train: str,
    way: MainTrack,
    track: str,
) -> Iterator[Objection]:
    """A movement holds a crossing only while it runs over it."""
    if not scene.book.bans:
        return
    order = first_route(scene.state, train, track) or (scene.moment, 2**62)
    where = way.neighbour, way.gauge, track
    crossing = [
        Hold(("crossing", str(index)), "route", BY_NUMBER, train, way, order, track=track)
        for index, ban in enumerate(scene.book.bans)
        if (action in ban.forbids and ban.at.covers(*where))
        or (ban.after == "route" and ban.of.covers(*where))
    ]
    found = [
        Conflict(own, other)
        for other in holds(scene.book, scene.state, scene.now)
        for own in crossing
        if own.place == other.place and not may_share(own, other)
    ]
    yield from objections(scene, found)


def causes(scene: Snapshot, ban: Ban) -> list[str]:
    """The trains on whose account the ban is in force."""
    place = "crossing", str(scene.book.bans.index(ban))
    there = (hold for hold in holds(scene.book, scene.state, scene.now) if hold.place == place)
    return list(
        dict.fromkeys(h.train for h in there if h.train and h.way and h.way.gauge == ban.of.gauge)
    )
