"""Rules that are uncited or unclear do not load, and facts that make no sense are refused."""

import shutil

import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.shipped import shipped
from budetojas.rules.advice import advise
from budetojas.rules.rulebook import load_rulebook, rulebook

SOUND = {
    "name": '"trial"',
    "clauses": '["TNN 18.3.3"]',
    "when": '{ exit_signal = "failed" }',
    "means": '"block"',
    "authorities": '[["E-15/1"]]',
}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(shipped("data/rules"), tmp_path / "rules")


def add_rules(folder, *changes):
    """Adds a file with a sound rule for each change. A key that is set to None is left out."""
    lines = []
    for change in changes:
        lines.append("[[rule]]")
        lines += [f"{key} = {value}" for key, value in (SOUND | change).items() if value]
    (folder / "decisions" / "9-trial.toml").write_text("\n".join(lines), encoding="utf-8")


def test_sound_rules_that_do_not_overlap_load(folder):
    add_rules(folder, {}, {"name": '"other"', "when": '{ exit_signal = "absent" }'})

    names = [rule.name for rule in load_rulebook(folder).rules]

    assert names == [*(rule.name for rule in rulebook().rules), "trial", "other"]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"clauses": None}, "clauses"),
        ({"clauses": "[]"}, "clauses"),
        ({"clauses": '["Hearsay 1"]'}, "unknown rulebook Hearsay"),
        ({"when": '{ exit_signal = "purple" }'}, "exit_signal: purple"),
        ({"when": '{ weather = "fog" }'}, "weather"),
        ({"grounds": '["a-hunch"]'}, "unknown ground a-hunch"),
        ({"notes": '["good-luck"]'}, "unknown head note good-luck"),
        ({"authorities": '[["a-wave"]]'}, "unknown authority a-wave"),
        ({"authorities": '[["E-19"]]'}, "unknown authority E-19"),
        ({"authorities": None}, "give authorities"),
        ({"verdict": '"forbidden"'}, "give authorities"),
        ({"ground": '["consent"]'}, "ground"),
    ],
)
def test_a_faulty_rule_does_not_load(folder, change, named):
    add_rules(folder, change)

    with pytest.raises(Fault, match=f"(?s)do not load.*{named}"):
        load_rulebook(folder)


@pytest.mark.parametrize("when", ['{ exit_signal = ["absent", "failed"] }', '{ line = "single" }'])
def test_two_rules_of_one_file_that_fit_the_same_facts_do_not_load(folder, when):
    add_rules(folder, {}, {"name": '"other"', "when": when})

    with pytest.raises(Fault, match="“trial” and “other” fit the same facts"):
        load_rulebook(folder)


@pytest.mark.parametrize(
    ("facts", "named"),
    [
        ({"line": "single"}, "block"),
        ({"block": "automatic"}, "line"),
        ({"block": "automatic", "line": "triple"}, "triple.*single, double"),
        ({"block": "automatic", "line": ""}, "single, double"),
        ({"block": "automatic", "line": "single", "weather": "fog"}, "weather.*exit_signal"),
    ],
)
def test_a_missing_or_unknown_fact_is_bad_input(facts, named):
    with pytest.raises(BadInput, match=named):
        advise(facts)


def test_case_hyphens_and_underscores_do_not_matter_in_facts():
    facts = advise({"Block": "SEMI_AUTOMATIC", "line": "single", "exit-signal": "Failed"}).facts

    assert (facts["block"], facts["exit_signal"]) == ("semi-automatic", "failed")
