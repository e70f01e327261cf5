"""Whatever one end does, and whenever the other looks, accepting all leaves the two alike."""

from itertools import product

import pytest

from budetojas.post.line import offers
from budetojas.post.recording import amendments
from budetojas.post.recording.movements import renumbering
from tests.officer import Officer
from tests.search.joined.acting import PACE
from tests.search.joined.pair import NAMES
from tests.search.joined.pairs import Pair
from tests.search.joined.search import JoinedSearch


def last(post, kind):
    entries = post.journal.entries
    struck = {entry.corrects for entry in entries}
    return [e.id for e in entries if e.event.kind == kind and e.id not in struck][-1]


def road(post):
    return post.state.roads_of(post.book.sections[0])[0]


def close_or_open(post, order):
    Officer(post).working(NAMES[1], "normal" if road(post).restrictions else "closed", order)


def renumber(post, train):
    post.record(renumbering(road(post).claims[0].train, train))


def gram(post, message):
    Officer(post).phone(message, "2", NAMES[1])


DEEDS = {
    "change": lambda post: close_or_open(post, str(post.journal.head()[0])),
    "correct": lambda post: amendments.correct_order(post, last(post, "working"), "99", "slip"),
    "unchange": lambda post: amendments.strike(post, last(post, "working"), "slip"),
    "as-2": lambda post: renumber(post, "2"),
    "as-6": lambda post: renumber(post, "6"),
    "as-8": lambda post: renumber(post, "8"),
    "unnumber": lambda post: amendments.strike(post, last(post, "renumbering"), "slip"),
    "void": lambda post: amendments.strike(post, last(post, "telephonogram"), "slip"),
    "tell": lambda post: gram(post, "departed"),
}
RUNNING = "permit:2 depart:2"
STORIES = [
    ("semi-automatic", "", "change change change change"),
    ("semi-automatic", "", "change correct change change"),
    ("semi-automatic", "", "change change unchange change"),
    ("semi-automatic", "", "change unchange change change"),
    ("semi-automatic", RUNNING, "as-6 as-2 as-6"),
    ("semi-automatic", RUNNING, "as-6 as-8 unnumber"),
    ("semi-automatic", RUNNING, "as-6 unnumber as-8"),
    ("telephone", f"ask:2 consent:2 {RUNNING}", "void tell void tell"),
]


def standing(post):
    claims = [(claim.train, claim.stage) for claim in road(post).claims]
    return claims, [(each.working, each.order) for each in road(post).restrictions]


@pytest.mark.parametrize(("block", "start", "deeds"), STORIES)
def test_the_other_end_follows(block, start, deeds):
    search = JoinedSearch(Pair("", block, "2", "", 0, start))
    for looks in product((False, True), repeat=len(deeds.split()) - 1):
        node = search.root()
        for deed, is_looked_at in zip(deeds.split(), (*looks, True), strict=True):
            now = node.posts[0].clock() + 40 * PACE
            node = node._replace(posts=tuple(post.at(now) for post in node.posts))
            DEEDS[deed](node.posts[0])
            for _round in range(8 * is_looked_at):
                node = search.level(node)
                assert offers.offers(node.posts[0]) == [], (looks, deed)
                for offer in offers.offers(node.posts[1])[:1]:
                    offers.accept(node.posts[1], offer.id)
            if is_looked_at:
                assert standing(node.posts[0]) == standing(node.posts[1]), (looks, deed)
                assert [offers.disputes(post) for post in node.posts] == [[], []], (looks, deed)
