"""The search's third proof: a slip, once mended, leaves the state as without it, or an alarm."""

from functools import partial

from budetojas.basics.errors import BadInput, Refused
from budetojas.post.recording import amendments
from tests.search.acting import Acting
from tests.search.acts import LAWFUL, PACE, PAPERS, UNLAWFUL
from tests.search.judge import World
from tests.search.nodes import MOVEMENTS, NOT_ENTRIES, RECORDED, REQUESTS, Node, digest
from tests.search.station.verdicts import runs_on_a_fault
from tests.search.verdicts import expected_step, verdict

LATE = (*MOVEMENTS, *RECORDED, "works", "shunting")


class Slips:
    """The part of `Search` that repeats, strikes, corrects and delays an entry."""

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
        if node.world.respelt or act.verb in (*REQUESTS, "receipt"):
            return
        if verdict(node.world, act, node.now + PACE) == LAWFUL:
            self.check_old_repeat(node, step)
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

    def check_old_repeat(self, node, step):
        """Where it could happen anew, only its time shows the repeat."""
        act, now = step.act, node.now + PACE
        with_its_time = Acting(node.post.fork(now), node.world, act, now, at=step.at)
        if act.verb in ("depart", "arrive", "impose", "lift") and with_its_time.attempt():
            node.fail(f"entered again with its own time, it met no objection: {act}")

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
            since = {(later.act.verb, later.act.train) for later in node.steps[index:]}
            if right is not act and ("describe", act.train) in since:
                continue  # both numbers are meant to keep its load
            steps = (*node.steps[:index], step._replace(act=right), *node.steps[index + 1 :])
            child = self.amended(node, steps, f"corrected {step} to {right}", amend)
            if child and right is act and digest(child.post.state) != digest(node.post.state):
                node.fail(f"retyping an entry changed the state: {step}")
            if child and right is not act:
                self.check_mended(node, child, steps)
                yield child

    def late(self, node):
        """A movement or a record that took place just before the last entry is entered after it."""
        last = node.steps[-1]
        then, at = World.of(self.line.station, node.steps[:-1]), last.at - PACE // 2
        for act in self.line.acts(then):
            said = verdict(then, act, at) if act.verb in LATE else None
            is_wrong = said == UNLAWFUL == verdict(node.world, act, node.now)
            if (act.verb, said, last.act.verb) == ("depart", UNLAWFUL, "mend"):
                is_wrong |= runs_on_a_fault(then, act)
            if is_wrong and act.verb == "depart" and self.enter(node, act, at=at):
                node.fail(f"unlawful, but it met no objection for being entered late: {act}")
            if said != LAWFUL:
                continue
            if (
                last.act.verb in (*REQUESTS, "route", "heard", "renumber", "describe", "incomplete")
                and last.act.train == act.train != ""
            ):
                continue  # a train's movement and its own paper are not told apart by their times
            if any(run.unseen for run in then.runs(act.train)):
                continue
            between = then.after(expected_step(then, act, at))
            if between.dangers() or verdict(between, last.act, last.at) != LAWFUL:
                continue
            slip = f"late {act}"
            child = self.enter(node._replace(world=then), act, at=at, slip=slip)
            if child is None and last.act.verb in (*RECORDED, "works", "shunting"):
                refusal = self.acting.refusal
                if not (then.dangers() or between.after(last).dangers()):
                    self._check_late_refusal(node, act, at, refusal)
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

    def _check_late_refusal(self, node, act, at, refusal):
        """A record does not speak against what happened before it."""
        before = self._replayed(node.steps[:-1])
        if before and Acting(before[0].fork(at), before[1], act, at).attempt():
            node.fail(f"lawful at its time, but refused for being entered late: {act}\n{refusal}")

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
        if not (replayed := self._replayed(tuple(steps))):
            return  # without the slip, the history could not have been entered
        post = replayed[0]
        self.count["mended"] += 1
        if digest(post.state) != digest(node.post.state):
            node.fail(
                f"the slip left something behind:\n{digest(node.post.state)}\n{digest(post.state)}"
            )

    def _replayed(self, steps):
        """The post and the world after a history that is entered afresh, if it can be."""
        if not steps:
            return self.blank()
        history = tuple(step._replace(entry=0) for step in steps)
        if history not in self.replays:
            self.replays[history] = None
            step, before = steps[-1], self._replayed(steps[:-1])
            if before and step.act.verb != "receipt":
                post, reason = before[0].fork(step.at), "it happened" * step.forced
                again = Acting(post, before[1], step.act, step.at, None, reason).attempt()
                if again and again.form == step.form:
                    self.replays[history] = post, before[1].after(again)
        return self.replays[history]
