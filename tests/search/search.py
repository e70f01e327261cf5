"""Tries everything, breadth first, on the real guards, and holds each outcome against the judge."""

from collections import Counter
from itertools import combinations

from budetojas.basics.errors import Refused
from budetojas.post.recording import amendments
from tests.search.acting import Acting
from tests.search.acts import LAWFUL, PACE, SENDING, UNLAWFUL, UNTRUE, Act
from tests.search.judge import World
from tests.search.memory_post import MemoryPost
from tests.search.nodes import (
    MOVEMENTS,
    NEVER_OBJECTED_TO,
    REQUESTS,
    WAITS,
    Node,
    key,
)
from tests.search.recovery import next_step
from tests.search.slips import Slips
from tests.search.station.judge import KEPT_FROM, is_kept_from
from tests.search.verdicts import expected_step, verdict


class Search(Slips):
    def __init__(self, line):
        self.line = line
        self.count = Counter()
        self.recoverable = set()
        self.replays = {}  # by history
        self.node = None  # the one whose children are being tried
        self.act = None  # the latest that was tried on it

    def blank(self):
        return MemoryPost(self.line.book, lettered=self.line.lettered), World(self.line.station)

    def root(self):
        node = Node(*self.blank(), (), 0)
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
        self.replays.clear()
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
        self.node, self.act, allowed = node, None, {}
        for act in self.line.acts(node.world):
            if act.verb == "cancel" and node.slip:
                continue
            self.act = act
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
                # Its letters may only bring to light that a cancelled paper is for a wrong track.
                is_of_another = danger[0] == KEPT_FROM and not is_kept_from(child.world, act)
                if own in danger and not is_of_another:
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
        own = {(act.train, verb) for verb in (*SENDING, "receive")}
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
            if one.train != other.train or not one.train:
                self.count["pairs"] += 1
                both = self.enter(allowed[one], other), self.enter(allowed[other], one)
                if (both[0] is None) != (both[1] is None):
                    node.fail(f"the order matters: {one} | {other}")

    # The fourth (the third is in slips.py): true entries get traffic moving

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
        is_irregular = is_irregular or sum(bool(each.halted) for each in node.world.movers) > 1
        if child is None and is_irregular and step.verb not in REQUESTS:
            child = self.enter(node, step, reason="it happened")
        if child is None:
            node.fail(f"stuck: {step} is refused\n{self.acting.refusal}")
        return child

    def _send_trains(self, node):
        if alarms := node.post.scene().alarms():
            node.fail(f"stuck: an alarm outlasts its cause: {alarms[0]}")
        for platform, names in node.post.state.tracks.items():
            if any(name.startswith("(") for name in names):  # kept in doubt, until it is looked at
                node = self._recover(node, Act("wagons", platform=platform))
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
