"""Tries everything that two joined posts can do, with word delayed, repeated, typed or declined.

One act of a history may be a slip: a misheard number, or true word that is declined.
"""

from budetojas.post.line import offers
from budetojas.post.recording.shifts import take_over
from tests.search.joined.acting import Acting, Node
from tests.search.joined.pair import JoinedPost, book
from tests.search.joined.truth import Truth
from tests.search.memory_post import START


class JoinedSearch(Acting):
    def __init__(self, pair):
        super().__init__(pair.block)
        self.pair, self.recoverable = pair, set()

    def root(self):
        posts = tuple(JoinedPost(book(end, self.pair.block), START) for end in (0, 1))
        for post in posts:
            take_over(post, "Budėtojas")
        node = Node(posts, Truth())
        for act in self.pair.start.split():
            node = self.agree(self.do(node, *act.split(":")))
        return node

    def run(self, depth):
        level = [self.root()]
        seen = {level[0].key}
        for _step in range(depth):
            following = []
            for node in level:
                for child in filter(None, (self.do(node, *act) for act in self.acts(node))):
                    if child.key not in seen:
                        seen.add(child.key)
                        self.check(child)
                        following.append(child)
            level = following
        self.count["states"] = len(seen)
        return self.count

    def acts(self, node):
        truth, verbs = node.truth, self.pair.verbs.split()
        for train in self.pair.trains:
            yield from ((verb, train) for verb in self._moves(truth, train) if verb in verbs)
        if "close" in verbs and not truth.has_said("open"):
            yield ("reopen" if truth.has_said("closed") else "close", "")
        for end in (0, 1):
            lacking = len(node.posts[1 - end].journal.entries) - truth.read[end]
            yield from ((verb, end) for verb in ("repeat", "drip")[:lacking])
            waiting = [s for s in truth.to(end) if not s.fate and not truth.is_stale(s)]
            for said in waiting[:1]:
                yield "type", said
                yield from [("mishear", said)] if said.train and not truth.slip else []
            for offer in offers.offers(node.posts[end]):
                yield "accept", (end, offer.id)
                yield from [("decline", (end, offer.id))] if not truth.slip else []

    def _moves(self, truth, train):
        place = truth.place(train)
        if place == "home" and self.by_telephone and not truth.has_said("consent", train):
            yield "consent" if truth.has_said("ask", train) else "ask"
        yield {"home": "permit", "permitted": "depart", "running": "arrive"}.get(place)

    # What must hold

    def check(self, node):
        truth, level = node.truth, self.level(node)
        if not truth.slip:
            for post in (*node.posts, *level.posts):
                if disputes := offers.disputes(post):
                    node.fail(f"a false alarm: {disputes[0].text}")
        for said in truth.said:
            is_refused = said.fate == "declined" and said.what in ("departed", "closed")
            if (is_refused or said.fate == "misheard") and not truth.is_stale(said):
                self.count["alarms"] += 1
                if not all(offers.disputes(post) for post in level.posts):
                    node.fail(f"not both desks have an alarm on {said}")
            if not (said.fate or truth.is_stale(said) or truth.slip):
                offered = (each.source.entry for each in offers.offers(level.posts[1 - said.by]))
                if said.entry not in offered:
                    node.fail(f"word is not offered: {said}")
            if said.fate == "accepted":
                self._check_not_doubled(node, said)
        self._check_lawful(level)
        self.check_recovery(level)

    def _check_lawful(self, level):
        """With no slip and no closure, the first word that waits needs no reason, and once all is
        answered a free section takes a train."""
        truth = level.truth
        if truth.slip or truth.has_said("closed") or truth.was_dangerous:
            return
        for end in (0, 1):
            for offer in offers.offers(level.posts[end])[:1]:
                own = {said.what for said in truth.said if said.by == end}
                is_crossed = "ask" in own or ("consent" in own and "request" in offer.text)
                if not (self.do(level, "accept", (end, offer.id)) or is_crossed):
                    level.fail(f"true word is objected to: {offer.text}\n{self.refusal}")
        is_free = all(place in ("home", "there") for _train, place in truth.places)
        for train in (each for each in self.pair.trains if is_free and truth.place(each) == "home"):
            may_go = truth.has_said("consent", train) or not self.by_telephone
            is_alone = sum(said.what == "ask" for said in truth.said) <= 1
            if may_go and is_alone and not self.do(self.agree(level), "permit", train):
                level.fail(f"lawful, but refused: {train}\n{self.refusal}")

    def _check_not_doubled(self, node, said):
        is_last = not any(
            each.fate for each in node.truth.to(1 - said.by) if each.entry > said.entry
        )
        if is_last and not node.truth.is_stale(said) and self.do(node, "type", said):
            node.fail(f"word that was accepted was typed in again: {said}")

    def check_recovery(self, node):
        """True entries end every alarm, and leave the section free at both ends."""
        passed = []
        while node.key not in self.recoverable:
            passed.append(node.key)
            if len(passed) > 40:
                node.fail("stuck: the recovery goes round in circles")
            following = self._recover(node)
            if following is None:
                self._check_free(node)
                break
            node = following
        self.recoverable.update(passed)

    def _recover(self, node):
        truth = node.truth
        if truth.wrong_entry and (mended := self.do(node, "mend", "")):
            return mended
        agreed = self.agree(node)
        if agreed.key != node.key:
            return agreed
        for said in truth.said:
            is_owed = said.fate == "declined" and said.what not in ("ask", "consent")
            if is_owed and not truth.is_stale(said):
                return self.do(node, "type", said, "so it was")
        for train, place in truth.places:
            if verb := {"permitted": "depart", "running": "arrive"}.get(place):
                return self.do(node, verb, train, "it went") or node.fail(f"stuck: {self.refusal}")
        if truth.has_said("closed") and not truth.has_said("open"):
            return self.do(node, "reopen", "", "it is over")
        return None

    def _check_free(self, node):
        for post in node.posts:
            held = [claim for _road, claim in post.state.claims() if claim.stage != "consented"]
            is_closed = any(road.working != "normal" for road in post.state.roads.values())
            if held or is_closed:
                node.fail(f"stuck: {post.book.name} still has {held or 'a closure'}")
            if (disputes := offers.disputes(post)) and not node.truth.slip:
                node.fail(f"stuck: an alarm outlasts its cause: {disputes[0].text}")
            for dispute in disputes:
                self.count["talked over"] += 1
                offers.talk_over(post, dispute.key, "it is over")
            if offers.disputes(post):
                node.fail("stuck: an alarm outlasts its talking over")
