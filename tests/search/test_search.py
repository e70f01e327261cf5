"""The exhaustive search at the depth of each line, and the mutants that it must kill."""

import ast
import gc
from pathlib import Path

import pytest

from tests.search.lines import LINES
from tests.search.mutants import Witnesses, is_of_the_station
from tests.search.search import Search
from tests.search.station.lines import LINES as STATION_LINES

JUDGE = ("acts", "whereabouts", "judge", "verdicts", "recovery")
JUDGE += ("station/acts", "station/records", "station/judge", "station/verdicts")


@pytest.fixture
def rare_collections():
    """The search keeps most of what it makes, so looking for garbage only slows it."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*usual)


def survivors(lines, *, of_the_station, at_least):
    """The mutants are searched from states that the clean search has met, so it comes first."""
    witnesses = Witnesses()
    for line in lines:
        search = Search(line)
        with witnesses.watching(search):
            search.run(line.depth - line.spared)
    own = [name for name in witnesses.mutants() if is_of_the_station(name) == of_the_station]
    assert len(own) >= at_least, "a pair or an alarm is no longer met"
    return {name for name in own if not witnesses.kills(name)}


@pytest.mark.usefixtures("rare_collections")
def test_the_search_of_the_line_is_clean_and_fails_for_each_mutant():
    assert survivors(LINES, of_the_station=False, at_least=145) == {
        # Each objects only where another does too, so alone it cannot be missed.
        "ground interval-passed",  # the table's row for following by time
        "ground previous-arrived",  # the table, which has no row for following by telephone
        "pair main-track authority closure",  # the alarm on an authority whose working has gone
        # The judge lets a train come in untold. A sequence in restrictions.toml tries this one.
        "guard movements._over_a_closed_track 1",
    }


@pytest.mark.usefixtures("rare_collections")
def test_the_search_of_the_station_is_clean_and_fails_for_each_mutant():
    assert survivors(STATION_LINES, of_the_station=True, at_least=54) == {
        "guard equipment.check_authority 1",  # the guide, which refuses a faulty signal before it
    }


def test_the_judge_knows_nothing_of_the_product():
    for name in JUDGE:
        tree = ast.parse((Path(__file__).parent / f"{name}.py").read_text("utf-8"))
        imports = (node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom))
        assert [line for line in map(ast.unparse, imports) if "budetojas" in line] == []
