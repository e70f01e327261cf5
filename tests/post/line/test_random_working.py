"""Honest officers work two posts at random, with bankers, returning trains and the wrong track.

Whatever one of them types is what the line would have offered, and raises no alarm.
"""

import random
from collections import Counter

import pytest

from budetojas.traffic.line.account import Account
from budetojas.traffic.line.comparing import compare
from budetojas.traffic.line.meeting import Neighbour
from budetojas.traffic.line.side import Copy
from tests.traffic.line_model import OTHER, RUNS
from tests.traffic.recovery import clear_the_line, offer
from tests.traffic.test_two_posts import LINES
from tests.traffic.two_posts import TwoPosts, set_up


def account(post):
    entries = post.journal.after(0)
    sealed = post.journal.sealed([entry.id for entry in entries])
    return Account(Copy(entry, sealed[entry.id][1], entry.id) for entry in entries)


class Watched(TwoPosts):
    def news(self, station):
        post, now = self.posts[station], self.clock()
        other = Neighbour(OTHER[station], account(self.posts[OTHER[station]]), now)
        return compare(post.book, post.state, now, account(post), [other])

    def deliver(self, message):
        receiver, is_new = OTHER[message.sender], not message.copy
        offered = {each.source.entry: each for each in self.news(receiver).offers}
        super().deliver(message)
        if is_new and message.copy:
            typed = self.posts[receiver].entry(message.copy).event
            for news in map(self.news, OTHER):
                assert [each.text for each in news.disputes] == [], "\n".join(self.story)
            assert message.entry.id not in {e.source.entry for e in self.news(receiver).offers}
            if message.entry.id in offered:
                ours = offered[message.entry.id].event
                own = {"text", "banker"} if message.kind == "arrived" else {"text"}
                assert ours.model_dump(exclude=own) == typed.model_dump(exclude=own)
            self.seen[message.kind, message.entry.id in offered] += 1


@pytest.mark.parametrize("line", LINES)
def test_what_is_typed_is_what_was_offered(line, tmp_path):
    set_up(tmp_path / "new", *LINES[line])
    pair, dice = Watched(tmp_path / "new", tmp_path / "posts"), random.Random(line)
    pair.seen = Counter()
    for run in RUNS * 3:
        offer(pair, dice.choice(pair.line.paths()), run)
        while pair.agenda:
            pair.agenda.sort(key=lambda due: due[0] == pair.come_in)  # word outruns a train
            step, *arguments = pair.agenda.pop(0)
            step(*arguments)
            if pair.line.unused_permits() and not dice.randrange(8):
                pair.cancel(pair.line.unused_permits()[0], given_up=True)
        clear_the_line(pair)
    pair.close()
    kinds = {"ask", "consent", "departed", "arrived", "returned"}
    assert set(pair.seen) == {(kind, True) for kind in kinds}, pair.seen
