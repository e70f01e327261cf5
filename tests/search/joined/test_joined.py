"""The search of two joined posts, and the mutants that it must kill."""

from dataclasses import replace
from unittest.mock import patch

import pytest

from budetojas.post.line import inbox
from budetojas.traffic.line import comparing, disputes, offering, workings
from budetojas.traffic.line.hearing import Hearing
from tests.search.joined.pairs import PAIRS
from tests.search.joined.search import JoinedSearch
from tests.search.mutants import LINES, broken, is_of_the_line
from tests.search.nodes import Failure

UNIQUE = ", UNIQUE (station, hash)"


def toothless(offer_of):
    return lambda *arguments: replace(offer_of(*arguments), binds=False)


def closures_only_offered(meeting, compare=workings.compare):
    offers, found = compare(meeting)
    return [replace(offer, binds=False) for offer in offers], found


BLOCK, FOLLOWING, CLOSURE, ASKING, _ONE_TRAIN, ANOTHER, *_OTHERS = PAIRS

# Each with a pair on which it shows.
GUARDS = {
    "guard line.check 1": CLOSURE,
    "guard line.check 2": ANOTHER,
    "guard line._accepted_already 1": ASKING,
}
MUTANTS = {
    "a departure does not bind": (BLOCK, offering, "_as_ours", toothless(offering._as_ours)),
    "a closure does not bind": (CLOSURE, workings, "compare", closures_only_offered),
    "nothing is offered": (ASKING, comparing, "_in_order", lambda offers: ()),
    "nothing is matched": (ASKING, Hearing, "_is_one_run", lambda *words: False),
    "no word is misheard": (ASKING, disputes._Judge, "_rival", lambda *words: None),
    "declining is silent": (BLOCK, disputes._Judge, "_declined", lambda judge: ()),
    "workings never differ": (CLOSURE, workings, "_disputes", lambda *found: ()),
    "repeats are kept": (ASKING, inbox, "_TABLES", inbox._TABLES.replace(UNIQUE, "")),
}


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair.name)
def test_the_search_of_joined_posts_is_clean(pair):
    count = JoinedSearch(pair).run(pair.depth)
    assert count["states"] > 50


@pytest.mark.parametrize("name", {name: 0 for name in LINES.values() if is_of_the_line(name)})
def test_it_fails_without_each_guard(name):
    with broken(name), pytest.raises(Failure):
        JoinedSearch(GUARDS[name]).run(GUARDS[name].depth)


@pytest.mark.parametrize("name", MUTANTS)
def test_it_fails_for_each_mutant(name):
    pair, *change = MUTANTS[name]
    with patch.object(*change), pytest.raises(Failure):
        JoinedSearch(pair).run(pair.depth)
