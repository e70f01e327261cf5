"""Every authority stores the edition of the rules that it was given under."""

import json
import tomllib
from hashlib import sha256

from budetojas.basics.shipped import shipped
from budetojas.rules.rulebook import rulebook

EDITIONS = {
    "2026.2": "4dd64b97826943ac",
    "2026.3": "20806a1efe66c6d1",
    "2026.4": "c8c86f3ca14bd62a",
    "2026.5": "1d8fa456c3b31208",
}
"""Add a line for each new edition. A line that has been released is never changed."""


def fingerprint():
    """Of what the files say, so that a comment or a line ending does not count."""
    folders = ("data/rules", "data/wording", "forms")
    paths = sorted(path for folder in folders for path in shipped(folder).rglob("*.toml"))
    said = {path.relative_to(shipped("")).as_posix(): _read(path) for path in paths}
    del said["data/rules/editions.toml"]["edition"]
    return sha256(json.dumps(sorted(said.items())).encode()).hexdigest()[:16]


def _read(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def test_a_change_to_the_rules_or_the_forms_takes_a_new_edition():
    assert list(EDITIONS.items())[-1] == (rulebook().edition, fingerprint()), (
        "Raise `edition` in data/rules/editions.toml, and add it here with its fingerprint."
    )
