import pytest

from budetojas.basics.errors import BadInput
from budetojas.basics.user_input import digits, fold, km_text, read_km, read_text, read_train


def test_the_lithuanian_top_row_is_digits():
    assert digits("ąčęėįšųū„“") == "1234567890"


@pytest.mark.parametrize(("typed", "train"), [(" 2341 ", "2341"), ("007", "7"), ("42/41", "42/41")])
def test_train_numbers(typed, train):
    assert read_train(typed) == train


@pytest.mark.parametrize("typed", ["", "0", "-5", "12 34", "123456", "23a", "²³", "1;DROP"])
def test_impossible_train_numbers(typed):
    with pytest.raises(BadInput, match="not a train number"):
        read_train(typed)


@pytest.mark.parametrize(
    ("typed", "km"), [("56", 56), ("56,5", 56.5), ("56+036", 56.036), ("5.25 km", 5.25)]
)
def test_kilometres(typed, km):
    assert read_km(typed) == km


@pytest.mark.parametrize("typed", ["56+36", "-1", "nan", "1e3", ""])
def test_unclear_kilometres(typed):
    with pytest.raises(BadInput):
        read_km(typed)


def test_kilometres_are_written_with_a_comma():
    assert [km_text(km) for km in (100.0, 105.4, 0.0)] == ["100", "105,4", "0"]


def test_names_match_without_case_or_diacritics():
    assert fold("KAZLŲ RŪDA") == fold("kazlu-ruda")


@pytest.mark.parametrize(("text", "cause"), [("a\x1b[2J", "U\\+001B"), ("x" * 2001, "2000")])
def test_free_text_has_limits(text, cause):
    with pytest.raises(BadInput, match=cause):
        read_text(text)
