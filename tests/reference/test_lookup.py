import pytest
from hypothesis import given
from hypothesis import strategies as st

from budetojas.cli.runner import run
from budetojas.reference import items, lookup


def clauses(words):
    return [item.clause for item in lookup(words)]


@pytest.mark.parametrize("words", ["2.8", "ST 2.8", "st2.8", "2.8.", "2,8", "2.8 st", "č.ū"])
def test_a_clause_however_it_is_typed(words):
    assert clauses(words) == ["ST 2.8"]


def test_every_item_is_found_by_its_clause_and_by_either_name():
    for item in items():
        assert clauses(item.clause)[0] == item.clause
        assert item in lookup(item.name.lt)
        assert item in lookup(item.name.en)


def test_a_clause_finds_itself_first_and_then_what_is_under_it():
    under = ["TNN 18.5.1", "TNN 18.5.2", "TNN 18.5.4"]
    assert list(dict.fromkeys(clauses("18.5"))) == ["ST 18.5", *under]
    assert list(dict.fromkeys(clauses("tnn 18.5"))) == under
    assert set(clauses("18.5.1")) == {"TNN 18.5.1"}
    assert clauses("18.10") == ["ST 18.10", "ST 18.10¹", "ST 18.10²"]
    assert clauses("ST 1.1") == ["ST 1.1"]


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("gaisr", "ST 20.15"),
        ("FIRE", "ST 20.15"),
        ("ribozenkl", "ST 18.13"),
        ("Riboženklis", "ST 18.13"),
        ("zenklis ribo", "ST 18.13"),
        ("balt mirks ileidz", "ST 1.12"),
        ("exit white flash", "ST 2.8"),
        ("melynas", "ST 9.3"),
        ("iesmo 1/18", "TNN 18.5.1"),
        ("manevru greitis", "TNN 17.3.4"),
        ("wheel flats", "TNN 12.3"),
        ("pirmum", "TNN 15.5"),
        ("pushing back", "TNN 18.7.4"),
        ("atitverimo atstumai", "ST 18.2"),
        ("20 km/h", "ST 1.11"),
        ("18.10-2", "ST 18.10²"),
        ("2.17", "ST 20.17"),
        ("—··", "ST 20.15"),
        (". - .", "ST 20.10"),
    ],
)
def test_the_best_comes_first(words, first):
    assert clauses(words)[0] == first


def test_the_order_of_the_words_does_not_matter():
    assert lookup("du geltoni marsruto") == lookup("maršruto geltoni du") != []


@pytest.mark.parametrize("words", ["11.6", "zzz", "???", "fire zzz", "TNN 2.8"])
def test_nothing_is_found(words):
    assert lookup(words) == []


def test_no_words_list_everything():
    assert tuple(lookup(" ")) == items()


@given(st.text())
def test_any_text_can_be_looked_up(words):
    assert set(lookup(words)) <= set(items())


def test_the_command_needs_no_post(cli, tmp_path):
    result = cli("lookup ST 2.8")
    (found,) = result.json
    assert (result.status, found["clause"], found["max_speed"]) == (0, "ST 2.8", 20)
    assert found["lights"] == [{"colour": "white", "flashing": True, "shape": "lamp"}]
    assert not (tmp_path / "post").exists()


def test_the_command_speaks_lithuanian(cli):
    assert cli("lookup fire --lang lt").json[0]["name"] == "Gaisras"


def test_the_command_finds_nothing_without_failing(cli):
    result = cli("lookup zzz")
    assert (result.status, result.json) == (0, [])


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ("1.7", "Lights: flashing green, yellow, green strip\n  At most 80 km/h"),
        ("20.15", "Sound: — · ·"),
        ("zzz", "Nothing found."),
    ],
)
def test_the_text_output(capsys, words, shown):
    assert run(["lookup", words]) == 0
    assert shown in capsys.readouterr().out
