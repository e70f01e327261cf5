import subprocess
import sys
from datetime import timedelta

import pytest

from budetojas.post.home import Home
from budetojas.tui.tasks.setup import welcome
from tests.keyboard import Keyboard


def last(post):
    return post.entry(post.journal.head()[0])


@pytest.mark.parametrize(
    ("line", "kind", "came", "went", "track"),
    [
        ("2341 iš ber 2", "arrival", "Beržynė", None, "2"),
        ("2341 FROM b 2", "arrival", "Beržynė", None, "2"),
        ("2341 > az 3", "departure", None, "Ąžuolynė", "3"),
        ("2341 is ber i ąž 1", "pass", "Beržynė", "Ąžuolynė", "1"),
        ("čęėą iš ber į", "arrival", "Beržynė", None, "5"),
        ("čęėą iš ber į ąž ą", "pass", "Beržynė", "Ąžuolynė", "1"),
        ("2341⇥to⇥az⇥4", "departure", None, "Ąžuolynė", "4"),
    ],
)
def test_a_routine_movement_is_one_line(keyboard, post, clock, line, kind, came, went, track):
    keyboard.type(line + "⏎")
    move = last(post).event
    assert (move.kind, move.train, move.track, last(post).at) == (kind, "2341", track, clock())
    assert [way and way.neighbour for way in (move.came, move.went)] == [came, went]
    assert keyboard.desk.line.text == ""


def test_the_line_takes_a_time_a_load_and_a_note(keyboard, post, clock):
    keyboard.type("2341 iš ber 2 02:55 48v 3000t ; kelias [a]; a[/]x⏎")
    entry = last(post)
    assert (entry.at, entry.note) == (clock() - timedelta(minutes=5), "kelias [a]; a[/]x")
    assert (entry.event.wagons, entry.event.mass) == (48, 3000)
    keyboard.type("2341 į ąž⏎2341 pasiekė⏎")
    assert (post.entry(3).event.track, last(post).event.kind) == ("2", "reached")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2341 from vil 2", "no section"),
        ("2341 from ber 9", "no track"),
        ("2341 from ber", "the track"),
        ("2341 from ber 2 25:00", "no time"),
        ("2341 from ber 2 3", "not understood"),
        ("123456 from ber 2", "not a train number"),
        ("2341 03:00", "Go on"),
    ],
)
def test_a_bad_line_says_why_and_is_kept(keyboard, post, line, cause):
    assert cause in keyboard.type(line + "⏎").message
    assert (keyboard.desk.line.text, post.journal.head()[0]) == (line, 1)


def test_a_time_just_ahead_is_not_taken_for_yesterday_unasked(keyboard, post):
    assert "write 2026-12-19T03:02" in keyboard.type("2341 from ber 2 03:02⏎").message
    keyboard.type("⎋2341 from ber 2 2026-12-19T03:02⏎")
    assert "2026-12-19 03:02, over 12 hours ago" in keyboard.prompt.question
    keyboard.type("<yes>")
    assert last(post).at.isoformat() == "2026-12-19T01:02:00+00:00"


def test_a_reminder_is_confirmed_and_a_guard_takes_a_reason(keyboard, post):
    assert "TNN 15.4" in keyboard.type("2342 from ber 2⏎⏎⏎").prompt.question
    keyboard.type("<yes>2341 to pus 3⏎⏎")
    assert "empty" in keyboard.prompt.error
    keyboard.type("left without it⏎")
    assert (last(post).irregular, last(post).reason) == (True, "left without it")


def test_a_correction_keeps_the_day_and_time_of_what_it_corrects(keyboard, post, clock):
    then = clock()
    keyboard.type("2431 from ber 2 48w; note⏎")
    clock.advance(days=2)
    keyboard.type("<pageup><pageup>↑⏎«Correct»")
    assert keyboard.prompt.editor.text == "2431 from Beržynė 2 48w 03:00; note"
    keyboard.type("<home><right><delete><delete>34⏎typo⏎<yes>")
    assert (last(post).train, last(post).at, last(post).corrects, last(post).note) == (
        "2341",
        then,
        2,
        "note",
    )


def test_a_blank_is_found_viewed_reprinted_and_cancelled(keyboard, officer, post, clock):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    clock.advance(days=1)
    keyboard.type("/2341⏎↑⏎")
    assert any(getattr(item, "form", "") == "E-15" for item in keyboard.panel)
    assert "kopija.pdf" in keyboard.choose("copy").message
    keyboard.type("↑⏎«Cancel»not needed⏎«Not yet»<yes>")
    keyboard.type("⎋<f5>«Take the cancelled E-15»<yes>")
    assert [entry.event.kind for entry in post.journal.about(2)] == [
        "reprint",
        "cancellation",
        "given-up",
    ]


