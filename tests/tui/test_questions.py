"""What a question takes for its answer, and how it and the answers so far are shown."""

import pytest

from budetojas.post.demo import demo_post
from budetojas.post.home import Home
from budetojas.post.recording.amendments import strike
from budetojas.tui.conversation import Done
from budetojas.tui.frame import Frame
from budetojas.tui.key import Key
from budetojas.tui.tasks.setup import begin
from budetojas.tui.widgets.panel.places import station_of
from tests.keyboard import Keyboard


def rows(keyboard, *panes):
    drawn = Frame(keyboard.desk, 80, 24).whole()
    return [row for pane in panes for line in drawn[pane] for row in line.plain.split("\n")]


def last(post):
    return post.entry(post.journal.head()[0])


@pytest.fixture
def restarted(keyboard, post, clock):
    keyboard.type("<f2>2343⏎«Send a train»«Ąžuolynė»")
    again = Keyboard(post.home, clock, post)
    again.desk.start(begin)
    return again


@pytest.mark.parametrize("train", ["1341", "2341"])
def test_a_line_typed_at_once_after_a_restart_is_recorded_whole(restarted, post, train):
    restarted.type(f"{train} from ber 2⏎")
    assert last(post).train == train
    assert restarted.type("<f5>«half answered»«Carry on»").prompt.question == "From which track?"
    assert restarted.desk.news() == []


def test_a_half_answered_authority_is_dropped_or_goes_stale(restarted, clock):
    clock.advance(hours=13)
    assert restarted.desk.news() == []
    clock.advance(hours=-13)
    assert restarted.type("<f5>«half answered»«Drop it»").desk.conversation is None
    assert restarted.desk.news() == []


@pytest.mark.parametrize("keys", ["1341", "ąęėą", "n1341"])
def test_the_offer_to_print_a_handover_passes_a_train_number_on(keyboard, post, keys):
    keyboard.type(f"<f7>Vardenis Pavardenis⏎<yes>{keys} from ber 2⏎")
    assert last(post).train == "1341"


@pytest.mark.parametrize("line", ["1111 to az", "2341 iš ber 2", "1⇥to⇥az", "1<beržynė"])
@pytest.mark.parametrize(
    "keys",
    [
        "<f5>",
        "<f5>«Tell»«Yes»",
        "<f2>2341⏎«Send a train»«Ąžuolynė»«Through»«has failed»«is free»«on paper»",
    ],
)
def test_a_line_typed_at_a_question_answers_nothing(keyboard, officer, post, keys, line):
    officer.arrive("2341", "Beržynė")
    question, head = keyboard.type(keys + "<left>").prompt.question, post.journal.head()
    assert "not entered" in keyboard.type(line + "⏎").prompt.error
    assert (keyboard.prompt.question, post.journal.head()) == (question, head)


def test_the_question_can_be_answered_or_left_after_a_stray_line(keyboard, officer, post):
    officer.arrive("2341", "Beržynė")
    assert keyboard.type("<f5>9 to⎋").desk.conversation is None
    keyboard.type("<f5>9 to az⏎⇥«Tell»«Yes»<yes>")
    assert not post.state.owed


@pytest.mark.parametrize("keys", ["<f7>", "<f3>«Send one»«Pušynė»«Request to send ___»2341⏎1<yes>"])
def test_a_line_is_not_taken_for_a_name(keyboard, post, keys):
    keyboard.type(keys)
    head = post.journal.head()
    assert "train's line" in keyboard.type("2343 from ber 2⏎").prompt.error
    assert "digit" in keyboard.type("<ctrl+u>2343⏎").prompt.error
    assert post.journal.head() == head


@pytest.mark.parametrize(
    ("line", "cause"), [("2341 from ber 9", "has no track"), ("/" + "x" * 201, "Shorten")]
)
def test_a_line_that_fails_says_why_once(keyboard, line, cause):
    assert cause in " ".join(rows(keyboard.type(line), "line"))
    assert " ".join(rows(keyboard.type("⏎"), "message", "line")).count(cause) == 1


def test_a_track_of_the_other_gauge_is_said_to_be_so(open_post, clock):
    post = open_post("marijampole")
    section = next(each for each in post.book.sections if each.gauge == 1520)
    track = next(each for each in post.book.tracks if each.gauge == 1435)
    keyboard = Keyboard(post.home, clock, post)
    keyboard.type(f"<f2>2341⏎«Send a train»«{section.label}»{track.name}⏎")
    assert "is 1435 mm, not 1520 mm" in keyboard.prompt.error


@pytest.mark.parametrize(
    "keys", ["<f2>", "<f9>«written by hand»", "<f3>«Register one»«Pušynė»11⏎1"]
)
def test_an_empty_answer_is_not_quoted(keyboard, keys):
    assert keyboard.type(keys + "⏎").prompt.error.startswith("Nothing is typed.")


def asking(count):
    def task(desk, talk):
        talk.title = "Shoes"
        for number in range(count):
            talk.ask(f"Who laid shoe {number}?", str)
        talk.confirm("Enter it?")
        return Done()

    return task


