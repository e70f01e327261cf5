"""Tries everything, breadth first, on the real guards, and holds each outcome against the judge."""

from collections import Counter
from functools import partial
from itertools import combinations
from typing import NamedTuple

from budetojas.basics.errors import BadInput, Refused
from budetojas.post import amendments
from tests.search.acting import Acting
from tests.search.judge import INTERVAL, PAPERS, SENDING, Act, World
from tests.search.memory_post import MemoryPost
from tests.search.recovery import next_step
from tests.search.verdicts import LAWFUL, UNLAWFUL, UNTRUE, expected_step, verdict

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
            mover._replace(at=rank[mover.at], halted=bool(mover.halted)) for mover in world.movers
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


class Search:
    def __init__(self, line):
        self.line = line
        self.count = Counter()
        self.recoverable = set()
        self.node = None  # the one whose children are being tried

    def root(self):
        node = Node(MemoryPost(self.line.book), World(self.line.station), (), 0)
        for act in (Act("shift"),) * self.line.manned + self.line.start:
            node = self.enter(node, act)
        return node

    def run(self, depth):
        """Every history of up to `depth` acts, of which one may be a slip."""
        level = [self.root()]
        seen = {key(level[0]): False}
        for _step in range(depth):
            following = []
            for node in level:
                for child in self.children(node):
                    its_key, slipped = key(child), bool(child.slip)
                    if its_key not in seen or (seen[its_key] and not slipped):
                        seen[its_key] = slipped
                        self.check_recovery(child)
                        following.append(child)
            level = following
        self.count["states"] = len(seen)
        return self.count

    def enter(self, node, act, *, at=None, reason="", slip=""):
        """The node that an act leads to, or None if it is refused."""
        now = node.now + (WAITS[act.how] if act.verb == "wait" else PACE)
        post = node.post.fork(now)
        self.count["acts"] += 1
        self.acting = Acting(post, node.world, act, now, at, reason)
        step = self.acting.attempt()
        if step is None:
            return None
        steps = (*node.steps, step)
        world = node.world.after(step) if at is None else World.of(self.line.station, steps)
        return Node(post, world, steps, now, slip or node.slip)

    def children(self, node):
        self.node, allowed = node, {}
        for act in self.line.acts(node.world):
            if act.verb == "cancel" and node.slip:
                continue
            if child := self.try_act(node, act):
                yield child
                if act.verb in REQUESTS:
                    allowed[act] = child
        self.check_order(node, allowed)
        if not node.slip:
            yield from self.slips(node)

    # The first and the fifth: no conflict goes unnoticed, and lawful traffic is never stopped

    def try_act(self, node, act):
        world, now = node.world, node.now + PACE
        said = verdict(world, act, now)
        child = self.enter(node, act, slip=f"{act}" if act.verb == "cancel" else "")
        before = world.dangers()
        if child is None:
            refusal = self.acting.refusal
            if said == LAWFUL and not before and not self._would_endanger(node, act):
                node.fail(f"lawful, but refused: {act}\n{refusal}")
            may_happen = said in (LAWFUL, UNLAWFUL) and act.verb not in REQUESTS
            if not may_happen or node.slip or world.in_doubt:
                return None
            child = self.enter(node, act, reason="it happened", slip=f"{act}, against a guard")
            if child is None:
                node.fail(f"a fact was refused with a reason: {act}")
        elif said in (UNLAWFUL, UNTRUE):
            node.fail(f"{said}, but it met no objection: {act}")
        elif act.verb in REQUESTS:
            own = act.train, "consent" if act.verb in ("consent", "agree") else act.verb
            for danger in child.world.dangers() - before:
                if own in danger:
                    child.fail(f"a conflicting authority was given: {danger}")
        elif (
            act.verb in (*MOVEMENTS, "route")
            and not before
            and self._is_to_blame(node, act, child.world)
        ):
            child.fail(f"a dangerous movement met no objection: {child.world.dangers()}")
        self.check_alarms(child)
        if act.verb == "give-up":
            self.check_mended(node, child, self._unmended(child, act))
        return child

    def _would_endanger(self, node, act):
        world = node.world.after(expected_step(node.world, act, node.now + PACE))
        if act.verb in NEVER_OBJECTED_TO:
            return False
        return bool(world.dangers()) or self._passes_into_danger(node, act)

    def _is_to_blame(self, node, act, world):
        """Not for what it only brings to light, or for what becomes of its own other papers."""
        own = {(act.train, verb) for verb in SENDING}
        dangers = [
            cause
            for cause, *who in world.dangers()
            if own.isdisjoint(who) and (cause != "they may meet" or act.train in dict(who))
        ]
        return act.verb != "reached" and (dangers or self._passes_into_danger(node, act))

    def _passes_into_danger(self, node, act):
        """A movement takes its route for a moment, as a paper would for longer."""
        if act.verb == "pass":
            coming = (paper.act for paper in node.world.papers if paper.act.verb == "receive")
            return any(o.platform == act.platform and o.train != act.train for o in coming)
        if act.verb == "depart" or (act.verb == "arrive" and self.line.station == "jiesia"):
            paper = act._replace(verb="route-signal" if act.verb == "depart" else "receive")
            world = node.world.after(expected_step(node.world, paper, node.now + 1))
            return any(cause == "the routes cross" for cause, *_who in world.dangers())
        return False

    def check_alarms(self, node):
        dangers, alarms = node.world.dangers(), node.post.scene().alarms()
        self.count["alarms"] += bool(alarms)
        if dangers and not alarms:
            node.fail(f"no alarm, though {dangers}")
        if alarms and not dangers and not node.slip.startswith("late"):
            node.fail(f"a false alarm: {alarms[0]}")

    # The second: the order of two requests does not matter

    def check_order(self, node, allowed):
        for one, other in combinations(allowed, 2):
            if one.train != other.train:
                self.count["pairs"] += 1
                both = self.enter(allowed[one], other), self.enter(allowed[other], one)
                if (both[0] is None) != (both[1] is None):
                    node.fail(f"the order matters: {one} | {other}")

    # The third: slips

    def slips(self, node):
        own = node.steps[self.line.manned + len(self.line.start) :]
        for step in (step for step in own if step.act.verb not in NOT_ENTRIES):
            self.check_repeat(node, step)
            if step.act.verb not in PAPERS:
                yield from self.struck(node, step)
                yield from self.corrected(node, step)
        if own and own[-1].act.verb not in (*NOT_ENTRIES, "wagons"):
            yield from self.late(node)

    def check_repeat(self, node, step):
        """The same entry again meets an objection or changes nothing, and can be struck out."""
        act = step.act
        is_change = act.verb in ("impose", "lift")
        if (
            node.world.respelt
            or act.verb in (*REQUESTS, "receipt")
            or verdict(node.world, act, node.now + PACE) == LAWFUL
        ):
            return
        self.count["repeats"] += 1
        post = node.post.fork(node.now + PACE)
        acting = Acting(post, node.world, act, step.at if is_change else node.now + PACE)
        if acting.attempt():
            is_last = [
                s
                for s in node.steps
                if s.act.verb in ("impose", "lift") and s.act.track == act.track
            ][-1:] == [step]
            if is_last and act.how != "cut":
                node.fail(f"a repeated order met no objection: {act}")
        elif not Acting(post, node.world, act, node.now + PACE, reason="again").attempt():
            return
        amendments.strike(post, post.journal.head()[0], "a repeat")
        if digest(post.state) != digest(node.post.state):
            node.fail(f"striking out a repeat left something behind: {act}")

    def amended(self, node, steps, slip, amend):
        post = node.post.fork(node.now + PACE)
        try:
            amend(post)
        except (Refused, BadInput):
            return None
        self.count["slips"] += 1
        child = Node(post, World.of(self.line.station, steps), steps, node.now + PACE, slip)
        self.check_alarms(child)
        return child

    def struck(self, node, step):
        steps = tuple(other for other in node.steps if other is not step)
        is_open = any((m.role, m.at) == ("consent", step.at) for m in node.world.movers)
        if step.act.verb == "agree" and is_open:
            unagreed = partial(amendments.strike, entry=step.entry, reason="a slip")
            if self.amended(node, steps, "", unagreed):
                node.fail(f"a consent was voided behind the neighbour's back: {step}")
        child = self.amended(
            node,
            steps,
            f"struck {step}",
            lambda post: amendments.strike(post, step.entry, "a slip", agreed=True),
        )
        if child:
            self.check_mended(node, child, steps)
            yield child

    def corrected(self, node, step):
        """An order gets another number; a movement is retyped, as it was and under a new number."""
        act, index = step.act, node.steps.index(step)
        if act.verb in ("impose", "lift") and act.how != "cut":
            child = self.amended(
                node,
                node.steps,
                f"corrected the number of {step}",
                lambda post: amendments.correct_order(post, step.entry, "7", "a slip"),
            )
            if not child or digest(child.post.state) != digest(node.post.state):
                node.fail(f"correcting an order's number changed more: {step}")
        then = World.of(self.line.station, node.steps[:index])
        for right in (act, act._replace(train="77")) if act.verb in MOVEMENTS else ():

            def amend(post, right=right):
                acting = Acting(post, then, right, node.now, reason="a slip", corrects=step.entry)
                if (
                    right.verb in ("left", "reached") and acting.by_telephone()
                ) or not acting.attempt():
                    raise BadInput("a telephonogram is voided, not corrected")

            if right is not act and verdict(then, right, step.at) not in (LAWFUL, UNLAWFUL):
                continue
            steps = (*node.steps[:index], step._replace(act=right), *node.steps[index + 1 :])
            child = self.amended(node, steps, f"corrected {step} to {right}", amend)
            if child and right is act and digest(child.post.state) != digest(node.post.state):
                node.fail(f"retyping an entry changed the state: {step}")
            if child and right is not act:
                self.check_mended(node, child, steps)
                yield child

    def late(self, node):
        """A movement that took place just before the last entry is entered after it."""
        last = node.steps[-1]
        then, at = World.of(self.line.station, node.steps[:-1]), last.at - PACE // 2
        for act in self.line.acts(then):
            said = verdict(then, act, at) if act.verb in MOVEMENTS else None
            is_wrong = said == UNLAWFUL == verdict(node.world, act, node.now)
            if is_wrong and act.verb == "depart" and self.enter(node, act, at=at):
                node.fail(f"unlawful, but it met no objection for being entered late: {act}")
            if said != LAWFUL:
                continue
            if (
                last.act.verb in (*REQUESTS, "route", "heard", "renumber")
                and last.act.train == act.train
            ):
                continue  # a train's movement and its own paper are not told apart by their times
            if any(run.unseen for run in then.runs(act.train)):
                continue
            between = then.after(expected_step(then, act, at))
            if between.dangers() or verdict(between, last.act, last.at) != LAWFUL:
                continue
            slip = f"late {act}"
            child = self.enter(node._replace(world=then), act, at=at, slip=slip)
            child = child or self.enter(
                node._replace(world=then), act, at=at, reason="late", slip=slip
            )
            if child is None:
                node.fail(f"a late fact was refused with a reason: {act}")
            self.count["slips"] += 1
            self.check_alarms(child)
            if not child.steps[-1].forced:
                self.check_mended(node, child, sorted(child.steps, key=lambda step: step.at))
                yield child

    def _unmended(self, node, act):
        """The history without a paper that was taken back, or None if a train moved on it."""
        own = [s for s in node.steps if s.act.train == act.train and s.act.verb == act.how]
        cancelled = [s for s in node.steps if s.act.verb in ("cancel", "give-up")]
        earlier = [step for step in own if step.at < cancelled[0].at]
        if not earlier or act.how == "restart":  # it was renumbered, or tells of an overrun
            return None
        given = earlier[-1]
        since = [s for s in node.steps if s.at > given.at and s.act.train == act.train]
        if any(step not in cancelled for step in since):
            return None
        return [step for step in node.steps if step is not given and step not in cancelled]

    def check_mended(self, before, node, steps):
        """The state is that of a post where the slip was never made, or there is an alarm."""
        if steps is None or node.post.scene().alarms():
            return
        post, world = MemoryPost(self.line.book), World(self.line.station)
        for step in steps:
            post = post.fork(step.at)
            reason = "it happened" * step.forced
            acting = Acting(post, world, step.act, step.at, None, reason)
            if step.act.verb == "receipt" or not acting.attempt() or acting.form != step.form:
                return  # without the slip, the history could not have been entered
            world = world.after(step)
        self.count["mended"] += 1
        if digest(post.state) != digest(node.post.state):
            node.fail(
                f"the slip left something behind:\n{digest(node.post.state)}\n{digest(post.state)}"
            )

    # The fourth: true entries get traffic moving

    def check_recovery(self, node):
        passed = []
        while (its_key := key(node)) not in self.recoverable:
            if its_key in passed:
                node.fail("stuck: the recovery goes round in circles")
            passed.append(its_key)
            step = next_step(self.line, node.world, node.steps)
            if step is None:
                self._send_trains(node)
                break
            node = self._recover(node, step)
        self.recoverable.update(passed)

    def _recover(self, node, step):
        if not isinstance(step, Act):  # a consent is voided, with the neighbour's agreement
            steps = tuple(other for other in node.steps if other is not step)
            post = node.post.fork(node.now + PACE)
            try:
                amendments.strike(post, step.entry, "not needed", agreed=True)
            except Refused as refusal:
                node.fail(f"stuck: {step} cannot be voided\n{refusal}")
            return Node(post, World.of(self.line.station, steps), steps, node.now + PACE, node.slip)
        child = self.enter(node, step)
        is_irregular = node.world.dangers() or verdict(node.world, step, node.now) == UNLAWFUL
        if child is None and is_irregular and step.verb not in REQUESTS:
            child = self.enter(node, step, reason="it happened")
        if child is None:
            node.fail(f"stuck: {step} is refused\n{self.acting.refusal}")
        return child

    def _send_trains(self, node):
        if alarms := node.post.scene().alarms():
            node.fail(f"stuck: an alarm outlasts its cause: {alarms[0]}")
        for track in (track for track in self.line.tracks if not track.listening):
            outward = track.usual != "in"
            verbs = ["consent", "permit", "depart", "reached"] * outward
            verbs += ["agree", "left", "receive", "arrive"] * (track.usual != "out")
            for verb in verbs:
                train = "91" if verb in ("consent", "permit", "depart", "reached") else "92"
                if verb not in ("consent", "agree") or track.block == "telephone":
                    platform = self.line.platform_for(train, track)
                    node = self._recover(node, Act(verb, train, track, "", platform))
            node = self._recover(node, Act("wagons", platform=platform))
