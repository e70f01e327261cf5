"""Follows the lines from a point to the next stations, past halts and block posts."""

from collections import deque
from dataclasses import dataclass

from budetojas.exchange.rinf.network import GAUGES, Network, Point, Rails, Stretch
from budetojas.station.book import Gauge

_LONGEST_WAY = 100  # legs; Lithuania has no more than 5


@dataclass(frozen=True)
class Leg:
    stretch: Stretch
    forward: bool  # it is walked from its start
    tracks: list[Rails]  # those of the way's gauge
    end: Point


@dataclass(frozen=True)
class Way:
    """To a station or the border, on one gauge."""

    gauge: Gauge
    legs: tuple[Leg, ...]

    @property
    def end(self) -> Point:
        return self.legs[-1].end

    @property
    def length(self) -> float | None:
        lengths = [leg.stretch.length or 0 for leg in self.legs]
        return sum(lengths) if min(lengths) > 0 else None

    @property
    def lines(self) -> set[str]:
        return {leg.stretch.line for leg in self.legs}


def ways_from(network: Network, start: Point) -> list[Way]:
    """Those of fewer legs first. The register may give one section both whole and halt by halt."""
    return [way for gauge in (1520, 1435) for way in _ways(network, start, gauge)]


def _ways(network: Network, start: Point, gauge: Gauge) -> list[Way]:
    ways, passed = [], {start.code}
    waiting: deque[tuple[Point, tuple[Leg, ...]]] = deque([(start, ())])
    while waiting:
        here, legs = waiting.popleft()
        for stretch in network.stretches.get(here.code, ()):
            forward = stretch.start == here.code
            there = network.points.get(stretch.end if forward else stretch.start)
            tracks = [each for each in stretch.tracks if gauge in map(GAUGES.get, each.gauges)]
            if not (there and tracks) or there.code in passed:
                continue
            further = (*legs, Leg(stretch, forward, tracks, there))
            if there.is_station or there.is_border:
                ways.append(Way(gauge, further))
            elif len(further) < _LONGEST_WAY:
                passed.add(there.code)
                waiting.append((there, further))
    return ways