def test_a_handover_is_shown_accepted_and_printed(keyboard, officer, post):
    officer.depart("2341", "Ąžuolynė")
    assert "• 2341 is in the section towards Ąžuolynė" in keyboard.type("<f7>").panel
    assert "U+540D" in keyboard.type("名⏎").prompt.error
    keyboard.type("⌫Vardenis Pavardenis⏎<yes><taip>")
    assert post.state.officer == "Vardenis Pavardenis"
    assert keyboard.message.endswith("perdavimas.pdf")


def test_each_register_can_be_browsed_and_printed(keyboard, officer, post):
    officer.phone("ask", "2341", "Pušynė")
    keyboard.type("<f6>«Telephonogram»")
    assert "Ar galiu" in keyboard.desk.view.register(post).rows[0].cells[3]
    assert keyboard.type("<f6>«Print»").message.endswith("telephonograms-1520.pdf")


def test_the_menu_finds_by_letters(keyboard, post):
    keyboard.type("<f9>empty«Print empty blanks»15⏎⏎")
    assert (post.home.printed / "empty" / "E-15.pdf").exists()


@pytest.fixture
def newcomer(tmp_path, clock):
    keyboard = Keyboard(Home(tmp_path / "new"), clock)
    with keyboard.desk.resources:
        keyboard.desk.start(welcome)
        yield keyboard


def test_a_first_run_describes_a_station_with_no_file_to_edit(newcomer):
    newcomer.type("⎋«Describe my own station…»Miškinė⏎Miškinės⏎, operatorius⏎1, 2, 3⏎3⏎")
    newcomer.type(
        "Pievinė⏎Pievinės⏎«Single line»«Semi-automatic block»«The odd direction»14⏎"
        "«There is a key token»20-34,5⏎⏎<yes>Vardenis Pavardenis⏎<yes>"
    )
    book = newcomer.desk.home.book()
    assert (book.name, book.handed_by) == ("Miškinė", ("stoties budėtojas", "operatorius"))
    assert [track.exit_signal for track in book.tracks] == [True, True, False]
    (section,) = book.sections
    assert (section.block, section.running_time, section.km) == ("semi-automatic", 14, (20, 34.5))
    assert newcomer.desk.post.state.officer == "Vardenis Pavardenis"


def test_set_up_asks_for_what_320e_does_not_give(newcomer):
    newcomer.type(
        "«Choose a shipped station…»kaun«Kaunas»<yes>«Give the real values now…»"
        "2a, 13⏎<ctrl+u>40, 39⏎11⏎«Automatic block»9⏎«There is a key token»"
        "«At the „Stoties riba“ sign»«At an entry signal»«Main track II»<yes>"
    )
    book = newcomer.desk.home.book()
    assert not book.has_examples
    assert [t.name for t in book.tracks if t.gauge == 1520 and not t.exit_signal] == ["XIII", "2A"]
    assert [(t.name, t.length) for t in book.tracks if t.siding] == [("39", None), ("40", 254)]
    assert [(s.roads, s.running_time) for s in book.sections] == [
        (("III EU",), 11),
        (("II", "I"), 9),
    ]
    assert book.sections[1].wrong_track_limit_there == "entry-signal"


def test_the_demo_keeps_nothing(newcomer):
    demo = newcomer.type("«Try the demo»").desk.post
    assert demo.state.track_of("2341") == "2"
    newcomer.desk.resources.close()
    assert not demo.home.path.exists()
    assert not newcomer.desk.home.path.exists()


def test_the_station_book_is_mended_at_the_desk(keyboard, post, officer):
    officer.depart("2341", "Ąžuolynė")
    assert (
        "when it is free"
        in keyboard.type("<f9>book«Change the station book»«Ąžuolynė»").prompt.error
    )
    keyboard.type(
        "«Eglynė»Eglynų⏎«Single line»«Semi-automatic block»«The even direction»7⏎"
        "«There is a key token»⏎<yes>"
    )
    keyboard.type(
        "<f9>book«Change the station book»«new neighbour»Kena⏎Kenos⏎«Single line»"
        "«Telephone, with no block»«The odd direction»9⏎⏎<yes>"
    )
    book = post.home.book()
    assert (book.section("Eglynė").genitive, book.section("Eglynė").running_time) == ("Eglynų", 7)
    assert book.section("Kena").block == "telephone"
    assert post.book == book
    assert "# the kilometre here" in post.home.station.read_text(encoding="utf-8")


def test_the_desk_opens_without_the_libraries_that_only_paper_needs():
    code = "import sys, budetojas.tui.opening, budetojas.tui.frame; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "sqlmodel" in loaded
    assert not {"reportlab", "openpyxl", "alembic", "babel", "typer"} & loaded
