"""One train gets a new number at any moment of its run, at either end or at both.

Each officer goes by the number in their own journal, and accepts word as late as they may.
"""

from datetime import timedelta

import pytest

from budetojas.basics.errors import Refused
from budetojas.post.line import offers
from budetojas.post.recording.movements import renumbering
from budetojas.post.recording.shifts import take_over
from tests.officer import Officer
from tests.search.joined.pair import NAMES, JoinedPost, book
from tests.search.memory_post import START

OLD, NEW = "2", "6"
RUNS = {
    "semi-automatic": [(0, "depart"), (1, "arrive")],
    "telephone": [
        *[(0, "ask"), (1, "consent"), (0, "permit")],
        *[(0, "depart"), (0, "departed"), (1, "arrive"), (1, "arrived")],
    ],
}


def later(posts, pace):
    """Copies of both, each with all of the other's entries."""
    now = posts[0].clock() + pace
    copies = [post.at(now) for post in posts]
    for post, other in zip(copies, reversed(copies), strict=True):
        post.batches = ()
        post.deliver(other.journal.entries, now)
    return copies


def in_the_section(post):
    (road,) = post.state.roads_of(post.book.sections[0])
    return [each.train for each in (*road.claims, *road.asks)]


def do(post, end, deed):
    officer, other = Officer(post), NAMES[1 - end]
    train = next(iter(in_the_section(post)), OLD)
    if deed == "accept":
        offers.accept(post, offers.offers(post)[0].id)
    elif deed == "renumber":
        post.record(renumbering(OLD, NEW))
    elif deed == "permit":
        officer.issue(train, other, "2")
    elif deed in ("depart", "arrive"):
        getattr(officer, deed)(train, other, "2")
    else:
        owed = (each.train for each in post.state.owed if each.message == deed and each.way)
        officer.phone(deed, next(owed, train), other)


def deeds(posts, run):
    """The run's next step, if its officer has heard enough for it; and what may cut in."""
    for end, post in enumerate(posts):
        waiting = offers.offers(post)
        yield from [(end, "accept")] if waiting else []
        yield from [(end, "renumber")] if OLD in in_the_section(post) else []
        if run and run[0][0] == end:
            awaits = run[0][1] in ("consent", "permit")
            if not (awaits and any(each.event.kind == "telephonogram" for each in waiting)):
                yield run[0]


def check(posts, run, story):
    for post in posts:
        assert [alarm for alarm in post.scene().alarms() if not alarm.dispute] == [], story
    if any(map(offers.offers, posts)):
        return
    assert [offers.disputes(post) for post in posts] == [[], []], story
    is_untold = run == [(1, "arrived")]
    assert is_untold or in_the_section(posts[0]) == in_the_section(posts[1]), story
    if not run:
        assert in_the_section(posts[0]) == [], story
        assert posts[1].state.track_of(NEW if "renumber" in story else OLD), story


@pytest.mark.parametrize("seconds", [2, 90])
@pytest.mark.parametrize("block", RUNS)
def test_all_word_is_accepted_with_no_reason_and_the_two_ends_agree(block, seconds):
    posts = [JoinedPost(book(end, block), START) for end in (0, 1)]
    for post in posts:
        take_over(post, "Budėtojas")
    pace, seen, ended = timedelta(seconds=seconds), set(), 0
    stack = [(later(posts, pace), RUNS[block], "at first")]
    while stack:
        posts, run, story = stack.pop()
        check(posts, run, story)
        ended += not run
        for end, deed in deeds(posts, run):
            after = [post.at(post.clock()) for post in posts]
            try:
                do(after[end], end, deed)
            except Refused as refusal:
                pytest.fail(f"{refusal}\n{story}, {end} {deed}")
            key = tuple(tuple((e.event.kind, e.train) for e in p.journal.entries) for p in after)
            if key not in seen:
                seen.add(key)
                rest = run[1:] if run[:1] == [(end, deed)] else run
                stack.append((later(after, pace), rest, f"{story}, {end} {deed}"))
    assert ended > 10
