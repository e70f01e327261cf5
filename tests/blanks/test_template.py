import pytest

from budetojas.blanks.form import Form, find_form
from budetojas.blanks.template import pieces


def form(*sheet, **keys):
    about = {"lt": "Bandymas", "en": "Trial"}
    return Form(name="T", source="none", about=about, sheet=sheet, **keys)


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("a] b", "stray “]”"),
        ("{train} b", "stray “{”"),
        ("a} b", "stray “}”"),
        ("[signal|a]", "stray “\\[”"),
        ("a> b", "stray “>”"),
        ("<a <b>", "stray “<”"),
        ("[signal=exit|a", "left open"),
        ("<a", "left open"),
    ],
)
def test_a_broken_line_is_refused(template, message):
    with pytest.raises(ValueError, match=message):
        pieces(template)


@pytest.mark.parametrize(
    ("line", "keys", "message"),
    [
        ({"text": "[signal=exit|a]"}, {}, "signal=exit is not listed"),
        ({"text": "[item=2|a]"}, {"choices": {"item": ["1"]}}, "item=2 is not listed"),
        ({"text": "a"}, {"never": [{"item": "3"}]}, "item=3 is not listed"),
        ({"table": ""}, {}, "go together"),
        ({"text": "a"}, {"columns": [{"heading": "A", "width": 1}]}, "go together"),
    ],
)
def test_a_form_that_contradicts_itself_is_refused(line, keys, message):
    with pytest.raises(ValueError, match=message):
        form(line, **keys)


def test_a_foreign_gap_takes_the_foreign_value_if_there_is_one():
    values = {"to": "Kenos", "foreign.to": "Кена", "km": "5"}
    blank = form({"text": "{to:5}<{to:5}{km:5}>"}).fill({}, values)
    assert [run.text for run in blank.runs()] == ["Kenos", "Кена", "5"]
    assert blank.text == "Kenos"


def test_a_value_is_never_read_as_a_template():
    text = "<a> [|b] {c:5}"
    assert form({"text": "{to:5}"}).fill({}, {"to": text}).text == text


def test_a_given_value_beats_the_default():
    signed = form({"text": "{position:5}"}, defaults={"position": "Stoties budėtojas"})
    assert signed.fill({}, {}).text == "Stoties budėtojas"
    assert signed.fill({}, {"position": "Posto budėtojas"}).text == "Posto budėtojas"
    assert signed.empty().text == ""


def test_the_slips_dates_have_two_digit_days():
    values = {"year": "26", "month_number": "12", "day": "5", "hour": "09", "minute": "40"}
    assert "Galioja nuo 2026-12-05 09 val. 40 min." in find_form("E-20").fill({}, values).text


def test_a_row_reads_alone():
    text = find_form("E-21").empty().row_text(("2343", "10", "15", ""))
    assert text == "Traukinio numeris: 2343; Išvykimo laikas, val.: 10; Išvykimo laikas, min.: 15"
