"""Where two journals disagree, both desks get an alarm, and it ends when they agree."""

from contextlib import closing
from datetime import timedelta
from itertools import product

import pytest

from budetojas.post.archive.backups import back_up
from budetojas.post.archive.restoring import restore
from budetojas.post.home import Home
from budetojas.post.line import offers
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post, Remarks
from budetojas.post.recording import amendments, trains
from budetojas.post.recording.movements import renumbering
from tests.joined import Joined
from tests.post.line.test_offers import (
    EU,
    JIESIA,
    KALVARIJA,
    KAUNAS,
    SESTOKAI,
    narrow_track,
    permit,
    send,
)


@pytest.fixture
def block(line):
    return line("sestokai", "kalvarija")


def both_tell_of(officers, *words):
    for officer in officers:
        assert any(all(word in alarm for word in words) for alarm in officer.alarms())


def test_a_misheard_train(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    slip = kalvarija.hear("left", "2432", SESTOKAI, 1520).entry
    both_tell_of(block, "2342", "2432")
    amendments.strike(kalvarija.post, slip.id, "misheard")
    kalvarija.accept()
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_a_train_that_comes_in_under_another_number(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.arrive("2432", SESTOKAI)
    both_tell_of(block, "2342", "2432")


def test_a_misheard_telephonogram_number(line):
    jiesia, kaunas = both = line("jiesia", "kaunas")
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.phone("ask", "2342", JIESIA, received=7, **EU)
    both_tell_of(both, "Nr. 1", "Nr. 7")
    assert kaunas.offers() == []


def test_a_consent_that_was_never_given_is_no_ground_until_it_is_talked_over(line):
    jiesia, kaunas = both = line("jiesia", "kaunas")
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    jiesia.phone("consent", "2342", KAUNAS, received=1, **EU)
    jiesia.clock.advance(minutes=2)
    both_tell_of(both, "consent to 2342", "nothing")
    jiesia.refused(jiesia.issue, "2342", KAUNAS, narrow_track(jiesia))
    (dispute,) = offers.disputes(jiesia.post)
    offers.talk_over(jiesia.post, dispute.key, "Kaunas writes on paper tonight")
    assert jiesia.alarms() == [] != kaunas.alarms()
    send(jiesia, "2342", KAUNAS)


def test_silence_is_no_disagreement(line):
    jiesia, _kaunas = line("jiesia", "kaunas")
    jiesia.sync().is_cut = True
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    jiesia.phone("consent", "2342", KAUNAS, received=1, **EU)
    jiesia.clock.advance(minutes=30)
    assert jiesia.alarms() == []
    send(jiesia, "2342", KAUNAS)


def test_a_forgotten_departure_bars_every_other_train_until_it_is_entered(block):
    sestokai, kalvarija = block
    kalvarija.hear("left", "2342", SESTOKAI, 1520)
    kalvarija.clock.advance(minutes=6)
    both_tell_of(block, "2342", "nothing")
    sestokai.refused(sestokai.depart, "2344", KALVARIJA)
    sestokai.depart("2342", KALVARIJA, at=sestokai.clock() - timedelta(minutes=7))
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_an_arrival_that_has_not_happened(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    sestokai.hear("reached", "2342")
    sestokai.clock.advance(minutes=6)
    both_tell_of(block, "2342 arrived", "nothing")
    sestokai.refused(permit, sestokai, "2344", KALVARIJA)
    kalvarija.arrive("2342", SESTOKAI)
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_a_declined_departure_until_it_is_struck_out(block):
    sestokai, kalvarija = block
    departure = sestokai.depart("2342", KALVARIJA).entry
    kalvarija.decline("it stands at Šeštokai")
    both_tell_of(block, "2342", "it stands at Šeštokai")
    amendments.strike(sestokai.post, departure.id, "it has not left")
    assert sestokai.alarms() == kalvarija.alarms() == kalvarija.offers() == []


@pytest.mark.parametrize("heard", [("closed", "54"), ("telephone", "45")])
def test_a_misheard_order(block, heard):
    sestokai, kalvarija = block
    sestokai.working(KALVARIJA, "closed", "45")
    kalvarija.working(SESTOKAI, *heard, gauge=1520)
    both_tell_of(block, "closed to traffic, order 45")


def test_a_working_that_one_end_has_not_taken_up(block):
    sestokai, kalvarija = block
    sestokai.working(KALVARIJA, "closed", "45")
    assert sestokai.alarms() == kalvarija.alarms() == []
    sestokai.clock.advance(minutes=6)
    both_tell_of(block, "closed")
    kalvarija.accept()
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_word_that_conflicts_raises_its_alarm_before_it_is_accepted(block):
    sestokai, kalvarija = block
    paper = permit(kalvarija, "2341", SESTOKAI).entries[0]
    sestokai.depart("2342", KALVARIJA)
    assert [alarm.entry for alarm in kalvarija.sync().post.scene().alarms()] == [paper.id]


def test_trains_that_cross_at_the_neighbour_raise_none(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.arrive("2342", SESTOKAI)
    kalvarija.depart("2341", SESTOKAI, "3")
    assert sestokai.alarms() == []
    sestokai.accept_all()
    assert sestokai.trains() == [("2341", "moving", False)]


@pytest.mark.parametrize("is_struck", [True, False])
def test_a_misheard_new_number(block, is_struck):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    sestokai.post.record(renumbering("2342", "2304"))
    slip = kalvarija.post.record(renumbering("2342", "2340")).entry
    both_tell_of(block, "2304", "2340")
    if is_struck:
        amendments.strike(kalvarija.post, slip.id, "misheard")
        kalvarija.accept()
    else:
        kalvarija.post.record(renumbering("2340", "2304"))
    kalvarija.clock.advance(minutes=6)
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_a_permission_that_was_taken_back_is_not_kept_by_declining(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    arrival = kalvarija.arrive("2342", SESTOKAI).entry
    sestokai.accept()
    amendments.strike(kalvarija.post, arrival.id, "it has not come")
    sestokai.decline()
    sestokai.refused(permit, sestokai, "2344", KALVARIJA)


def test_a_train_that_proves_incomplete_after_both_have_agreed_on_it(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    kalvarija.arrive("2342", SESTOKAI)
    sestokai.accept()
    assert sestokai.alarms() == kalvarija.alarms() == []
    trains.check(kalvarija.post, "2342", is_complete=False)
    both_tell_of(block, "NOT complete")


@pytest.mark.parametrize("is_accepted", [True, False])
def test_a_departure_that_a_restoration_has_lost(block, is_accepted):
    sestokai, kalvarija = block
    home, clock = sestokai.post.home, sestokai.clock
    backup = back_up(home, clock(), to=home.path.parent / "usb")
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept() if is_accepted else kalvarija.sync()
    other = Home(home.path.parent / "restored")
    restore(other, backup, clock=clock)
    with Post(other, clock) as post, closing(Inbox(kalvarija.post.home.inbox)) as inbox:
        inbox.take(kalvarija.post.book, SESTOKAI, [], "1", clock())  # the hub's fork
        restored, kalvarija.others = Joined(post, [kalvarija.post], clock), [post]
        if not is_accepted:
            assert [(o.binds, "restored" in o.text) for o in kalvarija.offers()] == [(True, True)]
            kalvarija.accept()
        clock.advance(minutes=6)
        both_tell_of((restored, kalvarija), "2342 departed", "nothing")
        restored.depart("2342", KALVARIJA, at=clock() - timedelta(minutes=7))
        assert restored.alarms() == kalvarija.alarms() == kalvarija.offers() == []


def test_a_departure_binds_on_its_own_track_whichever_was_typed(line):
    jiesia, kaunas = both = line("jiesia", "kaunas")
    jiesia.depart("2342", KAUNAS, wrong_track=True, reason="it went")
    kaunas.hear("left", "2342", JIESIA, 1520)
    both_tell_of(both, "main track I.", "main track II.")
    kaunas.refused(kaunas.depart, "2341", JIESIA, "I")
    assert kaunas.accept().event.way.road == "I"
    assert kaunas.trains() == [("2342", "moving", False)] and not jiesia.alarms()


def test_a_train_that_comes_in_under_the_number_that_it_gave_up(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    sestokai.post.record(renumbering("2342", "2344"))
    kalvarija.accept_all()
    kalvarija.arrive("2342", SESTOKAI)
    both_tell_of(block, "2342 arrived")


def test_a_misheard_order_to_reopen(block):
    sestokai, kalvarija = block
    sestokai.working(KALVARIJA, "closed", "14")
    kalvarija.accept()
    sestokai.working(KALVARIJA, "normal", "15")
    slip = kalvarija.working(SESTOKAI, "normal", "50", gauge=1520).entry
    both_tell_of(block, "order 15", "order 50")
    amendments.correct_order(kalvarija.post, slip.id, "15", "misheard")
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_an_arrival_never_frees_the_section_of_a_later_departure(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.clock.advance(minutes=12)
    kalvarija.arrive("2342", SESTOKAI)
    kalvarija.clock.advance(minutes=12)
    sestokai.depart("2342", KALVARIJA, reason="it ran again")
    assert sestokai.offers() == []


@pytest.fixture
def automatic(line):
    """A double line with automatic block. Even trains leave Mauručiai."""
    return line("mauruciai", "jiesia")


@pytest.mark.parametrize("looks", list(product((False, True), repeat=3)))
def test_a_number_that_two_trains_have_gone_by_is_named_and_never_guessed(automatic, looks):
    sender, receiver = automatic
    sender.depart("2342", "Jiesia")
    receiver.accept()
    deeds = (
        lambda: sender.post.record(renumbering("2342", "2344")),
        lambda: sender.depart("2342", "Jiesia", "4"),
        lambda: receiver.arrive(receiver.trains()[0][0], "Mauručiai"),
    )
    for deed, is_looked_at in zip(deeds, looks, strict=True):
        sender.clock.advance(minutes=4)
        deed()
        receiver.accept_all() if is_looked_at else receiver.sync()
    receiver.accept_all()
    assert receiver.trains() == [("2342", "moving", False)] and sender.offers() == []
    both_tell_of(automatic, "Two trains")


def test_two_forgotten_departures_are_both_entered_with_no_reason(automatic):
    sender, receiver = automatic
    left = {}
    for train in ("2342", "2344"):
        left[train] = receiver.hear("left", train, "Mauručiai", 1520).entry.at
        sender.clock.advance(minutes=6)
    both_tell_of(automatic, "2342")
    for train, at in left.items():
        sender.depart(train, "Jiesia", at=at)
    assert sender.alarms() == receiver.alarms() == []


def test_a_departure_that_is_timed_after_its_arrival_is_named_until_it_is_corrected(block):
    sestokai, kalvarija = block
    left = kalvarija.hear("left", "2342", SESTOKAI, 1520).entry.at
    kalvarija.clock.advance(minutes=15)
    kalvarija.arrive("2342", SESTOKAI)
    kalvarija.clock.advance(minutes=2)
    late = sestokai.depart("2342", KALVARIJA).entry
    both_tell_of(block, "2342 departed", "timed after the arrival")
    amendments.correct(sestokai.post, late.id, late.event, Remarks(left, reason="entered late"))
    assert sestokai.accept().event.kind == "reached"
    assert sestokai.alarms() == kalvarija.alarms() == kalvarija.offers() == []


def test_a_late_departure_is_named_even_if_its_absence_was_talked_over(block):
    sestokai, kalvarija = block
    kalvarija.arrive("2342", SESTOKAI)
    kalvarija.clock.advance(minutes=6)
    for officer in block:
        (dispute,) = offers.disputes(officer.sync().post)
        offers.talk_over(officer.post, dispute.key, "it was forgotten")
    sestokai.depart("2342", KALVARIJA)
    both_tell_of(block, "timed after the arrival")


def test_a_wrong_number_is_not_put_down_to_the_time(automatic):
    sender, receiver = automatic
    sender.depart("2342", "Jiesia")
    sender.clock.advance(minutes=12)
    receiver.arrive("2344", "Mauručiai")
    sender.clock.advance(minutes=2)
    sender.depart("2344", "Jiesia", "4")
    both_tell_of(automatic, "2342 departed", "2344 arrived")


def test_a_next_trip_is_not_taken_for_a_late_departure(block):
    sestokai, kalvarija = block
    kalvarija.arrive("9002", SESTOKAI)
    kalvarija.post.record(renumbering("9002", "9001"))
    kalvarija.clock.advance(minutes=6)
    kalvarija.depart("9001", SESTOKAI)
    sestokai.accept()
    sestokai.arrive("9001", KALVARIJA)
    kalvarija.accept()
    for officer in block:
        (dispute,) = offers.disputes(officer.sync().post)
        offers.talk_over(officer.post, dispute.key, "it was forgotten")
    sestokai.post.record(renumbering("9001", "9002"))
    sestokai.depart("9002", KALVARIJA)
    assert sestokai.alarms() == kalvarija.alarms() == []
