"""The rules against the cases in `tests/cases`, which are model-written from the rulebooks.

A case gives the `facts` (one that is left out takes its first value), the `clause` that decides,
the `verdict`, and exactly the `authorities`, `grounds` and `head_notes`, in any order. A case with
an `interpretation` says why the rulebook could be read another way.

Two conventions: item 2 of a permit, or the radio order in its place, goes together with `signal`;
and `previous-arrived` is a ground of every telephone departure on the right track of a double
line, though for the first train there is nothing to wait for.
"""

import tomllib
from collections import Counter
from pathlib import Path

import pytest

from budetojas.rules.advice import advise

FILES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))["case"]
    for path in sorted((Path(__file__).parents[1] / "cases").glob("*.toml"))
}
CASES = [case for cases in FILES.values() for case in cases]


def numbered(prefix, last):
    return {f"{prefix}.{number}" for number in range(1, last + 1)}


def clauses_of(file):
    return {case["clause"] for case in FILES[file]}


def unordered(authorities):
    return sorted(sorted(parts) for parts in authorities)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_advice_is_what_the_rulebook_prescribes(case):
    advice = advise(case["facts"])

    assert advice.verdict == case["verdict"]
    assert unordered(advice.authorities) == unordered(case.get("authorities", []))
    assert sorted(ground.id for ground in advice.grounds) == sorted(case.get("grounds", []))
    notes = [note.format(other_track="__") for note in advice.head_notes]
    assert sorted(notes) == sorted(case.get("head_notes", []))
    assert case["clause"] in advice.clauses


def test_all_52_rows_of_table_4_1_have_a_case():
    parts = {1: 12, 2: 12, 3: 15, 4: 13}
    rows = {row for part, last in parts.items() for row in numbered(f"Rinkinys 4.1/{part}", last)}

    assert len(rows) == 52
    assert clauses_of("table-4-1") == rows


def test_every_use_of_e13_e14_and_e15_in_323ev_has_a_case():
    lists = {"11.1": 5, "11.2": 11, "12": 5, "13": 7}
    uses = {use for clause, last in lists.items() for use in numbered(f"323/EV {clause}", last)}

    assert clauses_of("323ev") == uses


def test_every_row_of_table_4_2_that_gives_an_authority_has_a_case():
    """Row 2 is the warning slip, which follows from the warnings register and not from facts."""
    rows = {f"Rinkinys 4.2/{row}" for row in ("1", "3.1", "3.2", "3.3", "4", "5")}
    later = {f"323/EV {n}" for n in ("9", "10", "14.9", "14.10", "16", "17", "18.1", "18.2", "19")}

    assert rows | later | {"TNN 18.8.4"} <= clauses_of("table-4-2")


def test_no_two_cases_share_a_name():
    names = Counter(case["name"] for case in CASES)

    assert [name for name, count in names.items() if count > 1] == []


def test_no_case_has_a_misspelt_key():
    expected = {"verdict", "authorities", "grounds", "head_notes"}
    known = {"name", "clause", "facts", "interpretation", *expected}

    assert {key for case in CASES for key in case} <= known
