"""The real program through a pseudo-terminal, where keys can arrive in one burst."""

import os

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows has no pty")

F1, F2, F12, UP = "\x1bOP", "\x1bOQ", "\x1b[24~", "\x1b[A"
FAILED_SIGNAL = "112121"  # send it, Ąžuolynė, track 2, through, has failed, block section free
ISSUE = "1t45\rtyi"  # on paper, a ground, the order's number, two assurances, the final key


def test_keys_in_one_burst_keep_their_order(terminal, post):
    desk = terminal().wait_for("MOKOMOJI")
    desk.send("12\x7f3 iš ber 3\r").wait_for("13 atvyko iš Beržynės")
    desk.send(F2 + "2345\x7f1\t" + FAILED_SIGNAL + ISSUE).wait_for("Išduota: E-15 Nr. 1: 2341")
    assert [entry.train for entry in post.journal.after(2)] == ["13", "2341"]


def test_typed_and_pasted_text_stays_text(terminal, post):
    desk = terminal("--lang", "en", columns=120).wait_for("MOKOMOJI")
    desk.send("2341 from ber 2; \x1b[200~kelias [a]\ra[/]x\x1b[201~\r").wait_for("Entered")
    desk.wait_for("kelias [a] a[/]x").send(UP + "\r").wait_for("Correct it").wait_for(
        "kelias [a] a[/]x"
    )
    assert post.entry(3).note == "kelias [a] a[/]x"


def test_struck_words_look_struck_without_colour_or_styles(terminal):
    desk = terminal(env={"NO_COLOR": "1"}).wait_for("MOKOMOJI")
    screen = desk.send(F2 + "2341\r" + FAILED_SIGNAL).wait_for("~~(maršruto)~~").text
    assert "Nr. [2341]" in screen
    assert "~~2. Leidžiu" in screen


@pytest.mark.parametrize(("columns", "rows"), [(70, 24), (80, 24), (160, 50)])
def test_the_demo_at_any_size_in_the_systems_language(terminal, columns, rows):
    desk = terminal("demo", columns=columns, rows=rows, env={"LANGUAGE": "lt"})
    for words in ("Ąžuolynė", "<814", "─2341─", "Traukinių eismo žurnalas", "F9 Meniu"):
        desk.wait_for(words)
    desk.send(F12).wait_for("Train movement journal").send(F1).wait_for("The panel")
    assert desk.send("\x11").exit_status() == 0


def test_a_tiny_terminal_does_not_crash_it(terminal):
    desk = terminal(columns=20, rows=6).wait_for("F1")
    assert desk.send("2341 iš ber 2" + F2 + "2341\r" + F1 + "\x11").exit_status() == 0
