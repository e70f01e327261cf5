"""What the station book's optional keys forbid. Each expected clause is TNN's."""

from datetime import timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.post import Remarks
from budetojas.post.recording.amendments import correct
from budetojas.post.recording.movements import renumbering
from budetojas.post.recording.trains import describe, particulars
from budetojas.post.station.securing import laying
from budetojas.station.book_files import amend_book
from budetojas.traffic.handover import handover
from tests.officer import clauses

MISHEARD = Remarks(reason="misheard")


@pytest.fixture
def amend(post):
    return lambda **keys: post.replace_book(amend_book(post.home.station.read_text("utf-8"), keys))


@pytest.fixture
def kept(amend):
    amend(
        tracks=[
            {"name": "1", "kept_for": ["passenger"], "length": 400},
            {"name": "2", "length": 850},
            {"name": "3", "kept_for": ["explosive", "out-of-gauge"]},
        ],
        letters=[{"letters": "SM", "means": "sprogmenys", "carries": "explosive"}],
    )


@pytest.mark.usefixtures("kept")
def test_a_special_train_is_received_only_on_its_own_tracks(post, officer):
    assert clauses(officer.refused(officer.arrive, "601", "Beržynė", "2")) == ["TNN 18.1.5"]
    officer.hear("left", "2341SM", "Beržynė")
    refusal = officer.refused(officer.issue, "2341", "Beržynė", "2", move="receive")
    assert clauses(refusal) == ["TNN 18.1.5"]
    post.record(particulars("2342", carries=["out-of-gauge"]))
    assert clauses(officer.refused(officer.arrive, "2342", "Ąžuolynė", "1")) == ["TNN 18.1.5"]
    assert not officer.arrive("2341", "Beržynė", "3").entry.irregular


@pytest.mark.usefixtures("kept")
@pytest.mark.parametrize(("length", "is_too_long"), [(850, False), (851, True)])
def test_a_train_is_held_against_its_track(post, officer, length, is_too_long):
    post.record(particulars("2341", length))
    said = [each.clause for each in officer.arrive("2341", "Beržynė", "2").reminders]
    assert ("TNN 18.2.9" in said) == is_too_long


def test_two_receptions_that_the_book_forbids_at_one_time(officer, amend):
    amend(simultaneous=[{"receiving_from": "Beržynė", "and_from": "Ąžuolynė"}])
    officer.issue("2341", "Beržynė", "1", move="receive")
    refusal = officer.refused(officer.issue, "2342", "Ąžuolynė", "2", move="receive")
    assert clauses(refusal) == ["TNN 18.2.8"]
    assert clauses(officer.refused(officer.arrive, "2342", "Ąžuolynė", "2")) == ["TNN 18.2.8"]
    officer.arrive("2341", "Beržynė", "1")
    assert officer.issue("2342", "Ąžuolynė", "2", move="receive").entries


def test_a_departure_that_the_book_forbids_during_a_reception(officer, amend):
    amend(simultaneous=[{"receiving_from": "Beržynė", "and_sending_to": "Ąžuolynė"}])
    officer.issue("2343", "Ąžuolynė", "2", exit_signal="failed")
    refusal = officer.refused(officer.issue, "2341", "Beržynė", "1", move="receive")
    assert clauses(refusal) == ["TNN 18.3.9"]


def test_the_books_shoes_are_counted_at_the_handover(post, amend):
    amend(shoes=[11, 12, 13])
    with pytest.raises(BadInput, match="no shoe 14"):
        laying(post, post.book.track("3"), "13,14", "Derintojas")
    post.record(laying(post, post.book.track("3"), "11", "Derintojas"))
    assert "Shoes to count at the post: 2 of 3" in handover(post.scene())


@pytest.mark.usefixtures("kept")
def test_a_load_is_kept_through_plain_numbers_a_new_one_and_a_long_wait(post, officer, clock):
    officer.phone("ask", "2342SM", "Pušynė", received=1)
    officer.phone("consent", "2342", "Pušynė")
    post.record(renumbering("2342", "2344"))
    clock.advance(hours=11)
    officer.phone("departed", "2344", "Pušynė", received=2)
    clock.advance(hours=11)
    assert "TNN 18.1.5" in clauses(officer.refused(officer.arrive, "2344", "Pušynė", "2"))


@pytest.mark.usefixtures("kept")
def test_a_load_that_is_learnt_after_the_reception_raises_an_alarm(post, officer):
    officer.issue("2341", "Beržynė", "2", move="receive")
    post.record(particulars("2341", carries=["explosive"]))
    assert [alarm.clause for alarm in post.scene().alarms()] == ["TNN 18.1.5"]


@pytest.mark.usefixtures("kept")
def test_a_load_is_kept_while_its_train_may_come_back_and_no_longer(officer, clock):
    officer.arrive("2341SM", "Beržynė", "3")
    officer.depart("2341", "Ąžuolynė", "3")
    officer.issue("2341", "Ąžuolynė", "3", move="push-back")
    assert clauses(officer.refused(officer.arrive, "2341", "Ąžuolynė", "2")) == ["TNN 18.1.5"]
    officer.arrive("2341", "Ąžuolynė", "3")
    officer.depart("2341", "Ąžuolynė", "3")
    officer.hear("reached", "2341SM")
    clock.advance(hours=9)
    assert not officer.arrive("2341", "Beržynė", "2").entry.irregular


