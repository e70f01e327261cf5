"""The first run from the infrastructure register, and the examples that it leaves."""

import pytest

from budetojas.post.home import Home
from budetojas.tui.opening import new_desk
from budetojas.tui.tasks.setup import welcome
from tests.keyboard import Keyboard
from tests.registers import SAMPLE

LATER = "«Keep the examples»Vardenis⏎<yes>"
SILINE = (
    "Šilinė⏎⏎«Automatic block»«The odd direction»8⏎«There is a key token»"
    "«I do not know»«At an entry signal»«No centralised»"
)


@pytest.fixture
def desk(tmp_path, clock, caplog):
    """At the question about the examples."""
    path = tmp_path / "rinf.xml"
    path.write_text(SAMPLE)
    keyboard = Keyboard(Home(tmp_path / "new"), clock)
    with keyboard.desk.resources:
        keyboard.desk.start(welcome)
        assert "Cannot read" in keyboard.type("«infrastructure register»nowhere⏎").prompt.error
        keyboard.type(f'<ctrl+u>"{path}"⏎«Zalioji Giria»')
        assert not keyboard.desk.home.path.exists()
        yield keyboard.type("<yes>")
    assert [record.exc_text for record in caplog.get_records("call") if record.exc_info] == []


def test_the_officer_supplies_all_that_the_register_lacks(desk):
    desk.type(f"«real values now»Žalioji Giria⏎⏎1, 5⏎⏎⏎{SILINE}")
    assert "in the book already" in desk.type("siline⏎").prompt.error
    desk.type("<ctrl+u>Trakiškės⏎Trakiškių⏎«The even direction»12⏎«No centralised»<ctrl+u>0-7⏎")
    desk.type("«and Polish»Trakiszki⏎Zielony Las⏎<yes>Vardenis⏎<yes>")
    book = desk.desk.home.book()
    near, far = book.sections
    assert not book.has_examples
    assert (book.name, book.genitive) == ("Žalioji Giria", "Žaliosios Girios")
    assert [t.name for t in book.tracks if t.exit_signal] == ["2"]
    assert [(t.name, t.length) for t in book.tracks if t.siding] == [("5", 240)]
    assert (near.to, near.genitive, near.block) == ("Šilinė", "Šilinės", "automatic")
    assert (near.km, near.roads, near.running_time) == ((20.5, 10), ("II", "I"), 8)
    assert (far.to, far.km, far.border, far.polish) == ("Trakiškės", (0, 7), "polish", "Trakiszki")
    assert book.polish == "Zielony Las"
    assert "Register of Infrastructure" in desk.desk.home.station.read_text("utf-8")


def test_one_part_is_saved_and_the_rest_put_off(desk):
    desk.type(f"«one part at a time»«Siline»{SILINE}<yes>{LATER}")
    book = desk.desk.home.book()
    assert [bool(section.examples) for section in book.sections] == [False, True]
    desk.type("<f9>book«Change the station book»«example values»«Tracks»⏎⏎<ctrl+u>⏎<yes>")
    book = desk.desk.home.book()
    assert not any(track.examples or track.siding for track in book.tracks)
    assert book.examples == ("name", "genitive")


def test_mending_the_book_keeps_what_was_not_asked_and_settles_what_was(desk):
    desk.type(f"{LATER}<f9>book«Change the station book»«1520 mm tracks», 6⏎2⏎<yes>")
    desk.type(
        "<f9>book«Change the station book»«Siline»Šilinės⏎«Single line»«Automatic block»"
        "«The odd direction»7⏎«There is a key token»⏎⏎<yes>"
    )
    book = desk.desk.home.book()
    assert [track.name for track in book.tracks] == ["I", "2", "5", "6", "III EU"]
    assert (book.track("5").length, book.track("5").examples) == (240, ("siding",))
    assert (book.sections[0].roads, book.sections[0].examples) == (("II",), ("to", "centralised"))


def test_the_typed_line_takes_a_track_in_the_other_numerals(desk):
    desk.type(f"{LATER}2341 from sil 1⏎")
    assert desk.desk.post.state.track_of("2341") == "I"


def test_example_values_never_take_the_first_digit_of_a_train(open_post, clock):
    post = open_post("marijampole")
    desk = new_desk(post.home, language="en", clock=clock)
    with desk.resources:
        assert desk.conversation is None and "example values" in desk.message.text
