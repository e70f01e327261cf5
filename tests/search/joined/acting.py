"""What the two officers and the line between them can do, on the real posts and in truth."""

from collections import Counter
from datetime import timedelta
from typing import NamedTuple

from budetojas.basics.errors import BadInput, Refused
from budetojas.post.line import offers
from budetojas.post.post import Remarks
from budetojas.post.recording import amendments
from budetojas.post.recording.movements import neighbour_report
from tests.officer import Officer
from tests.search.joined.pair import NAMES
from tests.search.joined.truth import HOME, MISHEARD, PERMITS, Truth
from tests.search.nodes import Failure

PACE = timedelta(seconds=2)
DONE = ("typed", "accepted")


class Node(NamedTuple):
    posts: tuple
    truth: Truth
    acts: tuple = ()

    @property
    def key(self):
        kinds = (tuple((e.event.kind, e.train) for e in p.journal.entries) for p in self.posts)
        return self.truth, *kinds

    def fail(self, why):
        raise Failure("\n".join([why, *map(str, self.acts)]))


class Acting:
    def __init__(self, block):
        self.count, self.by_telephone = Counter(), block == "telephone"

    def do(self, node, verb, what, reason=""):
        """The node that an act leads to, or None if a desk refuses it."""
        self.count["acts"] += 1
        now = node.posts[0].clock() + PACE
        posts = tuple(post.at(now) for post in node.posts)
        self.node = Node(posts, node.truth, (*node.acts, (verb, what)))
        self.reason = reason
        try:
            truth = getattr(self, f"_{verb}")(node.truth, what)
        except Refused as refusal:
            self.refusal = refusal
            return None
        return self.node._replace(truth=truth)

    # What the officers do

    def _at(self, end):
        return Officer(self.node.posts[end]), NAMES[1 - end]

    def _tell(self, truth, end, what, train, entry=None):
        officer, other = self._at(end)
        if self.by_telephone:
            entry = officer.phone(what, train, other)
        return truth.say(end, what, train, entry.id, getattr(entry.event, "number", 0))

    def _ask(self, truth, train):
        return self._tell(truth, HOME[train], "ask", train)

    def _consent(self, truth, train):
        return self._tell(truth, 1 - HOME[train], "consent", train)

    def _permit(self, truth, train):
        end = HOME[train]
        officer, other = self._at(end)
        facts = {} if self.by_telephone else {"exit_signal": "head-past-clear"}
        if not self.by_telephone and self._is_promised(truth):
            raise Refused([])  # the block gives no consent, and neither does the neighbour
        if officer.post.state.roads_of(officer.post.book.sections[0])[0].working == "closed":
            raise Refused([])  # the guide would ask for its errand
        officer.issue(train, other, train, **facts)
        after = truth.put(train, "permitted")
        if truth.restricts(end):
            self.node.fail("an authority was given while word of a departure or closure waited")
        if after.is_dangerous() and self.by_telephone and not truth.slip:
            self.node.fail("a conflicting authority was given")
        if self._rests_on_the_slip(truth, end):
            self.node.fail("an authority was given on a permission that the neighbour never gave")
        return after

    def _is_promised(self, truth):
        return any(place == "permitted" for _train, place in truth.places)

    def _rests_on_the_slip(self, truth, end):
        misheard = (said for said in truth.to(end) if said.fate == "misheard")
        return any(s.what in PERMITS and s.entry <= truth.read[end] for s in misheard)

    def _depart(self, truth, train):
        officer, other = self._at(HOME[train])
        entry = officer.depart(train, other, train, reason=self.reason).entry
        if truth.restricts(HOME[train]) and not self.reason:
            self.node.fail("a train left unopposed while word of a departure or closure waited")
        return self._tell(truth.put(train, "running"), HOME[train], "departed", train, entry)

    def _arrive(self, truth, train):
        officer, other = self._at(1 - HOME[train])
        entry = officer.arrive(train, other, train, reason="it came").entry
        return self._tell(truth.put(train, "there"), 1 - HOME[train], "arrived", train, entry)

    def _close(self, truth, _what):
        officer, other = self._at(0)
        return truth.say(0, "closed", "", officer.working(other, "closed", "5").entry.id)

    def _reopen(self, truth, _what):
        officer, other = self._at(0)
        entry = officer.working(other, "normal", "6", reason=self.reason).entry
        return truth.say(0, "open", "", entry.id)

    def _enter(self, said, train, reason):
        officer, other = self._at(1 - said.by)
        if not said.train:
            how = ("closed", "5") if said.what == "closed" else ("normal", "6")
            return officer.working(other, *how, reason=reason).entry
        if self.by_telephone:
            return officer.phone(said.what, train, other, said.number, reason)
        post, kind = officer.post, "left" if said.what == "departed" else "reached"
        report = neighbour_report(post, kind, train, post.book.section(other))
        return post.record(report, Remarks(reason=reason)).entry

    def _type(self, truth, said):
        self._enter(said, said.train, self.reason)
        return truth.settle(said, "typed")

    def _mishear(self, truth, said):
        entry = self._enter(said, MISHEARD[said.train], "so I heard")
        truth = truth.settle(said, "misheard")
        return truth._replace(slip="misheard", wrong_entry=(1 - said.by, entry.id))

    def _mend(self, truth, _what):
        end, entry = truth.wrong_entry
        amendments.strike(self.node.posts[end], entry, "misheard")
        for said in (said for said in truth.said if said.fate == "misheard"):
            truth = truth.settle(said, "")
        return truth._replace(wrong_entry=())

    def _subject(self, truth, end, number):
        offer = offers.waiting(self.node.posts[end], number)
        sent = (said for said in truth.to(end) if said.entry >= offer.source.entry)
        return next((said for said in sent if offer.event and said.train == offer.train), None)

    def _accept(self, truth, which):
        post, said = self.node.posts[which[0]], self._subject(truth, *which)
        if said and said.fate in DONE:
            self.node.fail(f"word that is entered already was offered: {said}")
        entry = offers.accept(post, which[1], self.reason).entry
        try:
            offers.accept(post, which[1], "again")
        except BadInput:
            is_whole = said and entry.source.entry == said.entry
            return truth.settle(said, "accepted") if is_whole else truth
        return self.node.fail("an offer was accepted twice")

    def _decline(self, truth, which):
        said = self._subject(truth, *which)
        entry = offers.decline(self.node.posts[which[0]], which[1], "not so")
        is_whole = said and entry.source.entry == said.entry
        return (truth.settle(said, "declined") if is_whole else truth)._replace(slip="declined")

    # What the line does

    def _bring(self, truth, end, first, last):
        entries, post = self.node.posts[1 - end].journal.entries, self.node.posts[end]
        post.deliver(entries[first:last], post.clock() if last == len(entries) else None)
        return truth._replace(read=(last, truth.read[1]) if end == 0 else (truth.read[0], last))

    def _drip(self, truth, end):
        return self._bring(truth, end, truth.read[end], truth.read[end] + 1)

    def _repeat(self, truth, end):
        """Everything, from the start again."""
        return self._bring(truth, end, 0, len(self.node.posts[1 - end].journal.entries))

    def level(self, node):
        return self.do(self.do(node, "repeat", 0), "repeat", 1)

    def agree(self, node):
        """Both accept all that is offered, until nothing is."""
        for _round in range(40):
            node = self.level(node)
            waiting = [(end, o.id) for end in (0, 1) for o in offers.offers(node.posts[end])]
            if not waiting:
                return node
            tried = (self.do(node, "accept", each, "so it was") for each in waiting)
            node = next(filter(None, tried), None) or self.do(node, "decline", waiting[0])
        return node.fail("the offers never end")
