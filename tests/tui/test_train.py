"""A train that is picked once, and the station's inside, by keyboard."""

import pytest

from budetojas.post.recording.movements import report_made, track_change
from tests.keyboard import Keyboard


def kinds(post, after=0):
    return [entry.event.kind for entry in post.journal.after(after)]


def test_one_train_by_telephone_takes_at_most_30_keys(keyboard, post, clock):
    """From asking to its arrival. The neighbour's officer has been named once tonight."""
    post.record(track_change(post.book.track("2"), "2341"))
    keyboard.desk.voices["Pušynė"] = "Kaimynas"
    keyboard.type("2341⏎«Pušynė»«Through»<yes>⏎")  # asked, and read back
    keyboard.type("7⏎⏎<yes>")  # its consent
    keyboard.type("«on paper»<yes><issue><yes><yes>")  # the E-13, the start and the departure
    keyboard.type("«Send to»«Yes»<yes>⏎<yes>")  # complete, and told to both
    assert keyboard.desk.conversation is None
    clock.advance(minutes=18)
    keyboard.type("<f5>«arrived»8⏎⏎⏎<yes>")
    assert keyboard.pressed <= 30
    assert {"authority", "start", "departure", "complete", "reported"} <= set(kinds(post))
    assert not (list(post.state.claims()) or post.state.owed or post.state.unconfirmed)


def test_what_the_consent_has_said_is_not_asked_again(keyboard, officer, post):
    officer.get_consent("2341", "Pušynė", banker="returning", km="5")
    keyboard.type("<f5>«its authority»«track 2»")
    assert "With a banker that will come back" in keyboard.desk.conversation.talk.trail
    assert not keyboard.prompt.question.startswith(("What is to be", "How will"))


def test_a_picked_train_that_is_coming_is_offered_its_arrival(keyboard, officer, post):
    officer.hear("left", "2341", "Beržynė")
    keyboard.type("2341⏎«arrived»«track 3»<yes>«Yes»<yes>")
    assert kinds(post)[-3:] == ["arrival", "complete", "reported"]
    assert keyboard.desk.conversation is None


def test_a_train_that_is_not_complete_is_not_reported(keyboard, officer, post):
    officer.arrive("2341", "Beržynė")
    keyboard.type("<f5>«Tell»«No, or»<yes>")
    assert kinds(post)[-1] == "incomplete" and post.state.parted
    keyboard.type("<f5>«not complete»<yes>")
    assert not post.state.parted


def test_an_open_fault_answers_the_guides_question(keyboard, post):
    keyboard.type("<ctrl+k>«A fault»«An exit signal»«track 2»«Both»dark⏎<yes>")
    keyboard.type("2341 to az 2<f2>«Through»«is free»")
    assert keyboard.prompt.labels[0].startswith("E-15, item 1")


def test_works_shoes_and_shunting_from_start_to_end(keyboard, post):
    keyboard.type("<ctrl+k>«Works»«Eglynė»45⏎Meistras⏎5 km⏎05:00⏎<yes>")
    keyboard.type("<ctrl+k>«What stands»«track 4»vagonai⏎Tvarkdarys⏎<yes>")
    keyboard.type("<ctrl+k>«Lay shoes»«track 4»11,12⏎Derintojas⏎<yes>")
    keyboard.type("<ctrl+k>«Shunting…»2,3⏎«Odd end»Derintojas⏎<yes>")
    state = post.state
    assert state.works and state.shunting and len(state.shoes_on("4")) == 2
    keyboard.type("<f5>«Works until»«finished»Ruožo viršininkas⏎<yes><yes>")
    keyboard.type("<ctrl+k>«Shoes 11»⏎Derintojas⏎<yes><f5>«Shunting:»<yes>")
    assert not (post.state.works or post.state.shunting or post.state.shoes)


@pytest.mark.parametrize(
    "keys",
    ["<f2><f2>", "<f9>issue an«Issue an»<f2>", "<f2><f9>issue an«Issue an»", "<f8>1<f8>", "⇥⇥"],
)
def test_a_task_is_never_open_twice(post, clock, keys):
    assert len(Keyboard(post.home, clock, post).type(keys).desk.conversations) == 1


def test_typing_replaces_the_name_that_is_suggested(keyboard, officer, post):
    officer.phone("ask", "2341", "Pušynė")
    keyboard.desk.voices["Pušynė"] = "Kaimynas"
    keyboard.type("<f5>«read back»Kitas⏎")
    assert post.entry(post.journal.head()[0]).event.by == "Kitas"


@pytest.mark.parametrize("keys", ["2341⏎«Tell»«No, or»", "<f5>«Tell»«No, or»"])
def test_an_answer_that_another_entry_has_overtaken_is_not_lost_in_silence(keyboard, officer, keys):
    officer.arrive("2341", "Beržynė")
    keyboard.type(keys)
    report_made(officer.post, "2341")
    assert "nothing was entered" in keyboard.type("<yes>").prompt.error
    keyboard.type("⎋⎋").desk.conversations.clear()
    keyboard.type("2341⏎not«NOT arrived»<yes>")
    assert officer.post.state.parted


def test_a_lone_steps_answers_never_go_to_the_step_that_follows(keyboard, officer, post):
    officer.phone("ask", "2341", "Pušynė")
    keyboard.type("2341⏎«read back»Kaimynas⏎7⏎⏎")
    head = officer.phone("consent", "2341", "Pušynė", received=7).id
    assert "nothing was entered" in keyboard.type("<yes>").message
    assert post.journal.head()[0] == head
