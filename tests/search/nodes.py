"""A node of the search: a history, with the real post and the judge's world that it leads to."""

from typing import NamedTuple

from tests.search.acts import INTERVAL, PAPERS
from tests.search.judge import World
from tests.search.memory_post import MemoryPost

PACE = 4  # minutes from one act to the next
WAITS = {"": INTERVAL, "day": 13 * 60}
REQUESTS = (*PAPERS, "consent", "agree")
NEVER_OBJECTED_TO = ("impose", "lift", "wagons", "heard", "respell", "notice", "renumber", "wait")
NOT_ENTRIES = ("wait", "respell", "shift", "settle", "give-up", "cancel")
MOVEMENTS = ("depart", "arrive", "pass", "left", "reached", "post")


class Failure(AssertionError):
    pass


class Node(NamedTuple):
    post: MemoryPost
    world: World
    steps: tuple  # those that stand
    now: int
    slip: str = ""  # the history's one slip

    def fail(self, what):
        story = "\n".join(map(str, self.steps))
        raise Failure(f"{what}\nafter\n{story}\n{'slip: ' + self.slip if self.slip else ''}")


def digest(state):
    """What the post holds, without ids or times."""
    roads = [
        (
            key,
            road.turn,
            frozenset(each.working for each in road.restrictions),
            tuple(
                (
                    c.train,
                    c.outward,
                    c.stage,
                    c.working,
                    c.returns,
                    c.is_banker,
                    c.past_post,
                    c.halted,
                )
                for c in sorted(road.claims, key=lambda claim: claim.order)
            ),
        )
        for key, road in sorted(state.roads.items())
        if road.claims or road.restrictions
    ]
    used = state.authorities_used()
    papers = [
        (a.train, a.move, a.cancelled) for a in state.authorities.values() if a.entry not in used
    ]
    tracks = sorted(
        (track, train.rstrip("*")) for track, trains in state.tracks.items() for train in trains
    )
    return tuple(roads), tuple(papers), tuple(tracks), tuple(r.train for r in state.routes)


def key(node):
    """Histories that agree in this are taken for one state. Times count by their order."""
    world = node.world
    times = {each.at for each in world.movers + world.papers} | set(world.limits.values())
    times |= {at for _act, at in world.routes}
    rank = {
        at: (index, node.now - at >= INTERVAL, node.now - at >= WAITS["day"])
        for index, at in enumerate(sorted(times))
    }
    judged = (
        frozenset(
            mover._replace(
                at=rank[mover.at],
                halted=bool(mover.halted),
                went_on=node.now - mover.went_on < INTERVAL and bool(mover.went_on),
            )
            for mover in world.movers
        ),
        frozenset(paper._replace(at=rank[paper.at], entry=0) for paper in world.papers),
        frozenset((limit, rank[at]) for limit, at in world.limits.items()),
        frozenset((act, rank[at]) for act, at in world.routes),
        frozenset(world.turns.items()),
        frozenset(world.brought.items()),
        frozenset(world.standing),
        (world.untold, world.numbered, world.unordered, world.manned, world.in_doubt),
    )
    return judged, digest(node.post.state), node.post.book.sections[0].to
