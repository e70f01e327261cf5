"""The neighbours' word at the desk."""

import pytest

from budetojas.basics.writing import write_whole
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.amendments import strike
from budetojas.post.recording.movements import track_change
from budetojas.post.recording.shifts import take_over
from tests.joined import Joined, carry

PUSYNE = """
name = "Pušynė"
genitive = "Pušynės"
tracks = [{ name = "1" }, { name = "2" }]

[[sections]]
to = "Mokomoji"
genitive = "Mokomosios"
line = "single"
block = "telephone"
leaving = "even"
running_time = 18
key_token = false
"""


@pytest.fixture
def pusyne(post, tmp_path, clock):
    write_whole(post.home.invitation, b"")
    with Post.set_up(Home(tmp_path / "pusyne"), PUSYNE, clock) as other:
        take_over(other, "Kaimynas")
        yield Joined(other, [post], clock)


def test_one_train_by_telephone_takes_at_most_24_keys(keyboard, post, pusyne, clock):
    post.record(track_change(post.book.track("2"), "2341"))
    keyboard.desk.voices["Pušynė"] = "Kaimynas"
    keyboard.type("2341⏎«Pušynė»«Through»<yes>⏎")  # asked, and read back
    pusyne.accept()
    pusyne.phone("consent", "2341", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l><yes>")
    keyboard.type("«on paper»<yes><issue><yes><yes>")  # the E-13, the start and the departure
    keyboard.type("«Send to»«Yes»<yes>⏎<yes>")  # complete, and told to both
    assert keyboard.desk.conversation is None
    pusyne.accept()
    clock.advance(minutes=18)
    pusyne.arrive("2341", "Mokomoji")
    pusyne.phone("arrived", "2341", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l><yes>")
    assert keyboard.pressed <= 24 and keyboard.desk.conversation is None
    assert not (list(post.state.claims()) or post.state.owed or post.scene().alarms())


def test_an_accepted_request_leads_to_its_consent(keyboard, post, pusyne):
    pusyne.phone("ask", "2342", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l><yes><yes>Kaimynas⏎")
    assert pusyne.accept().event.message == "consent"


def test_a_key_never_accepts_an_offer_that_was_not_on_show(keyboard, post, pusyne):
    pusyne.phone("ask", "2342", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l>")
    pusyne.phone("ask", "2344", "Mokomoji")
    carry(pusyne.post, post)
    head = post.journal.head()
    assert "nothing was entered" in keyboard.type("<yes>").prompt.error
    assert post.journal.head() == head and "2344" in keyboard.prompt.question


def test_an_open_card_follows_its_offer_and_must_then_be_read(keyboard, post, pusyne):
    pusyne.phone("ask", "2342", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l>")
    pusyne.phone("ask", "2344", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.desk.tick()
    head = post.journal.head()
    assert "2344" in keyboard.prompt.question
    assert "Read it" in keyboard.type("<yes><taip>").prompt.error and post.journal.head() == head
    keyboard.type("⏎<yes>")
    assert post.entry(post.journal.head()[0]).train == "2344"


def test_a_withdrawn_offer_does_not_pass_its_key_to_the_task_underneath(keyboard, post, pusyne):
    asked = pusyne.phone("ask", "2342", "Mokomoji")
    carry(pusyne.post, post)
    keyboard.type("<f7>Vardenis Pavardenis⏎<ctrl+l>")
    strike(pusyne.post, asked.id, "wrong train")
    carry(pusyne.post, post)
    keyboard.desk.tick()
    head = post.journal.head()
    assert "no longer waiting" in keyboard.type("<yes>").prompt.question
    assert post.journal.head() == head


def test_one_is_passed_over_and_the_next_declined(keyboard, post, pusyne):
    pusyne.phone("ask", "2342", "Mokomoji")
    pusyne.depart("2344", "Mokomoji", reason="it ran away")
    carry(pusyne.post, post)
    keyboard.type("<ctrl+l><right>n[b]no[/]⏎")
    last = post.entry(post.journal.head()[0])
    assert (last.event.kind, last.train, last.reason) == ("declined", "2344", "[b]no[/]")
    keyboard.type("<f5>«ALARM»«talked it over»it stands there⏎<yes>")
    assert post.scene().alarms() == []


def test_a_refusal_leads_to_the_word_and_back(keyboard, officer, post, pusyne):
    officer.get_consent("2341", "Pušynė")
    pusyne.working("Mokomoji", "closed")
    carry(pusyne.post, post)
    keyboard.type("<f5>«its authority»«track 2»")
    assert keyboard.prompt.question == "Refused"
    keyboard.type("<ctrl+l>nthe wrong section⏎")
    assert keyboard.prompt.question != "Refused"
