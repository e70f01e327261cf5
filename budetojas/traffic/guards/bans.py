"""The bans at gauge crossings, as the station book states them."""

from collections.abc import Iterator
from typing import Literal

from budetojas.basics.errors import Objection
from budetojas.station.book import Ban
from budetojas.traffic.events import Way
from budetojas.traffic.guards.finding import Scene
from budetojas.traffic.state import SetRoute


def check(
    scene: Scene, action: Literal["departure", "reception"], train: str, way: Way, track: str
) -> Iterator[Objection]:
    # 320/E 2.3.2: a route that is already set goes first, and the other gauge waits for it.
    route_first = any((r.train, r.track) == (train, track) for r in _routes(scene))
    for ban in scene.book.bans:
        applies = action in ban.forbids and ban.at.covers(way.neighbour, way.gauge, track)
        excused = route_first and ban.after == "departure"
        if applies and not excused and (trains := causes(scene, ban)):
            yield Objection(ban.clause, f"{', '.join(trains)}: {ban.says}")


def causes(scene: Scene, ban: Ban) -> list[str]:
    """The trains on whose account the ban is in force."""
    if ban.after == "route":
        routes = _routes(scene)
        trains = [r.train for r in routes if ban.of.covers(r.way.neighbour, r.way.gauge, r.track)]
    else:
        trains = [
            claim.train
            for road, claim in scene.state.claims()
            if not claim.outward
            and ban.of.covers(road.way.neighbour, road.way.gauge)
            and (ban.after == "consent" or claim.stage == "moving")
        ]
    return list(dict.fromkeys(trains))


def _routes(scene: Scene) -> list[SetRoute]:
    """Routes recorded as set, and those that an authority not yet used stands on."""
    gone = scene.state.authorities_used()
    waiting = (held for held in scene.state.authorities.values() if held.entry not in gone)
    return scene.state.routes + [SetRoute(held.train, held.way, held.track) for held in waiting]
