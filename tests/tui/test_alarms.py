"""Alarms, exceptions and assurances at the desk."""

import pytest

from budetojas.tui.conversation import Conversation, Done
from budetojas.tui.frame import Frame
from budetojas.tui.key import Key


def alarm_bar(keyboard, width=80, height=24):
    return " ".join(
        " ".join(row.plain for row in Frame(keyboard.desk, width, height).whole()["alarms"]).split()
    )


@pytest.fixture
def alarmed(keyboard, officer):
    officer.issue("2341", "Ąžuolynė", by="dictation", exit_signal="failed")
    officer.working("Ąžuolynė", "closed")
    return keyboard


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
@pytest.mark.parametrize(
    "keys", ["", "<f1>", "<f2>23", "<f6>", "<f9>", "<f10>", "<ctrl+g>", "<f11>«Situations»"]
)
def test_an_alarm_is_on_every_screen(alarmed, keys, size):
    assert "Stop 2341: cancel E-15 Nr. 1" in alarm_bar(alarmed.type(keys), *size)


def test_an_alarm_stays_until_the_driver_has_given_the_authority_up(alarmed, post):
    alarmed.type("<f5>«ALARM»section closed⏎<yes>")
    assert "Atšaukiu 2026-12-20 03:00 duotą nurodymą: E-15 Nr. 1 [vienas]" in alarmed.panel[1]
    assert "take back the cancelled E-15 Nr. 1" in alarm_bar(alarmed.type("⎋"))
    alarmed.type("<f5>«ALARM»<yes>")
    assert alarm_bar(alarmed) == ""
    assert post.state.authorities == {}


def test_the_alarm_is_offered_as_the_reason_to_cancel(alarmed, post):
    alarmed.type("<f5>«ALARM»⏎<yes>")
    assert post.entry(post.journal.head()[0]).reason == "Ąžuolynė: closed to traffic."


def test_an_open_desk_notices_a_respelt_neighbour_and_asks_what_became_of_it(
    keyboard, officer, post
):
    officer.hear("left", "2341", "Eglynė")
    book = post.home.station
    book.write_text(book.read_text("utf-8").replace('"Eglynė"', '"Maumedynė"'), "utf-8")
    assert "dropped or changed Eglynė" in alarm_bar(keyboard)
    keyboard.type("<f5>«ALARM»«Maumedynė»<yes>")
    assert alarm_bar(keyboard) == ""
    assert "2341" in str(officer.refused(officer.depart, "2342", "Maumedynė"))


def test_a_reception_onto_an_occupied_track_asks_for_the_exception(keyboard, officer):
    officer.arrive("2341", "Beržynė", "3")
    keyboard.type("4302 from az 3<f2>«entry signal»")
    assert keyboard.type("«No»").prompt.question == "Refused"
    keyboard.type("⎋«light locomotive»«Written permit»")
    assert keyboard.panel[0].head_notes == ("Kelias užimtas: priimama į laisvą jo dalį.",)


def test_the_desk_asks_which_restriction_has_ended(keyboard, officer, post):
    officer.working("Eglynė", "telephone", order="45")
    officer.working("Eglynė", "closed", order="46")
    keyboard.type("<f4>«Eglynė»«Normal»«Telephone working ended»")
    keyboard.type("47⏎<yes><yes>")
    assert post.state.roads_of(post.book.section("Eglynė"))[0].working == "closed"


def ticks(keyboard):
    return sum(said.startswith("✓") for said in keyboard.desk.conversation.talk.trail)


def test_a_key_held_down_ticks_one_assurance(keyboard):
    """The first repeat comes after up to a second, and the rest 30 ms apart."""
    keyboard.type("2342 from az 3<f2>«entry signal»«Written permit»")
    for at in (0, 0.9, *(0.9 + 0.03 * repeat for repeat in range(1, 100))):
        keyboard.desk.press(Key("y", "y", at))
    assert ticks(keyboard) == 1
    keyboard.desk.press(Key("t", "t", 3.9))
    assert ticks(keyboard) == 2
    keyboard.desk.press(Key("t", "t", 5.1))
    assert ticks(keyboard) == 3


def test_two_questions_with_the_same_words_are_two_questions():
    def task(talk):
        talk.confirm("The route is set")
        talk.confirm("The route is set")
        return Done(talk.ask("Track", str) + talk.ask("Track", str))

    conversation = Conversation(task)
    conversation.run()
    keys = [Key("y", "y"), Key("t", "t"), Key("1", "1"), Key("enter"), Key("2", "2"), Key("enter")]
    assert [conversation.press(key) for key in keys] == [None] * 5 + [Done("12")]


def test_word_of_a_train_that_never_comes_can_be_struck_out(keyboard, post):
    keyboard.type("2342 coming from az⏎↑⏎«Strike»mistyped⏎<yes>")
    assert list(post.state.claims()) == []


def test_the_page_shows_the_entry_that_a_refusal_names(keyboard, officer):
    officer.arrive("2341", "Beržynė")
    officer.depart("2341", "Ąžuolynė")
    entry = officer.issue("2342", "Beržynė", exit_signal="failed").entries[0]
    last_row = Frame(keyboard.desk, 80, 24).whole()["page"][-1].plain
    assert last_row.split()[:2] == [str(entry.id), "2342"]


@pytest.mark.parametrize(("where", "running"), [("In the section", ["2342"]), ("Not there", [])])
def test_cancelling_a_reception_asks_where_its_train_is(keyboard, officer, post, where, running):
    officer.issue("2342", "Ąžuolynė", move="receive")
    assert "[<2342]" in Frame(keyboard.desk, 80, 24).whole()["diagram"][0].plain
    keyboard.type("↑⏎«Cancel»another track⏎«Yes»")
    keyboard.choose(where).type("<yes>")
    assert [claim.train for _road, claim in post.state.claims()] == running
    assert post.state.authorities == {}


def test_an_open_desk_says_that_the_station_book_does_not_load(keyboard, post):
    post.home.station.write_text("[[sec", "utf-8")
    assert "last good station book" in keyboard.type("<f5>").panel[0].text


def test_a_train_that_overran_stays_where_it_is_when_its_permit_is_cancelled(keyboard, officer):
    officer.arrive("2341", "Beržynė", "3")
    officer.issue("2341", "Ąžuolynė", "3", exit_signal="stopped-past")
    keyboard.type("↑⏎«Cancel»wait⏎«Yes»«Still»<yes>")
    officer.refused(officer.issue, "2345", "Beržynė", "3", move="receive")
    officer.refused(officer.issue, "2343", "Ąžuolynė", "2", exit_signal="failed")
