"""The duties, ST's main text and 320/E. Expected values were read from the rulebooks."""

import re

import pytest

from budetojas.reference import items, lookup

# Every clause of TNN that gives the station duty officer something to do, permit or be told.
NAMES_THE_OFFICER = """
    2.4 5.5.7 7.2 8.16.1 8.16.4 10.2.5 14.3.3 17.1.2 17.2.5 17.2.7 17.2.9 17.2.10 17.2.11 17.2.12
    17.3.1 17.3.3 17.3.8 17.5.10 17.5.11 18.1.2 18.1.3 18.1.4 18.1.6 18.1.10 18.2.4 18.2.5 18.2.6
    18.2.7 18.2.9 18.2.10 18.2.11 18.2.12 18.2.13 18.2.14 18.3.1 18.3.2 18.3.3 18.3.5 18.3.6 18.3.7
    18.3.10 18.3.13 18.4.4 18.6.6 18.7.1 18.7.5
"""
SHOE_FORMS = """
    ratstabdis ratstabdžio ratstabdžiui ratstabdį ratstabdžiu ratstabdyje ratstabdžiai ratstabdžių
    ratstabdžiams ratstabdžius ratstabdžiais ratstabdžiuose ratstabdziu RATSTABDZIAMS
"""


def clauses(words):
    return [item.clause for item in lookup(words)]


@pytest.mark.parametrize("number", NAMES_THE_OFFICER.split())
def test_a_clause_that_names_the_officer_is_found_by_its_number(number):
    assert clauses(f"tnn {number}")[0] == f"TNN {number}"
    assert f"TNN {number}" in clauses(number)[:2]  # ST may have the same number


@pytest.mark.parametrize(
    "words", [*SHOE_FORMS.split(), "stabdymo batas", "stabdymo batų", "brake shoe", "brake shoes"]
)
def test_brake_shoes_in_any_form_lead_to_securing(words):
    first, *others = clauses(words)
    assert first == "TNN 17.3.12"
    assert set(others) == {"TNN 17.3.14", "TNN 17.6.3", "TNN 18.6.6", "TNN 18.7.1"}


@pytest.mark.parametrize(
    ("forms", "clause"),
    [
        ("iešmas iešmo iešmui iešmą iešmu iešme iešmams iešmais iešmuose", "TNN 17.2.12"),
        ("manevrai manevrų manevrams manevrus manevrais manevruose", "TNN 17.3.8"),
        ("tarpstotis tarpstočio tarpstočiui tarpstotį tarpstočiuose", "TNN 18.7.1"),
        ("įleidžiamasis įleidžiamojo įleidžiamajam įleidžiamąjį įleidžiamuoju", "TNN 18.2.5"),
        ("nuokalnė nuokalnės nuokalnei nuokalnę nuokalnėje nuokalnių nuokalnėms", "TNN 2.25"),
        ("rūkas rūko rūkui rūką rūke", "ST §5"),
    ],
)
def test_every_case_form_finds_the_item(forms, clause):
    assert [form for form in forms.split() if clause not in clauses(form)] == []


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("apžiūros žurnalas", "TNN 8.16.1"),
        ("apziuros zurnale darbai stoties", "TNN 10.2.5"),
        ("inspection journal", "TNN 8.16.1"),
        ("iešmų raktai", "TNN 17.2.10"),
        ("manevrai už stoties ribos", "TNN 17.3.8"),
        ("tracks certain trains", "TNN 18.1.5"),
        ("prieš priimant traukinį", "TNN 18.2.4"),
        ("simultaneous movements", "TNN 18.2.8"),
        ("traukinys netelpa", "TNN 18.2.9"),
        ("completeness", "TNN 18.2.10"),
        ("instruction to start", "TNN 18.3.7"),
        ("išlydėti", "TNN 18.3.10"),
        ("when warning slip issued", "TNN 18.5.2"),
        ("pranešti sustojo tarpstotyje", "TNN 18.7.1"),
        ("ST §5", "ST §5"),
        ("§4", "ST §4.1"),
        ("320/E 1.10", "320/E 1.10"),
        ("320e", "320/E 1.10"),
        ("1435 galas", "320/E 1.10"),
    ],
)
def test_the_words_of_an_officer_find_the_clause(words, first):
    assert clauses(words)[0] == first


@pytest.mark.parametrize(
    ("words", "first", "later"),
    [
        ("ST 5", "ST 5.1", "ST §5"),
        ("1.10", "ST 1.10", "320/E 1.10"),
        ("16.2", "ST 16.2", "TNN 16.2"),
        ("tnn 18.2", "TNN 18.2.7", "TNN 18.2.1"),
        ("keleivinio traukinio galas", "ST 21.6", "320/E 1.10"),
        ("manevrai", "TNN 17.3.4", "TNN 17.3.1"),
        ("fog", "ST 18.10¹", "ST §5"),
    ],
)
def test_a_signal_or_limit_that_fits_comes_first(words, first, later):
    assert clauses(words)[0] == first
    assert later in clauses(words)


def test_clauses_4_to_9_of_the_main_text_are_there():
    found = [item.clause for item in items() if item.kind == "general"]
    assert found == [f"ST §{n}" for n in ("4.1", "4.2", "4.3", 5, 6, 7, 8, 9)]


@pytest.mark.parametrize(
    ("words", "stated"),
    [
        ("ST §5", "1000 400 200"),
        ("TNN 2.25", "8 0.008 0.010 6 0.010 0.014 5 0.014 0.017 4 0.017 0.020 2 0.020"),
        ("TNN 10.2.1", "1 2"),
        ("TNN 16.2", "50"),
        ("TNN 17.3.10", "4 6 3"),
        ("TNN 17.6.3", "4 0.012"),
        ("TNN 18.3.6 following", "2"),
        ("TNN 18.4.5", "3"),
        ("TNN 18.7.1 securing", "20"),
    ],
)
def test_the_figures(words, stated):
    assert re.findall(r"[0-9]+(?:\.[0-9]+)?", lookup(words)[0].meaning.en) == stated.split()


@pytest.mark.parametrize(
    ("words", "marking"),
    [
        ("1435 head", "Three white lamps"),
        ("1435 tail passenger", "Two red lamps"),
        ("1435 tail freight", "Two detachable reflective signs"),
    ],
)
def test_the_markings_of_the_1435_mm_line(words, marking):
    assert lookup(words)[0].meaning.en.startswith(marking)


def test_the_command_gives_a_duty_with_the_same_keys_as_a_signal(cli):
    (duty,), (signal,) = cli("lookup 18.2.10").json, cli("lookup ST 2.8").json
    assert (duty["clause"], duty["kind"], duty["max_speed"]) == ("TNN 18.2.10", "duty", None)
    assert duty.keys() == signal.keys()


def test_the_desk_says_how_many_it_leaves_off(keyboard):
    keyboard.type("<f10>duties")
    *shown, note = keyboard.desk.conversation.talk.live()
    assert note.startswith(f"Not shown: {len(lookup('duties')) - len(shown)}.")