@pytest.mark.usefixtures("kept")
def test_a_load_follows_the_correction_of_a_misheard_number(post, officer):
    word = officer.hear("left", "2342", "Ąžuolynė").entry
    describe(post, "2342", None, ["explosive"])
    describe(post, "2342", 900, None)
    for number in ("2344", "2346"):
        word = correct(post, word.id, word.event.model_copy(update={"train": number}), MISHEARD)
    refusal = officer.refused(officer.issue, "2346", "Ąžuolynė", "1", move="receive")
    assert clauses(refusal) == ["TNN 18.1.5"]
    assert {"2342: 900 m, explosives", "2346: 900 m, explosives"} <= {*handover(post.scene())}


@pytest.mark.usefixtures("kept")
def test_a_load_that_was_known_before_the_misheard_word_stays_with_its_number(post, officer):
    describe(post, "2342", None, ["explosive"])
    word = officer.hear("left", "2342", "Ąžuolynė").entry
    correct(post, word.id, word.event.model_copy(update={"train": "2344"}), MISHEARD)
    assert "2342: explosives" in handover(post.scene())
    assert officer.issue("2344", "Ąžuolynė", "2", move="receive").entries


@pytest.mark.parametrize(
    ("earlier", "typed", "number"),
    [(5, "2344", "2344SM"), (0, "2346", "2346SM"), (0, "2346SV", "2346SV"), (0, "2344", "2344")],
)
def test_a_correction_drops_letters_only_if_it_changes_nothing_else(
    post, officer, earlier, typed, number
):
    word = officer.hear("left", "2344SM", "Ąžuolynė").entry
    said = Remarks(word.at - timedelta(minutes=earlier), reason="slip")
    right = correct(post, word.id, word.event.model_copy(update={"train": typed}), said)
    assert right.train == number


def test_an_older_word_of_a_load_does_not_undo_a_newer_one(post):
    describe(post, "2342", None, ["explosive"])
    with pytest.raises(BadInput, match="before entry"):
        describe(post, "2342", None, [], Remarks(post.clock() - timedelta(minutes=30)))
    assert "2342: explosives" in handover(post.scene())


@pytest.mark.parametrize("order", [1, -1])
def test_a_coming_train_is_sent_on_only_from_the_track_that_it_is_let_in_on(officer, order):
    def let_in(track):
        return officer.issue("2341", "Beržynė", track, move="receive")

    def send_on(track):
        return officer.issue("2341", "Ąžuolynė", track, exit_signal="failed")

    first, second = [let_in, send_on][::order]
    officer.hear("left", "2341", "Beržynė")
    first("2")
    assert clauses(officer.refused(second, "3")) == ["Rinkinys 2.4"]
    assert second("2").entries


def test_a_second_load_does_not_withdraw_the_first(post):
    describe(post, "2342", 900, ["explosive"])
    describe(post, "2342", None, ["out-of-gauge"])
    assert "2342: 900 m, explosives, an out-of-gauge load" in handover(post.scene())
    describe(post, "2342", None, [])
    assert "2342: 900 m" in handover(post.scene())


@pytest.mark.usefixtures("kept")
@pytest.mark.parametrize(("track", "is_reminded"), [("2", True), ("3", False)])
def test_a_coming_train_is_not_quietly_sent_on_over_another_track(officer, track, is_reminded):
    officer.hear("left", "2341SM", "Beržynė")
    issued = officer.issue("2341", "Ąžuolynė", track, exit_signal="failed")
    assert ("TNN 18.1.5" in [each.clause for each in issued.reminders]) == is_reminded


@pytest.mark.usefixtures("kept")
def test_the_handover_names_a_load_that_only_letters_told_of(post, officer):
    officer.arrive("2341SM", "Beržynė", "3")
    post.record(renumbering("2341", "2342"))
    assert "2342: explosives" in handover(post.scene())


def test_word_of_a_number_that_stands_here_says_which_train_it_was_taken_for(post, officer):
    officer.arrive("2341", "Beržynė", "3")
    (reminder,) = describe(post, "2341", None, ["explosive"]).reminders
    assert "track 3" in reminder.message


@pytest.mark.usefixtures("kept")
def test_only_an_express_word_withdraws_what_letters_told(post, officer):
    officer.hear("left", "2341SM", "Beržynė")
    describe(post, "2341", 500, None)
    assert clauses(officer.refused(officer.arrive, "2341", "Beržynė", "2")) == ["TNN 18.1.5"]
    (reminder,) = describe(post, "2341", None, []).reminders
    assert "explosives" in reminder.message
    describe(post, "2341", 600, None)
    assert officer.issue("2341SM", "Beržynė", "2", move="receive").entries
    assert post.scene().alarms() == []
