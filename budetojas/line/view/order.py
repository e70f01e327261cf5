"""Puts stations in the order of their line, knowing only which are next to each other."""

from collections import deque
from functools import lru_cache
from itertools import pairwise

Step = tuple[str, str]
"""Two adjacent stations, in the order in which an even train passes them."""

_Adjacent = dict[str, set[str]]


@lru_cache(maxsize=1)
def routes(steps: frozenset[Step], joined: frozenset[str]) -> tuple[tuple[str, ...], ...]:
    """The main line and then its branches, which have each step once between them.

    A junction is on every route that meets there. Even trains run from first to last.
    """
    adjacent: _Adjacent = {}
    for one, other in steps:
        if one != other:
            adjacent.setdefault(one, set()).add(other)
            adjacent.setdefault(other, set()).add(one)
    alone = [(station,) for station in sorted(joined - adjacent.keys())]
    found = []
    while left := [station for station, others in adjacent.items() if others]:
        far_end = _furthest(adjacent, min(left), joined)[-1]
        route = _furthest(adjacent, far_end, joined)
        for one, other in pairwise(route):
            adjacent[one].remove(other)
            adjacent[other].remove(one)
        even = sum(((a, b) in steps) - ((b, a) in steps) for a, b in pairwise(route))
        found.append(route if even >= 0 else route[::-1])
    return (*sorted(found, key=len, reverse=True), *alone)


def _furthest(adjacent: _Adjacent, start: str, joined: frozenset[str]) -> tuple[str, ...]:
    """The way to the station furthest from `start`. Of two as far, one with a post is taken."""
    ways: dict[str, tuple[str, ...]] = {start: (start,)}
    waiting = deque([start])
    while waiting:
        station = waiting.popleft()
        for other in sorted(adjacent[station] - ways.keys()):
            ways[other] = (*ways[station], other)
            waiting.append(other)
    return max(ways.values(), key=lambda way: (len(way), way[-1] in joined))
