"""Ordinary sequences, by command, that must not end in a conflict, a trap or a silent loss.

They are model-written from the clauses that each names. `tests/script.py` has the notation.
"""

import tomllib
from pathlib import Path

import pytest

from tests.script import play

FILES = sorted(Path(__file__).with_name("sequences").glob("*.toml"))
SEQUENCES = {
    f"{path.stem}: {name}": sequence
    for path in FILES
    for name, sequence in tomllib.loads(path.read_text("utf-8")).items()
}
SHORT = {
    "FAILED": "exit_signal=failed",
    "WORKS": "errand=works --field purpose=works --field locomotive=TEM2-7",
    "HELP": "errand=assisting --field purpose=fetch --field locomotive=TEM2-7",
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_sequence(cli, name):
    sequence = SEQUENCES[name]
    script = sequence["steps"]
    for short, words in SHORT.items():
        script = script.replace(short, words)
    play(cli, script, sequence.get("station", "mokomoji"))
