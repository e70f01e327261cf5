"""The exhaustive search at the depth of each line, and the mutants that it must kill."""

import ast
import gc
from pathlib import Path

import pytest

from tests.search.lines import LINES
from tests.search.mutants import Witnesses
from tests.search.search import Search

# Each of these objects only where another does too, so alone it cannot be missed.
DOUBLY_GUARDED = {
    "ground interval-passed",  # the table's row for following by time
    "ground previous-arrived",  # the table, which has no row for following by telephone
    "pair main-track authority closure",  # the alarm on an authority whose working has gone
}


@pytest.fixture
def rare_collections():
    """The search keeps most of what it makes, so looking for garbage only slows it."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*usual)


@pytest.mark.usefixtures("rare_collections")
def test_the_search_is_clean_and_fails_whenever_a_row_is_flipped_or_a_guard_removed():
    """One test, because the mutants are searched from states that the clean search has met."""
    witnesses = Witnesses()
    for line in LINES:
        search = Search(line)
        with witnesses.watching(search):
            search.run(line.depth)
    survivors = {name for name in witnesses.mutants() if not witnesses.kills(name)}
    assert survivors == DOUBLY_GUARDED


def test_the_judge_knows_nothing_of_the_product():
    for name in ("acts.py", "whereabouts.py", "judge.py", "verdicts.py", "recovery.py"):
        tree = ast.parse(Path(__file__).with_name(name).read_text("utf-8"))
        imports = (node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom))
        assert [line for line in map(ast.unparse, imports) if "budetojas" in line] == []
