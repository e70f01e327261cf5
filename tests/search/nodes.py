"""A node of the search: a history, with the real post and the judge's world that it leads to."""

from collections import Counter
from typing import NamedTuple

from budetojas.basics.user_input import without_letters as bare
from tests.search.acts import INTERVAL, PAPERS
from tests.search.judge import World
from tests.search.memory_post import MemoryPost

WAITS = {"": INTERVAL, "day": 13 * 60}
REQUESTS = (*PAPERS, "consent", "agree", "works", "shunting", "start-off")
RECORDED = ("fault", "mend", "finish", "secure", "unsecure", "end-shunting")
NEVER_OBJECTED_TO = ("impose", "lift", "wagons", "heard", "respell", "notice", "renumber", "wait")
NEVER_OBJECTED_TO += (*RECORDED, "attend", "extend", "incomplete", "complete", "describe")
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
                    bare(c.train),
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
        (bare(a.train), a.move, a.cancelled, a.awaits_start)
        for a in state.authorities.values()
        if a.entry not in used
    ]
    tracks = sorted(
        (track, bare(train).rstrip("*"))
        for track, trains in state.tracks.items()
        for train in trains
    )
    routes = tuple(bare(route.train) for route in state.routes)
    return tuple(roads), tuple(papers), tuple(tracks), routes, _inside(state)


def _inside(state):
    found = [(each.fault, each.worked_by) for each in state.faults.values()]
    found += [(each.works.ways, each.works.track) for each in state.works.values()]
    found += [(shoe.number, shoe.track) for shoe in state.shoes.values()]
    found += [each.shunting for each in state.shunting.values()]
    found += [(bare(each.train), each.way, each.outward) for each in state.parted]
    found += [
        (bare(p.train), p.carries) for p in (d.particulars for d in state.described) if p.carries
    ]
    return frozenset(Counter(found).items())


def key(node):
    """Histories that agree in this are taken for one state. Times count by their order."""
    world = node.world
    times = {each.at for each in world.movers + world.papers} | set(world.limits.values())
    times |= {at for _act, at in world.routes} | {record.at for record in world.records}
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
        frozenset(r._replace(at=rank[r.at], entry=0, moved=0, run=0) for r in world.records),
        (world.declared, world.lettered),
        frozenset(world.turns.items()),
        frozenset(world.brought.items()),
        frozenset(world.standing),
        (world.untold, world.numbered, world.unordered, world.manned, world.in_doubt),
    )
    return judged, digest(node.post.state), node.post.book.sections[0].to