def test_each_answer_stands_on_one_row_with_its_question(keyboard):
    keyboard.desk.start(asking(5))
    shown = rows(keyboard.type("Vardenis Pavardenis⏎" * 5), "question")
    assert max(map(len, shown)) <= 78
    for number in range(5):
        assert any(f"Who laid shoe {number}? Vardenis Pavardenis" in row for row in shown)


def test_a_long_trail_leaves_room_for_the_question(keyboard):
    keyboard.desk.start(asking(60))
    shown = rows(keyboard.type("Vardenis Pavardenis⏎" * 60), "question")
    assert shown.index("Enter it?") < 10 and any("shoe 59?" in row for row in shown)


def test_the_telephonogram_that_is_due_is_listed_and_moves_no_digit(keyboard, officer):
    idle = keyboard.type("<f3>").prompt.labels
    officer.phone("ask", "2341", "Pušynė")
    busy = keyboard.type("⎋<f3>").prompt.labels
    assert busy[:2] == idle and "2341" in busy[2] and keyboard.prompt.cursor is None


def test_a_voided_consent_is_awaited_again_until_its_request_is_voided(keyboard, officer, post):
    ask = officer.phone("ask", "2341", "Pušynė")
    strike(post, officer.phone("consent", "2341", "Pušynė", received=1).id, "misheard")
    assert any(duty.startswith("Await") for duty in officer.duties())
    strike(post, ask.id, "it is not to run")
    assert not any(duty.startswith("Await") for duty in officer.duties())


def test_the_demos_failed_signal_is_a_fault_on_the_panel(tmp_path, clock):
    with demo_post(Home(tmp_path / "demo"), clock) as demo:
        places = station_of(demo.scene()).places
        faulty = [place.name for place in places if place.left_signal or place.right_signal]
        assert faulty == [demo.state.track_of("2341")]


@pytest.mark.parametrize("typed", ["2349 from az 3⏎", "2349 iš ber⏎", "2349 reached⏎", "2349⇥"])
def test_a_trains_line_is_no_reason_to_override_a_guard(keyboard, officer, post, typed):
    officer.working("Eglynė", "closed")
    head = post.journal.head()
    keyboard.type("2342 to egl 2⏎" + typed)
    assert post.journal.head() == head and "Esc" in keyboard.prompt.error
    keyboard.type("<ctrl+u>2342 left before the order came⏎")
    assert last(post).irregular


def test_enter_opens_a_marked_row_and_leaves_the_typed_line_for_later(keyboard, officer, post):
    officer.arrive("2341", "Beržynė")
    head = post.journal.head()
    keyboard.type("2341 to az↑")
    assert any("Enter opens the entry" in row for row in rows(keyboard, "line"))
    keyboard.type("⏎")
    assert post.journal.head() == head and "Correct it" in keyboard.prompt.labels
    keyboard.type("⎋ ⏎")
    assert last(post).event.kind == "departure"


@pytest.mark.parametrize("by", ["Dictated", "Sent electronically"])
def test_a_slip_reaches_a_train_that_has_left(keyboard, officer, post, by):
    """323/EV 15.5."""
    officer.depart("2342", "Eglynė")
    keyboard.type(f"<f8>«E-20»2342⏎«Eglynė»1«{by}»<issue>")
    assert last(post).event.form == "E-20"


def test_a_corrected_word_keeps_its_reason_and_name_in_its_trains_row(keyboard, officer, post):
    keyboard.type("2341 coming from ber 02:50⏎↑⏎«Correct it»⌫5⏎wrong time⏎<yes>")
    officer.arrive("2341", "Beržynė")
    cells = keyboard.desk.view.register(post).rows[-1].cells
    assert cells[2] == "02:55" and "wrong time" in cells[-1] and post.state.officer in cells[-1]


def test_a_line_whose_last_digit_opens_a_question_for_words_is_no_answer_to_it(keyboard):
    labels = keyboard.type("<ctrl+k>«Works»↓↑").prompt.labels
    keyboard.type("2 to ber⏎")
    assert keyboard.prompt.labels == labels and "not entered" in keyboard.prompt.error


def test_a_word_typed_at_a_short_list_chooses_and_confirms_nothing(keyboard):
    labels, desk = keyboard.type("<f3>").prompt.labels, keyboard.desk
    for index, letter in enumerate("sąty2"):
        desk.press(Key(letter, letter, at=100 + index * 0.4))
    assert keyboard.prompt.labels == labels and "not a word" in keyboard.prompt.error
    desk.press(Key("ą", "ą", at=104))  # after a pause it is the digit 1 again
    assert keyboard.prompt.question == "To which neighbour?"


@pytest.mark.parametrize("word", ["tuščių", "įteik", "Šeštok", "ūkin"])
def test_a_search_of_a_long_list_takes_lithuanian_letters(keyboard, word):
    assert keyboard.type(f"<f9>{word}").prompt.sought == word


@pytest.mark.parametrize("keys", ["įį", "į⏎"])
def test_the_lithuanian_layout_still_chooses_the_fifth_row_of_a_long_list(keyboard, keys):
    fifth = keyboard.type("<f9>5").prompt.question
    assert keyboard.type(f"⎋<f9>{keys}").prompt.question == fifth
